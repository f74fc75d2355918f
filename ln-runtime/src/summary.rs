//! What a node caches about the names under it, and what an operation looks for.

use crate::atom::AnyAtom;
use crate::name::AnyName;

/// An over-approximation of the names in a subtree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Summary {
    /// Every loose index is below this. Exact, except that `UNKNOWN` bounds nothing.
    loose: u32,
    /// One bit for each free atom, shared by many atoms.
    mask: u32,
    /// The birth of the newest free atom, above a byte that counts nodes and names as in a tree.
    newest_and_size: u64,
}

const UNKNOWN: u32 = u32::MAX;
const MAX_BIRTH: u64 = u64::MAX >> 8;
const MAX_SIZE: u64 = 0xff;
/// A subtree below this size is shallow, and cheaper to walk again than to remember.
const LARGE: u64 = 32;

impl Summary {
    #[inline]
    pub(crate) fn is_large(self) -> bool {
        self.newest_and_size & MAX_SIZE >= LARGE
    }

    #[inline]
    pub(crate) fn has_atoms(self) -> bool {
        self.mask != 0
    }

    /// Whether all loose indices are below `level`, if the summary can tell.
    #[inline]
    pub(crate) fn closed_at(self, level: u64) -> Option<bool> {
        (self.loose != UNKNOWN).then_some(u64::from(self.loose) <= level)
    }
}

/// A summary in the making.
#[derive(Default)]
pub(crate) struct Tally {
    loose: u32,
    mask: u32,
    newest: u64,
    size: u64,
}

impl Tally {
    #[inline]
    pub(crate) fn add_name(&mut self, name: AnyName, depth: u32) {
        self.size += 1;
        match name {
            AnyName::Free(atom) => {
                self.mask |= atom.raw.mask();
                self.newest = self.newest.max(atom.raw.birth().min(MAX_BIRTH));
            }
            AnyName::Bound(index, _) => self.add_loose(index.saturating_add(1), depth),
        }
    }

    pub(crate) fn add_all_atoms(&mut self) {
        (self.mask, self.newest) = (u32::MAX, MAX_BIRTH);
    }

    #[inline]
    pub(crate) fn add_subtree(&mut self, subtree: Summary, depth: u32) {
        self.add_loose(subtree.loose, depth);
        self.mask |= subtree.mask;
        self.newest = self.newest.max(subtree.newest_and_size >> 8);
        self.size += subtree.newest_and_size & MAX_SIZE;
    }

    #[inline]
    fn add_loose(&mut self, loose: u32, depth: u32) {
        self.loose =
            self.loose.max(if loose == UNKNOWN { UNKNOWN } else { loose.saturating_sub(depth) });
    }

    /// The summary of a node that holds what was added.
    #[inline]
    pub(crate) fn finish(&self) -> Summary {
        let newest_and_size = self.newest << 8 | (self.size + 1).min(MAX_SIZE);
        Summary { loose: self.loose, mask: self.mask, newest_and_size }
    }
}

/// The names that an operation may act on.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Reach {
    /// Loose indices from this one up.
    Indices(u32),
    /// Atoms with a bit in `mask`, none born before `oldest`.
    Atoms { mask: u32, oldest: u64 },
}

impl Reach {
    #[inline]
    pub(crate) fn atoms(atoms: impl IntoIterator<Item = AnyAtom>) -> Self {
        let (mut mask, mut oldest) = (0, MAX_BIRTH);
        for atom in atoms {
            mask |= atom.raw.mask();
            oldest = oldest.min(atom.raw.birth());
        }
        Self::Atoms { mask, oldest }
    }

    /// Whether a subtree under `depth` binders surely holds none of the names.
    #[inline]
    pub(crate) fn misses(self, subtree: Summary, depth: u32) -> bool {
        match self {
            Self::Indices(first) => {
                subtree.closed_at(u64::from(first) + u64::from(depth)) == Some(true)
            }
            Self::Atoms { mask, oldest } => {
                subtree.mask & mask == 0 || subtree.newest_and_size >> 8 < oldest
            }
        }
    }
}
