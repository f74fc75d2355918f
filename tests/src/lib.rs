//! Tests that use the library from outside.
