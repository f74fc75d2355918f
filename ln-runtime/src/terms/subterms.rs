//! The calls that go through the subterms of any derived tree.

use super::forms::forms;
use super::holds::Holds;
use super::iter::{SubtermIter, nearest};
use super::pass::{
    Descent, Direction, Start, StepLimit, expect_closed, look, replacing, run, run_at_most, try_run,
};
use super::walk::or_copy;
use super::{between, zip};
use crate::binding::Context;

/// Walks that you do not have to write: list, transform, rewrite and compare the subterms of a
/// tree. Derive it on each type of the tree, and import it from the crate root.
///
/// The calls find the subterms of one type, through other types, containers and binders. **Each
/// subterm that they hand out is locally closed**: they open the binders on the way down, and close
/// them on the way up.
///
/// ```
/// use ln_runtime::Subterms;
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
/// # #[derive(Generate)]
/// enum Expr {
///     Var(Name),
///     Num(i64),
///     Add(Node<Expr>, Node<Expr>),
///     Fun(Hint, #[binder] Node<Expr>),
/// }
///
/// fn fold_constants(expr: &Expr) -> Expr {
///     expr.transform(|expr| match expr {
///         Expr::Add(left, right) => match (&**left, &**right) {
///             (Expr::Num(m), Expr::Num(n)) => Some(Expr::Num(m + n)),
///             _ => None,
///         },
///         _ => None,
///     })
/// }
///
/// let fun = |body: Expr| Expr::Fun(Hint::new("x"), body.into());
/// let sum = fun(Expr::Add(Expr::Num(1).into(), Expr::Num(2).into()));
/// assert_eq!(fold_constants(&sum), fun(Expr::Num(3)));
/// assert_eq!(sum.subterms().count(), 4);
/// # ln_runtime::testing::assert_hygienic(fold_constants, |x, body| fun(body.close(x)));
/// ```
///
/// | to | call |
/// |---|---|
/// | list the nearest subterms, or all | [`children`](Self::children), [`subterms`](Self::subterms) |
/// | change each subterm once, children first | [`transform`](Self::transform) |
/// | change subterms until none changes | [`rewrite`](Self::rewrite), [`rewrite_at_most`](Self::rewrite_at_most) |
/// | go from the top, and replace, rewrite, skip or stop | [`descend`](Self::descend) |
/// | finish a recursive function of your own | [`map_children`](Self::map_children) |
/// | finish one that adds or removes binders, such as an inliner | [`map_children_between`](Self::map_children_between) |
/// | compare two terms | [`zip`](Self::zip) |
///
/// # The other forms
///
/// | form | differs in that |
/// |---|---|
/// | `_of::<Ty>` | it seeks subterms of another type, such as the types in a term or the terms in a module |
/// | `try_` | the closure returns a `Result`, and the first error ends the walk |
/// | `_in` | it opens nothing, and hands out each subterm with the [`Context`] that it lies in |
///
/// The `try_` and `_in` forms and `descend` seek the type that the closure takes. If the compiler
/// asks which, write `|term: &Term|`.
///
/// The rule for the `_in` forms is to **look at stored pieces, and build from opened ones**. A stored
/// piece may hold indices that point outside it. So a closure that is right in `transform` can be wrong
/// in `transform_in`: if it calls `instantiate` on a stored body, or moves a piece past a binder, it can
/// give a wrong term with no panic. Run such a closure through [`Context::opened`], and test the pass
/// with `testing::assert_hygienic`.
///
/// # Cost
///
/// Over `Node`s, opening is quick where variables are used near their binders. Under thousands of binders
/// whose variables are used far below, it is quadratic. Over `Box`es or `Vec`s it walks the whole body, so
/// any deep nest of binders is quadratic.
///
/// The `_in` forms open nothing, so their own work is linear. Your closure's is extra: [`Context::opened`],
/// [`Context::open`] and [`Context::close`] each cost the way down to the names that they change, so do not
/// call them on the body of every `let`.
///
/// The calls that list subterms hand out copies, which are cheap only for children in `Node`s. So do
/// `map_children` and `zip`, and a closure that clones a child. For a deep tree such as `Con(Tag, Vec<Ty>)`,
/// use [`subterms_in`](Self::subterms_in) and the other `_in` forms, or write `Vec<Node<Ty>>`.
///
/// `rewrite` goes through each result again, to look for more to do. `rewrite_in` passes over the
/// parts that it has finished, but plain `rewrite` has to open their binders once more. To push a
/// change down through a deep term, use `descend_in` with [`Descent::Retry`].
///
/// # Shared subtrees
///
/// If your closure's answer depends only on the subterm and the [`Context`], a graph gives the result
/// that its tree gives. The calls that rebuild a term treat a shared [`Node`](crate::Node) once for
/// all the places that the closure cannot tell apart, so a graph stays a graph. A closure that asks
/// the context about a binder outside the node is asked again under other binders. To clone the
/// context is to ask about them all.
///
/// A closure with state may so be spared the inside of a shared node: **do not count with these
/// calls**. But `descend` goes into such a node again, as far as its first 32 replacements, so once the
/// answer would be [`Descent::Stop`], nothing more is replaced. The calls that list subterms give each occurrence, and
/// so do `zip` and `map_children_between`, whose result is therefore a tree. A closure that wraps a
/// shared child in a new node for each parent, as in pushing a negation down, makes a tree too.
///
/// A subtree in which nothing is replaced keeps its pointer. The exception is one that uses the
/// variable of a binder under which something else is replaced: the plain forms have opened and
/// closed it, and only the `_in` forms keep it too. A pattern in which something is replaced is
/// copied whole.
///
/// # Passes over patterns
///
/// A body knows a pattern's names by their position. So a pass that seeks the patterns themselves may
/// respell their hints, but panics if it changes their number or moves one, as by sorting the fields
/// of a record or dropping the first alternative of an [`Or`](crate::Or). For that, seek the terms, and
/// open and close the binder. A hint that you make anew counts as a respelling, so do not reorder in a
/// pass that respells. Hints with one spelling of seven bytes or more are told apart only in rounds of 15.
/// A scope inside a sought pattern, such as a guard, has
/// other atoms than the body.
///
/// # Panics
///
/// - Except in the `_in` forms, if the term or a result of the closure is not locally closed.
/// - If an index has to be opened whose atom the context [holds twice](Context).
/// - If the walk has to enter a generated [`Countable`](crate::Countable), which has no last element.
///   Skip it with `descend` or [`SubtermIter::skip_children`]. Of a periodic family, the walk takes
///   the prefix and one cycle.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no subterms",
    note = "add `#[derive(Subterms)]` to each type of the tree"
)]
pub trait Subterms: Holds<Self::Term> {
    /// The type that the plain calls seek: `Self`, or for a `Node` that of its value.
    type Term: Holds<Self::Term>;

