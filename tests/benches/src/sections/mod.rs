//! The sections of the report.

pub mod checker;
pub mod compile;
pub mod evaluation;
pub mod language;
pub mod lean;
pub mod lean_memory;
pub mod lean_storage;
pub mod listing;
pub mod memory;
pub mod normalize;
pub mod operations;
pub mod passes;
pub mod rewriting;
pub mod scaling;
pub mod searches;
pub mod trees;
pub mod unify;
