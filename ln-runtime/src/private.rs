//! What the derives' output calls. It is no part of the API, and changes with any release.

#[path = "private/binders.rs"]
mod binders;
#[path = "private/mistakes.rs"]
mod mistakes;

use std::any::TypeId;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use crate::operations::{copy, lc_cofinite_under};
use crate::{AnyName, LocallyNameless, Name, Node, PermType, Subst, Substituter, Variable};

pub use std::thread_local;
pub use std::vec::Vec;

pub use crate::binding::opened::{Outcome, close_outcome};
pub use crate::binding::plain::PlainBinders;
pub use crate::instances::container::{Container, Order, Ordered};
pub use crate::instances::foreign::Foreign;
pub use crate::node::erasure::Claim;
pub use crate::node::shelf::Shelf;
pub use crate::operations::mappers::Copier;
pub use crate::operations::subst::{Erasure, Keeper};
pub use crate::terms::holds::{Same, Sought, pair_derived, walk_derived};
pub use crate::terms::metavariable::{Arguments, Pick};
pub use crate::terms::pairs::Pairs;
pub use crate::terms::patterns::PatternCalls;
pub use crate::terms::walk::{Handler, Walk, or_copy};
pub use crate::traversal::binder_sorts::BinderSorts;
pub use crate::traversal::depth::under;

pub use self::binders::*;
pub use self::mistakes::*;

/// The first field of a `#[meta]` variant.
#[diagnostic::on_unimplemented(
    message = "a `#[meta]` variant must begin with a `Name`, not `{Self}`",
    label = "write `Name<Unknown>` here, with a sort of its own"
)]
pub trait IsName {
    type Sort: 'static;

    fn name(&self) -> AnyName;
}

impl<S: 'static> IsName for Name<S> {
    type Sort = S;

    #[inline]
    fn name(&self) -> AnyName {
        (*self).into()
    }
}

/// A `#[var]` field: a name, or a part that may be a variable.
#[diagnostic::on_unimplemented(
    message = "`#[var]` needs a `Name`, or a type that has a `#[var]` of its own, not `{Self}`",
    label = "write `Name` here, or derive `Subst` for this type and mark its variable"
)]
pub trait HoldsName {
    type Sort: 'static;

    fn name(&self) -> Option<Name<Self::Sort>>;

    /// The same, at any sort.
    #[inline(always)]
    fn any_name(&self) -> Option<AnyName> {
        Some(self.name()?.into())
    }
}

impl<S: 'static> HoldsName for Name<S> {
    type Sort = S;

    #[inline]
    fn name(&self) -> Option<Self> {
        Some(*self)
    }
}

macro_rules! through {
    ($($pointer:ident)*) => {$(
        impl<T: HoldsName> HoldsName for $pointer<T> {
            type Sort = T::Sort;

            #[inline]
            fn name(&self) -> Option<Name<T::Sort>> {
                T::name(self)
            }
        }
    )*};
}

through!(Node Box Rc Arc);

/// Picks a method by whether `T` has a trait: its own if so, else that of [`Lacking`].
///
/// A field that is not even a `PermType` is thereby reported once, by that derive, and not again by
/// each derive that builds on it.
pub struct Probe<T: ?Sized>(Lacking<T>);

pub struct Lacking<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Probe<T> {
    pub const NEW: Self = Self(Lacking(PhantomData));
}

impl<T: ?Sized> Deref for Probe<T> {
    type Target = Lacking<T>;

    fn deref(&self) -> &Lacking<T> {
        &self.0
    }
}

impl<T: PermType> Probe<T> {
    #[inline]
    pub fn if_static<C: Claim<T>>(&self) -> Option<C::Proof> {
        T::__if_static::<C>()
    }

    #[inline]
    pub fn lc_cofinite(&self, field: &T, binders: u32) -> bool
    where
        T: LocallyNameless,
    {
        lc_cofinite_under(field, binders)
    }
}

impl<T: LocallyNameless> Probe<T> {
    #[inline(always)]
    pub fn subst_names<V: Variable>(
        &self,
        field: &T,
        substitution: &mut Substituter<'_, V>,
        depth: u32,
    ) -> T
    where
        T: Subst<V>,
    {
        field.subst_names(substitution, depth)
    }
}

