//! The binders that a piece of a term lies under.

use std::fmt;

use super::binder_stack::{BinderStack, Entry};
use super::{Bind, Looks};
use crate::atoms::{AnyAtom, AnyName, Atom, Name, Sort};
use crate::operations::{LocallyNameless, NameRule, PermType, Replacement, Replacer};
use crate::traversal::{Apart, Fault, Reach, dropped_apart, grow_stack};

/// The binders that a walk has gone under, with an atom for each. It lets the walk leave the term
/// closed.
///
/// Opening a binder rebuilds the way to each use of its variable. So a pass that opens each of n
/// nested binders can take n² steps, and one that keeps a context takes n. No call here costs more
/// under many binders than under few, but for a logarithm.
///
/// A piece of a term *lies in* a context if its loose indices point at the context's binders. Leave
/// such a piece under the same binders, or [`open`](Self::open) it before you move it.
///
/// The variables that a piece uses are `context.open(piece).free_atoms()`. That costs the way down
/// to each use. So convert closures children first, with `transform_in`: the code inside is then
/// closed, and is passed over.
///
/// ```
/// use ln_runtime::Context;
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless)]
/// enum Term {
///     Var(Name),
///     Lam(Hint, #[binder] Node<Term>),
/// }
///
/// /// The spelling of the variable at the bottom.
/// fn bottom(term: &Term, context: &mut Context) -> String {
///     match term {
///         Term::Var(name) => context.atom(*name).to_string(),
///         Term::Lam(hint, body) => context.under(&[hint.fresh()], |context| bottom(body, context)),
///     }
/// }
///
/// // Build \x. \y. x from the outside in, as a parser does. Nothing needs closing.
/// let (x, y) = (Atom::fresh("x"), Atom::fresh("y"));
/// let mut context = Context::new();
/// let body = context.under(&[x, y], |context| {
///     Term::Var(context.name(context.lookup("x").expect("it is in scope")))
/// });
/// let term = Term::Lam(x.into(), Term::Lam(y.into(), body.into()).into());
///
/// assert!(term.lc());
/// assert_eq!(bottom(&term, &mut context), "x");
/// ```
///
/// Give each binder a fresh atom. Two binders with one atom cannot be told apart: the atom then means
/// the inner one, and a call that would turn the outer one's index into it panics.
///
/// # Patterns
///
/// | to go under | add to the context |
/// |---|---|
/// | a [`Pattern`](crate::Pattern) | its `fresh_atoms()`, or `fresh_atoms_any()` for mixed sorts |
/// | a [`Bind`](crate::Bind) | the same, for its [`closed_body`](crate::Bind::closed_body); rebuild it with [`from_closed`](crate::Bind::from_closed) |
/// | a [`Telescope`](crate::Telescope) | the atoms of each entry, after you have treated that entry |
///
/// ```
/// use ln_runtime::Context;
/// use ln_runtime::prelude::*;
///
/// // let a = g; b = a in b
/// let [g, a, b] = ["g", "a", "b"].map(Atom::named);
/// let entry = |atom, value| (Hint::from(atom), Embed(Name::Free(value)));
/// let lets = Bind::new(Telescope(vec![entry(a, g), entry(b, a)]), &[a, b], Name::Free(b));
///
/// let (mut context, mut uses) = (Context::new(), Vec::new());
/// for (hint, Embed(value)) in lets.pattern() {
///     uses.push(context.atom(*value).to_string());
///     context.push(hint.fresh());
/// }
/// uses.push(context.atom(*lets.closed_body()).to_string());
/// assert_eq!(uses, ["g", "a", "b"]);
/// ```
#[derive(Clone, Default)]
pub struct Context(pub(crate) Apart<BinderStack>);

dropped_apart!(BinderStack);

