//! Listing every value of a size, each once, by running a generator on every way through its choices.

mod distinct;
mod exhaustive;

pub(super) use self::exhaustive::smallest;
pub use self::exhaustive::{AllTerms, all_closed, all_locally_closed};
