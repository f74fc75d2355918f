//! What a context keeps: a stack of atoms that can be searched by index and by atom.

use foldhash::HashMap;

use super::looks::{Looks, Watch};
use super::spellings::Spellings;
use crate::atoms::{AnyAtom, Sort};
use crate::traversal::{Fault, MAX_DEPTH, Reach, TOO_DEEP};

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

/// Neighbouring binders whose fresh atoms were made one right after the other.
#[derive(Clone, Copy)]
struct Run {
    /// The birth and level of the outermost.
    birth: u64,
    level: u32,
    len: u32,
}

impl Run {
    /// The birth and level that would prolong it.
    #[inline]
    fn next(self) -> (u64, u32) {
        (self.birth + u64::from(self.len), self.level + self.len)
    }
}

/// A *level* counts binders from the outside, and an index from the inside.
#[derive(Clone, Default)]
pub(crate) struct BinderStack {
    entries: Vec<Entry>,
    /// The fresh atoms that are newer than all before them. A pass has no others, and so hashes
    /// nothing.
    rising: Vec<Run>,
    /// The innermost level of each other atom. It lies inside any level that `rising` has for it.
    others: HashMap<AnyAtom, Other>,
    /// The level of each entry that went to `others`, and what it shadows there.
    shadowed: Vec<(u32, Option<Other>)>,
    spellings: Spellings,
    pub(crate) watch: Watch,
}

#[derive(Clone, Copy)]
struct Other {
    level: u32,
    /// How many binders hold the atom.
    copies: u32,
}

impl BinderStack {
    /// This and the next are for the library, and do not count as [looks](Watch).
    #[inline]
    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: Entry) {
        let (birth, level) = (entry.atom.raw.birth(), self.entries.len() as u32);
        if self.entries.len() == self.entries.capacity() {
            self.grow();
        }
        self.entries.push(entry);
        match self.rising.last_mut() {
            Some(run) if run.next() == (birth, level) => run.len += 1,
            _ => self.start_run(birth, level),
        }
    }

    #[cold]
    fn grow(&mut self) {
        let (len, most) = (self.entries.len(), MAX_DEPTH as usize);
        assert!(len < most, "{TOO_DEEP}");
        // Most contexts then allocate once.
        self.entries.reserve_exact(len.max(32).min(most - len));
    }

    fn start_run(&mut self, birth: u64, level: u32) {
        if birth >= self.rising.last().map_or(1, |run| run.next().0) {
            self.rising.push(Run { birth, level, len: 1 });
        } else {
            let atom = self.entries[level as usize].atom;
            let outer = self.others.insert(atom, Other { level, copies: self.copies(atom) + 1 });
            self.shadowed.push((level, outer));
        }
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<AnyAtom> {
        let len = self.entries.len();
        let Entry { atom, .. } = self.entries.pop()?;
        match self.rising.last_mut().filter(|run| run.next().1 as usize == len) {
            Some(Run { len: 1, .. }) => _ = self.rising.pop(),
            Some(run) => run.len -= 1,
            None => self.unshadow(atom),
        }
        self.spellings.leave(len - 1);
        Some(atom)
    }

    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        while self.len() > len {
            self.pop();
        }
    }

    fn unshadow(&mut self, atom: AnyAtom) {
        match self.shadowed.pop().and_then(|(_, outer)| outer) {
            Some(outer) => self.others.insert(atom, outer),
            None => self.others.remove(&atom),
        };
    }

    /// The atom for a loose index that occurs at `sort`.
    #[inline]
    pub(crate) fn atom_at(&self, index: u32, sort: Sort) -> Result<AnyAtom, Fault> {
        let Some(level) = self.len().checked_sub(index as usize).and_then(|it| it.checked_sub(1))
        else {
            return Err(Fault::index_past(index, "a context", self.len()));
        };
        self.watch.add(Looks::at(level));
        let entry = self.entries[level];
        if !entry.fits(sort) {
            return Err(Fault::atom_of_other_sort(sort, entry.atom));
        }
        // The atom would come back as the inner binder's index.
        if self.other(entry.atom).is_some_and(|inner| inner.level as usize != level) {
            return Err(Fault::held_twice(entry.atom));
        }
        Ok(AnyAtom { sort, ..entry.atom })
    }

    /// The index of the innermost binder of `atom`, unless that lies outside `level`.
    #[inline]
    pub(crate) fn index_of(&self, atom: AnyAtom, level: usize) -> Option<u32> {
        let other = self.other(atom).map(|other| other.level);
        let found = other.or_else(|| self.rising_level(atom.raw.birth()))? as usize;
        (found >= level && self.entries[found].fits(atom.sort)).then(|| {
            self.watch.add(Looks::at(found));
            (self.len() - 1 - found) as u32
        })
    }

    /// The atom of the innermost binder with this spelling and sort.
    pub(crate) fn spelled(&self, spelling: &str, sort: Sort) -> Option<AnyAtom> {
        let level = self.spellings.find(&self.entries, spelling, sort);
        self.watch.add(Looks {
            start: level.unwrap_or(0) as u32,
            counted: level.is_none(),
            ..Looks::ALL
        });
        Some(self.entries[level?].atom)
    }

    /// How many binders hold `atom`.
    pub(crate) fn copies(&self, atom: AnyAtom) -> u32 {
        let rising = || self.rising_level(atom.raw.birth()).map(|at| self.entries[at as usize]);
        let once = || rising().is_some_and(|entry| entry.fits(atom.sort)).into();
        self.other(atom).map_or_else(once, |other| other.copies)
    }

    /// False if it is sure that no two binders hold one atom.
    #[inline]
    pub(crate) fn may_repeat(&self) -> bool {
        !self.others.is_empty()
    }

    #[inline]
    fn other(&self, atom: AnyAtom) -> Option<Other> {
        #[inline(never)]
        fn get(others: &HashMap<AnyAtom, Other>, atom: AnyAtom) -> Option<Other> {
            others.get(&atom).copied()
        }
        if self.may_repeat() { get(&self.others, atom) } else { None }
    }

    #[inline]
    fn rising_level(&self, birth: u64) -> Option<u32> {
        let last = self.rising.last()?;
        let run = if last.birth <= birth { last } else { self.outer_run(birth)? };
        (birth < run.next().0).then(|| run.level + (birth - run.birth) as u32)
    }

    /// The last run that starts no later than `birth`. It searches from the inside in doubling
    /// steps, since most variables are near their binder.
    fn outer_run(&self, birth: u64) -> Option<&Run> {
        if birth < self.rising.first()?.birth {
            return None;
        }
        let (mut start, mut end, mut step) = (self.rising.len() - 1, self.rising.len(), 1);
        while self.rising[start].birth > birth {
            (start, end, step) = (start.saturating_sub(step), start, step * 2);
        }
        let window = &self.rising[start..end];
        Some(&window[window.partition_point(|run| run.birth <= birth) - 1])
    }

    /// Covers the atoms from `level` inwards, in a time that does not grow with their number.
    pub(crate) fn reach(&self, level: usize) -> Reach {
        const FEW: usize = 8;
        let inner = &self.entries[level..];
        if inner.len() <= FEW {
            return Reach::atoms(inner.iter().map(|entry| entry.atom));
        }
        let all_rise = self.shadowed.last().is_none_or(|&(last, _)| (last as usize) < level);
        Reach::born_since(if all_rise { inner[0].atom.raw.birth() } else { 0 })
    }
}