    /// The nearest subterms, in the order of the fields.
    #[track_caller]
    fn children(&self) -> impl ExactSizeIterator<Item = Self::Term> + use<Self> {
        nearest(self, false).into_iter()
    }

    /// This term and all below it, each before its children.
    ///
    /// Each item is a copy, down to the nearest [`Node`](crate::Node)s. So where children lie in a
    /// `Vec` or a `Box`, as in `Con(Tag, Vec<Ty>)`, the list costs the tree's size times its depth:
    /// it is quadratic for a deep tree. [`subterms_in`](Self::subterms_in) lends each subterm, and is
    /// linear there. So is `subterms().count()`, with no adapter between the two.
    #[track_caller]
    fn subterms(&self) -> SubtermIter<Self::Term> {
        self.subterms_of()
    }

    /// Applies `f` to the nearest subterms. `None` keeps a subterm.
    ///
    /// It is the last arm of a recursive function: `_ => term.map_children(|t| Some(pass(t)))`.
    #[must_use]
    #[track_caller]
    fn map_children(&self, f: impl FnMut(&Self::Term) -> Option<Self::Term>) -> Self {
        self.map_children_of(f)
    }

    /// Applies `f` once to each subterm, children first. `None` keeps a subterm.
    #[must_use]
    #[track_caller]
    fn transform(&self, f: impl FnMut(&Self::Term) -> Option<Self::Term>) -> Self {
        self.transform_of(f)
    }

