//! Patterns: binders of many names.

use super::Scopes;
use crate::atoms::{AnyAtom, AnyHint, Atom, Hint, Sort, erase_all};
use crate::node::Node;
use crate::operations::{LocallyNameless, PermType, Subst, Substituter, Targets, Value, Variable};
use crate::traversal::{BinderSorts, MAX_DEPTH, Positions, Subtree, grow_stack, too_deep};

/// A value that binds one name for each [`Hint`] in it, from left to right. Derive it for a
/// pattern type of your own.
///
/// `Hint` is a pattern, and so are tuples, sequences, options and pointers of patterns, and
/// [`Telescope`](super::Telescope). Data without names and [`Embed`](super::Embed)ded terms are patterns that bind nothing. Mark
/// each field in a pattern's scope with `#[binder(of = field)]`, or use [`Bind`](super::Bind).
///
/// Two hints are always two names, even if they are spelled alike or closed over the same atom.
/// For `A(x) | B(x)`, where they must be one, use [`Or`](super::Or).
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Pattern)]
/// enum Pat {
///     Wildcard,
///     Var(Hint),
///     Pair(Box<Pat>, Box<Pat>),
/// }
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless)]
/// struct Arm { pat: Pat, #[binder(of = pat)] body: Vec<Name> }
///
/// // (x, _) => [x]
/// let x = Atom::named("x");
/// let pat = Pat::Pair(Box::new(Pat::Var(x.into())), Box::new(Pat::Wildcard));
/// let (pat, body) = pat.close_scope(&[x], &vec![Name::Free(x)]);
/// let arm = Arm { pat, body };
/// assert!(arm.lc() && x.is_fresh_for(&arm));
///
/// let (atoms, _pat, body) = arm.pat.unbind_scope(&arm.body);
/// assert_eq!(body, [Name::Free(atoms[0])]);
/// ```
///
/// # Mutual recursion
///
/// In a `letrec`, the definitions lie under the names as the body does. Derived test values may
/// have more or fewer definitions than names; the page of `Generate` shows how to tie them.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(PermType, LocallyNameless)]
/// struct LetRec {
///     names: Vec<Hint>,
///     #[binder(of = names)] definitions: Vec<Name>,
///     #[binder(of = names)] body: Name,
/// }
///
/// // letrec f = g; g = f in f
/// let (f, g) = (Atom::named("f"), Atom::named("g"));
/// let parts = (vec![Name::Free(g), Name::Free(f)], Name::Free(f));
/// let (names, (definitions, body)) = vec![f.into(), g.into()].close_scope(&[f, g], &parts);
/// assert!(LetRec { names, definitions, body }.support().is_empty());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a pattern",
    label = "needs `Pattern`",
    note = "a pattern binds its `Hint`s: write `Hint` for a bound name, and `Embed<{Self}>` for a term that binds nothing",
    note = "on a pattern type of your own, add `#[derive(Pattern)]`"
)]
pub trait Pattern: PermType {
    /// Shows each hint to `visit`, from left to right. By hand, pass each part on.
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F);

    /// A copy with the scopes inside the pattern, such as a telescope's, opened or closed. By
    /// hand, pass each part on, in the order of [`visit_hints`](Self::visit_hints).
    #[must_use]
    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self;

    /// The number of names that the pattern binds.
    #[must_use]
    #[inline]
    fn binder_count(&self) -> usize {
        let mut count = 0;
        self.visit_hints(&mut |_| count += 1);
        count
    }

    /// Adds the sort of each hint. Unlike `visit_hints`, it treats a shared node once.
    #[doc(hidden)]
    #[inline]
    fn __add_sorts(&self, sorts: &mut BinderSorts) {
        self.visit_hints(&mut |hint| sorts.add(hint.sort()));
    }

    /// A fresh atom for each hint, with its spelling.
    ///
    /// # Panics
    /// If a hint is not of the default sort.
    #[must_use]
    #[track_caller]
    fn fresh_atoms(&self) -> Vec<Atom> {
        self.fresh_atoms_of()
    }

    /// [`fresh_atoms`](Self::fresh_atoms), for a pattern whose hints are all of sort `S`.
    #[must_use]
    #[track_caller]
    fn fresh_atoms_of<S: 'static>(&self) -> Vec<Atom<S>> {
        downcast_all(&self.fresh_atoms_any())
    }

    /// [`fresh_atoms`](Self::fresh_atoms), for a pattern of mixed sorts.
    #[must_use]
    #[inline]
    fn fresh_atoms_any(&self) -> Vec<AnyAtom> {
        fresh_for(hints_of(self))
    }

    /// Binds `atoms`, one for each hint: closes `body`, and the scopes inside the pattern. If
    /// several fields lie in the scope, pass a tuple.
    ///
    /// If an atom is given twice, the later hint shadows the earlier. To make two hints bind one
    /// name, as in `A(x) | B(x)`, use [`Or`](super::Or).
    ///
    /// # Panics
    /// If the atoms differ from the hints in number or sort.
    #[must_use]
    #[track_caller]
    #[inline]
    fn close_scope<A: Into<AnyAtom> + Copy, T: LocallyNameless>(
        &self,
        atoms: &[A],
        body: &T,
    ) -> (Self, T)
    where
        Self: LocallyNameless,
    {
        close_scope(self, &erase_all(atoms), body)
    }

    /// Opens `body`, and the scopes inside the pattern, with one atom for each hint.
    ///
    /// # Panics
    /// If the atoms differ from the hints in number or sort.
    #[must_use]
    #[track_caller]
    #[inline]
    fn open_scope<A: Into<AnyAtom> + Copy, T: LocallyNameless>(
        &self,
        atoms: &[A],
        body: &T,
    ) -> (Self, T)
    where
        Self: LocallyNameless,
    {
        open_scope(self, &erase_all(atoms), body)
    }

    /// [`open_scope`](Self::open_scope) with [`fresh_atoms`](Self::fresh_atoms): gives the atoms,
    /// the opened pattern and the opened body. For other sorts, make those two calls.
    ///
    /// # Panics
    /// If a hint is not of the default sort.
    #[must_use]
    #[track_caller]
    fn unbind_scope<T: LocallyNameless>(&self, body: &T) -> (Vec<Atom>, Self, T)
    where
        Self: LocallyNameless,
    {
        let atoms = self.fresh_atoms();
        let (pattern, body) = self.open_scope(&atoms, body);
        (atoms, pattern, body)
    }

    /// Puts one value for each hint into the scopes inside the pattern, and into `body`.
    ///
    /// # Panics
    /// If the values differ from the hints in number or sort, and where [`Subst`] does.
    #[must_use]
    #[track_caller]
    fn instantiate_scope<V: Variable, W: Value<V>, T: Subst<V>>(
        &self,
        values: &[W],
        body: &T,
    ) -> (Self, T)
    where
        Self: Subst<V>,
    {
        check_values(self, Sort::of::<V::Sort>(), values.len());
        let atoms = self.fresh_atoms_any();
        let (opened, ()) = Scopes::opening(&atoms).run(self, &());
        let values: Vec<_> = values.iter().map(W::__parts).collect();
        let pattern = Substituter::for_atoms(&opened, &atoms, &values, None);
        (pattern, Substituter::new(Targets::Innermost, &values).run(body, None))
    }
}

