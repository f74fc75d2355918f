//! The public face of unification.

use std::ops::Range;
use std::sync::Arc;

use super::fill::fill_and_close;
use super::kinds::Kinds;
use super::problem::{Problem, Refusal};
use super::reduction::Reduction;
use super::solve::Found;
use super::table::Table;
use super::{Blocked, MetaScope, Snapshot, UnifyError};
use crate::atoms::{Atom, Sort};
use crate::operations::{PermType, copy};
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
/// equation waits until the rest is solved, and is then [`Stuck`](UnifyError::Stuck). A variable may be
/// repeated among the arguments if the other side does not need it, as in `?m[x, x] = 1`. Outside
/// the patterns, the order of the equations may decide whether a problem is stuck, but never turns a solved
/// one into a refused one.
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
/// It compares the parts of other types with `==`, unless [`fresh_of`](Self::fresh_of) has made a
/// metavariable of that type. An equation between two different bags, whose items have neither keys
/// nor an order, is stuck.
///
/// # Cost
///
/// First-order unification is near linear in the terms, as graphs, plus a walk of each solution down to
/// its free atoms and metavariables. So n solutions that share one large `Node` with those in it take n²
/// steps. To avoid that, solve one metavariable to the node, and share the metavariable. Likewise, each equation of
/// [another kind](Self::fresh_of) that is stuck fills its term anew.
///
/// Without `Node`s, each solution is a copy. So are the children of two heads whose other data differ, or
/// is skipped or in an `Ignore`, which makes a deep tree of `Box`es or `Vec`s with spans quadratic.
///
/// # Panics
///
/// Each call that takes a term panics if that is not locally closed, if one metavariable is used
/// with different numbers or sorts of arguments, or if it has to go into a generated
/// [`Countable`](crate::Countable).
#[derive(Clone, Debug)]
pub struct Unifier<T> {
    pub(super) table: Table<T>,
    pub(super) kinds: Option<Arc<Kinds<T>>>,
    /// For each problem whose reduction is under way, the births of its binders' atoms, and the state in
    /// which that began.
    pub(super) outer_binders: Vec<(Range<u64>, Snapshot)>,
    pub(super) found: Found,
}

impl<T> Unifier<T> {
    /// A unifier with nothing solved.
    #[must_use]
    pub fn new() -> Self {
        let (outer_binders, found) = Default::default();
        Self { table: Table::new(), kinds: None, outer_binders, found }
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
        self.expect_own(snapshot);
        self.table.rollback(snapshot);
    }

    /// [`rollback`](Self::rollback), and frees the metavariables made since `snapshot`, so that a search
    /// runs in memory that does not grow. One that you use again has lost its scope.
    ///
    /// # Panics
    /// As `rollback` does, and if a reduction would free what was made before it.
    #[track_caller]
    pub fn discard(&mut self, snapshot: Snapshot) {
        assert!(
            self.outer_binders.last().is_none_or(|(_, start)| snapshot.keeps_all_of(*start)),
            "a reduction cannot discard the metavariables that were made before it: use `rollback`"
        );
        self.rollback(snapshot);
        self.table.let_go(snapshot);
    }

