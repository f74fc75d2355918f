//! Checking that each index has a binder, and is of that binder's sort.

mod check;
mod enclosing;
mod uses;

use std::error::Error;
use std::fmt;
use std::ops::Range;

use foldhash::HashSet;

use self::check::Check;
use crate::atoms::{AnyName, Sort};
use crate::operations::PermType;
use crate::traversal::{
    AddSorts, BinderSorts, InfiniteAtoms, Route, SortRun, Subtree, Summary, TOO_DEEP, Visitor,
    within_depth,
};

/// The first index that [`validate_scopes`](crate::LocallyNameless::validate_scopes) found wrong, or the limit that it met.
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
    /// A name lies under 2^31 binders or more. A pattern of a few shared nodes can bind so many.
    TooManyBinders,
    /// The value has several sorts and holds nodes that were read as a `Graph`, and its check would
    /// take far longer than its size warrants. It may be right or wrong.
    TooCostly,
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
            Self::TooManyBinders => f.write_str(TOO_DEEP),
            Self::TooCostly => f.write_str(
                "the graph is too costly to check: its shared nodes put far more indices under binders of several sorts than its size allows",
            ),
        }
    }
}

impl Error for ScopeError {}

pub(super) fn scopes<T: PermType>(value: &T) -> Result<(), ScopeError> {
    let mut census = Census::default();
    within_depth(|| value.visit_names(&mut census, 0)).ok_or(ScopeError::TooManyBinders)?;
    let mut check = Check::after(census);
    within_depth(|| value.visit_names(&mut check, 0)).ok_or(ScopeError::TooManyBinders)?;
    check.error.map_or(Ok(()), Err)
}

/// A first walk, which enters a shared node once.
#[derive(Default)]
struct Census {
    first_sort: Option<Sort>,
    /// Of indices and binders. If not, only an index with no binder can be wrong, and each node knows
    /// whether it has one.
    has_several_sorts: bool,
    /// Whether a node was read as a `Graph`. Any other value gets its answer, however long that takes.
    is_stored: bool,
    steps: u64,
    /// The ids of the shared nodes so far.
    seen: HashSet<u64>,
    declared: BinderSorts,
}

impl Census {
    fn add(&mut self, sort: Sort) {
        self.has_several_sorts |= *self.first_sort.get_or_insert(sort) != sort;
    }
}

impl Visitor for Census {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, _: u32) {
        self.steps += 1;
        if let AnyName::Bound(_, sort) = name {
            self.add(sort);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, _: Range<u32>, sorts: AddSorts<'_>) {
        for piece in self.declared.list(sorts).pieces() {
            self.steps += 1;
            match piece {
                SortRun::All(sort) => self.add(sort),
                SortRun::Mixed(_) => self.has_several_sorts = true,
            }
        }
    }

    fn __bulk(&mut self, entries: usize) {
        self.steps += entries as u64;
    }

    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        self.steps += 1;
        self.is_stored |= node.is_stored();
        Route::by_size(node)
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        if !node.is_shared() || self.seen.insert(node.id()) {
            node.enter(self, depth);
        }
    }
}
