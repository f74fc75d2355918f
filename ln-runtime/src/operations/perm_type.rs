//! Permutation types: the traversal, and what needs no binders.

use crate::atoms::{AnyAtom, Atom, Perm, Sort};
use crate::node::{Claim, Shelf, shelf_by_type};
use crate::operations::{Support, any_atom, canonical, fresh_to_named, mappers};
use crate::traversal::{Mapper, Visitor};

/// A type whose atoms can be permuted (Fig. 2 of the paper). Derive it.
///
/// The two required methods are the traversal, on which every other operation is built. They pass
/// each field on in order, with `depth` raised by the number of binders that the field lies under.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType)]
/// struct Send { channel: Atom, payload: Vec<Atom> }
///
/// let [a, b, c] = ["a", "b", "c"].map(Atom::named);
/// let message = Send { channel: a, payload: vec![b, a] };
/// assert_eq!(message.swap(a, c), Send { channel: c, payload: vec![b, c] });
/// assert_eq!(message.free_atoms(), [a, b]);
/// assert!(c.is_fresh_for(&message));
/// ```
///
/// # By hand
///
/// Derive it where you can, and describe a foreign container with [`container!`](crate::container).
/// By hand, pass each part on:
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::{Mapper, Visitor};
///
/// struct Stack<T>(Vec<T>);
///
/// impl<T: PermType> PermType for Stack<T> {
///     fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
///         self.0.iter().for_each(|item| item.visit_names(visitor, depth));
///     }
///     fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
///         Stack(self.0.iter().map(|item| item.map_names(mapper, depth)).collect())
///     }
/// }
///
/// impl<T: LocallyNameless> LocallyNameless for Stack<T> {
///     fn lc_cofinite(&self) -> bool {
///         self.0.iter().all(T::lc_cofinite)
///     }
/// }
///
/// let x = Atom::named("x");
/// assert_eq!(Stack(vec![Name::Free(x)]).close(x).0, [Name::Bound(0)]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a permutation type",
    label = "needs `PermType`",
    note = "on a type of your own, add `#[derive(PermType)]`",
    note = "for a foreign container, turn on the feature of `ln-runtime` with its crate's name (smallvec, thin-vec, indexmap, imbl, either), or describe it with `ln_runtime::container!`",
    note = "for foreign data that holds no names and no terms, turn on its crate's feature (num-bigint, smol_str, ordered-float), wrap it in `Opaque`, or mark the field `#[ln(skip)]`",
    note = "if it is a type parameter that a derive has bounded wrongly, write the bounds in `#[ln(bound = \"...\")]`"
)]
pub trait PermType: Sized {
    /// Shows each name to `visitor`, for a value that lies under `depth` binders. Start at 0.
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32);

    /// A copy with each name replaced by `mapper`, for a value that lies under `depth` binders.
    /// Start at 0.
    ///
    /// # Panics
    /// If `mapper` changes the sort of a name, turns an [`Atom`] field into an index, or merges
    /// two members of a set or two keys of a map.
    #[must_use]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self;

    /// `visit_names`, always inlined. Where a value has just been made, its variant is then known.
    #[doc(hidden)]
    #[inline(always)]
    fn __visit_in_place<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        self.visit_names(visitor, depth);
    }

    /// Lends this thread's shelf of nodes, if the type has one.
    #[doc(hidden)]
    #[inline(always)]
    fn __shelf<R>(action: impl FnOnce(&Shelf<Self>) -> R) -> Option<R> {
        shelf_by_type(action)
    }

    /// Whether the only pointers that a walk follows from here are `Node`s. Those check the stack, so a
    /// container of such values need not.
    #[doc(hidden)]
    const __IS_SHALLOW: bool = false;

    /// The proof of a claim that holds for `'static` types, if this type is known to be one.
    #[doc(hidden)]
    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> {
        None
    }

    /// Applies `perm` to every atom (the paper's p • t).
    #[must_use]
    fn permute(&self, perm: &Perm) -> Self {
        mappers::permute(self, perm)
    }

    /// The atoms that this value depends on (the paper's supp).
    #[must_use]
    fn support(&self) -> Support {
        Support::of(self)
    }

    /// The free atoms of the default sort, each once, in order of first occurrence.
    ///
    /// Equal values give the same list: a map whose `==` ignores order, such as a `HashMap`, is read
    /// in an order that depends on its keys alone. [`Support::atoms`] lists all sorts.
    ///
    /// # Panics
    /// If there are infinitely many. [`Support::is_finite`] tells.
    #[must_use]
    #[track_caller]
    fn free_atoms(&self) -> Vec<Atom> {
        self.free_atoms_of()
    }

    /// [`free_atoms`](Self::free_atoms), for the sort `S`.
    #[must_use]
    #[track_caller]
    fn free_atoms_of<S: 'static>(&self) -> Vec<Atom<S>> {
        let (support, sort) = (self.support(), Sort::of::<S>());
        assert!(
            !support.has_all(sort),
            "cannot list the free atoms: infinitely many of sort `{sort}` occur; ask `occurs_in` about each"
        );
        let mut atoms = Vec::with_capacity(support.listed().len());
        for atom in support.listed() {
            if atom.sort == sort {
                atoms.push(Atom::from_raw(atom.raw));
            }
        }
        atoms
    }

    /// Whether any free atom occurs, of whatever sort. A [`Node`](crate::Node) knows this, so it
    /// takes constant time.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// struct Level;
    /// let term = Node::new((Name::<()>::Bound(0), Name::Free(Atom::named_of::<Level>("u"))));
    /// assert!(term.has_free_atoms() && term.has_free_atoms_of::<Level>());
    /// assert!(!term.has_free_atoms_of::<()>());
    /// ```
    #[must_use]
    #[inline]
    fn has_free_atoms(&self) -> bool {
        any_atom::occurs(self, None)
    }

    /// [`has_free_atoms`](Self::has_free_atoms), for the sort `S`. It is constant for the default sort
    /// and the first six others that a process uses, and else a search.
    #[must_use]
    #[inline]
    fn has_free_atoms_of<S: 'static>(&self) -> bool {
        any_atom::occurs(self, Some(Sort::of::<S>()))
    }

    /// Renames each free fresh atom to a named one that does not occur, so that the value can be
    /// stored. It keeps the spelling, and adds a number if that is taken.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let atoms = [Atom::fresh("x"), Atom::named("x"), Atom::fresh("y")];
    /// assert_eq!(atoms.name_fresh_atoms(), ["x1", "x", "y"].map(Atom::named));
    /// ```
    #[must_use]
    fn name_fresh_atoms(&self) -> Self {
        self.permute(&fresh_to_named::of_fresh_atoms(self))
    }

    /// Renames the free atoms to the named atoms `_0`, `_1`, … in order of first occurrence,
    /// except those that `keep` accepts. Gives the result, and the permutation that leads to it.
    /// Use it for the keys of a memo table or a set of visited states, where fresh atoms would keep
    /// any two from being equal.
    ///
    /// Two values get equal results exactly when a permutation that fixes the kept atoms leads from
    /// one to the other. Only "equal results, so such a permutation exists" holds where
    /// - an atom occurs nowhere but inside compound members of sets or bags, in maps keyed by
    ///   atoms, or in a [`Perm`] (to do better there is to decide graph isomorphism), or
    /// - infinitely many atoms occur; those stay as they are.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let [a, b, c, global] = ["a", "b", "c", "global"].map(Atom::named);
    /// let canonical = |atoms: [Atom; 4]| atoms.canonical(|atom| atom == global).0;
    /// assert_eq!(canonical([a, global, b, a]), canonical([c, global, a, c]));
    /// assert_ne!(canonical([a, global, b, a]), canonical([a, c, b, a]));
    /// ```
    ///
    /// # Panics
    /// If `keep` accepts a million of the atoms `_0`, `_1`, …, so that none seems left to rename to.
    /// It does if it keeps all named atoms: list the ones that you mean.
    #[must_use]
    #[track_caller]
    fn canonical(&self, keep: impl FnMut(AnyAtom) -> bool) -> (Self, Perm) {
        let perm = canonical::renaming(self, keep);
        (self.permute(&perm), perm)
    }
}

