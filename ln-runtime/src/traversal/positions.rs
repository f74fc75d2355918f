//! Finding an atom in a list of binders.

use std::ops::Range;

use crate::atoms::{AnyAtom, RawAtom, Sort};
use crate::traversal::{Reach, WantedAtoms};

/// A list of atoms that can be searched in logarithmic time.
#[derive(Debug)]
pub(crate) struct Positions<'a> {
    list: &'a [AnyAtom],
    /// Empty while the list is short enough to scan.
    sorted: Vec<(AnyAtom, usize)>,
    reach: Reach,
}

const SHORT: usize = 32;

impl<'a> Positions<'a> {
    pub(crate) fn new(list: &'a [AnyAtom]) -> Self {
        let mut sorted = Vec::new();
        if list.len() > SHORT {
            sorted.extend(list.iter().copied().zip(0..));
            sorted.sort_unstable();
        }
        Self { list, sorted, reach: Reach::atoms(list.iter().copied()) }
    }

    #[inline]
    pub(crate) fn list(&self) -> &'a [AnyAtom] {
        self.list
    }

    #[inline]
    pub(crate) fn reach(&self) -> Reach {
        self.reach
    }

    /// The last position of an atom. It takes the atom in parts, so that they stay in registers.
    #[inline(never)]
    pub(crate) fn last(&self, raw: RawAtom, sort: Sort) -> Option<usize> {
        self.last_in(&(0..self.list.len()), AnyAtom { raw, sort })
    }

    /// The last position of `atom` within `window`: a later binder shadows an earlier one.
    #[inline]
    pub(crate) fn last_in(&self, window: &Range<usize>, atom: AnyAtom) -> Option<usize> {
        if self.sorted.is_empty() {
            let within = self.list[window.clone()].iter().rposition(|&it| it == atom);
            return within.map(|position| window.start + position);
        }
        let after = self.sorted.partition_point(|&entry| entry < (atom, window.end));
        let &(found, position) = self.sorted[..after].last()?;
        (found == atom && position >= window.start).then_some(position)
    }
}

impl WantedAtoms for Positions<'_> {
    fn seeks(&self, atom: AnyAtom) -> bool {
        self.last(atom.raw, atom.sort).is_some()
    }

    fn count(&self) -> usize {
        self.list.len()
    }

    fn list(&self) -> Vec<AnyAtom> {
        self.list.to_vec()
    }
}
