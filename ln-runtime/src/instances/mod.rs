//! The traversal for names, for std's types, and for those of other crates.

mod collections;
pub(crate) mod container;
mod container_traits;
mod crates;
mod describe;
pub(crate) mod foreign;
mod ignore;
mod leaves;
mod names;
mod opaque;
mod products;
mod refused;

pub use self::ignore::Ignore;
pub use self::opaque::Opaque;