impl<S: 'static> Pattern for Hint<S> {
    #[inline]
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        visit((*self).into());
    }

    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
        scopes.pass_hint(*self)
    }
}

/// A few shared nodes can stand for a huge pattern. It costs only as much as it has names.
impl<T: Pattern> Pattern for Node<T> {
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        if may_have_hints(self) {
            grow_stack(|| T::visit_hints(self, visit));
        }
    }

    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
        if may_have_hints(self) {
            Self::new(grow_stack(|| T::map_scopes(self, scopes)))
        } else {
            self.clone()
        }
    }

    fn binder_count(&self) -> usize {
        Self::counted_once(self, T::binder_count)
    }

    #[inline]
    fn __add_sorts(&self, sorts: &mut BinderSorts) {
        let add = |sorts: &mut _| grow_stack(|| T::__add_sorts(self, sorts));
        if self.is_counted_once() { sorts.add_once(self.id(), &add) } else { add(sorts) }
    }
}

/// False for a large shared node that has no hints, or too many. The second case panics, unless stored
/// data is being checked. Other nodes are not worth counting.
#[inline]
fn may_have_hints<T: Pattern>(node: &Node<T>) -> bool {
    let count = if node.is_worth_noting() { node.binder_count() } else { 1 };
    if count > MAX_DEPTH as usize {
        too_deep();
        return false;
    }
    count > 0
}