    /// Applies `f`, children first, until it gives `None` for every subterm.
    ///
    /// Its answer must depend on the subterm alone. If it may go on for ever, use
    /// [`rewrite_at_most`](Self::rewrite_at_most).
    #[must_use]
    #[track_caller]
    fn rewrite(&self, f: impl FnMut(&Self::Term) -> Option<Self::Term>) -> Self {
        self.rewrite_of(f)
    }

    /// [`rewrite`](Self::rewrite), with at most `steps` replacements. One in a shared node counts for
    /// each place where that occurs.
    ///
    /// # Errors
    /// If `f` still applies after that many. The error holds the term so far.
    #[track_caller]
    fn rewrite_at_most(
        &self,
        steps: usize,
        mut f: impl FnMut(&Self::Term) -> Option<Self::Term>,
    ) -> Result<Self, StepLimit<Self>> {
        let until = (Direction::Fixpoint, steps as u64);
        match run_at_most(self, Start::at(self), until, &mut |term, _| replacing(f(term))) {
            (result, true) => Ok(or_copy(result, self)),
            (so_far, false) => Err(StepLimit(or_copy(so_far, self))),
        }
    }

    /// Shows each subterm to `f` before its children. `f` says what to do with it.
    ///
    /// ```
    /// # use ln_runtime::{Descent, Subterms, prelude::*};
    /// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    /// enum Expr { Num(i64), Quote(Node<Expr>), List(Vec<Expr>) }
    ///
    /// let list = |n| Expr::List(vec![Expr::Num(n), Expr::Quote(Expr::Num(1).into())]);
    /// let negated = list(1).descend(|expr| match expr {
    ///     Expr::Quote(_) => Descent::Skip,
    ///     Expr::Num(n) => Descent::Replace(Expr::Num(-n)),
    ///     _ => Descent::Enter,
    /// });
    /// assert_eq!(negated, list(-1));
    /// ```
    #[track_caller]
    fn descend<T: Holds<T>>(&self, mut f: impl FnMut(&T) -> Descent<T>) -> Self
    where
        Self: Holds<T>,
    {
        run(self, Start::at(self), Direction::Down, &mut |term, _| f(term))
    }

    /// The pairs of children, opened with the same atoms, if the two terms agree in all else.
    ///
    /// It is the last arm of a conversion check. "All else" is compared by `==`, and includes the
    /// parts of other types. A map's children are paired by key. Those of a bag, with neither keys
    /// nor an order, are paired as they are listed, unless the two terms are equal.
    ///
    /// ```
    /// # use ln_runtime::{Subterms, prelude::*};
    /// #[derive(PartialEq, PermType, LocallyNameless, Subterms)]
    /// # #[derive(Debug, Generate)]
    /// enum Ty { Any, Int, Var(Name), List(Node<Ty>), Forall(#[binder] Node<Ty>) }
    ///
    /// fn consistent(a: &Ty, b: &Ty) -> bool {
    ///     match (a, b) {
    ///         (Ty::Any, _) | (_, Ty::Any) => true,
    ///         _ => a.zip(b).is_some_and(|mut pairs| pairs.all(|(a, b)| consistent(&a, &b))),
    ///     }
    /// }
    ///
    /// assert!(consistent(&Ty::List(Ty::Any.into()), &Ty::List(Ty::Int.into())));
    /// assert!(!consistent(&Ty::List(Ty::Any.into()), &Ty::Int));
    /// # let forall = |x: Atom, body: Ty| Ty::Forall(Node::new(body).close(x));
    /// # ln_runtime::testing::Hygiene::without_names(|(a, b): &(Ty, Ty)| consistent(a, b))
    /// #     .binder(|x, (a, b)| (forall(x, a), forall(x, b)), |_, same| same)
    /// #     .law()
    /// #     .assert(&Default::default());
    /// ```
    #[track_caller]
    fn zip(
        &self,
        other: &Self,
    ) -> Option<impl ExactSizeIterator<Item = (Self::Term, Self::Term)> + use<Self>>
    where
        Self: PartialEq,
    {
        expect_closed(self);
        expect_closed(other);
        zip::opened_pairs(self, other).map(Vec::into_iter)
    }

