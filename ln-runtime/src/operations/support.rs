//! Support, freshness and occurrence.

use std::fmt;

use foldhash::HashSet;

use crate::atoms::{AnyAtom, AnyName, Atom, Sort};
use crate::operations::PermType;
use crate::traversal::{
    Apart, FreeAtoms, InfiniteAtoms, Meter, Reach, Route, Seeker, Seen, Subtree, Summary, Visitor,
    dropped_apart,
};

/// The atoms that a value depends on (the paper's supp).
///
/// For each sort it is a finite set or all atoms (Lemma 7). Where it is finite it is the free
/// atoms. `==` compares supports as sets.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let (x, y) = (Atom::named("x"), Atom::named("y"));
/// let support = (Name::Free(x), Name::<()>::Bound(0)).support();
/// assert!(support.is_finite() && support.contains(x) && !support.contains(y));
/// assert!(AtomSet::even().support().contains(y));
/// ```
#[derive(Clone, Default)]
pub struct Support {
    listed: Vec<AnyAtom>,
    /// The members of `listed`, once it is too long to search.
    index: Option<HashSet<AnyAtom>>,
    infinite: Vec<Sort>,
}

const SHORT: usize = 32;

impl Support {
    pub(crate) fn of<T: PermType>(value: &T) -> Self {
        let mut occurrences = Apart::<Occurrences>::default();
        value.visit_names(&mut *occurrences, 0);
        occurrences.take_support()
    }

    /// Whether `atom` is in the support.
    #[must_use]
    pub fn contains(&self, atom: impl Into<AnyAtom>) -> bool {
        let atom = atom.into();
        self.has_all(atom.sort) || self.lists(atom)
    }

    /// Whether the support is a finite set, in every sort.
    #[must_use]
    pub fn is_finite(&self) -> bool {
        self.infinite.is_empty()
    }

    /// Whether the support has no atoms.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.is_finite() && self.listed.is_empty()
    }

    /// The atoms of all sorts in order of first occurrence, or `None` if they are infinitely many.
    #[must_use]
    pub fn atoms(&self) -> Option<&[AnyAtom]> {
        self.is_finite().then_some(&self.listed)
    }

    /// The atoms that are in either support.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        let mut union = self.clone();
        other.listed.iter().for_each(|&atom| union.insert(atom));
        other.infinite.iter().for_each(|&sort| union.insert_all(sort));
        union
    }

    /// Whether every atom of this support is in `other`.
    #[must_use]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.infinite.iter().all(|&sort| other.has_all(sort))
            && self.listed.iter().all(|&atom| other.contains(atom))
    }

    pub(crate) fn has_all(&self, sort: Sort) -> bool {
        self.infinite.contains(&sort)
    }

    pub(crate) fn endless_sorts(&self) -> &[Sort] {
        &self.infinite
    }

    /// The atoms that were met one by one.
    pub(crate) fn listed(&self) -> &[AnyAtom] {
        &self.listed
    }

    #[inline]
    pub(crate) fn lists(&self, atom: AnyAtom) -> bool {
        #[inline(never)]
        fn look_up(index: &HashSet<AnyAtom>, atom: AnyAtom) -> bool {
            index.contains(&atom)
        }
        match &self.index {
            Some(index) => look_up(index, atom),
            None => self.listed.contains(&atom),
        }
    }

    #[inline]
    pub(crate) fn insert(&mut self, atom: AnyAtom) {
        if !self.lists(atom) {
            self.listed.push(atom);
            if self.listed.len() > SHORT {
                self.index_last();
            }
        }
    }

    fn index_last(&mut self) {
        match &mut self.index {
            Some(index) => index.extend(self.listed.last()),
            None => self.index = Some(self.listed.iter().copied().collect()),
        }
    }

    fn insert_all(&mut self, sort: Sort) {
        if !self.has_all(sort) {
            self.infinite.push(sort);
        }
    }
}

impl PartialEq for Support {
    fn eq(&self, other: &Self) -> bool {
        self.is_subset(other) && other.is_subset(self)
    }
}

impl Eq for Support {}

impl<A: Into<AnyAtom>> FromIterator<A> for Support {
    fn from_iter<I: IntoIterator<Item = A>>(atoms: I) -> Self {
        let mut support = Self::default();
        atoms.into_iter().for_each(|atom| support.insert(atom.into()));
        support
    }
}

impl fmt::Debug for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut set = f.debug_set();
        set.entries(self.listed.iter().filter(|atom| !self.has_all(atom.sort)));
        for sort in &self.infinite {
            set.entry(&format_args!("all atoms of sort {sort}"));
        }
        set.finish()
    }
}