pub(super) fn hints_of(pattern: &impl Pattern) -> Vec<AnyHint> {
    fn collect(pattern: &dyn AnyPattern) -> Vec<AnyHint> {
        let mut hints = Vec::new();
        pattern.each_hint(&mut |hint| hints.push(hint));
        hints
    }
    collect(pattern)
}

fn fresh_for(hints: Vec<AnyHint>) -> Vec<AnyAtom> {
    hints.into_iter().map(|hint| hint.fresh()).collect()
}

/// [`Pattern::visit_hints`], compiled once for all that the library does with hints.
pub(crate) trait AnyPattern {
    fn each_hint(&self, visit: &mut dyn FnMut(AnyHint));
}

impl<P: Pattern> AnyPattern for P {
    #[inline]
    fn each_hint(&self, mut visit: &mut dyn FnMut(AnyHint)) {
        self.visit_hints(&mut visit);
    }
}

#[track_caller]
#[inline]
fn close_scope<P: Pattern, T: PermType>(pattern: &P, atoms: &[AnyAtom], body: &T) -> (P, T) {
    check_atoms(pattern, atoms);
    Scopes::closing(&Positions::new(atoms)).run(pattern, body)
}

#[track_caller]
#[inline]
fn open_scope<P: Pattern, T: PermType>(pattern: &P, atoms: &[AnyAtom], body: &T) -> (P, T) {
    check_atoms(pattern, atoms);
    Scopes::opening(atoms).run(pattern, body)
}

/// Panics unless there is an atom of the right sort for each hint.
#[track_caller]
pub(super) fn check_atoms(pattern: &dyn AnyPattern, atoms: &[AnyAtom]) {
    check_sorts(pattern, "atom", atoms.iter().map(|atom| atom.sort));
}

/// The same for so many values of one sort.
#[track_caller]
pub(super) fn check_values(pattern: &dyn AnyPattern, sort: Sort, count: usize) {
    check_sorts(pattern, "value", std::iter::repeat_n(sort, count));
}

#[track_caller]
fn check_sorts(
    pattern: &dyn AnyPattern,
    what: &str,
    mut sorts: impl ExactSizeIterator<Item = Sort>,
) {
    let (mut wanted, given, mut misfit) = (0, sorts.len(), None);
    pattern.each_hint(&mut |hint| {
        wanted += 1;
        if let Some(sort) = sorts.next().filter(|&sort| sort != hint.sort()) {
            misfit.get_or_insert((hint, sort));
        }
    });
    assert!(wanted == given, "the pattern binds {wanted} name(s), but was given {given} {what}(s)");
    if let Some((hint, given)) = misfit {
        let wanted = hint.sort();
        panic!("the pattern binds `{hint}` at sort `{wanted}`, but its {what} has sort `{given}`");
    }
}

#[track_caller]
pub(super) fn downcast_all<S: 'static>(atoms: &[AnyAtom]) -> Vec<Atom<S>> {
    expect_sort(atoms, Sort::of::<S>());
    let mut sorted = Vec::with_capacity(atoms.len());
    for atom in atoms {
        sorted.push(Atom::from_raw(atom.raw));
    }
    sorted
}

#[track_caller]
fn expect_sort(atoms: &[AnyAtom], wanted: Sort) {
    if let Some(atom) = atoms.iter().find(|atom| atom.sort != wanted) {
        let sort = atom.sort;
        panic!(
            "the pattern binds `{atom}` at sort `{sort}`, not `{wanted}`: use the `_of` or `_any` form of this call"
        );
    }
}
