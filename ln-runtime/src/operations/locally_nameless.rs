//! Opening, closing and local closure.

use crate::atoms::{AnyAtom, AnyName, Atom, Hint};
use crate::operations::{FreshAtoms, PermType, mappers};
use crate::traversal::{Erased, Few, InfiniteAtoms, Route, Seen, Summary, Tally, Visitor};

/// A type whose variables can be bound (Fig. 3 of the paper). Derive it, beside [`PermType`].
///
/// To build a binder, [`close`](Self::close) its body over an atom. To look inside one,
/// [`unbind`](Self::unbind) the body. Call these on the field that is marked `#[binder]`, and not on
/// the term that holds it.
///
/// As in the paper, opening leaves all other indices as they are, and does nothing if the variable
/// does not occur. So it cannot tell you that you skipped a binder: open the outer one before the
/// inner one. With [`Bind`](crate::Bind), the compiler sees to that.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless)]
/// enum Formula {
///     Holds(Name),
///     Forall(#[binder] Node<Formula>),
/// }
///
/// let x = Atom::named("x");
/// let body = Node::new(Formula::Holds(Name::Free(x))).close(x);
/// assert!(!body.lc());
///
/// let (y, opened) = body.unbind();
/// assert_eq!(*opened, Formula::Holds(Name::Free(y)));
/// assert!(Formula::Forall(body).lc());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be opened or closed",
    label = "needs `LocallyNameless`",
    note = "write `Name` in place of `Atom`, since an `Atom` cannot be closed",
    note = "on a type of your own, add `#[derive(LocallyNameless)]`, and `Subst` if the tree around it derives that"
)]
pub trait LocallyNameless: PermType {
    /// Local closure by the paper's main definition: opens each binder with a fresh atom, and
    /// finds no index left.
    ///
    /// It equals [`lc`](Self::lc), which is much faster, and serves to check it. By hand, ask each
    /// field, after [`unbind`](Self::unbind) if the field lies under a binder.
    #[must_use]
    fn lc_cofinite(&self) -> bool;

    /// Whether every index has its binder within this value: `lc_at(0)`.
    #[must_use]
    fn lc(&self) -> bool {
        self.lc_at(0)
    }

    /// Whether this value would be locally closed under `level` more binders (the paper's
    /// lc<sub>i</sub>).
    #[must_use]
    #[inline]
    fn lc_at(&self, level: u32) -> bool {
        is_closed_at(self, level)
    }

    /// Checks a value that you did not build, such as a loaded one: it is [`lc`](Self::lc), and
    /// each index is of its binder's sort. After `Ok`, no binder in it panics when it is opened.
    ///
    /// A pattern, or a `Hint` beside a `#[binder]` field, gives the sort. Without one, the uses in
    /// that field need only agree, so in a language of several sorts give each binder a hint. Of a
    /// binder in a hand-written instance it cannot see the sort.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// struct Ty;
    ///
    /// #[derive(PermType, LocallyNameless)]
    /// enum Term { Typed(Name<Ty>), Lam(Hint, #[binder] Node<Term>) }
    ///
    /// let wrong = Term::Lam(Hint::new("x"), Term::Typed(Name::Bound(0)).into());
    /// assert!(wrong.lc() && wrong.validate_scopes().is_err());
    /// ```
    ///
    /// # Errors
    /// The first index that is wrong. A value of several sorts with nodes that were read as a `Graph`
    /// may be refused as [too costly](super::ScopeError::TooCostly) to check.
    fn validate_scopes(&self) -> Result<(), super::ScopeError> {
        super::validate::scopes(self)
    }

    /// Puts `atom` for the variable of the binder just outside (the paper's t<sup>x</sup>).
    ///
    /// # Panics
    /// If that variable occurs at another sort than the atom's.
    #[must_use]
    #[track_caller]
    fn open(&self, atom: impl Into<AnyAtom>) -> Self {
        self.open_at(0, atom)
    }

