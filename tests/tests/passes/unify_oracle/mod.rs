//! Unification against brute force.

mod cases;
mod engine;
mod model;
mod patterns;
mod problems;
mod systems;
