//! The environmental transition system: Figs. 1 and 5 of the paper.
//!
//! `search` walks down a process to the prefixes that are ready, `rules` walks back up from one of
//! them to build a transition, and `transitions` repeats the search with a growing bound.

mod derivation;
mod rules;
mod search;
mod trace;
mod transitions;

pub use self::derivation::{Derivation, Rule};
pub(crate) use self::search::Port;
pub use self::trace::{Answer, Run, Trace};
pub use self::transitions::{Transition, Transitions};