    /// Puts `atom` for the loose index `index` (the paper's {i ▷ x}t).
    ///
    /// # Panics
    /// If that index occurs at another sort than the atom's.
    #[must_use]
    #[track_caller]
    fn open_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        mappers::open(self, index, &[atom.into()])
    }

    /// Opens several binders in one pass. The last atom is for the innermost, index 0.
    ///
    /// # Panics
    /// If a variable occurs at another sort than its atom's.
    #[must_use]
    #[track_caller]
    fn open_many<A: Into<AnyAtom> + Copy>(&self, atoms: &[A]) -> Self {
        mappers::open(self, 0, Few::new().map(atoms, |&atom| atom.into()))
    }

    /// Makes `atom` the variable of a binder that is about to be put around this value.
    #[must_use]
    #[track_caller]
    fn close(&self, atom: impl Into<AnyAtom>) -> Self {
        self.close_at(0, atom)
    }

    /// Puts the loose index `index` for `atom` (the paper's {i ◁ x}t).
    ///
    /// # Panics
    /// If an index would pass `u32::MAX`.
    #[must_use]
    #[track_caller]
    fn close_at(&self, index: u32, atom: impl Into<AnyAtom>) -> Self {
        mappers::close(self, index, atom.into())
    }

    /// Closes over several atoms in one pass. The last becomes index 0, and if an atom is listed
    /// twice the later one shadows.
    #[must_use]
    #[track_caller]
    fn close_many<A: Into<AnyAtom> + Copy>(&self, atoms: &[A]) -> Self {
        mappers::close_many(self, Few::new().map(atoms, |&atom| atom.into()))
    }

    /// Opens a binder's body with a fresh atom, and gives both.
    ///
    /// The atom is spelled `x`. [`Hint::unbind`] keeps the binder's spelling.
    ///
    /// # Panics
    /// If the variable is not of the default sort.
    #[must_use]
    #[track_caller]
    fn unbind(&self) -> (Atom, Self) {
        self.unbind_of()
    }

    /// [`unbind`](Self::unbind), for a variable of sort `S`.
    #[must_use]
    #[track_caller]
    fn unbind_of<S: 'static>(&self) -> (Atom<S>, Self) {
        let atom = Atom::fresh_of("x");
        (atom, self.open(atom))
    }
}

impl<S: 'static> Hint<S> {
    /// Opens the body of this hint's binder with a fresh atom of its spelling, and gives both.
    ///
    /// # Panics
    /// If the variable occurs at another sort than the hint's.
    #[must_use]
    #[track_caller]
    pub fn unbind<T: LocallyNameless>(&self, body: &T) -> (Atom<S>, T) {
        let atom = self.fresh();
        (atom, body.open(atom))
    }
}

/// `lc_cofinite` of a field that lies under `count` binders.
pub(crate) fn lc_cofinite_under<T: LocallyNameless>(field: &T, count: u32) -> bool {
    if count == 0 { field.lc_cofinite() } else { FreshAtoms::new(count).open(field).lc_cofinite() }
}

/// Looks at `value` down to the nearest nodes.
#[inline]
pub(crate) fn summary_of<T: PermType>(value: &T) -> Summary {
    let mut tally = Tally::default();
    value.visit_names(&mut tally, 0);
    tally.finish()
}

#[inline]
pub(crate) fn is_closed_at<T: PermType>(value: &T, level: u32) -> bool {
    summary_of(value).closed_at(level.into()).unwrap_or_else(|| {
        let mut check = ClosedAt { level: level.into(), closed: true, seen: Seen::default() };
        value.visit_names(&mut Erased(&mut check), 0);
        check.closed
    })
}

/// For a value with an index so high that a summary cannot hold it.
struct ClosedAt {
    level: u64,
    closed: bool,
    seen: Seen,
}

impl Visitor for ClosedAt {
    #[inline]
    fn name(&mut self, name: AnyName, depth: u32) {
        if let AnyName::Bound(index, _) = name {
            self.closed &= u64::from(index) < self.level + u64::from(depth);
        }
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    #[inline]
    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        let Some(closed) = node.closed_at(self.level + u64::from(depth)) else {
            return Route::Once(&mut self.seen, depth);
        };
        self.closed &= closed;
        Route::Skip
    }
}
