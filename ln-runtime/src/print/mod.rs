//! Choosing spellings for printing.

mod choose;
mod namer;
mod record;
mod respelled;
mod scope;
mod style;

pub use self::namer::Namer;
pub use self::respelled::Respelled;
pub use self::scope::{Binder, NameScope};
