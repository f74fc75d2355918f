//! The list of a node's loose indices.

use foldhash::HashSet;

use crate::atoms::Sort;

/// An index, and the number of binders between it and the top of the node.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) index: u32,
    pub(super) sort: Sort,
    pub(super) depth: u32,
}

impl Use {
    /// What the index would be at the top, unless it is bound inside.
    fn loose(self) -> Option<u32> {
        self.index.checked_sub(self.depth)
    }
}

/// The first use of each loose index at each sort, in the order of the walk.
///
/// A list that is cut short keeps the highest indices, since binders take the lowest. So a node with few
/// loose indices has a whole list, however many its children have.
#[derive(Default)]
pub(super) struct UseList {
    uses: Vec<Use>,
    /// The indices below this are left out.
    floor: u32,
}

impl UseList {
    pub(super) fn len(&self) -> usize {
        self.uses.len()
    }

    /// The uses, unless some are left out.
    pub(super) fn whole(&self) -> Option<&[Use]> {
        (self.floor == 0).then_some(&self.uses)
    }

    /// It may repeat an earlier use until the list is [finished](Self::finish).
    pub(super) fn add(&mut self, it: Use) {
        if it.loose() >= Some(self.floor) {
            if self.len() == self.uses.capacity() && self.len() >= 1024 {
                self.tidy();
                self.uses.reserve(self.len());
            }
            self.uses.push(it);
        }
    }

    /// Adds those of a node that lies under `depth` binders in this one.
    pub(super) fn add_all(&mut self, inner: &Self, depth: u32) {
        self.floor = self.floor.max(inner.floor.saturating_sub(depth));
        for &it in &inner.uses {
            self.add(Use { depth: it.depth.saturating_add(depth), ..it });
        }
    }

    fn tidy(&mut self) {
        let mut seen = HashSet::default();
        self.uses.retain(|it| it.loose() >= Some(self.floor) && seen.insert((it.loose(), it.sort)));
    }

    pub(super) fn finish(mut self) -> Self {
        self.tidy();
        self.uses.shrink_to_fit();
        self
    }

    /// At most `few` of these uses, which must be more.
    pub(super) fn cut_short(&self, few: usize) -> Self {
        let mut indices = Vec::from_iter(self.uses.iter().filter_map(|it| it.loose()));
        let left_out = *indices.select_nth_unstable_by(few, |a, b| b.cmp(a)).1;
        let kept = self.uses.iter().filter(|it| it.loose() > Some(left_out));
        Self { uses: kept.copied().collect(), floor: left_out.saturating_add(1) }
    }
}