impl Context {
    /// The context under no binders.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of binders.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.watch.add(Looks::LENGTH);
        self.0.len()
    }

    /// Whether there are no binders.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Runs `step` under one more binder for each atom. The last is the innermost, and shadows an
    /// equal earlier one.
    ///
    /// On return it leaves them, and any that `step` has [pushed](Self::push). It grows the stack as
    /// needed.
    #[inline]
    pub fn under<A: Into<AnyAtom> + Copy, R>(
        &mut self,
        atoms: &[A],
        step: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outside = self.0.len();
        atoms.iter().for_each(|&atom| self.push(atom));
        let result = grow_stack(|| step(self));
        self.0.truncate(outside);
        result
    }

    /// Goes under one more binder, until you [`pop`](Self::pop) it. This is `under` for loops.
    #[inline]
    pub fn push(&mut self, atom: impl Into<AnyAtom>) {
        self.0.push(Entry::of(atom.into()));
    }

    /// Leaves the innermost binder, and gives its atom.
    #[inline]
    pub fn pop(&mut self) -> Option<AnyAtom> {
        self.0.watch.add(self.0.len().checked_sub(1).map_or(Looks::ALL, Looks::at));
        self.0.pop()
    }

    /// Leaves all but the outermost `len` binders.
    #[inline]
    pub fn truncate(&mut self, len: usize) {
        while self.len() > len {
            self.pop();
        }
    }

    /// The atom that `name` stands for here: its binder's, or its own if it is free.
    ///
    /// # Panics
    /// If it is an index that reaches past the context, to an atom of another sort, or to one that a
    /// binder further in holds too.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn atom<S: 'static>(&self, name: Name<S>) -> Atom<S> {
        match name {
            Name::Free(atom) => atom,
            Name::Bound(index) => match self.0.atom_at(index, AnyName::from(name).sort()) {
                Ok(atom) => Atom::from_raw(atom.raw),
                Err(fault) => fault.raise(),
            },
        }
    }

    /// The name that stands for `atom` here: bound if the context has the atom, and else free.
    #[inline]
    #[must_use]
    pub fn name<S: 'static>(&self, atom: Atom<S>) -> Name<S> {
        self.0.index_of(atom.into(), 0).map_or(Name::Free(atom), Name::Bound)
    }

    /// The atom of the innermost binder that is spelled so: what a parser asks at each variable.
    ///
    /// With a fresh atom for each binder, the answer keeps its meaning under any later binders.
    ///
    /// ```
    /// use ln_runtime::Context;
    /// use ln_runtime::prelude::*;
    ///
    /// let mut context = Context::from_iter([Atom::fresh("z")]);
    /// let outer = context.lookup("z").unwrap();
    /// context.push(Atom::fresh("z"));
    /// let inner = context.lookup("z").unwrap();
    /// assert_eq!((context.name(outer), context.name(inner)), (Name::Bound(1), Name::Bound(0)));
    /// assert_eq!(context.lookup("y"), None);
    /// ```
    #[must_use]
    pub fn lookup(&self, spelling: &str) -> Option<Atom> {
        self.lookup_of(spelling)
    }

    /// [`lookup`](Self::lookup), among the binders of sort `S`.
    #[must_use]
    pub fn lookup_of<S: 'static>(&self, spelling: &str) -> Option<Atom<S>> {
        self.0.spelled(spelling, Sort::of::<S>())?.downcast()
    }

    /// A piece that lies here, made locally closed in one pass: each loose index becomes its atom.
    ///
    /// # Panics
    /// At an index for which [`atom`](Self::atom) does.
    #[must_use]
    #[track_caller]
    pub fn open<T: LocallyNameless>(&self, piece: &T) -> T {
        Replacer::of_indices(&self.rule(0, 0), 0).run(piece)
    }

    /// Makes `term` lie here, in one pass: each atom of the context becomes its index. It undoes
    /// [`open`](Self::open), and the context may have grown by other atoms in between.
    #[must_use]
    pub fn close<T: LocallyNameless>(&self, term: &T) -> T {
        self.close_from(0, term)
    }

    #[inline]
    pub(crate) fn attempt_open<T: PermType>(&self, piece: &T) -> Result<T, Fault> {
        Replacer::of_indices(&self.rule(0, 0), 0).attempt(piece)
    }

    /// Closes over all binders but the outermost `level`.
    #[inline]
    pub(crate) fn close_from<T: PermType>(&self, level: usize, term: &T) -> T {
        Replacer::of_atoms(&self.rule(level, 0), 0).run(term)
    }

    /// Closes over the binders whose atoms are fresh.
    pub(crate) fn close_fresh<T: PermType>(&self, term: &T) -> T {
        Replacer::of_atoms(&self.rule(0, 1), 0).run(term)
    }

    #[inline]
    fn rule(&self, level: usize, oldest: u64) -> ContextRule<'_> {
        ContextRule { binders: &self.0, level, oldest }
    }
}

/// For a walk that keeps a [`Context`] or an [`Env`](crate::Env), and so opens nothing.
impl<P, T> Bind<P, T> {
    /// The body as it is stored. It lies under one binder for each hint of the pattern.
    #[must_use]
    pub fn closed_body(&self) -> &T {
        &self.body
    }

    /// Joins a pattern and a body that already lies under its names. It closes nothing.
    #[must_use]
    pub fn from_closed(pattern: P, body: T) -> Self {
        Self { pattern, body }
    }
}

/// The binders of a context, as a rule on names.
struct ContextRule<'a> {
    binders: &'a BinderStack,
    /// Closing leaves the atoms of the binders outside this level,
    level: usize,
    /// and those born before this.
    oldest: u64,
}

impl NameRule for ContextRule<'_> {
    fn replace(&self, name: AnyName) -> Replacement {
        Ok(match name {
            AnyName::Bound(index, sort) => Some(self.binders.atom_at(index, sort)?.into()),
            AnyName::Free(atom) if atom.raw.birth() < self.oldest => None,
            AnyName::Free(atom) => {
                self.binders.index_of(atom, self.level).map(|it| AnyName::Bound(it, atom.sort))
            }
        })
    }

    fn reach(&self) -> Reach {
        self.binders.reach(self.level)
    }

    fn atoms(&self) -> Vec<AnyAtom> {
        self.binders.entries()[self.level..].iter().map(|entry| entry.atom).collect()
    }

    fn atom_count(&self) -> usize {
        self.binders.entries().len() - self.level
    }
}

impl<A: Into<AnyAtom>> Extend<A> for Context {
    fn extend<I: IntoIterator<Item = A>>(&mut self, atoms: I) {
        atoms.into_iter().for_each(|atom| self.push(atom));
    }
}

/// The last atom is the innermost.
impl<A: Into<AnyAtom>> FromIterator<A> for Context {
    fn from_iter<I: IntoIterator<Item = A>>(atoms: I) -> Self {
        let mut context = Self::new();
        context.extend(atoms);
        context
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.watch.add(Looks::ALL);
        f.debug_list().entries(self.0.entries().iter().map(|entry| entry.atom)).finish()
    }
}
