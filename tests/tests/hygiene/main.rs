//! The check that a pass cannot tell a bound variable from a free one.

mod forms;
mod slips;
