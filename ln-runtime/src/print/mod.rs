//! Choosing spellings for printing.

mod choose;
mod namer;
mod scope;

pub use self::namer::Namer;
pub use self::scope::{Binder, NameScope};
