//! Whether a value has any free atom.

use crate::atoms::{AnyName, Sort};
use crate::operations::{PermType, summary_of};
use crate::traversal::{Erased, InfiniteAtoms, Route, Seen, Summary, Visitor};

/// Whether an atom of `sort`, or else of any, is written in `value`.
#[inline]
pub(super) fn occurs<T: PermType>(value: &T, sort: Option<Sort>) -> bool {
    let summary = summary_of(value);
    let Some(sort) = sort else { return summary.has_atoms() };
    summary.has_sort(sort.number()) && (sort.number() != Sort::OTHERS || search(value, sort))
}

/// For a sort that shares its bit in the summaries with others.
#[cold]
fn search<T: PermType>(value: &T, sort: Sort) -> bool {
    let mut visitor = AnyOf { sort, found: false, seen: Seen::default() };
    value.visit_names(&mut Erased(&mut visitor), 0);
    visitor.found
}

struct AnyOf {
    sort: Sort,
    found: bool,
    seen: Seen,
}

impl Visitor for AnyOf {
    fn name(&mut self, name: AnyName, _: u32) {
        self.found |= matches!(name, AnyName::Free(atom) if atom.sort == self.sort);
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        self.found |= atoms.sort() == self.sort;
    }

    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        let may_have = !self.found && node.has_sort(Sort::OTHERS);
        if may_have { Route::Once(&mut self.seen, 0) } else { Route::Skip }
    }
}
