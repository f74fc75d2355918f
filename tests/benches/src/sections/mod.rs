//! The sections of the report.

pub mod compile;
pub mod memory;
pub mod normalize;
pub mod operations;
pub mod scaling;
