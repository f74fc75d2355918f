//! A binder whose body can be reached only by opening it.

use std::error::Error;
use std::fmt;

use ln_macros::{LocallyNameless, PermType, Subst};

use super::pattern::{Pattern, check_atoms, check_values, downcast_all, hints_of};
use crate::atoms::{AnyAtom, Atom, Hint, Sort};
use crate::operations::{LocallyNameless, Subst, Value, Variable};

/// A [`Pattern`] and a body in its scope. The calls in this table open the binder, so what they give
/// is locally closed if the `Bind` is.
///
/// | to | one name | a list of names | any pattern |
/// |---|---|---|---|
/// | close | [`one`](Self::one) | [`many`](Self::many) | [`new`](Self::new) |
/// | open with fresh atoms | [`unbind_one`](Self::unbind_one) | [`unbind`](Self::unbind) | [`unbind`](Self::unbind) |
/// | open with your atoms | [`open_one`](Self::open_one) | [`open_with`](Self::open_with) | [`open_with`](Self::open_with) |
/// | put in values | [`instantiate`](Self::instantiate) | [`instantiate_many`](Self::instantiate_many) | [`instantiate_with`](Self::instantiate_with) |
///
/// Names that carry a term have [`annotated`](Self::annotated) and [`telescope`](Self::telescope), each
/// with its own way to open.
///
/// Two calls show what is stored, indices and all: [`closed_body`](Self::closed_body), and
/// [`pattern`](Self::pattern) if the pattern has scopes inside it, as a telescope does.
///
/// [`LocallyNameless::open`] and `close` do not reach this binder: as on any term, they concern a
/// binder around it.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
/// enum Term {
///     #[var]
///     Var(Name),
///     Num(i32),
///     Lam(Bind<Vec<Hint>, Node<Term>>),
/// }
///
/// // \x y. x
/// let (x, y) = (Atom::named("x"), Atom::named("y"));
/// let first = Bind::many(&[x, y], Term::Var(x.into()));
/// assert_eq!(first.instantiate_many(&[Term::Num(1), Term::Num(2)]), Term::Num(1));
///
/// let (atoms, _hints, body) = first.unbind();
/// assert_eq!(body, Term::Var(atoms[0].into()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Bind<P, T> {
    pub(crate) pattern: P,
    #[binder(of = pattern)]
    pub(crate) body: T,
}

/// What opening two binders together gives: the atoms, and each opened pattern and body.
type Opened2<A, P, T, Q, U> = Result<(Vec<A>, (P, T), (Q, U)), PatternMismatch>;