    /// [`children`](Self::children), for subterms of type `T`.
    #[track_caller]
    fn children_of<T: Holds<T>>(&self) -> impl ExactSizeIterator<Item = T> + use<Self, T>
    where
        Self: Holds<T>,
    {
        nearest::<Self, T>(self, false).into_iter()
    }

    /// [`subterms`](Self::subterms), for subterms of type `T`.
    #[track_caller]
    fn subterms_of<T: Holds<T>>(&self) -> SubtermIter<T>
    where
        Self: Holds<T>,
    {
        SubtermIter::new(self)
    }

    forms! {
        Children: map_children, map_children_of, try_map_children, map_children_in, try_map_children_in;
        Up: transform, transform_of, try_transform, transform_in, try_transform_in;
        Fixpoint: rewrite, rewrite_of, try_rewrite, rewrite_in, try_rewrite_in;
    }

    /// The last arm of a linear pass that adds or removes binders: it applies `f` to each child.
    ///
    /// This term lies in `from`, and the result lies in `to`; so do each child and what `f` gives for it.
    /// The term's own binders go into both contexts. Each name outside the children, such as that of a
    /// variable, becomes `to.name(from.atom(name))`. So a free atom that `to` holds becomes bound.
    ///
    /// This inliner removes each `let` that is used at most once. Its first pass stores the counts in the
    /// tree, since each walk makes its own atoms. Its second puts a value aside as it is, and treats it at
    /// the use, so that no result has to be moved again. Opening the values is its only cost
    /// that can be quadratic: where thousands of `let`s nest inside values, and the innermost uses
    /// them all. There, keep each value unopened beside an [`Env`](crate::Env) of your own.
    ///
    /// ```
    /// # use ln_runtime::{Context, Subterms, prelude::*};
    /// # use std::collections::HashMap;
    /// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    /// # #[derive(Generate)]
    /// enum Term {
    ///     Var(Name),
    ///     Add(Node<Term>, Node<Term>),
    ///     Let { uses: Ignore<usize>, value: Node<Term>, #[binder] body: Node<Term> },
    /// }
    ///
    /// fn count(term: &Term, from: &mut Context, to: &mut Context, seen: &mut HashMap<Atom, usize>) -> Term {
    ///     match term {
    ///         Term::Var(name) => *seen.entry(from.atom(*name)).or_default() += 1,
    ///         Term::Let { value, body, .. } => {
    ///             let (x, value) = (Atom::fresh("x"), grow_stack(|| count(value, from, to, seen)));
    ///             let body = from.under(&[x], |from| to.under(&[x], |to| count(body, from, to, seen)));
    ///             let uses = Ignore(seen.remove(&x).unwrap_or(0));
    ///             return Term::Let { uses, value: value.into(), body: body.into() };
    ///         }
    ///         _ => {}
    ///     }
    ///     term.map_children_between(from, to, |child, from, to| count(child, from, to, seen))
    /// }
    ///
    /// fn inline(term: &Term, from: &mut Context, to: &mut Context, aside: &mut HashMap<Atom, Node<Term>>) -> Term {
    ///     if let Term::Var(name) = term && let Some(value) = aside.remove(&from.atom(*name)) {
    ///         return grow_stack(|| inline(&value, from, to, aside));
    ///     }
    ///     if let Term::Let { uses: Ignore(0 | 1), value, body } = term {
    ///         let x = Atom::fresh("x");
    ///         aside.insert(x, from.open(value));
    ///         return from.under(&[x], |from| inline(body, from, to, aside));
    ///     }
    ///     term.map_children_between(from, to, |child, from, to| inline(child, from, to, aside))
    /// }
    ///
    /// // let x = a in let y = x in y + y  becomes  let y = a in y + y
    /// let [a, x, y] = ["a", "x", "y"].map(Atom::named);
    /// let var = |atom: Atom| Node::new(Term::Var(atom.into()));
    /// let bind = |x, value, body: Term| Term::Let { uses: Ignore(0), value, body: Node::new(body).close(x) };
    /// let term = bind(x, var(a), bind(y, var(x), Term::Add(var(y), var(y))));
    ///
    /// let (from, to) = (&mut Context::new(), &mut Context::new());
    /// let counted = count(&term, from, to, &mut HashMap::new());
    /// assert_eq!(inline(&counted, from, to, &mut HashMap::new()), bind(y, var(a), Term::Add(var(y), var(y))));
    /// # let pass = |term: &Term| {
    /// #     let (from, to) = (&mut Context::new(), &mut Context::new());
    /// #     inline(&count(term, from, to, &mut HashMap::new()), from, to, &mut HashMap::new())
    /// # };
    /// # let used_twice = |x, body: Term| {
    /// #     bind(x, var(Atom::named("g")), Term::Add(body.into(), Term::Add(var(x), var(x)).into()))
    /// # };
    /// # ln_runtime::testing::assert_hygienic(pass, used_twice);
    /// ```
    #[must_use]
    #[track_caller]
    fn map_children_between<T>(
        &self,
        from: &mut Context,
        to: &mut Context,
        mut f: impl FnMut(&T, &mut Context, &mut Context) -> T,
    ) -> Self
    where
        Self: Holds<T>,
    {
        between::map_children(self, (from, to), &mut |child, from, to| Some(f(child, from, to)))
    }

