//! Unification: first-order, and Miller's patterns.

mod equate;
mod error;
mod fill;
mod generalise;
mod holes;
mod ids;
mod kinds;
mod occurs;
mod other_term;
mod pattern;
mod problem;
mod reduction;
mod scope;
mod solve;
mod table;
mod unifier;

pub use self::error::{Blocked, UnifyError};
pub use self::other_term::OtherTerm;
pub use self::scope::MetaScope;
pub use self::table::Snapshot;
pub use self::unifier::Unifier;
