//! The two walks over names, and what keeps them quick and safe at any depth.

mod apart;
pub(crate) mod binder_sorts;
mod call;
pub(crate) mod depth;
mod erased;
mod fault;
mod few;
mod free_atoms;
mod infinite_atoms;
mod memo;
mod positions;
mod route;
mod search;
mod shared_set;
mod stack;
mod summary;
mod walk;

pub use self::infinite_atoms::InfiniteAtoms;
pub use self::stack::grow_stack;
pub use self::walk::{Mapper, Visitor};

pub(crate) use self::apart::*;
pub(crate) use self::binder_sorts::*;
pub(crate) use self::call::*;
pub(crate) use self::depth::*;
pub(crate) use self::erased::*;
pub(crate) use self::fault::*;
pub(crate) use self::few::*;
pub(crate) use self::free_atoms::*;
pub(crate) use self::memo::*;
pub(crate) use self::positions::*;
pub(crate) use self::route::*;
pub(crate) use self::search::*;
pub(crate) use self::stack::*;
pub(crate) use self::summary::*;
pub(crate) use self::walk::*;
