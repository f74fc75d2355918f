//! Storing terms with serde.

mod format;
mod graph;
pub mod map_as_pairs;
mod node_lists;
mod or;
mod rehearsal;
mod spellings;

pub use self::graph::Graph;
pub use self::spellings::set_spelling_limit;
