//! The public face of unification.

use super::equate::Problem;
use super::reduction::Reduction;
use super::table::Table;
use super::{Blocked, MetaScope, Snapshot, UnifyError};
use crate::atoms::Atom;
use crate::terms::pass::expect_closed;
use crate::terms::{Holds, Metavariable};

/// Solves the metavariables of a tree, and holds their solutions.
///
/// The tree derives [`Subterms`](trait@crate::Subterms), and has a [`#[meta]`](Metavariable)
/// variant. Solutions stay in the unifier until you [`fill`](Self::fill) them in.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{MetaScope, Subterms, Unifier, UnifyError};
///
/// struct Unknown;
///
/// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
/// enum Ty {
///     #[meta] Hole(Name<Unknown>),
///     Int,
///     Fun(Node<Ty>, Node<Ty>),
/// }
///
/// let fun = |from: &Ty, to: &Ty| Ty::Fun(from.clone().into(), to.clone().into());
/// let mut unifier = Unifier::<Ty>::new();
/// let [a, b] = ["a", "b"].map(|hint| Ty::Hole(unifier.fresh(hint, &MetaScope::all()).into()));
///
/// assert!(matches!(unifier.unify(&a, &fun(&a, &b)), Err(UnifyError::Occurs { .. })));
/// unifier.unify(&fun(&a, &Ty::Int), &fun(&b, &b))?;
/// assert_eq!(unifier.fill(&a), Ty::Int);
/// # Ok::<(), UnifyError<Ty>>(())
/// ```
///
/// # Under binders
///
/// A solution may mention the atoms of its [`MetaScope`], and its arguments. `?m[x, y]` is a
/// *pattern* if its arguments are distinct variables that are not in its scope. Equations among
/// patterns get their most general solution, or an error that means there is none. Any other
/// equation waits until the rest is solved, and is then [`Stuck`](UnifyError::Stuck).
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{MetaScope, Subterms, Unifier, UnifyError};
///
/// struct Unknown;
///
/// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
/// enum Term {
///     #[var] Var(Name),
///     #[meta] Hole(Name<Unknown>, Vec<Term>),
///     Num(i32),
///     Neg(Node<Term>),
///     Lam(#[binder] Node<Term>),
/// }
///
/// let (mut unifier, x) = (Unifier::<Term>::new(), Atom::named("x"));
/// let lam = |body: Term| Term::Lam(Node::new(body).close(x));
/// let (var, m) = (Term::Var(x.into()), unifier.fresh("m", &MetaScope::none()));
///
/// // \x. ?m[x] = \x. -x, so ?m[1] is -1.
/// unifier.unify(&lam(Term::Hole(m.into(), vec![var.clone()])), &lam(Term::Neg(var.into())))?;
/// let applied = Term::Hole(m.into(), vec![Term::Num(1)]);
/// assert_eq!(unifier.fill(&applied), Term::Neg(Term::Num(1).into()));
/// # Ok::<(), UnifyError<Term>>(())
/// ```
///
/// A unifier solves the metavariables of one type. It compares the parts of other types with `==`.
/// An equation between two different bags, whose items have neither keys nor an order, is stuck.
///
/// # Panics
///
/// Each call that takes a term panics if that is not locally closed, if one metavariable is used
/// with different numbers or sorts of arguments, or if it has to go into a generated
/// [`Countable`](crate::Countable).
#[derive(Clone, Debug)]
pub struct Unifier<T> {
    pub(super) table: Table<T>,
}

impl<T> Unifier<T> {
    /// A unifier with nothing solved.
    #[must_use]
    pub fn new() -> Self {
        Self { table: Table::new() }
    }

    /// The present state, for [`rollback`](Self::rollback). It takes constant time.
    #[must_use]
    pub fn snapshot(&self) -> Snapshot {
        self.table.snapshot()
    }

    /// Forgets what has been solved since `snapshot`. The metavariables made since stay usable.
    ///
    /// # Panics
    /// If the snapshot is of another unifier, or of a state that an earlier rollback has undone.
    #[track_caller]
    pub fn rollback(&mut self, snapshot: Snapshot) {
        assert!(
            self.table.descends_from(snapshot),
            "the snapshot is of another unifier, or of a state that has been rolled back"
        );
        self.table.rollback(snapshot);
    }
}

