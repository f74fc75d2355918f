//! Countable families: the paper's ℕ → T.

mod compare;
mod generated;
mod periodic;
mod source;
mod subst;

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};

use triomphe::Arc;

use self::generated::Generated;
use self::periodic::Periodic;
use self::source::Source;
use crate::atoms::{AnyAtom, Atom, Sort, erase_all};
use crate::node::Node;
use crate::operations::{LocallyNameless, PermType, Swap, copy};
use crate::traversal::{Mapper, Visitor};

pub use self::compare::Comparison;
pub(crate) use self::periodic::gcd;

/// An infinite sequence of terms (the paper's ℕ → T), such as the branches of a countable sum.
///
/// | constructor | support | `==` |
/// |---|---|---|
/// | [`periodic`](Self::periodic) | computed | pointwise |
/// | [`from_fn`](Self::from_fn) | the declared atoms | same origin, same names |
/// | [`unbounded`](Self::unbounded) | all atoms | same origin, same names |
///
/// The last two are *generated*. They keep a finite table of what became of the generator's atoms,
/// so permuting, opening and closing never make [`get`](Self::get) slower. Their `==` never says
/// "equal" wrongly, but two generators that agree pointwise are unequal:
/// [`compare_up_to`](Self::compare_up_to) looks at the elements.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// // [x1, x2, ...], the paper's Pos.
/// let pos = Countable::unbounded([], |n| n.checked_sub(1), |k| Name::Free(Atom::nth(k + 1)));
///
/// let y = Atom::named("y");
/// let renamed = pos.close(Atom::nth(1_000_000_000_001)).open(y);
/// assert_eq!(renamed.get(1_000_000_000_000), Name::Free(y));
///
/// // x0 is in the support, though it does not occur.
/// assert!(pos.support().contains(Atom::nth(0)));
/// assert_eq!(pos.close(Atom::nth(0)), pos);
/// ```
pub struct Countable<T>(FamilyKind<T>);

enum FamilyKind<T> {
    Periodic(Node<Periodic<T>>),
    Generated(Arc<Generated<T>>),
}

impl<T: PermType> Countable<T> {
    /// The elements of `prefix`, then those of `cycle` for ever.
    ///
    /// # Panics
    /// If `cycle` is empty.
    #[must_use]
    #[track_caller]
    pub fn periodic(prefix: Vec<T>, cycle: Vec<T>) -> Self {
        assert!(!cycle.is_empty(), "the cycle of a periodic family needs at least one element");
        Self(FamilyKind::Periodic(Node::new(Periodic::new(prefix, cycle))))
    }

    /// The family whose element `k` is `f(k)`.
    ///
    /// `f` must always give the same locally closed element for the same `k`, and `atoms` must list
    /// the free atoms of all the elements. An atom that is listed but never occurs cannot be
    /// detected, and counts as support.
    #[must_use]
    pub fn from_fn(
        atoms: impl AsRef<[Atom]>,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::from_fn_any(erase_all(atoms.as_ref()), f)
    }

    /// [`from_fn`](Self::from_fn), with atoms of any sorts.
    #[must_use]
    pub fn from_fn_any(
        atoms: impl AsRef<[AnyAtom]>,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        Generated::new(Source::finite(atoms.as_ref(), f)).into()
    }

    /// Like [`from_fn`](Self::from_fn), but the elements also hold infinitely many numbered atoms.
    ///
    /// `witness(n)` gives the number of an element in which `Atom::nth(n)` occurs, or `None` if it
    /// occurs in none. It must be `Some` for infinitely many `n`, which cannot be checked. Each
    /// answer is checked when an operation relies on it, and a false one panics.
    #[must_use]
    pub fn unbounded(
        atoms: impl AsRef<[Atom]>,
        witness: impl Fn(u64) -> Option<u64> + Send + Sync + 'static,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::unbounded_of::<()>(erase_all(atoms.as_ref()), witness, f)
    }

    /// [`unbounded`](Self::unbounded), with numbered atoms of sort `S` and other atoms of any sorts.
    #[must_use]
    pub fn unbounded_of<S: 'static>(
        atoms: impl AsRef<[AnyAtom]>,
        witness: impl Fn(u64) -> Option<u64> + Send + Sync + 'static,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        Self::unbounded_in(Sort::of::<S>(), atoms.as_ref(), witness, f)
    }

    pub(crate) fn unbounded_in(
        sort: Sort,
        atoms: &[AnyAtom],
        witness: impl Fn(u64) -> Option<u64> + Send + Sync + 'static,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        Generated::new(Source::unbounded(atoms, sort, witness, f)).into()
    }

    /// Element `k`.
    ///
    /// # Panics
    /// If the generator breaks its contract there: the element is not locally closed, holds an
    /// undeclared atom, or shows a witness to be false.
    #[must_use]
    #[track_caller]
    pub fn get(&self, k: u64) -> T {
        match &self.0 {
            FamilyKind::Periodic(periodic) => copy(periodic.get(k)),
            FamilyKind::Generated(generated) => generated.get(k),
        }
    }

    /// The elements in order, without end.
    pub fn iter(&self) -> impl Iterator<Item = T> {
        (0..).map(|k| self.get(k))
    }
}

impl<T> Countable<T> {
    /// The prefix and the cycle, if the family was built by [`periodic`](Self::periodic).
    #[must_use]
    pub fn as_periodic(&self) -> Option<(&[T], &[T])> {
        match &self.0 {
            FamilyKind::Periodic(periodic) => Some(periodic.parts()),
            FamilyKind::Generated(_) => None,
        }
    }
}

impl<T> From<Generated<T>> for Countable<T> {
    fn from(generated: Generated<T>) -> Self {
        Self(FamilyKind::Generated(Arc::new(generated)))
    }
}

impl<T: PermType> PermType for Countable<T> {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        match &self.0 {
            FamilyKind::Periodic(periodic) => periodic.visit_names(visitor, depth),
            FamilyKind::Generated(generated) => generated.visit(visitor, depth),
        }
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        match &self.0 {
            FamilyKind::Periodic(periodic) => {
                Self(FamilyKind::Periodic(periodic.map_names(mapper, depth)))
            }
            FamilyKind::Generated(_) if M::__KIND.copies() => self.clone(),
            FamilyKind::Generated(generated) => generated.map(mapper, depth).into(),
        }
    }
}

impl<T: PermType> Swap for Countable<T> {}

impl<T: LocallyNameless> LocallyNameless for Countable<T> {
    fn lc_cofinite(&self) -> bool {
        match &self.0 {
            FamilyKind::Periodic(periodic) => periodic.lc_cofinite(),
            FamilyKind::Generated(generated) => generated.has_only_atoms(),
        }
    }
}

impl<T> Clone for Countable<T> {
    fn clone(&self) -> Self {
        Self(match &self.0 {
            FamilyKind::Periodic(periodic) => FamilyKind::Periodic(periodic.clone()),
            FamilyKind::Generated(generated) => FamilyKind::Generated(generated.clone()),
        })
    }
}

// A generator must be a pure function, so a panic cannot leave it half changed.
impl<T: RefUnwindSafe> UnwindSafe for Countable<T> {}
impl<T: RefUnwindSafe> RefUnwindSafe for Countable<T> {}

/// A generated family shows its names, and does not run its generator.
impl<T: fmt::Debug> fmt::Debug for Countable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            FamilyKind::Periodic(periodic) => periodic.fmt(f),
            FamilyKind::Generated(generated) => generated.fmt(f),
        }
    }
}

crate::binding::opened::outcome!([T] Countable<T>);