/// The atoms that are written in a value.
#[derive(Default)]
pub(crate) struct Occurrences {
    /// Always finite.
    pub(crate) finite: Support,
    pub(crate) infinite: Vec<InfiniteAtoms>,
    /// How many atoms were listed when each of the unordered collections around began.
    unordered_from: Vec<usize>,
    seen: Seen,
}

dropped_apart!(Occurrences);

impl Occurrences {
    pub(crate) fn of<T: PermType>(value: &T) -> Self {
        let mut occurrences = Self::default();
        value.visit_names(&mut occurrences, 0);
        occurrences
    }

    /// The same, in the room of a support that is no longer needed.
    #[inline]
    pub(crate) fn into<T: PermType>(Support { mut listed, .. }: Support, value: &T) -> Self {
        listed.clear();
        let mut occurrences = Self::default();
        occurrences.finite.listed = listed;
        value.visit_names(&mut occurrences, 0);
        occurrences
    }

    pub(crate) fn among_infinite(&self, atom: AnyAtom) -> bool {
        self.infinite.iter().any(|atoms| atoms.contains(atom))
    }

    fn take_support(&mut self) -> Support {
        let mut support = std::mem::take(&mut self.finite);
        self.infinite.iter().for_each(|atoms| support.insert_all(atoms.sort()));
        support
    }
}

impl Visitor for Occurrences {
    const __LISTS_ATOMS: bool = true;

    /// Where the entries have no order, the atoms go by their own, so that equal values agree.
    fn __unordered(&mut self, entering: bool) {
        if entering {
            self.unordered_from.push(self.finite.listed.len());
        } else if let Some(from) = self.unordered_from.pop()
            && self.unordered_from.is_empty()
        {
            self.finite.listed[from..].sort_unstable();
        }
    }

    #[inline]
    fn name(&mut self, name: AnyName, _: u32) {
        if let AnyName::Free(atom) = name {
            self.finite.insert(atom);
        }
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        atoms.add_to(&mut self.infinite);
    }

    #[inline]
    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        if node.has_atoms() { Route::Once(&mut self.seen, 0) } else { Route::Skip }
    }
}

/// Looks for one atom.
struct OneAtom {
    atom: AnyAtom,
    reach: Reach,
    /// Whether infinitely many atoms of its sort count as holding it, as they do for support.
    in_support: bool,
    found: bool,
    meter: Meter,
}

impl Visitor for OneAtom {
    #[inline]
    fn name(&mut self, name: AnyName, _: u32) {
        self.meter.step();
        self.found |= name == AnyName::Free(self.atom);
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        self.found = self.found
            || if self.in_support {
                atoms.sort() == self.atom.sort
            } else {
                atoms.contains(self.atom)
            };
    }

    #[inline]
    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        self.meter.step();
        if self.found || self.reach.misses(node, 0) { Route::Skip } else { Route::by_size(node) }
    }

    #[inline]
    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        self.search(node, depth);
    }
}

impl Seeker for OneAtom {
    #[inline]
    fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    fn is_content_with(&mut self, atoms: &FreeAtoms) -> bool {
        self.found |= atoms.lists(self.atom);
        atoms.infinite().for_each(|atoms| self.infinite(atoms, 0));
        true
    }
}

impl AnyAtom {
    /// See [`Atom::is_fresh_for`].
    #[must_use]
    pub fn is_fresh_for<T: PermType>(self, value: &T) -> bool {
        !self.search(value, true)
    }

    /// See [`Atom::occurs_in`].
    #[must_use]
    pub fn occurs_in<T: PermType>(self, value: &T) -> bool {
        self.search(value, false)
    }

    fn search<T: PermType>(self, value: &T, in_support: bool) -> bool {
        let reach = Reach::atoms([self]);
        let mut search =
            OneAtom { atom: self, reach, in_support, found: false, meter: Meter::default() };
        value.visit_names(&mut search, 0);
        search.found
    }
}

impl<S: 'static> Atom<S> {
    /// Whether this atom is outside the support of `value` (the paper's a # t).
    #[must_use]
    pub fn is_fresh_for<T: PermType>(self, value: &T) -> bool {
        AnyAtom::from(self).is_fresh_for(value)
    }

    /// Whether this atom is written in `value`.
    ///
    /// It is the opposite of [`is_fresh_for`](Self::is_fresh_for) except where the support is
    /// infinite: there no atom is fresh, though some may not occur.
    #[must_use]
    pub fn occurs_in<T: PermType>(self, value: &T) -> bool {
        AnyAtom::from(self).occurs_in(value)
    }
}
