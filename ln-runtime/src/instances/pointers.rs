//! `Rc` and `Arc`. They cache nothing, so a walk goes through all that they point to, but a target
//! that did not change stays shared.

use std::rc::Rc;
use std::slice::from_ref;
use std::sync::Arc;

use crate::operations::{LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable};
use crate::traversal::{Mapper, Visitor, grow_stack};

/// `$items` is a slice of what `$this` points to, and `$rebuild` is a new target with `$step` of
/// each.
macro_rules! shared {
    ($type:ty, |$this:ident, $step:pat_param| $items:expr, $rebuild:expr) => {
        impl<T: PermType> PermType for $type {
            #[inline]
            fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                let $this = self;
                grow_stack(|| $items.iter().for_each(|item| T::visit_names(item, visitor, depth)));
            }

            #[inline]
            fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                if M::__COPIES {
                    return self.clone();
                }
                let before = mapper.__memo().map(|memo| memo.changes);
                let ($this, $step) = (self, |item: &T| item.map_names(mapper, depth));
                let target = grow_stack(|| $rebuild);
                let unchanged =
                    before.is_some() && before == mapper.__memo().map(|memo| memo.changes);
                if unchanged { self.clone() } else { target.into() }
            }
        }

        impl<T: NameFree> NameFree for $type {}

        impl<T: LocallyNameless> LocallyNameless for $type {
            fn lc_cofinite(&self) -> bool {
                let $this = self;
                grow_stack(|| $items.iter().all(T::lc_cofinite))
            }
        }

        impl<V: Variable, T: Subst<V>> Subst<V> for $type {
            #[inline]
            fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
                let before = substitution.memo.changes;
                let ($this, $step) = (self, |item: &T| item.subst_names(substitution, depth));
                let target = grow_stack(|| $rebuild);
                if before == substitution.memo.changes { self.clone() } else { target.into() }
            }
        }
    };
}

shared!(Rc<T>, |this, mut step| from_ref(&**this), step(this));
shared!(Arc<T>, |this, mut step| from_ref(&**this), step(this));
shared!(Rc<[T]>, |this, step| this, this.iter().map(step).collect::<Vec<T>>());
shared!(Arc<[T]>, |this, step| this, this.iter().map(step).collect::<Vec<T>>());

impl<T: Swap> Swap for Rc<T> {}
impl<T: Swap> Swap for Arc<T> {}
