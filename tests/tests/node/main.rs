//! What `Node` promises: sharing, depth and reuse.

mod depth;
mod reuse;
mod sharing;
mod small_stack;
