//! The start and the end of a rebuilding walk.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use foldhash::HashSet;

use crate::atoms::AnyName;
use crate::operations::PermType;
use crate::traversal::{
    AnyVisitor, Erased, Fault, InfiniteAtoms, Ledger, Mapper, Memo, Route, Subtree, Summary,
    Survey, Visitor, WalkState,
};

/// Where a walk is to leave its fault. Without a place, it panics.
pub(crate) type Faults<'a> = Option<&'a mut Option<Fault>>;

/// One of the library's own rebuilding walks: a substitution, or a mapper that has a memo.
pub(crate) trait Rebuilding: Sized {
    fn state(&mut self) -> WalkState<'_>;

    #[inline(always)]
    fn memo(&mut self) -> &mut Memo {
        self.state().0
    }

    /// Runs `walk`, which goes over `root`, and frees what it remembered, even if it panics.
    #[track_caller]
    #[inline(always)]
    fn rebuild<T: PermType>(
        &mut self,
        root: &T,
        faults: Faults<'_>,
        walk: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let guard = Unwinding { root, walk: self };
        let result = walk(guard.walk);
        std::mem::forget(guard);
        if self.memo().needs_tidying() {
            tidy(root, self.state(), faults);
        }
        result
    }
}

impl<M: Mapper> Rebuilding for M {
    #[inline(always)]
    fn state(&mut self) -> WalkState<'_> {
        let Some(state) = self.__state() else { unreachable!() };
        state
    }
}

/// The result of a walk that is given a place for its fault.
#[inline(always)]
pub(crate) fn attempt<T>(walk: impl FnOnce(Faults<'_>) -> T) -> Result<T, Fault> {
    let mut fault = None;
    let result = walk(Some(&mut fault));
    match fault {
        None => Ok(result),
        Some(fault) => Err(fault),
    }
}

/// A value of any type, at which a walk began.
trait Root {
    fn show(&self, visitor: &mut dyn AnyVisitor);
}

impl<T: PermType> Root for T {
    fn show(&self, visitor: &mut dyn AnyVisitor) {
        self.visit_names(&mut Erased(visitor), 0);
    }
}

#[cold]
#[track_caller]
fn tidy(root: &dyn Root, (memo, sought): WalkState<'_>, faults: Faults<'_>) {
    let mut fault = None;
    if let Some(mut ledger) = memo.take_ledger() {
        fault = ledger.fault.take();
        let mut forget = Forget { ledger: &mut ledger, swept: None };
        if memo.has_trail
            && let Err(panic) = catch_unwind(AssertUnwindSafe(|| root.show(&mut forget)))
        {
            sweep(root, ledger);
            resume_unwind(panic);
        }
        ledger.close();
    }
    if let Some(sought) = sought.filter(|_| memo.was_largely_in_vain()) {
        root.show(&mut Survey::new(sought, memo.reach));
    }
    match faults {
        Some(place) => *place = place.take().or(fault),
        None => Fault::raise_if(&fault),
    }
}

/// Dropped only by a panic.
struct Unwinding<'a, W: Rebuilding> {
    root: &'a dyn Root,
    walk: &'a mut W,
}

impl<W: Rebuilding> Drop for Unwinding<'_, W> {
    #[inline]
    fn drop(&mut self) {
        tidy_in_a_panic(self.root, self.walk.memo());
    }
}

#[cold]
fn tidy_in_a_panic(root: &dyn Root, memo: &mut Memo) {
    if let Some(ledger) = memo.take_ledger() {
        sweep(root, ledger);
    }
}

/// Frees the results of a walk that has panicked. A user's `visit_names` or `drop` may panic too, which
/// must not abort the process.
fn sweep(root: &dyn Root, mut ledger: Box<Ledger>) {
    if !ledger.trail.is_empty() {
        let mut forget = Forget { ledger: &mut ledger, swept: Some(HashSet::default()) };
        _ = catch_unwind(AssertUnwindSafe(|| root.show(&mut forget)));
    }
    _ = catch_unwind(AssertUnwindSafe(|| drop(ledger)));
}

/// Takes a walk's results out of the nodes.
struct Forget<'l> {
    ledger: &'l mut Ledger,
    /// A node joins the trail when the walk leaves it, so a panic leaves gaps. Then this goes into
    /// every large node once, until it has found the whole trail.
    swept: Option<HashSet<usize>>,
}

impl Visitor for Forget<'_> {
    fn name(&mut self, _: AnyName, _: u32) {}

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        if node.is_large() && !self.ledger.trail.is_empty() { Route::Hand } else { Route::Skip }
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        let on_trail = self.ledger.trail.remove(&node.address());
        if on_trail {
            node.forget(self.ledger.walk);
        }
        if self.swept.as_mut().map_or(on_trail, |swept| swept.insert(node.address())) {
            node.enter(self, depth);
        }
    }
}
