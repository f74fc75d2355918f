//! The traversal for names, for std's types, and for those of other crates.

mod collections;
pub(crate) mod container;
mod describe;
pub(crate) mod foreign;
mod ignore;
mod leaves;
mod names;
mod products;

pub use self::ignore::Ignore;