impl<P: Pattern + LocallyNameless, T: LocallyNameless> Bind<P, T> {
    /// Binds `atoms`, one for each hint of `pattern`, in `body` and in the scopes inside `pattern`.
    ///
    /// If an atom is given twice, the later hint shadows the earlier. To make two hints bind one
    /// name, as in `A(x) | B(x)`, use [`Or`](super::Or). For no atoms at all, there is
    /// [`without_names`](Self::without_names).
    ///
    /// Atoms of several sorts go in as [`AnyAtom`]s, and come back typed from the hints:
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// struct Ty;
    /// let (a, x) = (Atom::named_of::<Ty>("a"), Atom::named("x"));
    /// let both = [AnyAtom::from(a), x.into()];
    /// let bind = Bind::new((Hint::from(a), Hint::from(x)), &both, (Name::Free(a), Name::Free(x)));
    ///
    /// let (b, y) = (bind.pattern().0.fresh(), bind.pattern().1.fresh());
    /// let (_, body) = bind.open_with(&[AnyAtom::from(b), y.into()]);
    /// assert_eq!(body, (Name::Free(b), Name::Free(y)));
    /// ```
    ///
    /// # Panics
    /// If the atoms differ from the hints in number or sort.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn new<A: Into<AnyAtom> + Copy>(pattern: P, atoms: &[A], body: T) -> Self {
        let (pattern, body) = pattern.close_scope(atoms, &body);
        Self { pattern, body }
    }

    /// [`new`](Self::new) with no atoms, for a pattern such as a wildcard or a literal.
    ///
    /// # Panics
    /// If the pattern has a hint.
    #[must_use]
    #[track_caller]
    pub fn without_names(pattern: P, body: T) -> Self {
        check_atoms(&pattern, &[]);
        Self { pattern, body }
    }

    /// The pattern as it is stored. A term in a later entry of a [`Telescope`](super::Telescope) is
    /// still closed: it may hold indices, and then substituting it panics. To work on such a term,
    /// take the pattern from [`unbind`](Self::unbind).
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// // (a: z, x: a)
    /// let [z, a, x] = ["z", "a", "x"].map(Atom::named);
    /// let entry = |atom, of| (Hint::from(atom), Embed(Name::Free(of)));
    /// let bind = Bind::new(Telescope(vec![entry(a, z), entry(x, a)]), &[a, x], ());
    /// assert_eq!(*bind.pattern()[1].1, Name::Bound(0));
    ///
    /// let (atoms, opened, ()) = bind.unbind();
    /// assert_eq!(*opened[1].1, Name::Free(atoms[0]));
    /// ```
    #[must_use]
    pub fn pattern(&self) -> &P {
        &self.pattern
    }

    /// The pattern and the body, opened with one atom for each hint.
    ///
    /// # Panics
    /// If the atoms differ from the hints in number or sort.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn open_with<A: Into<AnyAtom> + Copy>(&self, atoms: &[A]) -> (P, T) {
        self.pattern.open_scope(atoms, &self.body)
    }

    /// Opens with fresh atoms: gives the atoms, the pattern and the body.
    ///
    /// # Panics
    /// If a hint is not of the default sort.
    #[must_use]
    #[track_caller]
    pub fn unbind(&self) -> (Vec<Atom>, P, T) {
        self.unbind_of()
    }

    /// [`unbind`](Self::unbind), for a pattern whose hints are all of sort `S`.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn unbind_of<S: 'static>(&self) -> (Vec<Atom<S>>, P, T) {
        let (atoms, pattern, body) = self.unbind_any();
        (downcast_all(&atoms), pattern, body)
    }

    /// [`unbind`](Self::unbind), for a pattern of mixed sorts.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn unbind_any(&self) -> (Vec<AnyAtom>, P, T) {
        let atoms = self.pattern.fresh_atoms_any();
        let (pattern, body) = self.open_with(&atoms);
        (atoms, pattern, body)
    }

    /// Opens two binders with the same fresh atoms, to compare their bodies.
    ///
    /// # Errors
    /// If the patterns differ in the number or the sorts of their names.
    ///
    /// # Panics
    /// If a hint is not of the default sort.
    #[track_caller]
    pub fn unbind2<Q: Pattern + LocallyNameless, U: LocallyNameless>(
        &self,
        other: &Bind<Q, U>,
    ) -> Opened2<Atom, P, T, Q, U> {
        self.unbind2_of(other)
    }

    /// [`unbind2`](Self::unbind2), for patterns whose hints are all of sort `S`. Write
    /// `unbind2_of::<S, _, _>`, or let the use of the atoms decide.
    ///
    /// # Errors
    /// If the patterns differ in the number or the sorts of their names.
    #[track_caller]
    pub fn unbind2_of<S: 'static, Q: Pattern + LocallyNameless, U: LocallyNameless>(
        &self,
        other: &Bind<Q, U>,
    ) -> Opened2<Atom<S>, P, T, Q, U> {
        let (atoms, ours, theirs) = self.unbind2_any(other)?;
        Ok((downcast_all(&atoms), ours, theirs))
    }

    /// [`unbind2`](Self::unbind2), for patterns of mixed sorts.
    ///
    /// # Errors
    /// If the patterns differ in the number or the sorts of their names.
    #[track_caller]
    pub fn unbind2_any<Q: Pattern + LocallyNameless, U: LocallyNameless>(
        &self,
        other: &Bind<Q, U>,
    ) -> Opened2<AnyAtom, P, T, Q, U> {
        let (atoms, theirs) = (self.pattern.fresh_atoms_any(), hints_of(&other.pattern));
        if atoms.len() != theirs.len() {
            return Err(PatternMismatch::Count { left: atoms.len(), right: theirs.len() });
        }
        if let Some(position) =
            atoms.iter().zip(&theirs).position(|(atom, hint)| atom.sort != hint.sort())
        {
            return Err(PatternMismatch::Sort {
                position,
                left: atoms[position].sort,
                right: theirs[position].sort(),
            });
        }
        let (ours, theirs) = (self.open_with(&atoms), other.open_with(&atoms));
        Ok((atoms, ours, theirs))
    }

    /// The body, with `value` for the pattern's one name.
    ///
    /// # Panics
    /// Unless the pattern binds one name, of the value's sort; and where [`Subst`] does.
    #[must_use]
    #[track_caller]
    pub fn instantiate<V: Variable>(&self, value: &impl Value<V>) -> T
    where
        T: Subst<V>,
    {
        self.instantiate_many(std::slice::from_ref(value))
    }

    /// The body, with one value for each hint.
    ///
    /// # Panics
    /// If the values differ from the hints in number or sort, and where [`Subst`] does.
    #[must_use]
    #[track_caller]
    #[inline]
    pub fn instantiate_many<V: Variable, W: Value<V>>(&self, values: &[W]) -> T
    where
        T: Subst<V>,
    {
        check_values(&self.pattern, Sort::of::<V::Sort>(), values.len());
        self.body.instantiate_many(values)
    }

    /// The pattern and the body, with one value for each hint. In a
    /// [`Telescope`](super::Telescope), each entry gets the values of those before it.
    ///
    /// For a pattern of mixed sorts, [open](Self::open_with) it, and call
    /// [`subst_many`](Subst::subst_many) on the resulting pair once for each sort.
    ///
    /// # Panics
    /// If the values differ from the hints in number or sort, and where [`Subst`] does.
    #[must_use]
    #[track_caller]
    pub fn instantiate_with<V: Variable, W: Value<V>>(&self, values: &[W]) -> (P, T)
    where
        P: Subst<V>,
        T: Subst<V>,
    {
        self.pattern.instantiate_scope(values, &self.body)
    }
}

