//! Storing terms with serde.

mod format;
mod or;
