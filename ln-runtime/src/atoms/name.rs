//! Names: the occurrences of variables.

use std::fmt;

use crate::atoms::{AnyAtom, Atom, Sort, sorted_traits};

/// An occurrence of a variable of sort `S`.
///
/// Build terms from free names and [`close`](crate::LocallyNameless::close) them, and
/// [`unbind`](crate::LocallyNameless::unbind) a body before you look at it. Then you never meet an
/// index.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let x = Atom::named("x");
/// assert_eq!(Name::Free(x).close(x), Name::Bound(0));
/// assert_eq!(Name::from(x).atom(), Some(x));
/// ```
pub enum Name<S = ()> {
    /// A free variable.
    Free(Atom<S>),
    /// A de Bruijn index: the number of binders, of any sort, between here and the variable's own.
    Bound(u32),
}

sorted_traits!(Name, |name| match *name {
    Name::Free(atom) => Ok(atom.raw),
    Name::Bound(index) => Err(index),
});

impl<S> Name<S> {
    /// The atom, if this name is free.
    #[must_use]
    pub fn atom(self) -> Option<Atom<S>> {
        match self {
            Self::Free(atom) => Some(atom),
            Self::Bound(_) => None,
        }
    }
}

impl<S> From<Atom<S>> for Name<S> {
    fn from(atom: Atom<S>) -> Self {
        Self::Free(atom)
    }
}

impl<S> fmt::Debug for Name<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Free(atom) => write!(f, "Free({atom:?})"),
            Self::Bound(index) => write!(f, "Bound({index})"),
        }
    }
}

/// A free name shows its spelling, and an index shows as `#0`.
impl<S> fmt::Display for Name<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Free(atom) => atom.fmt(f),
            Self::Bound(index) => write!(f, "#{index}"),
        }
    }
}

/// A [`Name`] of any sort, as the traversal hands it to a [`Visitor`](crate::Visitor) or a
/// [`Mapper`](crate::Mapper).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum AnyName {
    /// A free variable.
    Free(AnyAtom),
    /// An index, and the sort of the place where it occurs.
    Bound(u32, Sort),
}

impl AnyName {
    /// The name's sort.
    #[inline]
    #[must_use]
    pub fn sort(self) -> Sort {
        match self {
            Self::Free(atom) => atom.sort,
            Self::Bound(_, sort) => sort,
        }
    }

    /// The name with its sort as a type, if that sort is `S`.
    #[inline]
    #[must_use]
    pub fn downcast<S: 'static>(self) -> Option<Name<S>> {
        match self {
            Self::Free(atom) => atom.downcast().map(Name::Free),
            Self::Bound(index, sort) => (sort == Sort::of::<S>()).then_some(Name::Bound(index)),
        }
    }
}

impl<S: 'static> From<Name<S>> for AnyName {
    #[inline]
    fn from(name: Name<S>) -> Self {
        match name {
            Name::Free(atom) => Self::Free(atom.into()),
            Name::Bound(index) => Self::Bound(index, Sort::of::<S>()),
        }
    }
}

impl<S: 'static> From<Atom<S>> for AnyName {
    fn from(atom: Atom<S>) -> Self {
        Self::Free(atom.into())
    }
}

impl From<AnyAtom> for AnyName {
    fn from(atom: AnyAtom) -> Self {
        Self::Free(atom)
    }
}
