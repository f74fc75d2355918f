//! The bottom layer: sorts, spellings, atoms, names, hints and permutations.

mod atom;
mod digest;
mod hint;
mod name;
mod perm;
mod raw_atom;
mod sort;
mod symbol;

pub use self::atom::{AnyAtom, Atom};
pub use self::hint::{AnyHint, Hint};
pub use self::name::{AnyName, Name};
pub use self::perm::Perm;
pub use self::raw_atom::AtomKind;
pub use self::sort::Sort;
pub use self::symbol::spelling_bytes;

pub(crate) use self::atom::erase_all;
pub(crate) use self::digest::digest;
pub(crate) use self::raw_atom::{RawAtom, take_serials};
pub(crate) use self::sort::sorted_traits;
pub(crate) use self::symbol::Symbol;
