//! The traversal for names, and for std's types.

mod containers;
mod keyed;
mod leaves;
mod names;
mod pointers;
mod products;
