//! The π-calculus with countable sums, as in de Vries and Koutavas, *Locally Nameless Permutation
//! Types*. It is a worked example of [`ln_runtime`], which does all the binding.
//!
//! A [`Model`] is a [`Process`] with the definitions that it calls. It lists the
//! [`transitions`](Model::transitions) of a [`Configuration`], makes a [`run`](Model::run),
//! [`explore`](Model::explore)s a whole state space, or [`compare`](Model::compare)s itself with another.
//!
//! ```
//! use pi_example::{Limits, Model};
//!
//! // The private channel c is sent over n, and its scope grows to take in the receiver.
//! let model: Model = "new c.n!c.c?y.nil | n?x.x!x.nil".parse()?;
//! let step = model.transitions(&model.start(), Limits::default()).next().unwrap()?;
//!
//! assert_eq!(step.derivation.to_string(), "Close-L(Open(Out), Inp)");
//! assert_eq!(step.target.process, model.process("new d.(d?y.nil | d!d.nil)")?);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! To learn the library, read `process.rs`, then `semantics/rules.rs`, then `syntax/print.rs`.

// From the bottom up.
mod names;
mod process;
mod series;

mod configuration;
mod limits;
mod model;

mod equiv;
mod explore;
mod semantics;
mod syntax;

#[cfg(test)]
mod tests;

pub use crate::configuration::{Action, Configuration, Environment};
pub use crate::equiv::{Bisimilarity, Comparison, Formula, Verdict};
pub use crate::explore::{Edge, StateSpace};
pub use crate::limits::{Cutoff, Limits};
pub use crate::model::Model;
pub use crate::process::{Callee, Process};
pub use crate::semantics::{Answer, Derivation, Rule, Run, Trace, Transition, Transitions};
pub use crate::syntax::ParseError;
