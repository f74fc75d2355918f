//! Checking that each index has a binder, and is of that binder's sort.

mod check;
mod enclosing;
mod uses;

use std::error::Error;
use std::fmt;
use std::mem::replace;
use std::ops::Range;

use foldhash::HashMap;

use self::check::{Check, EFFORT};
use crate::atoms::{AnyName, Sort};
use crate::operations::PermType;
use crate::traversal::{
    AddSorts, BinderSorts, InfiniteAtoms, Route, SortRun, Subtree, Summary, TOO_DEEP, Visitor,
    under, within_depth,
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
    scopes_with(value, EFFORT)
}

fn scopes_with<T: PermType>(value: &T, mut effort: u64) -> Result<(), ScopeError> {
    loop {
        let mut census = Census::default();
        within_depth(|| value.visit_names(&mut census, 0)).ok_or(ScopeError::TooManyBinders)?;
        let is_stored = census.is_stored;
        let mut check = Check::after(census, effort);
        within_depth(|| value.visit_names(&mut check, 0)).ok_or(ScopeError::TooManyBinders)?;
        if is_stored || check.error != Some(ScopeError::TooCostly) {
            return check.error.map_or(Ok(()), Err);
        }
        // To go on with lists that were cut short could take exponential time, where longer ones would not.
        effort *= 4;
    }
}

/// A first walk, which enters a shared node once.
#[derive(Default)]
struct Census {
    first_sort: Option<Sort>,
    /// Of indices and binders. If not, only an index with no binder can be wrong, and each node knows
    /// whether it has one.
    has_several_sorts: bool,
    /// Whether a node was read as a `Graph`. Any other value is tried until it has its answer.
    is_stored: bool,
    steps: u64,
    /// The greatest depth so far, in the innermost shared node.
    deepest: u32,
    /// The most binders on a path through each shared node so far, by its id.
    seen: HashMap<u64, u32>,
    declared: BinderSorts,
}

impl Census {
    fn add(&mut self, sort: Sort) {
        self.has_several_sorts |= *self.first_sort.get_or_insert(sort) != sort;
    }
}

impl Visitor for Census {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, depth: u32) {
        self.steps += 1;
        self.deepest = self.deepest.max(depth);
        if let AnyName::Bound(_, sort) = name {
            self.add(sort);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, depths: Range<u32>, sorts: AddSorts<'_>) {
        self.deepest = self.deepest.max(depths.end);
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
        if !node.is_shared() {
            return node.enter(self, depth);
        }
        let binders = self.seen.get(&node.id()).copied().unwrap_or_else(|| {
            let outer = replace(&mut self.deepest, depth);
            node.enter(self, depth);
            let binders = replace(&mut self.deepest, outer) - depth;
            self.seen.insert(node.id(), binders);
            binders
        });
        self.deepest = self.deepest.max(under(depth, binders as usize));
    }
}
