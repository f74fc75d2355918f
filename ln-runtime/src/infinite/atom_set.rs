//! Sets of atoms that may be infinite.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::atoms::{AnyAtom, Atom, Perm, RawAtom, Sort};
use crate::operations::{PermType, Swap};
use crate::traversal::{InfiniteAtoms, Mapper, Visitor, map_atom, unordered};

/// A set of atoms of sort `S` that may be infinite (§3.2 of the paper).
///
/// It is empty, everything, [`even`](AtomSet::even) or [`odd`](AtomSet::odd), but for finitely many
/// atoms. Such sets are closed under union, intersection, complement and permutation, and their
/// equality and support are exact. The support of a finite set is its members, that of a cofinite
/// set is the atoms it lacks, and that of any other is all atoms.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let (even, odd) = (AtomSet::even(), AtomSet::odd());
/// assert!(!odd.contains(Atom::nth(0)) && odd.support().contains(Atom::nth(0)));
/// assert!(odd.union(&even).support().is_empty());
/// ```
pub struct AtomSet<S = ()> {
    members: Members,
    sort: PhantomData<fn() -> S>,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Members {
    even: bool,
    odd: bool,
    /// The atoms for which `even` or `odd` gives the wrong answer.
    exceptions: BTreeSet<RawAtom>,
}

impl Members {
    fn as_a_rule(&self, atom: RawAtom) -> bool {
        if atom.is_even() { self.even } else { self.odd }
    }

    fn contains(&self, atom: RawAtom) -> bool {
        self.as_a_rule(atom) != self.exceptions.contains(&atom)
    }

    fn set(&mut self, atom: RawAtom, member: bool) {
        if member == self.as_a_rule(atom) {
            self.exceptions.remove(&atom);
        } else {
            self.exceptions.insert(atom);
        }
    }
}

impl AtomSet {
    /// The set with no atoms.
    #[must_use]
    pub fn empty() -> Self {
        Self::default()
    }

    /// The set of all atoms. For another sort, take the complement of the default set.
    #[must_use]
    pub fn all() -> Self {
        Self::empty().complement()
    }

    /// The paper's Even: `Atom::nth(0)`, `Atom::nth(2)`, …
    #[must_use]
    pub fn even() -> Self {
        Self::even_of()
    }

    /// The paper's Odd: the complement of [`even`](Self::even), so it holds all named and fresh
    /// atoms too.
    #[must_use]
    pub fn odd() -> Self {
        Self::even().complement()
    }

    /// [`even`](Self::even), for the sort `S`.
    #[must_use]
    pub fn even_of<S>() -> AtomSet<S> {
        AtomSet::with(Members { even: true, ..Members::default() })
    }
}

impl<S> AtomSet<S> {
    fn with(members: Members) -> Self {
        Self { members, sort: PhantomData }
    }

    /// Whether `atom` is a member.
    #[must_use]
    pub fn contains(&self, atom: Atom<S>) -> bool {
        self.members.contains(atom.raw)
    }

    /// Whether the set has finitely many members.
    #[must_use]
    pub fn is_finite(&self) -> bool {
        !self.members.even && !self.members.odd
    }

    /// The members in arbitrary order, or `None` if they are infinitely many.
    #[must_use]
    pub fn atoms(&self) -> Option<Vec<Atom<S>>> {
        self.is_finite().then(|| self.exceptions().collect())
    }

    /// The atoms that are in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours || theirs)
    }

    /// The atoms that are in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.combine(other, |ours, theirs| ours && theirs)
    }

    /// The atoms that are not in this set.
    #[must_use]
    pub fn complement(&self) -> Self {
        self.combine(self, |member, _| !member)
    }

    fn combine(&self, other: &Self, rule: fn(bool, bool) -> bool) -> Self {
        let (a, b) = (&self.members, &other.members);
        let mut members = Members {
            even: rule(a.even, b.even),
            odd: rule(a.odd, b.odd),
            exceptions: BTreeSet::new(),
        };
        for &atom in a.exceptions.union(&b.exceptions) {
            members.set(atom, rule(a.contains(atom), b.contains(atom)));
        }
        Self::with(members)
    }

    fn exceptions(&self) -> impl Iterator<Item = Atom<S>> {
        self.members.exceptions.iter().map(|&raw| Atom::from_raw(raw))
    }

    fn has_finite_support(&self) -> bool {
        self.members.even == self.members.odd
    }
}

impl<S: 'static> PermType for AtomSet<S> {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        if self.has_finite_support() {
            unordered(visitor, |visitor| {
                self.exceptions().for_each(|atom| atom.visit_names(visitor, depth))
            });
        } else {
            let exceptions = self.exceptions().map(AnyAtom::from);
            let atoms = InfiniteAtoms::parity(Sort::of::<S>(), self.members.even, exceptions);
            visitor.infinite(&atoms, depth);
        }
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        let mut moved = |atom: AnyAtom| (atom, map_atom(mapper, atom, depth));
        let mut members = self.members.clone();
        if self.has_finite_support() {
            members.exceptions = self.exceptions().map(|atom| moved(atom.into()).1.raw).collect();
            assert!(
                members.exceptions.len() == self.members.exceptions.len(),
                "a mapper merged two atoms of a set"
            );
            return Self::with(members);
        }
        let changed =
            mapper.changed_atoms().into_iter().filter(|atom| atom.sort == Sort::of::<S>());
        let moves: BTreeSet<_> =
            changed.map(|atom| (atom, map_atom(mapper, atom, depth))).collect();
        let moves: Vec<_> = moves.into_iter().filter(|(from, to)| from != to).collect();
        let perm =
            Perm::extending(moves.iter().copied()).filter(|perm| perm.moves().len() == moves.len());
        for (from, to) in
            perm.expect("only a permutation can be applied to an infinite set of atoms").moves()
        {
            members.set(to.raw, self.members.contains(from.raw));
        }
        Self::with(members)
    }
}

impl<S: 'static> Swap for AtomSet<S> {}

impl<S> FromIterator<Atom<S>> for AtomSet<S> {
    fn from_iter<I: IntoIterator<Item = Atom<S>>>(atoms: I) -> Self {
        Self::with(Members {
            exceptions: atoms.into_iter().map(|atom| atom.raw).collect(),
            ..Members::default()
        })
    }
}

impl<S> Default for AtomSet<S> {
    fn default() -> Self {
        Self::with(Members::default())
    }
}

impl<S> Clone for AtomSet<S> {
    fn clone(&self) -> Self {
        Self::with(self.members.clone())
    }
}

impl<S> PartialEq for AtomSet<S> {
    fn eq(&self, other: &Self) -> bool {
        self.members == other.members
    }
}

impl<S> Eq for AtomSet<S> {}

impl<S> PartialOrd for AtomSet<S> {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// An arbitrary total order, not inclusion.
impl<S> Ord for AtomSet<S> {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.members.cmp(&other.members)
    }
}

impl<S> Hash for AtomSet<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.members.hash(state);
    }
}

impl<S> fmt::Debug for AtomSet<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match (self.members.even, self.members.odd) {
            (false, false) => "AtomSet(none",
            (true, false) => "AtomSet(even",
            (false, true) => "AtomSet(odd",
            (true, true) => "AtomSet(all",
        })?;
        let sign = |atom| if self.contains(atom) { '+' } else { '-' };
        // Listed by their text, since the order of atoms is arbitrary.
        let exceptions: BTreeSet<_> =
            self.exceptions().map(|atom| format!(" {} {atom:?}", sign(atom))).collect();
        write!(f, "{})", exceptions.into_iter().collect::<String>())
    }
}
