//! Checking that each index has a binder, and is of that binder's sort.

use std::error::Error;
use std::fmt;
use std::mem::replace;
use std::ops::Range;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use crate::atoms::{AnyName, Sort};
use crate::operations::PermType;
use crate::traversal::{
    AddSorts, BinderSorts, InfiniteAtoms, Route, Seen, SortList, SortRun, Subtree, Summary,
    TOO_DEEP, Visitor, within_depth,
};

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
    /// A name lies under 2^31 binders or more. A pattern of a few shared nodes can bind so many.
    TooManyBinders,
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
        }
    }
}

impl Error for ScopeError {}

pub(super) fn scopes<T: PermType>(value: &T) -> Result<(), ScopeError> {
    let mut sorts = Sorts::default();
    within_depth(|| value.visit_names(&mut sorts, 0)).ok_or(ScopeError::TooManyBinders)?;
    let mut check =
        Check { has_one_sort: !sorts.are_several, declared: sorts.declared, ..Check::default() };
    within_depth(|| value.visit_names(&mut check, 0)).ok_or(ScopeError::TooManyBinders)?;
    check.error.map_or(Ok(()), Err)
}

/// Finds out whether indices and binders come in several sorts. If not, only an index with no binder
/// can be wrong, and each node knows whether it has one.
#[derive(Default)]
struct Sorts {
    first: Option<Sort>,
    are_several: bool,
    seen: Seen,
    declared: BinderSorts,
}

impl Sorts {
    fn add(&mut self, sort: Sort) {
        self.are_several |= *self.first.get_or_insert(sort) != sort;
    }
}

impl Visitor for Sorts {
    const __MINDS_BINDERS: bool = true;

    fn name(&mut self, name: AnyName, _: u32) {
        if let AnyName::Bound(_, sort) = name {
            self.add(sort);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, _: Range<u32>, sorts: AddSorts<'_>) {
        for piece in self.declared.list(sorts).pieces() {
            match piece {
                SortRun::All(sort) => self.add(sort),
                SortRun::Mixed(_) => self.are_several = true,
            }
        }
    }

    fn __route(&mut self, _: Summary, _: u32) -> Route<'_> {
        if self.are_several { Route::Skip } else { Route::Once(&mut self.seen, 0) }
    }
}

/// A shared node may lie under other binders at each place. So when the check comes to one in a
/// second scope, it lists the node's loose indices, and from then on checks only those.
#[derive(Default)]
struct Check {
    has_one_sort: bool,
    declared: BinderSorts,
    /// From the outermost. A hand-written instance leaves a gap, since it tells of no binders.
    around: Vec<Binders>,
    error: Option<ScopeError>,
    /// How many [`Binders`] there have been.
    scopes: u64,
    /// By the id of a node.
    met: HashMap<u64, Met>,
    /// The uses so far, while a node's are being listed.
    uses: Option<Vec<Use>>,
}

#[derive(Clone)]
enum Met {
    /// Only in the scope with this number, at this depth.
    In(u64, u32),
    /// Its loose indices.
    Listed(Rc<[Use]>),
}

/// An index, and the number of binders around it.
#[derive(Clone, Copy)]
struct Use {
    index: u32,
    sort: Sort,
    depth: u32,
}

/// The names that one field lies under.
struct Binders {
    scope: u64,
    depths: Range<u32>,
    sorts: SortList,
    /// Where there are no hints, the sort of the first use of each.
    used_at: HashMap<u32, Sort>,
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
        if let Some(declared) = self.declared.at(&binders.sorts, offset as usize) {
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
            self.uses.iter_mut().for_each(|uses| uses.push(Use { index, sort, depth }));
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __binders(&mut self, depths: Range<u32>, sorts: AddSorts<'_>) {
        let outer = self.around.partition_point(|binders| binders.depths.start < depths.start);
        self.around.truncate(outer);
        if !depths.is_empty() {
            self.scopes += 1;
            self.around.push(Binders {
                scope: self.scopes,
                depths,
                sorts: self.declared.list(sorts),
                used_at: HashMap::default(),
            });
        }
    }

    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        let is_sound = self.has_one_sort && node.closed_at(depth.into()) == Some(true);
        if is_sound || self.error.is_some() { Route::Skip } else { Route::by_size(node) }
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        let earlier = node.is_shared().then(|| self.met.get(&node.id()).cloned());
        let scope = self.around.last().map_or(0, |binders| binders.scope);
        match earlier {
            None => node.enter(self, depth),
            Some(None) => {
                node.enter(self, depth);
                let met = if node.is_closed() {
                    Met::Listed(Rc::default())
                } else {
                    Met::In(scope, depth)
                };
                self.met.insert(node.id(), met);
            }
            Some(Some(Met::In(first, at)))
                if (first, at) == (scope, depth) && self.uses.is_none() => {}
            Some(Some(Met::In(..))) => {
                let outer = self.uses.replace(Vec::new());
                node.enter(self, depth);
                let loose = loose_in(replace(&mut self.uses, outer).unwrap_or_default(), depth);
                if let Some(outer) = &mut self.uses {
                    outer.extend(loose.iter().map(|it| Use { depth: it.depth + depth, ..*it }));
                }
                self.met.insert(node.id(), Met::Listed(loose));
            }
            Some(Some(Met::Listed(loose))) => {
                loose
                    .iter()
                    .for_each(|it| self.name(AnyName::Bound(it.index, it.sort), it.depth + depth));
            }
        }
    }
}

/// The first use of each index and sort that is loose in a node at `depth`, with its depth from there.
fn loose_in(uses: Vec<Use>, depth: u32) -> Rc<[Use]> {
    let mut seen = HashSet::default();
    let inside = uses.into_iter().map(|it| Use { depth: it.depth - depth, ..it });
    inside
        .filter(|it| it.index >= it.depth && seen.insert((it.index - it.depth, it.sort)))
        .collect()
}
