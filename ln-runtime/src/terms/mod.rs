//! The shape of a tree: its subterms, and the rewriting and unification that are built on them.

mod between;
mod changes;
mod forms;
pub(crate) mod holds;
mod instances;
mod iter;
pub(crate) mod metavariable;
pub(crate) mod pairs;
mod pass;
pub(crate) mod patterns;
mod reuse;
mod rule;
mod subterms;
mod unify;
pub(crate) mod walk;
mod zip;

pub use self::holds::Holds;
pub use self::iter::SubtermIter;
pub use self::metavariable::Metavariable;
pub use self::pass::{Descent, StepLimit};
pub use self::rule::{Rule, RuleError};
pub use self::subterms::Subterms;
pub use self::unify::{Blocked, MetaScope, OtherTerm, Snapshot, Unifier, UnifyError};

pub(crate) use self::changes::{Changes, ItemStep};
pub(crate) use self::instances::holds;
pub(crate) use self::pairs::Pairs;
pub(crate) use self::walk::{Handler, Walk, or_copy};
