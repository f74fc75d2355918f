//! The loose indices of a value.

use super::PermType;
use crate::atoms::{AnyName, Sort};
use crate::traversal::{InfiniteAtoms, Route, Seen, Summary, Visitor};

/// The loose indices that occur at `sort`, or else at any, each once, in ascending order.
pub(crate) fn loose_indices<T: PermType>(value: &T, sort: Option<Sort>) -> Vec<u32> {
    let mut loose = Loose { sort, indices: Vec::new(), seen: Seen::default() };
    value.visit_names(&mut loose, 0);
    loose.indices.sort_unstable();
    loose.indices.dedup();
    loose.indices
}

struct Loose {
    sort: Option<Sort>,
    indices: Vec<u32>,
    seen: Seen,
}

impl Visitor for Loose {
    fn name(&mut self, name: AnyName, depth: u32) {
        if let AnyName::Bound(index, sort) = name
            && self.sort.is_none_or(|wanted| wanted == sort)
        {
            self.indices.extend(index.checked_sub(depth));
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        match node.closed_at(depth.into()) {
            Some(true) => Route::Skip,
            _ => Route::Once(&mut self.seen, depth),
        }
    }
}
