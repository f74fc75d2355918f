//! The operations, held to the paper; the stored format; and the auto traits.

mod auto_traits;
mod countable;
mod many_families;
mod operations;
mod paper;
mod permutations;
mod sorts;
mod store;
mod store_costs;
mod store_files;
mod store_graphs;
mod store_maps;
mod store_scopes;
