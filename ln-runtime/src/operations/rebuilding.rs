//! The start and the end of a rebuilding walk.

use std::panic::{AssertUnwindSafe, catch_unwind};

use foldhash::HashSet;

use crate::atoms::AnyName;
use crate::operations::PermType;
use crate::traversal::{
    AnyVisitor, Erased, InfiniteAtoms, Ledger, Memo, Route, Subtree, Summary, Survey, Visitor,
};

/// The state of one of the library's own rebuilding walks.
pub(crate) trait Rebuilding {
    fn memo(&mut self) -> &mut Memo;

    /// A visitor that goes where this walk does, if that looks for atoms.
    fn survey(&self) -> Option<Survey<'_>>;

    /// Runs `walk` over `value`, and frees what it remembered, even if it panics.
    #[inline(always)]
    fn rebuild<T: PermType>(&mut self, value: &T, walk: impl FnOnce(&T, &mut Self) -> T) -> T
    where
        Self: Sized,
    {
        let guard = Unwinding { value, state: self };
        let result = walk(value, guard.state);
        std::mem::forget(guard);
        if self.memo().needs_tidying() {
            tidy(value, self);
        }
        result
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
fn tidy(value: &dyn Root, state: &mut dyn Rebuilding) {
    if let Some(mut ledger) = state.memo().ledger.take() {
        if state.memo().has_trail {
            value.show(&mut Forget { ledger: &mut ledger, swept: None });
        }
        ledger.close();
    }
    if state.memo().was_largely_in_vain()
        && let Some(mut survey) = state.survey()
    {
        value.show(&mut survey);
    }
}

/// Dropped only by a panic.
struct Unwinding<'a, T: PermType, W: Rebuilding> {
    value: &'a T,
    state: &'a mut W,
}

impl<T: PermType, W: Rebuilding> Drop for Unwinding<'_, T, W> {
    #[inline]
    fn drop(&mut self) {
        tidy_in_a_panic(self.value, self.state.memo());
    }
}

#[cold]
fn tidy_in_a_panic(value: &dyn Root, memo: &mut Memo) {
    if let Memo { ledger: Some(ledger), has_trail: true, .. } = memo {
        let mut forget = Forget { ledger, swept: Some(HashSet::default()) };
        // A user's `visit_names` or `drop` may panic too, which must not abort the process.
        _ = catch_unwind(AssertUnwindSafe(|| value.show(&mut forget)));
    }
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
