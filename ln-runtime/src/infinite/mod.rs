//! Values with infinitely many parts: families, sets of atoms, and functions.

mod atom_set;
mod countable;
mod function;

pub use self::atom_set::AtomSet;
pub(crate) use self::countable::gcd;
pub use self::countable::{Comparison, Countable};
pub use self::function::Function;
