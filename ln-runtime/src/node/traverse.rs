//! The traversal of a node: skip what is untouched, and treat what is shared once.

use triomphe::Arc;

use super::Node;
use super::notes::cached;
use crate::locally_nameless::LocallyNameless;
use crate::perm_type::{PermType, Swap};
use crate::sharing::{Memo, Route, Trail};
use crate::walk::{Mapper, Visitor};

impl<T: PermType> PermType for Node<T> {
    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        let enter = match visitor.__route(self.0.summary, depth) {
            Route::Skip => false,
            Route::Enter => true,
            Route::Once(seen, key) => {
                let key = || self.is_worth_noting().then(|| (self.notes().id, key));
                !self.0.summary.is_large() || seen.is_new(key)
            }
            Route::Forget(trail) => {
                let on_trail = trail.addresses.remove(&self.address());
                if let Some(notes) = self.0.notes.get().filter(|_| on_trail) {
                    notes.forget(trail.walk);
                }
                on_trail
            }
        };
        if enter {
            self.descend(|value| value.visit_names(visitor, depth));
        }
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        if M::__COPIES || mapper.__skips(self.0.summary, depth) {
            return self.clone();
        }
        self.map_inside(mapper, depth)
    }
}

impl<T: PermType> Swap for Node<T> {}

impl<T: LocallyNameless> LocallyNameless for Node<T> {
    fn lc_cofinite(&self) -> bool {
        let compute = || self.descend(T::lc_cofinite);
        if self.is_worth_noting() { cached(&self.notes().lc_cofinite, compute) } else { compute() }
    }
}

impl<T: PermType> Node<T> {
    fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    #[inline(never)]
    fn map_inside<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        Self::rebuild(self, mapper, depth, M::__memo, |value, mapper| {
            value.map_names(mapper, depth)
        })
    }

    /// A node for `step` of the value: this very node if nothing changed, or the one that the walk
    /// made when it was here before.
    #[inline]
    pub(crate) fn rebuild<W>(
        this: &Self,
        walk: &mut W,
        depth: u32,
        memo: impl Fn(&mut W) -> Option<&mut Memo> + Copy,
        step: impl FnOnce(&T, &mut W) -> T,
    ) -> Self {
        let build = |walk: &mut W| {
            let before = memo(walk).map(|memo| memo.changes);
            let value = this.descend(|value| step(value, walk));
            if before.is_some() && before == memo(walk).map(|memo| memo.changes) {
                this.clone()
            } else {
                Self::new(value)
            }
        };
        let Some(state) = memo(walk).filter(|_| this.0.summary.is_large()) else {
            return build(walk);
        };

        state.enter();
        let key =
            (!Self::has_one_owner(this)).then_some(if state.ignores_depth { 0 } else { depth });
        if let (Some(trail), Some(key)) = (&state.trail, key)
            && let Some(result) = this.recall(trail.walk, key)
        {
            state.changes += u64::from(!Self::ptr_eq(this, &result));
            return result;
        }
        let results_before = state.results();
        let result = build(walk);
        // Asked only now, since the walk may have grown long inside this very node.
        if let Some(state) = memo(walk).filter(|state| state.is_remembering())
            && (key.is_some() || state.results() > results_before)
        {
            this.remember(state.trail(), key, &result);
        }
        result
    }

    #[cold]
    fn recall(&self, walk: u64, depth: u32) -> Option<Self> {
        self.0.notes.get()?.results().get(&(walk, depth)).cloned()
    }

    /// Puts this node on the trail, and keeps the result if it has a depth to be kept under.
    #[cold]
    fn remember(&self, trail: &mut Trail, depth: Option<u32>, result: &Self) {
        if let Some(depth) = depth {
            self.notes().results().insert((trail.walk, depth), result.clone());
            trail.results += 1;
        }
        trail.addresses.insert(self.address());
    }
}
