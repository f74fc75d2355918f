//! What a context keeps: a stack of atoms that can be searched by index and by atom.

use foldhash::HashMap;

use crate::atoms::{AnyAtom, Sort};
use crate::traversal::{Fault, MAX_DEPTH, Reach};

/// One binder.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) atom: AnyAtom,
    /// A plain `#[binder]` does not say its sort, so its fresh atom takes the sort of each use.
    pub(crate) any_sort: bool,
}

impl Entry {
    #[inline]
    pub(crate) fn of(atom: AnyAtom) -> Self {
        Self { atom, any_sort: false }
    }

    #[inline]
    fn fits(self, sort: Sort) -> bool {
        self.any_sort || self.atom.sort == sort
    }
}

/// A *level* counts binders from the outside, and an index from the inside.
#[derive(Clone, Default)]
pub(crate) struct BinderStack {
    entries: Vec<Entry>,
    /// The birth and level of each fresh atom that is newer than all before it. A pass has no
    /// others, and so hashes nothing.
    rising: Vec<(u64, u32)>,
    /// The innermost level of each other atom. It lies inside any level that `rising` has for it.
    others: HashMap<AnyAtom, u32>,
    /// For each entry that went to `others`, the level there that it shadows.
    shadowed: Vec<Option<u32>>,
}

impl BinderStack {
    #[inline]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Entry) {
        let (birth, level) = (entry.atom.raw.birth(), self.entries.len() as u32);
        assert!(level < MAX_DEPTH, "a name lies under 2^31 binders or more");
        self.entries.push(entry);
        if birth > self.rising.last().map_or(0, |&(newest, _)| newest) {
            self.rising.push((birth, level));
        } else {
            self.shadowed.push(self.others.insert(entry.atom, level));
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<AnyAtom> {
        let Entry { atom, .. } = self.entries.pop()?;
        let level = self.entries.len() as u32;
        if self.rising.pop_if(|&mut (_, last)| last == level).is_none() {
            match self.shadowed.pop().flatten() {
                Some(outer) => self.others.insert(atom, outer),
                None => self.others.remove(&atom),
            };
        }
        Some(atom)
    }

    /// The atom for a loose index that occurs at `sort`.
    #[inline]
    pub(crate) fn atom_at(&self, index: u32, sort: Sort) -> Result<AnyAtom, Fault> {
        match self.entries.iter().nth_back(index as usize) {
            Some(entry) if entry.fits(sort) => Ok(AnyAtom { sort, ..entry.atom }),
            Some(entry) => Err(Fault::atom_of_other_sort(sort, entry.atom)),
            None => Err(Fault::index_past(index, "a context", self.entries.len())),
        }
    }

    /// The index of the innermost binder of `atom`, unless that lies outside `level`.
    #[inline]
    pub(crate) fn index_of(&self, atom: AnyAtom, level: usize) -> Option<u32> {
        let other = if self.others.is_empty() { None } else { self.others.get(&atom).copied() };
        let found = other.or_else(|| self.rising_level(atom.raw.birth()))? as usize;
        let fits = found >= level && self.entries[found].fits(atom.sort);
        fits.then(|| (self.entries.len() - 1 - found) as u32)
    }

    /// Searches from the inside in doubling steps, since most variables are near their binder.
    #[inline]
    fn rising_level(&self, birth: u64) -> Option<u32> {
        if birth < self.rising.first()?.0 {
            return None;
        }
        let (mut start, mut end, mut step) = (self.rising.len() - 1, self.rising.len(), 1);
        while self.rising[start].0 > birth {
            (start, end, step) = (start.saturating_sub(step), start, step * 2);
        }
        let window = &self.rising[start..end];
        window.binary_search_by_key(&birth, |&(birth, _)| birth).ok().map(|at| window[at].1)
    }

    /// Covers the atoms from `level` inwards, in a time that does not grow with their number.
    pub(crate) fn reach(&self, level: usize) -> Reach {
        const FEW: usize = 8;
        let inner = &self.entries[level..];
        if inner.len() <= FEW && inner.iter().all(|entry| !entry.any_sort) {
            return Reach::atoms(inner.iter().map(|entry| entry.atom));
        }
        let first = self.rising.len().checked_sub(inner.len()).map(|at| self.rising[at]);
        let all_rise = first.filter(|&(_, first)| first as usize == level);
        Reach::born_since(all_rise.map_or(0, |(birth, _)| birth))
    }
}
