//! Making one well-scoped value from choices, and offering that as a proptest strategy.
//!
//! `generator` does the making, and the files below it each keep one thing for it: the bounds
//! (`shape`), the binders (`in_scope`), the base cases (`heights`), the size that is left in a
//! listing (`budget`), and the places where a value can be edited (`sites`).

mod budget;
mod generator;
mod heights;
mod in_scope;
mod shape;
mod sites;
mod strategy;

pub use self::generator::{Generate, Generator};
pub(super) use self::in_scope::{Scope, pool};
pub use self::shape::Families;
pub(super) use self::shape::{AllowedAtoms, Shape};
pub(super) use self::sites::{Site, SiteTask, Stock};
pub(super) use self::strategy::Tree;
pub use self::strategy::{Terms, closed, locally_closed, loose};
