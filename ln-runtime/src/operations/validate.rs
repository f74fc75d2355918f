//! Checking that each index has a binder, and is of that binder's sort.

use std::error::Error;
use std::fmt;
use std::ops::Range;

use foldhash::HashMap;

use crate::atoms::{AnyHint, AnyName, Sort};
use crate::operations::PermType;
use crate::traversal::{InfiniteAtoms, Route, Seen, Summary, Visitor};

/// The first index that [`validate_scopes`](crate::LocallyNameless::validate_scopes) found wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ScopeError {
    /// An index has no binder.
    Dangling {
        /// The index.
        index: u32,
        /// The number of binders around it.
        binders: u32,
    },
    /// An index is of another sort than the hint of its binder.
    WrongSort {
        /// The index.
        index: u32,
        /// Its sort.
        found: Sort,
        /// The sort of the hint.
        declared: Sort,
    },
    /// A binder without a hint is used at two sorts.
    MixedSorts {
        /// The index at the later use.
        index: u32,
        /// Its sort.
        found: Sort,
        /// The sort of the first use.
        earlier: Sort,
    },
}

impl fmt::Display for ScopeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Dangling { index, binders } => {
                write!(f, "the index {index} has no binder: it lies under {binders} binder(s)")
            }
            Self::WrongSort { index, found, declared } => write!(
                f,
                "the index {index} has sort `{found}`, but its binder binds a name of sort `{declared}`"
            ),
            Self::MixedSorts { index, found, earlier } => write!(
                f,
                "the index {index} has sort `{found}`, but its binder is also used at sort `{earlier}`"
            ),
        }
    }
}

impl Error for ScopeError {}

pub(super) fn scopes<T: PermType>(value: &T) -> Result<(), ScopeError> {
    let mut check = Check::default();
    value.visit_names(&mut check, 0);
    check.error.map_or(Ok(()), Err)
}

#[derive(Default)]
struct Check {
    /// From the outermost. A hand-written instance leaves a gap, since it tells of no binders.
    around: Vec<Binders>,
    begun: u32,
    error: Option<ScopeError>,
    seen: Seen,
}

/// The names that one field lies under.
struct Binders {
    depths: Range<u32>,
    hints: Vec<AnyHint>,
    /// Where there are no hints, the sort of the first use of each.
    used_at: HashMap<u32, Sort>,
    /// Tells them from all others of the walk. It is never 0.
    number: u32,
}

impl Check {
    fn fault_of(&mut self, index: u32, found: Sort, depth: u32) -> Option<ScopeError> {
        if index >= depth {
            return Some(ScopeError::Dangling { index, binders: depth });
        }
        let bound_at = depth - index - 1;
        let position = self.around.partition_point(|binders| binders.depths.end <= bound_at);
        let binders = self.around.get_mut(position)?;
        let offset = bound_at.checked_sub(binders.depths.start)?;
        if let Some(declared) = binders.hints.get(offset as usize).map(|hint| hint.sort()) {
            return (declared != found).then_some(ScopeError::WrongSort { index, found, declared });
        }
        let earlier = *binders.used_at.entry(offset).or_insert(found);
        (earlier != found).then_some(ScopeError::MixedSorts { index, found, earlier })
    }
}

impl Visitor for Check {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, depth: u32) {
        if let (AnyName::Bound(index, sort), None) = (name, self.error) {
            self.error = self.fault_of(index, sort, depth);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, depths: Range<u32>, hints: Vec<AnyHint>) {
        let outer = self.around.partition_point(|binders| binders.depths.start < depths.start);
        self.around.truncate(outer);
        if !depths.is_empty() {
            self.begun = self.begun.saturating_add(1);
            let (used_at, number) = (HashMap::default(), self.begun);
            self.around.push(Binders { depths, hints, used_at, number });
        }
    }

    /// A closed node means the same everywhere, and any other under the very same binders.
    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        match self.around.last() {
            _ if self.error.is_some() => Route::Skip,
            _ if node.closed_at(0) == Some(true) => Route::Once(&mut self.seen, 0),
            Some(inner) if inner.depths.end == depth && inner.number < u32::MAX => {
                Route::Once(&mut self.seen, inner.number)
            }
            _ => Route::Enter,
        }
    }
}