    /// [`solved_since`](Self::solved_since), for the metavariables of the sort `S`.
    ///
    /// # Panics
    /// As [`rollback`](Self::rollback) does.
    #[must_use]
    #[track_caller]
    pub fn solved_since_of<S: 'static>(&self, snapshot: Snapshot) -> Vec<Atom<S>> {
        self.expect_own(snapshot);
        let changes = self.table.changes_since(snapshot);
        let solved = changes.filter(|&(meta, is_solved)| is_solved && meta.sort == Sort::of::<S>());
        solved.map(|(meta, _)| Atom::from_raw(meta.raw)).collect()
    }

    /// [`scope`](Self::scope), for a metavariable of any kind.
    #[must_use]
    pub fn scope_of<S: 'static>(&self, meta: Atom<S>) -> &MetaScope {
        self.table.scope(meta.into())
    }

    #[track_caller]
    fn expect_own(&self, snapshot: Snapshot) {
        assert!(
            self.table.descends_from(snapshot),
            "the snapshot is of another unifier, or of a state that has been rolled back"
        );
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

    /// A new metavariable of another type `K` in the same tree, such as a row or a universe level.
    ///
    /// From then on the unifier solves and fills both kinds together, with one occurs check. A failure
    /// between two `K`s is [`UnifyError::OtherKind`], which holds them.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use ln_runtime::{MetaScope, Subterms, Unifier};
    ///
    /// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    /// enum Ty { #[meta] Hole(Name<Ty>), Int, Record(Node<Row>) }
    /// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    /// enum Row { #[meta] Hole(Name<Row>), Empty, Field(Ty, Node<Row>) }
    ///
    /// let mut unifier = Unifier::<Ty>::new();
    /// let open = Ty::Record(Row::Hole(unifier.fresh_of::<Row>("r", &MetaScope::all()).into()).into());
    /// let with = |field: &Ty| Ty::Record(Row::Field(field.clone(), Row::Empty.into()).into());
    ///
    /// assert!(unifier.unify(&open, &with(&open)).is_err());
    /// assert!(unifier.unify(&open, &with(&Ty::Int)).is_ok());
    /// assert_eq!(unifier.fill(&open), with(&Ty::Int));
    ///
    /// // A scheme over both kinds has one `Bind` for each.
    /// let mut holes = || (unifier.fresh("a", &MetaScope::all()), unifier.fresh_of::<Row>("r", &MetaScope::all()));
    /// let ((a, r), (b, s)) = (holes(), holes());
    /// let ty = |a: Atom<Ty>, r: Atom<Row>| Ty::Record(Row::Field(Ty::Hole(a.into()), Row::Hole(r.into()).into()).into());
    /// let scheme = Bind::many(&[a], Bind::many(&[r], ty(a, r)));
    /// assert_eq!(scheme.open_with(&[b]).1.open_with(&[s]).1, ty(b, s));
    /// ```
    ///
    /// # Panics
    /// If the metavariables of `K` take arguments, or share their sort with another kind or with the
    /// variables of `K`.
    #[must_use]
    #[track_caller]
    pub fn fresh_of<K>(&mut self, spelling: &str, scope: &MetaScope) -> Atom<K::Unknown>
    where
        K: Holds<T> + Metavariable + PartialEq + Send + Sync + 'static,
    {
        self.add_kind::<K>();
        let meta = Atom::fresh_of(spelling);
        self.table.declare(meta.into(), scope.clone());
        meta
    }

    /// The metavariables that have been solved since `snapshot`, in that order. Use it to wake what waits
    /// for them. It costs the changes since then.
    ///
    /// # Panics
    /// As [`rollback`](Self::rollback) does.
    #[must_use]
    #[track_caller]
    pub fn solved_since(&self, snapshot: Snapshot) -> Vec<Atom<T::Unknown>> {
        self.solved_since_of(snapshot)
    }

    /// The scope of `meta`. It shrinks when `meta` comes to stand in the solution of another.
    #[must_use]
    pub fn scope(&self, meta: Atom<T::Unknown>) -> &MetaScope {
        self.scope_of(meta)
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
        self.attempt((left, right), None, true, Problem::finish).map_err(explained)
    }

    /// [`unify`](Self::unify) for a search: the error holds no terms, so a clash costs nothing more.
    ///
    /// # Errors
    /// As `unify` does, but with the reason itself in place of [`UnifyError::OtherKind`].
    #[track_caller]
    pub fn try_unify<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
    ) -> Result<(), UnifyError<()>> {
        self.attempt((left, right), None, false, Problem::finish).map_err(|error| {
            match error.map(drop) {
                UnifyError::OtherKind { reason, .. } => reason.map(drop),
                error => error,
            }
        })
    }

    /// [`unify`](Self::unify), up to your own reduction.
    ///
    /// `reduce` gets a locally closed term, and gives its weak head normal form. Where it needs the
    /// head of a part, it should [`resolve`](Self::resolve) that part. If it then has a metavariable
    /// to apply or to take apart, it answers [`Blocked`], and the equation waits.
    ///
    /// It may also solve that metavariable, with a call of its own. The binders of the outer call stay out
    /// of that solution. If `reduce` panics, the unifier is as it was.
    ///
    /// It opens each binder on its way, which `unify` does not. A definition that is used twice is compared
    /// once if an atom names it. Of those that differ only in a number or a string, it remembers the last 16.
    /// To tell them apart it uses `==`, so a spine of n reducible terms that start alike takes n² steps.
    /// So does any deep tree without `Node`s, since `reduce` returns a copy.
    ///
    /// # Errors
    /// If there is no solution, or it is stuck. The unifier is then as it was.
    #[track_caller]
    pub fn unify_with<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
        mut reduce: impl FnMut(&mut Self, &T) -> Result<T, Blocked>,
    ) -> Result<(), UnifyError<T>> {
        let reduction = &mut Reduction::new(&mut reduce, None);
        self.attempt((left, right), Some(reduction), true, Problem::finish).map_err(explained)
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
        let reduction = &mut Reduction::new(&mut reduce, Some(&mut expand));
        self.attempt((left, right), Some(reduction), true, Problem::finish).map_err(explained)
    }

    /// [`unify_with_eta`](Self::unify_with_eta), but it keeps its progress, and hands back the equations
    /// that are stuck. Try them again when [more is solved](Self::solved_since), or decide them yourself.
    ///
    /// They are locally closed. The atoms of the binders that lay around them stay out of every scope.
    ///
    /// # Errors
    /// If there is no solution, or if what is stuck lies in no term of type `T`. The unifier is then as
    /// it was.
    #[track_caller]
    pub fn unify_partly<V: Holds<T> + PartialEq>(
        &mut self,
        left: &V,
        right: &V,
        mut reduce: impl FnMut(&mut Self, &T) -> Result<T, Blocked>,
        mut expand: impl FnMut(&T, &T) -> Option<T>,
    ) -> Result<Vec<(T, T)>, UnifyError<T>> {
        let reduction = &mut Reduction::new(&mut reduce, Some(&mut expand));
        self.attempt((left, right), Some(reduction), true, |it| Ok(it.keep_progress()))
            .map_err(explained)
    }

    /// `value` with each solved metavariable replaced, at any depth.
    ///
    /// The unsolved ones are then its `free_atoms_of::<Unknown>()`.
    ///
    /// Over `Node`s it costs what the result holds, as a graph: a solution that occurs twice is filled once.
    /// Without them, a chain of n solutions takes n² steps.
    #[must_use]
    #[track_caller]
    pub fn fill<V: Holds<T>>(&self, value: &V) -> V {
        expect_closed(value);
        fill_and_close(self, value, None)
    }

    /// What `term` stands for, if it is itself a solved metavariable. The result is not, but its
    /// parts may be. Call it before you `match` on a term.
    #[must_use]
    #[track_caller]
    pub fn resolve(&self, term: &T) -> Option<T> {
        let (_, mut last) = self.table.solved(term)?;
        if const { !T::__TAKES_ARGUMENTS } {
            while let Some((_, next)) = self.table.solved(last) {
                last = next;
            }
            return Some(copy(last));
        }
        expect_closed(term);
        std::iter::successors(self.table.expand(term), |term| self.table.expand(term)).last()
    }

    /// [`resolve`](Self::resolve), for a kind from [`fresh_of`](Self::fresh_of).
    #[must_use]
    pub fn resolve_of<K: Metavariable + PermType + Send + Sync + 'static>(
        &self,
        term: &K,
    ) -> Option<K> {
        self.resolve_other(term).as_deref().map(copy)
    }

    #[track_caller]
    #[inline]
    fn attempt<'p, 'r, V: Holds<T> + PartialEq, R>(
        &'p mut self,
        (left, right): (&V, &V),
        reduce: Option<&'p mut Reduction<'r, T>>,
        explains: bool,
        finish: impl FnOnce(&mut Problem<'p, 'r, T>) -> Result<R, Refusal<T>>,
    ) -> Result<R, Refusal<T>> {
        expect_closed(left);
        expect_closed(right);
        let mut problem = Problem::new(self, reduce, explains);
        problem.run(left, right)?;
        finish(&mut problem)
    }
}

#[expect(clippy::boxed_local, reason = "it is given to `map_err`")]
fn explained<T>(error: Refusal<T>) -> UnifyError<T> {
    error.map(|term| term.expect("the problem explains"))
}

impl<T> Default for Unifier<T> {
    fn default() -> Self {
        Self::new()
    }
}
