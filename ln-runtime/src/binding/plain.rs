//! Which hints spell the names of `#[binder]` and `#[binder(count = ...)]` fields.

use crate::atoms::{AnyAtom, AnyHint, Hint, RawAtom};

/// The plain binders of one variant. They do not say which hints are theirs, so there is a rule.
///
/// A field with as many names as the variant has hints takes them all, and such fields share one
/// binder: `Fix(Hint, #[binder] T, #[binder] T)`. Otherwise the hints are dealt out in order, if they
/// come out even: `Case(Hint, #[binder] T, Hint, #[binder] T)`.
pub struct PlainBinders<'v> {
    counts: &'v [usize],
    /// One for each other field of the variant.
    siblings: &'v [Option<AnyHint>],
    hints: usize,
    names: usize,
}

impl<'v> PlainBinders<'v> {
    /// Takes the number of names of each such field.
    #[inline]
    pub fn new(counts: &'v [usize], siblings: &'v [Option<AnyHint>]) -> Self {
        let (hints, names) = (siblings.iter().flatten().count(), counts.iter().sum());
        Self { counts, siblings, hints, names }
    }

    /// The number of names of all the fields.
    #[inline]
    pub(crate) fn names(&self) -> usize {
        self.names
    }

    /// A hint for each name of the binder number `field`, or none at all.
    #[inline]
    pub(crate) fn hints(&self, field: usize) -> impl Iterator<Item = AnyHint> {
        let count = self.counts[field];
        let (first, count) = match self.hints {
            all if all == count => (0, count),
            all if all == self.names => (self.before(field), count),
            _ => (0, 0),
        };
        self.siblings.iter().flatten().copied().skip(first).take(count)
    }

    /// An atom for each of its names. All the fields draw on [`Self::names`] serials from `serial` on.
    #[inline]
    pub(crate) fn atoms(&self, field: usize, serial: u64) -> impl Iterator<Item = AnyAtom> {
        let count = self.counts[field];
        let sharer = || self.counts.iter().position(|&other| other == count).unwrap_or(field);
        let first = self.before(if count == self.hints { sharer() } else { field });
        let mut hints = self.hints(field);
        (first..first + count).map(move |place| {
            let hint = hints.next().unwrap_or_else(|| Hint::<()>::default().into());
            let raw = RawAtom::with_serial(serial + place as u64, hint.symbol());
            AnyAtom { raw, sort: hint.sort() }
        })
    }

    #[inline]
    fn before(&self, field: usize) -> usize {
        self.counts[..field].iter().sum()
    }
}
