//! Storing terms with serde.

mod format;
