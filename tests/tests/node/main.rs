//! What `Node` promises: sharing, depth and reuse.

mod comparing;
mod depth;
mod interning;
mod panics;
mod results;
mod reuse;
mod searching;
mod sharing;
mod small_stack;
