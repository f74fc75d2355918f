//! Atoms: the identities of free variables.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::atoms::{AtomKind, RawAtom, Sort, Symbol, sorted_traits};

/// The identity of a free variable of sort `S` (the paper's `var`).
///
/// An atom is `Copy + Send + Sync`. Its order is total but arbitrary, so let no output depend on
/// it. `Display` gives the spelling, which two atoms may share; a [`Namer`](crate::Namer) tells
/// them apart.
///
/// A spelling of up to seven bytes lives in the atom. Each distinct longer one is stored once, for
/// the life of the process, also that of a fresh atom: see [`spelling_bytes`](crate::spelling_bytes).
///
/// In a syntax tree, write [`Name`](crate::Name): an `Atom` cannot be closed.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// assert_eq!(Atom::named("x"), Atom::named("x"));
/// assert_ne!(Atom::fresh("x"), Atom::fresh("x"));
/// assert_ne!(Atom::nth(0), Atom::named("x0"));
/// ```
pub struct Atom<S = ()> {
    pub(crate) raw: RawAtom,
    sort: PhantomData<fn() -> S>,
}

sorted_traits!(Atom, |atom| atom.raw);

impl Atom {
    /// The atom with this spelling: the same one at every call.
    #[must_use]
    pub fn named(spelling: &str) -> Self {
        Self::named_of(spelling)
    }

    /// An atom never seen before, on any thread. The spelling is a hint for printing.
    ///
    /// Put no counter in the spelling: it is not needed, and each distinct long one is kept for ever.
    #[inline]
    #[must_use]
    pub fn fresh(spelling: &str) -> Self {
        Self::fresh_of(spelling)
    }

    /// The atom number `k` (the paper's x<sub>k</sub>), distinct from all named and fresh ones.
    #[must_use]
    pub fn nth(k: u64) -> Self {
        Self::nth_of(k)
    }

    /// [`named`](Self::named), for the sort `S`.
    #[must_use]
    pub fn named_of<S>(spelling: &str) -> Atom<S> {
        Atom::from_raw(RawAtom::named(Symbol::new(spelling)))
    }

    /// [`fresh`](Self::fresh), for the sort `S`.
    #[must_use]
    pub fn fresh_of<S>(spelling: &str) -> Atom<S> {
        Atom::from_raw(RawAtom::fresh(Symbol::new(spelling)))
    }

    /// [`nth`](Self::nth), for the sort `S`.
    #[must_use]
    pub fn nth_of<S>(k: u64) -> Atom<S> {
        Atom::from_raw(RawAtom::numbered(k))
    }
}

impl<S> Atom<S> {
    pub(crate) fn from_raw(raw: RawAtom) -> Self {
        Self { raw, sort: PhantomData }
    }

    /// Whether this atom is named, fresh or numbered.
    #[inline]
    #[must_use]
    pub fn kind(self) -> AtomKind {
        self.raw.kind()
    }
}

impl<S> fmt::Debug for Atom<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}

impl<S> fmt::Display for Atom<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}

/// An [`Atom`] of any sort.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// struct Ty;
/// let a = Atom::named_of::<Ty>("a");
/// let any = AnyAtom::from(a);
/// assert_eq!(any.downcast::<Ty>(), Some(a));
/// assert_ne!(any, Atom::named("a"));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct AnyAtom {
    pub(crate) raw: RawAtom,
    pub(crate) sort: Sort,
}

impl AnyAtom {
    /// The atom's sort.
    #[inline]
    #[must_use]
    pub fn sort(self) -> Sort {
        self.sort
    }

    /// Whether this atom is named, fresh or numbered.
    #[inline]
    #[must_use]
    pub fn kind(self) -> AtomKind {
        self.raw.kind()
    }

    /// The atom with its sort as a type, if that sort is `S`.
    #[inline]
    #[must_use]
    pub fn downcast<S: 'static>(self) -> Option<Atom<S>> {
        (self.sort == Sort::of::<S>()).then(|| Atom::from_raw(self.raw))
    }
}

/// Forgets the sorts of a list of atoms.
pub(crate) fn erase_all<A: Into<AnyAtom> + Copy>(atoms: &[A]) -> Vec<AnyAtom> {
    // Unlike `collect`, a loop leaves little for a user's crate to compile.
    let mut erased = Vec::with_capacity(atoms.len());
    for &atom in atoms {
        erased.push(atom.into());
    }
    erased
}

impl<S: 'static> From<Atom<S>> for AnyAtom {
    #[inline]
    fn from(atom: Atom<S>) -> Self {
        Self { raw: atom.raw, sort: Sort::of::<S>() }
    }
}

impl<S: 'static> PartialEq<Atom<S>> for AnyAtom {
    fn eq(&self, other: &Atom<S>) -> bool {
        *self == Self::from(*other)
    }
}

impl Hash for AnyAtom {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.raw.hash(state);
    }
}

impl fmt::Debug for AnyAtom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)?;
        if self.sort == Sort::of::<()>() { Ok(()) } else { write!(f, ":{}", self.sort) }
    }
}

impl fmt::Display for AnyAtom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}
