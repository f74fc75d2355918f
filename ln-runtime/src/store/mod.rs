//! Storing terms with serde.

mod format;
pub mod map_as_pairs;
mod or;
mod spellings;

pub use self::spellings::set_spelling_limit;
