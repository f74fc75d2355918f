//! Whether a value has any free atom.

use crate::atoms::{AnyName, Sort};
use crate::operations::PermType;
use crate::traversal::{InfiniteAtoms, Route, Seen, Summary, Visitor};

/// Whether an atom of `sort`, or else of any, is written in `value`.
#[inline]
pub(super) fn occurs<T: PermType>(value: &T, sort: Option<Sort>) -> bool {
    let mut visitor = AnyOf { sort, found: false, seen: Seen::default() };
    value.visit_names(&mut visitor, 0);
    visitor.found
}

struct AnyOf {
    sort: Option<Sort>,
    found: bool,
    seen: Seen,
}

impl Visitor for AnyOf {
    #[inline]
    fn name(&mut self, name: AnyName, _: u32) {
        self.found |=
            matches!(name, AnyName::Free(atom) if self.sort.is_none_or(|sort| sort == atom.sort));
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        self.found |= self.sort.is_none_or(|sort| sort == atoms.sort());
    }

    #[inline]
    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        match self.sort.map(Sort::number) {
            _ if self.found || !node.has_atoms() => {}
            Some(Sort::OTHERS) if node.has_sort(Sort::OTHERS) => {
                return Route::Once(&mut self.seen, 0);
            }
            number => self.found = number.is_none_or(|number| node.has_sort(number)),
        }
        Route::Skip
    }
}
