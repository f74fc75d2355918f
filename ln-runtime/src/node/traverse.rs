//! The traversal of a node: skip what is untouched, and treat what is shared once.

use super::rebuild::Step;
use super::{Casts, Claim, Node};
use crate::operations::{LocallyNameless, PermType, Swap};
use crate::traversal::{
    AnyVisitor, Erased, Mapper, MapperKind, Route, Searches, Subtree, Summary, Visitor, grow_stack,
    some,
};

impl<T: PermType> PermType for Node<T> {
    const __IS_SHALLOW: bool = true;

    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        if const { V::__STOPS_AT_NODES } {
            visitor.__route(self.0.summary, depth);
        } else {
            self.follow_route(visitor, depth);
        }
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        if const { M::__KIND.copies() } {
            self.clone()
        } else if const { matches!(M::__KIND, MapperKind::Plain) } {
            grow_stack(|| Self::new(T::map_names(self, mapper, depth)))
        } else {
            self.rebuilt(mapper, depth)
        }
    }

    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> {
        crate::__static_with!(C, [T] Node<T>, [], T, T::__if_static)
    }
}

impl<T: PermType> Node<T> {
    #[inline(never)]
    fn follow_route(&self, visitor: &mut impl Visitor, depth: u32) {
        let enter = match visitor.__route(self.0.summary, depth) {
            Route::Skip => false,
            Route::Enter => true,
            Route::Once(seen, key) => !self.0.summary.is_large() || seen.is_new(self, key),
            Route::Hand => return visitor.__subtree(self, depth),
        };
        if enter {
            self.enter(visitor, depth);
        }
    }
}

impl<T: PermType> Subtree for Node<T> {
    #[inline(never)]
    fn enter(&self, visitor: &mut impl Visitor, depth: u32) {
        /// Apart, so that the user's `match` is compiled once.
        #[inline(never)]
        fn visit(value: &impl PermType, visitor: &mut impl Visitor, depth: u32) {
            value.visit_names(visitor, depth);
        }
        let value: &T = self;
        grow_stack(|| visit(value, visitor, depth));
    }

    fn enter_erased(&self, visitor: &mut dyn AnyVisitor, depth: u32) {
        self.enter(&mut Erased(visitor), depth);
    }

    fn address(&self) -> usize {
        Self::address(self)
    }

    fn id(&self) -> u64 {
        self.notes().facts.id
    }

    #[inline]
    fn is_shared(&self) -> bool {
        !Self::has_one_owner(self)
    }

    fn summary(&self) -> Summary {
        self.0.summary
    }

    #[inline(always)]
    fn searches(&self) -> Option<&Searches> {
        Some(&some!(self.0.notes.get()).facts.searches)
    }

    fn mark(&self) -> &Searches {
        &self.notes().facts.searches
    }

    fn forget(&self, walk: u64) {
        if let Some(notes) = self.0.notes.get() {
            let results = notes.results().take(walk);
            drop(results);
        }
    }
}

impl<T: PermType> Swap for Node<T> {}

impl<T: LocallyNameless> LocallyNameless for Node<T> {
    fn lc_cofinite(&self) -> bool {
        let mut check = |()| grow_stack(|| T::lc_cofinite(self));
        if self.is_worth_noting() { self.notes().facts.lc_cofinite(&mut check) } else { check(()) }
    }
}

impl<T: PermType, M: Mapper> Step<T> for M {
    const REMEMBERS_SMALL: bool = true;

    #[inline(always)]
    fn value(&mut self, value: &T, depth: u32) -> T {
        value.map_names(self, depth)
    }

    #[inline(always)]
    fn finish(&mut self, result: Node<T>) -> Node<T> {
        if const { !matches!(M::__KIND, MapperKind::Exchanging) } {
            return result;
        }
        let Some(casts) = Casts::<T>::new() else { return result };
        let other = self.__exchange((casts.as_any)(&result)).and_then(casts.from_any).cloned();
        let Some(other) = other else { return result };
        // Were it dropped after the return, a panic in that would leak the other.
        drop(result);
        other
    }
}