    /// [`map_children_between`](Self::map_children_between), with a closure that may fail.
    ///
    /// # Errors
    /// The first that `f` gives.
    #[track_caller]
    fn try_map_children_between<T, E>(
        &self,
        from: &mut Context,
        to: &mut Context,
        mut f: impl FnMut(&T, &mut Context, &mut Context) -> Result<T, E>,
    ) -> Result<Self, E>
    where
        Self: Holds<T>,
    {
        let mut error = None;
        let result = between::map_children(self, (from, to), &mut |child, from, to| {
            f(child, from, to).map_err(|first| error = Some(first)).ok()
        });
        error.map_or(Ok(result), Err)
    }

    /// Shows `f` each of the [`subterms`](Self::subterms) of a term that lies in `context`. It opens
    /// nothing, so it is the linear way to search or to count.
    #[track_caller]
    fn subterms_in<T: Holds<T>>(&self, context: &mut Context, mut f: impl FnMut(&T, &mut Context))
    where
        Self: Holds<T>,
    {
        look(self, context, Direction::Unfolding, &mut |term, context| {
            f(term, context);
            Descent::Enter
        });
    }

    /// [`descend`](Self::descend), for a term that lies in `context`. It opens nothing.
    /// Look at the stored piece, but build from an opened one, with [`Context::opened`].
    #[track_caller]
    fn descend_in<T: Holds<T>>(
        &self,
        context: &mut Context,
        mut f: impl FnMut(&T, &mut Context) -> Descent<T>,
    ) -> Self
    where
        Self: Holds<T>,
    {
        run(self, Start::In(context), Direction::Down, &mut f)
    }

    /// [`zip`](Self::zip), for two terms that lie in `context`: whether they agree in all but their
    /// children, and `f` accepts each pair of those. It opens nothing.
    #[must_use]
    #[track_caller]
    fn zip_in(
        &self,
        other: &Self,
        context: &mut Context,
        f: impl FnMut(&Self::Term, &Self::Term, &mut Context) -> bool,
    ) -> bool
    where
        Self: PartialEq,
    {
        zip::decided((self, other)).is_some_and(|zipped| zipped.all(context, f))
    }
}
