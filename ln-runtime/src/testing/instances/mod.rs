//! `Generate` for each type that the library has an instance for.

mod binding;
mod collections;
mod containers;
mod converted;
mod functions;
mod leaves;
mod or;
mod shorthand;

pub use self::containers::{Via, under_hints};