impl<T: HoldsName> Probe<T> {
    #[inline(always)]
    pub fn name(&self, field: &T) -> Option<Name<T::Sort>> {
        field.name()
    }

    pub fn has_sort<S: 'static>(&self) -> bool {
        TypeId::of::<T::Sort>() == TypeId::of::<S>()
    }
}

impl<T: Send + Sync + 'static> Probe<T> {
    pub fn keeper(&self) -> Option<Keeper<T>> {
        Some(Keeper::NEW)
    }
}

impl<T: PartialEq> Probe<T> {
    /// The items of a bag all have the key `()`, which tells nothing.
    pub fn same_key(&self, ours: &T, theirs: &T) -> Option<bool> {
        (size_of::<T>() > 0).then(|| ours == theirs)
    }
}

const NEEDS_LOCALLY_NAMELESS: &str =
    "a field of a type with a hand-written instance is not `LocallyNameless`";

impl<T> Lacking<T> {
    #[inline]
    pub fn if_static<C: Claim<T>>(&self) -> Option<C::Proof> {
        None
    }

    pub fn lc_cofinite(&self, _: &T, _: u32) -> bool {
        panic!("{NEEDS_LOCALLY_NAMELESS}")
    }

    pub fn subst_names<V>(&self, _: &T, _: &mut Substituter<'_, V>, _: u32) -> T {
        panic!("{NEEDS_LOCALLY_NAMELESS}")
    }

    pub fn name<S>(&self, _: &T) -> Option<Name<S>> {
        unreachable!("the sort of a `#[var]` field does not compile unless it holds a name")
    }

    pub fn has_sort<S: 'static>(&self) -> bool {
        false
    }

    pub fn keeper(&self) -> Option<Keeper<T>> {
        None
    }

    pub fn same_key(&self, _: &T, _: &T) -> Option<bool> {
        None
    }
}

/// What replaces `term`, if it is a variable and `T` turns out to be `V`.
#[inline(always)]
pub fn replace_erased<V: Variable, T: HoldsName + PermType + 'static>(
    term: &T,
    by: &mut Substituter<'_, V>,
    depth: u32,
) -> Option<T> {
    /// Out of line, so that the caller's `match` stays lean.
    #[inline(never)]
    fn at_name<V: Variable, T: HoldsName + PermType + 'static>(
        name: Name<T::Sort>,
        by: &mut Substituter<'_, V>,
        depth: u32,
    ) -> Option<T> {
        let value = (V::__erasure()?.term)(by.lookup(name, depth)?.term()).downcast_ref::<T>()?;
        by.memo.changes += 1;
        Some(copy(value))
    }
    let name = term.name()?;
    if by.passes_over(name, depth) { None } else { at_name(name, by, depth) }
}

/// The node that replaces `term`, if it is a variable and `T` turns out to be `V`.
#[inline(always)]
pub fn replacement_erased<'v, V: Variable, T: HoldsName + PermType + 'static>(
    term: &T,
    by: &Substituter<'v, V>,
    depth: u32,
) -> Option<&'v Node<T>> {
    let erasure = V::__erasure().filter(|it| (it.id)() == TypeId::of::<T>())?;
    (erasure.node)(by.lookup(term.name()?, depth)?.node()?).downcast_ref()
}

/// What replaces `term`, if it is a variable.
#[inline(always)]
pub fn replace<V: Variable>(term: &V, by: &mut Substituter<'_, V>, depth: u32) -> Option<V> {
    by.replace(term.as_name()?.downcast()?, depth)
}

/// The node that replaces `term`, if it is a variable.
#[inline(always)]
pub fn replacement<'v, V: Variable + HoldsName>(
    term: &V,
    by: &Substituter<'v, V>,
    depth: u32,
) -> Option<&'v Node<V>> {
    by.lookup(term.name()?, depth)?.node()
}

/// Whether none is false.
#[must_use]
pub const fn all(mut facts: &[bool]) -> bool {
    while let [true, rest @ ..] = facts {
        facts = rest;
    }
    facts.is_empty()
}
