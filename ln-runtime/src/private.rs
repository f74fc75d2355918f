//! What the derives' output calls. It is no part of the API, and changes with any release.

use std::marker::PhantomData;
use std::ops::{Deref, Range};

use crate::operations::{copy, lc_cofinite_under};
use crate::{
    AnyHint, AnyName, Ignore, LocallyNameless, Mapper, Name, Node, Pattern, PermType, Scopes,
    Subst, Substituter, Variable, Visitor,
};

pub use std::thread_local;
pub use std::vec::Vec;

pub use crate::binding::pattern::under;
pub use crate::instances::container::{Container, Order, Ordered};
pub use crate::instances::foreign::Foreign;
pub use crate::node::spares::Spares;
pub use crate::operations::mappers::Copier;
pub use crate::operations::subst::{Erasure, Keeper};
pub use crate::terms::holds::{Same, Sought, walk_derived};
pub use crate::terms::metavariable::{Arguments, Pick};
pub use crate::terms::walk::{Handler, PlainBinders, Walk, or_copy};

/// The field of a `#[var]` variant.
#[diagnostic::on_unimplemented(
    message = "a `#[var]` variant must hold a `Name`, not `{Self}`",
    label = "write `Name` here, or `Name<Sort>`"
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

/// A field beside the name of a `#[var]` variant.
#[diagnostic::on_unimplemented(
    message = "substitution replaces all of a `#[var]` variant, so it would lose this `{Self}`",
    label = "write `Ignore<{Self}>` if it may be lost, as a span may"
)]
pub trait IsIgnore {
    #[inline]
    fn check(&self) {}
}

impl<T> IsIgnore for Ignore<T> {}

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

impl<T: Send + Sync + 'static> Probe<T> {
    pub fn keeper(&self) -> Option<Keeper<T>> {
        Some(Keeper::NEW)
    }
}

const NEEDS_LOCALLY_NAMELESS: &str =
    "a field of a type with a hand-written instance is not `LocallyNameless`";

impl<T> Lacking<T> {
    pub fn lc_cofinite(&self, _: &T, _: u32) -> bool {
        panic!("{NEEDS_LOCALLY_NAMELESS}")
    }

    pub fn subst_names<V>(&self, _: &T, _: &mut Substituter<'_, V>, _: u32) -> T {
        panic!("{NEEDS_LOCALLY_NAMELESS}")
    }

    pub fn keeper(&self) -> Option<Keeper<T>> {
        None
    }
}

/// What replaces `term`, if it is a variable and `T` turns out to be `V`.
#[inline(always)]
pub fn replace_erased<V: Variable, T: Variable + 'static>(
    term: &T,
    by: &mut Substituter<'_, V>,
    depth: u32,
) -> Option<T> {
    /// Out of line, so that the caller's `match` stays lean.
    #[inline(never)]
    fn at_name<V: Variable, T: Variable + 'static>(
        name: Name<T::Sort>,
        by: &mut Substituter<'_, V>,
        depth: u32,
    ) -> Option<T> {
        let value = by.value_for(name.into(), depth)?;
        let value = (V::__erasure()?.term)(value.term).downcast_ref::<T>()?;
        by.memo.changes += 1;
        Some(copy(value))
    }
    let name = term.as_name()?.downcast()?;
    if by.passes_over(name, depth) { None } else { at_name(name, by, depth) }
}

/// The node that replaces `term`, if it is a variable and `T` turns out to be `V`.
#[inline(always)]
pub fn replacement_erased<'v, V: Variable, T: Variable + 'static>(
    term: &T,
    by: &Substituter<'v, V>,
    depth: u32,
) -> Option<&'v Node<T>> {
    let value = by.value_for(term.as_name()?, depth)?;
    (V::__erasure()?.node)(value.node?).downcast_ref()
}

/// What replaces `term`, if it is a variable.
#[inline(always)]
pub fn replace<V: Variable>(term: &V, by: &mut Substituter<'_, V>, depth: u32) -> Option<V> {
    by.replace(term.as_name()?.downcast()?, depth)
}

/// The node that replaces `term`, if it is a variable.
#[inline(always)]
pub fn replacement<'v, V: Variable>(
    term: &V,
    by: &Substituter<'v, V>,
    depth: u32,
) -> Option<&'v Node<V>> {
    by.value_for(term.as_name()?, depth)?.node
}

#[derive(Clone)]
pub struct Hints(Vec<AnyHint>);

impl PermType for Hints {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {}

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        self.clone()
    }
}

impl Pattern for Hints {
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        self.0.iter().copied().for_each(visit);
    }

    fn map_scopes(&self, _: &mut Scopes<'_>) -> Self {
        unreachable!("the derives only count these hints and read their sorts")
    }
}

/// The hints of a foreign container of patterns, as a pattern that binds the same names.
pub fn hints_via<Tag: 'static, C>(patterns: &C) -> Hints
where
    C: Container<Tag, Item: Pattern> + Ordered<Tag>,
{
    let mut hints = Vec::new();
    patterns.visit_hints(&mut |hint| hints.push(hint));
    Hints(hints)
}

/// How many hints of the pattern lie before this point.
pub fn hints_passed(scopes: &Scopes<'_>) -> usize {
    scopes.hints_passed()
}

/// Opens or closes a part of a pattern that lies under the hints at these positions.
pub fn in_scope<T: PermType>(scopes: &Scopes<'_>, hints: Range<usize>, part: &T) -> T {
    scopes.apply(hints, part)
}

/// [`in_scope`], for a foreign container.
pub fn in_scope_via<Tag: 'static, C>(scopes: &Scopes<'_>, hints: Range<usize>, part: &C) -> C
where
    C: Container<Tag, Key: PermType, Item: PermType>,
{
    part.finish(part.rebuild(|key, item| (copy(key), scopes.apply(hints.clone(), item))))
}