impl<T: Holds<T> + Metavariable + PartialEq> Unifier<T> {
    /// A new metavariable, whose solution may mention the atoms of `scope`.
    ///
    /// Any other free atom of the same sort is a metavariable too, with the scope
    /// [`MetaScope::all`].
    #[must_use]
    pub fn fresh(&mut self, spelling: &str, scope: &MetaScope) -> Atom<T::Unknown> {
        let meta = Atom::fresh_of(spelling);
        self.table.declare(meta.into(), scope.clone());
        meta
    }

    /// The scope of `meta`. It shrinks when `meta` comes to stand in the solution of another.
    #[must_use]
    pub fn scope(&self, meta: Atom<T::Unknown>) -> &MetaScope {
        self.table.scope(meta.into())
    }

    /// Whether `meta` has a solution.
    #[must_use]
    pub fn is_solved(&self, meta: Atom<T::Unknown>) -> bool {
        self.table.solution(meta.into()).is_some()
    }

    /// Solves metavariables so that the two sides become equal.
    ///
    /// The sides may be terms, or any two values that hold terms, such as two lists or two formulas.
    ///
    /// # Errors
    /// If there is no solution, or it is stuck. The unifier is then as it was.
    #[track_caller]
    pub fn unify<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
    ) -> Result<(), UnifyError<T>> {
        self.attempt(left, right, None)
    }

    /// [`unify`](Self::unify), up to your own reduction.
    ///
    /// `reduce` gets a locally closed term, and gives its weak head normal form. Where it needs the
    /// head of a part, it should [`resolve`](Self::resolve) that part. If it then has a metavariable
    /// to apply or to take apart, it answers [`Blocked`], and the equation waits.
    ///
    /// It opens each binder on its way, which `unify` does not.
    ///
    /// # Errors
    /// If there is no solution, or it is stuck. The unifier is then as it was.
    #[track_caller]
    pub fn unify_with<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
        reduce: impl FnMut(&mut Self, &T) -> Result<T, Blocked>,
    ) -> Result<(), UnifyError<T>> {
        self.unify_with_eta(left, right, reduce, |_, _| None)
    }

    /// [`unify_with`](Self::unify_with), and up to eta too.
    ///
    /// When two reduced heads clash, it asks `expand(term, like)` for each order of the two. That
    /// may give a term which is equal to `term` and has the head of `like`: for a lambda,
    /// `\x. term x`.
    ///
    /// # Errors
    /// If there is no solution, or it is stuck. The unifier is then as it was.
    #[track_caller]
    pub fn unify_with_eta<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
        mut reduce: impl FnMut(&mut Self, &T) -> Result<T, Blocked>,
        mut expand: impl FnMut(&T, &T) -> Option<T>,
    ) -> Result<(), UnifyError<T>> {
        self.attempt(left, right, Some(Reduction::new(&mut reduce, &mut expand)))
    }

    /// `value` with each solved metavariable replaced, at any depth.
    ///
    /// It costs what the result holds, as a graph: a solution that occurs twice is filled once. The
    /// unsolved ones are then its `free_atoms_of::<Unknown>()`.
    #[must_use]
    #[track_caller]
    pub fn fill<V: Holds<T>>(&self, value: &V) -> V {
        expect_closed(value);
        self.table.fill(value)
    }

    /// What `term` stands for, if it is itself a solved metavariable. The result is not, but its
    /// parts may be. Call it before you `match` on a term.
    #[must_use]
    #[track_caller]
    pub fn resolve(&self, term: &T) -> Option<T> {
        self.table.solved(term)?;
        expect_closed(term);
        std::iter::successors(self.table.expand(term), |term| self.table.expand(term)).last()
    }

    #[track_caller]
    fn attempt<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
        reduce: Option<Reduction<'_, T>>,
    ) -> Result<(), UnifyError<T>> {
        expect_closed(left);
        expect_closed(right);
        let before = self.snapshot();
        Problem::new(self, reduce).run(left, right).map_err(|error| {
            self.table.rollback(before);
            *error
        })
    }
}

impl<T> Default for Unifier<T> {
    fn default() -> Self {
        Self::new()
    }
}