/// Gives `t.swap(a, b)`. `#[derive(PermType)]` implements it.
///
/// It stands apart from [`PermType`] so that it does not hide the `swap` of slices. On std's
/// sequences, write `v.permute(&Perm::swap(a, b))`.
pub trait Swap: PermType {
    /// Exchanges two atoms everywhere (the paper's (a b) • t).
    ///
    /// # Panics
    /// If `a` and `b` are [`AnyAtom`]s of different sorts.
    #[must_use]
    #[track_caller]
    fn swap<A: Into<AnyAtom>>(&self, a: A, b: A) -> Self {
        self.permute(&Perm::swap(a, b))
    }
}

/// Marks a type whose values hold no names, such as a label. Derive it, which checks each field.
///
/// Opening can merge two names, so a set or a map is [`LocallyNameless`](crate::LocallyNameless)
/// only if its keys are `NameFree`.
///
/// ```
/// use ln_runtime::prelude::*;
/// use std::collections::BTreeMap;
///
/// #[derive(PartialEq, Eq, PartialOrd, Ord, PermType, NameFree)]
/// struct Label(String);
///
/// let x = Atom::named("x");
/// let record = BTreeMap::from([(Label("first".into()), Name::Free(x))]);
/// assert!(x.is_fresh_for(&record.close(x)));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` may hold names, but stands where none can be opened or closed",
    label = "needs `NameFree`",
    note = "if it is a label type of your own, add `#[derive(NameFree)]`; wrap a foreign one in `Opaque`",
    note = "opening could merge two keys of a set or map, so use a `Vec` of pairs for keys with names",
    note = "a borrowed slice cannot be rebuilt, so use a `Vec` for terms"
)]
pub trait NameFree: PermType {
    /// Gives the derive a place to prove that each field is `NameFree`.
    #[doc(hidden)]
    fn __check_fields() {}
}
