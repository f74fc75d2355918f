//! The atoms of a value that has too many to visit.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use crate::atoms::{AnyAtom, Sort, take_serials};

/// Infinitely many atoms of one sort, as a [`Visitor`](crate::Visitor) meets them in an
/// [unbounded family](crate::Countable::unbounded) or an infinite [`AtomSet`](crate::AtomSet).
#[derive(Clone)]
pub struct InfiniteAtoms {
    sort: Sort,
    /// Members, whatever the parts say.
    listed: BTreeSet<AnyAtom>,
    /// The rest is the union of these. It is flat, so that no operation builds a chain of closures.
    parts: BTreeMap<u64, Part>,
}

/// The key of the paper's Odd: the only part with atoms that are not numbered, so that no other is
/// asked about those. A family's key is a serial number, which is never this or `EVEN`.
const ODD: u64 = 0;
const EVEN: u64 = u64::MAX;

#[derive(Clone)]
struct Part {
    test: Arc<dyn Fn(AnyAtom) -> bool + Send + Sync>,
    except: BTreeSet<AnyAtom>,
}

impl InfiniteAtoms {
    /// The numbered atoms that pass `test`.
    pub(crate) fn numbered(
        sort: Sort,
        test: impl Fn(AnyAtom) -> bool + Send + Sync + 'static,
    ) -> Self {
        let part = Part { test: Arc::new(test), except: BTreeSet::new() };
        Self { sort, listed: BTreeSet::new(), parts: BTreeMap::from([(take_serials(1), part)]) }
    }

    /// The paper's Even or Odd, with the opposite answer for each of `exceptions`.
    pub(crate) fn parity(
        sort: Sort,
        even: bool,
        exceptions: impl Iterator<Item = AnyAtom>,
    ) -> Self {
        let test = move |atom: AnyAtom| atom.raw.is_even() == even;
        let (except, listed) = exceptions.partition(|&atom| test(atom));
        let part = Part { test: Arc::new(test), except };
        Self { sort, listed, parts: BTreeMap::from([(if even { EVEN } else { ODD }, part)]) }
    }

    pub(crate) fn without(&self, atoms: impl IntoIterator<Item = AnyAtom>) -> Self {
        let mut rest = self.clone();
        for atom in atoms {
            rest.listed.remove(&atom);
            for (_, part) in rest.parts.range_mut(..=last_key_for(atom)) {
                part.except.insert(atom);
            }
        }
        rest
    }

    /// Adds these atoms to a union, which has one entry for each sort.
    pub(crate) fn add_to(&self, union: &mut Vec<Self>) {
        let Some(all) = union.iter_mut().find(|all| all.sort == self.sort) else {
            return union.push(self.clone());
        };
        all.listed.extend(&self.listed);
        for (&key, part) in &self.parts {
            match all.parts.entry(key) {
                Entry::Vacant(place) => _ = place.insert(part.clone()),
                Entry::Occupied(same) => {
                    same.into_mut().except.retain(|atom| part.except.contains(atom));
                }
            }
        }
    }

    /// Whether they are all numbered atoms.
    pub(crate) fn is_all_numbered(&self) -> bool {
        !self.parts.contains_key(&ODD) && self.listed.iter().all(|atom| atom.raw.is_numbered())
    }

    /// The sort of the atoms.
    #[must_use]
    pub fn sort(&self) -> Sort {
        self.sort
    }

    /// Whether `atom` is one of them.
    ///
    /// # Panics
    /// If they come from a family whose witness for `atom` is false.
    #[must_use]
    pub fn contains(&self, atom: impl Into<AnyAtom>) -> bool {
        let atom = atom.into();
        let holds = |(_, part): (_, &Part)| !part.except.contains(&atom) && (part.test)(atom);
        atom.sort == self.sort
            && (self.listed.contains(&atom) || self.parts.range(..=last_key_for(atom)).any(holds))
    }
}

/// No part with a greater key can hold `atom`.
fn last_key_for(atom: AnyAtom) -> u64 {
    if atom.raw.is_numbered() { EVEN } else { ODD }
}

impl fmt::Debug for InfiniteAtoms {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("InfiniteAtoms").field("sort", &self.sort).finish_non_exhaustive()
    }
}
