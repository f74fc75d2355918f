//! The operations, held to the paper, and the stored format.

mod countable;
mod many_families;
mod operations;
mod paper;
mod permutations;
mod sorts;
mod store;
mod store_maps;
