//! Sequences, options and boxes: containers that own their items and keep their shape.

use std::collections::{LinkedList, VecDeque};
use std::iter::once;
use std::rc::Rc;
use std::sync::Arc;

use crate::atoms::AnyHint;
use crate::binding::{Pattern, Scopes};
use crate::operations::{LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable};
use crate::traversal::{Mapper, Visitor, grow_stack};

/// `$items` iterates over the items of `$this`, and `$rebuild` is a copy with `$step` of each.
/// Both run inside `$guard`.
macro_rules! container {
    ([$($generics:tt)*] $type:ty, $guard:ident, |$this:ident, $step:ident| $items:expr, $rebuild:expr) => {
        impl<T: PermType, $($generics)*> PermType for $type {
            #[inline]
            fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                let $this = self;
                $guard(|| $items.for_each(|item| T::visit_names(item, visitor, depth)));
            }

            #[inline]
            fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                let ($this, $step) = (self, |item: &T| item.map_names(mapper, depth));
                $guard(|| $rebuild)
            }
        }

        impl<T: NameFree, $($generics)*> NameFree for $type {}

        impl<T: LocallyNameless, $($generics)*> LocallyNameless for $type {
            fn lc_cofinite(&self) -> bool {
                let $this = self;
                $guard(|| $items.all(T::lc_cofinite))
            }
        }

        impl<V: Variable, T: Subst<V>, $($generics)*> Subst<V> for $type {
            #[inline]
            fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
                let ($this, $step) = (self, |item: &T| item.subst_names(substitution, depth));
                $guard(|| $rebuild)
            }
        }

        pattern!([$($generics)*] $type, $guard, |$this, $step| $items, $rebuild);
    };
}

/// A container of patterns is a pattern.
macro_rules! pattern {
    ([$($generics:tt)*] $type:ty, $guard:ident, |$this:ident, $step:ident| $items:expr, $rebuild:expr) => {
        impl<T: Pattern, $($generics)*> Pattern for $type {
            #[inline]
            fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
                let $this = self;
                $guard(|| $items.for_each(|item| T::visit_hints(item, visit)));
            }

            fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
                let ($this, $step) = (self, |item: &T| item.map_scopes(scopes));
                $guard(|| $rebuild)
            }
        }
    };
}

/// The guard of a container that a type cannot recurse through.
#[inline]
fn in_place<R>(step: impl FnOnce() -> R) -> R {
    step()
}

#[inline]
fn call<T>(mut step: impl FnMut(&T) -> T, item: &T) -> T {
    step(item)
}

container!([] Vec<T>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());
container!([] VecDeque<T>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());
container!([] LinkedList<T>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());
container!([] Box<[T]>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());
container!([] Box<T>, grow_stack, |this, step| once(&**this), Box::new(call(step, this)));
container!([] Option<T>, in_place, |this, step| this.iter(), this.as_ref().map(step));
container!([const N: usize] [T; N], in_place, |this, step| this.iter(), this.each_ref().map(step));

pattern!([] crate::Node<T>, grow_stack, |this, step| once(&**this), Self::new(call(step, this)));
pattern!([] Rc<T>, grow_stack, |this, step| once(&**this), Self::new(call(step, this)));
pattern!([] Arc<T>, grow_stack, |this, step| once(&**this), Self::new(call(step, this)));
pattern!([] Rc<[T]>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());
pattern!([] Arc<[T]>, grow_stack, |this, step| this.iter(), this.iter().map(step).collect());

impl<T: Swap> Swap for Box<T> {}
impl<T: PermType> Swap for Option<T> {}
