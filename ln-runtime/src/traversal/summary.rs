//! What a node caches about the names under it, and what an operation looks for.

use crate::atoms::{AnyAtom, AnyName};
use crate::traversal::{InfiniteAtoms, MAX_DEPTH, Route, Visitor};

/// An over-approximation of the names in a subtree.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Summary {
    /// Every loose index is below this. Exact, except that `UNKNOWN` bounds nothing.
    loose: u32,
    /// The `HEIGHT` bits, the `SORTS` of the free atoms, and a bit for each atom, which many share.
    mask: u32,
    /// The birth of the newest free atom.
    newest: u64,
}

const UNKNOWN: u32 = u32::MAX;
/// The height of the subtree in unary, so that the `|` of the masks takes its maximum as well. A
/// subtree that does not fill these bits is *small*: it costs little to walk again.
const HEIGHT: u32 = 0b1111;
/// A node with more names, hints and children than this is large at any height.
const WIDE: u64 = 3;
/// A node with more entries in its containers than this is *bulky*, and so large, even if it has no names.
const MANY_ENTRIES: usize = 64;

// The top bit of the height is enough to tell a large node. So such a node clears a lower one as a flag,
// which its parent sets again.
const NOT_BULKY: u32 = 0b0001;
const NOT_STORED: u32 = 0b0010;

/// One bit for each [number](Sort::number) of a sort.
const SORTS: u32 = 0xff0;

#[inline]
fn bit(atom: AnyAtom) -> u32 {
    ((SORTS | HEIGHT) + 1) << (atom.raw.spread() % SORTS.leading_zeros())
}

#[inline]
fn sort_bit(number: u32) -> u32 {
    (HEIGHT + 1) << number
}

impl Summary {
    #[inline]
    pub(crate) fn is_large(self) -> bool {
        self.mask & (HEIGHT ^ HEIGHT >> 1) != 0
    }

    #[inline]
    pub(crate) fn is_bulky(self) -> bool {
        self.mask & NOT_BULKY == 0
    }

    /// Whether the node is large, and was read as part of a `Graph`. That may be said of its parent too.
    pub(crate) fn is_stored(self) -> bool {
        self.is_large() && self.mask & NOT_STORED == 0
    }

    #[cfg(feature = "serde")]
    pub(crate) fn set_stored(&mut self) {
        if self.is_large() {
            self.mask &= !NOT_STORED;
        }
    }

    #[inline]
    pub(crate) fn has_atoms(self) -> bool {
        self.mask > HEIGHT
    }

    /// Whether it has an atom of the sort with this number, or of one that shares the number.
    #[inline]
    pub(crate) fn has_sort(self, number: u32) -> bool {
        self.mask & sort_bit(number) != 0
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
    parts: Summary,
    width: u64,
    entries: usize,
}

impl Visitor for Tally {
    const __STOPS_AT_NODES: bool = true;

    #[inline(always)]
    fn name(&mut self, name: AnyName, depth: u32) {
        let part = match name {
            AnyName::Free(atom) => {
                let mask = bit(atom) | sort_bit(atom.sort.number());
                Summary { loose: 0, mask, newest: atom.raw.birth() }
            }
            AnyName::Bound(index, _) => {
                Summary { loose: index.saturating_add(1), mask: 0, newest: 0 }
            }
        };
        self.add(part, depth);
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        let mask = !SORTS | sort_bit(atoms.sort().number());
        self.add(Summary { loose: 0, mask, newest: u64::MAX }, 0);
    }

    #[inline(always)]
    fn __bulk(&mut self, entries: usize) {
        self.entries += entries;
    }

    #[inline(always)]
    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        self.add(node, depth);
        Route::Skip
    }
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, part: Summary, depth: u32) {
        let loose = if depth == 0 || part.loose == UNKNOWN {
            part.loose
        } else {
            part.loose.saturating_sub(depth)
        };
        self.parts.loose = self.parts.loose.max(loose);
        self.parts.mask |= part.mask;
        self.parts.newest = self.parts.newest.max(part.newest);
        self.width += 1;
    }

    /// How many names, hints and nodes were added.
    #[inline]
    pub(crate) fn width(&self) -> u64 {
        self.width
    }

    /// The summary of a node that holds what was added.
    #[inline(always)]
    pub(crate) fn finish(&self) -> Summary {
        if self.entries > MANY_ENTRIES {
            return Summary { mask: (self.parts.mask | HEIGHT) & !NOT_BULKY, ..self.parts };
        }
        let height = if self.width > WIDE { HEIGHT } else { (self.parts.mask << 1 | 1) & HEIGHT };
        Summary { mask: self.parts.mask | height, ..self.parts }
    }
}

/// The names that an operation may act on: loose indices, or atoms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    /// No index below this.
    first: u32,
    /// No atom without a bit here,
    mask: u32,
    /// and none born before this.
    oldest: u64,
}

impl Reach {
    /// Every node, also one without names.
    pub(crate) const ALL: Self = Self { first: 0, mask: u32::MAX, oldest: 0 };

    #[inline]
    pub(crate) fn indices(first: u32) -> Self {
        // With depths limited too, `first + depth` stays below `UNKNOWN`.
        Self { first: first.min(MAX_DEPTH), mask: 0, oldest: u64::MAX }
    }

    #[inline]
    pub(crate) fn atoms(atoms: impl IntoIterator<Item = AnyAtom>) -> Self {
        let mut reach = Self { first: UNKNOWN, mask: 0, oldest: u64::MAX };
        for atom in atoms {
            reach.mask |= bit(atom);
            reach.oldest = reach.oldest.min(atom.raw.birth());
        }
        reach
    }

    /// Every atom of this birth or a later one. For 0, that is all atoms.
    #[inline]
    pub(crate) fn born_since(oldest: u64) -> Self {
        Self { first: UNKNOWN, mask: !HEIGHT, oldest }
    }

    #[inline]
    pub(crate) fn is_for_atoms(self) -> bool {
        self.first == UNKNOWN
    }

    /// Whether a name under `depth` binders is of the wrong kind, or an index too low.
    #[inline(always)]
    pub(crate) fn misses_name(self, name: AnyName, depth: u32) -> bool {
        match name {
            AnyName::Free(_) => self.mask == 0,
            AnyName::Bound(index, _) => u64::from(index) < u64::from(self.first) + u64::from(depth),
        }
    }

    /// Whether a subtree under `depth` binders surely holds none of the names.
    #[inline(always)]
    pub(crate) fn misses(self, subtree: Summary, depth: u32) -> bool {
        u64::from(subtree.loose) <= u64::from(self.first) + u64::from(depth)
            && (subtree.mask & self.mask == 0 || subtree.newest < self.oldest)
    }
}