impl<S: 'static, T: LocallyNameless> Bind<Vec<Hint<S>>, T> {
    /// Binds a list of atoms, of any one sort, and keeps their spellings.
    #[must_use]
    pub fn many(atoms: &[Atom<S>], body: T) -> Self {
        Self::new(atoms.iter().map(|&atom| atom.into()).collect(), atoms, body)
    }
}

impl<S: 'static, T: LocallyNameless> Bind<Hint<S>, T> {
    /// Binds one atom, of any sort, and keeps its spelling.
    #[must_use]
    pub fn one(atom: Atom<S>, body: T) -> Self {
        Self { pattern: atom.into(), body: body.close(atom) }
    }

    /// Opens with a fresh atom: gives the atom and the body.
    #[must_use]
    #[track_caller]
    pub fn unbind_one(&self) -> (Atom<S>, T) {
        self.pattern.unbind(&self.body)
    }

    /// The body, opened with `atom`.
    #[must_use]
    #[track_caller]
    pub fn open_one(&self, atom: Atom<S>) -> T {
        self.body.open(atom)
    }
}

/// Why two binders cannot be opened with the same atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatternMismatch {
    /// The patterns bind different numbers of names.
    Count {
        /// How many the first binds.
        left: usize,
        /// How many the second binds.
        right: usize,
    },
    /// The patterns bind names of different sorts.
    Sort {
        /// The first place where they differ, counted from 0.
        position: usize,
        /// The sort in the first pattern.
        left: Sort,
        /// The sort in the second pattern.
        right: Sort,
    },
}

impl fmt::Display for PatternMismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Count { left, right } => {
                write!(f, "one pattern binds {left} name(s) and the other {right}")
            }
            Self::Sort { position, left, right } => {
                write!(
                    f,
                    "name {position} has sort `{left}` in one pattern and `{right}` in the other"
                )
            }
        }
    }
}

impl Error for PatternMismatch {}
