//! The traversal for names, and for std's types.

mod containers;
mod ignore;
mod keyed;
mod leaves;
mod names;
mod pointers;
mod products;

pub use self::ignore::Ignore;
