//! The binders around the place that is being checked.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::HashMap;

use super::ScopeError;
use super::uses::Word;
use crate::atoms::Sort;
use crate::traversal::{AddSorts, BinderSorts, SortList, SortRun, Summary};

/// The steps that each piece in the table of numbers counts for, so that the limit on steps is one on memory too.
const ENTRY: u64 = 64;
/// The size at which the table of known binders starts afresh.
const MOST_KNOWN: usize = 1 << 16;

/// What to add to an index at this depth to name its binder in a way that is the same at any depth.
/// Inner binders come first.
fn origin(depth: u32) -> i64 {
    (1 << 32) - i64::from(depth)
}

#[derive(Default)]
pub(super) struct Enclosing {
    declared: BinderSorts,
    /// From the outermost. A hand-written instance leaves a gap, since it tells of no binders.
    stack: Vec<Binders>,
    /// The number of some [`Binders`], by that of the next outer ones, their first depth and their sorts.
    numbers: HashMap<(u64, u32, SortList), u64>,
    /// The sorts of indices so far.
    sorts: Vec<Sort>,
    /// The bits of [`Word`]s, counted from the [`origin`]. These binders are known to suit that sort.
    known: BTreeMap<(u32, u32), u64>,
    /// How many [`Binders`] there have been.
    count: u64,
    /// The work of the whole check so far.
    pub(super) steps: u64,
}

/// The names that one field lies under.
struct Binders {
    /// Tells them from all others of the walk. It is never 0.
    serial: u64,
    depths: Range<u32>,
    sorts: SortList,
    /// Where there are no hints, the sort of the first use of each.
    used_at: HashMap<u32, Sort>,
    /// The sort of all these and of the outer ones from this depth on, if they have one.
    alike: Option<(Sort, u32)>,
    /// As in [`Surrounding::Numbered`]: the serial of the first such binders, or 0 until it is asked for.
    number: u64,
}

/// A node that is right at one place is right at all that have the same `Surrounding` for it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Surrounding {
    /// All binders within the reach of its indices have this sort.
    All(Sort),
    /// The number stands for the sorts of all binders around. The other is the depth.
    Numbered(u64, u32),
}

impl Enclosing {
    pub(super) fn new(declared: BinderSorts) -> Self {
        Self { declared, ..Self::default() }
    }

    /// As [`Visitor::__binders`](crate::Visitor::__binders).
    pub(super) fn change(&mut self, depths: Range<u32>, sorts: AddSorts<'_>) {
        self.stack.truncate(self.stack.partition_point(|outer| outer.depths.start < depths.start));
        self.forget_from(depths.start);
        if depths.is_empty() {
            return;
        }
        self.steps += 1;
        let sorts = self.declared.list(sorts);
        let outer = self.stack.last().filter(|outer| outer.depths.end == depths.start);
        let alike = match (sorts.run(0..u64::MAX), outer.and_then(|outer| outer.alike)) {
            (Some((len, SortRun::All(sort))), outer) if len == depths.len() as u64 => {
                outer.filter(|outer| outer.0 == sort).or(Some((sort, depths.start)))
            }
            _ => None,
        };
        self.count += 1;
        let (serial, used_at) = (self.count, HashMap::default());
        self.stack.push(Binders { serial, depths, sorts, used_at, alike, number: 0 });
    }

    /// Forgets what is known of the binders at this depth and below.
    fn forget_from(&mut self, depth: u32) {
        let (number, bit) = ((origin(depth) / 64) as u32, origin(depth) % 64);
        while let Some(word) = self.known.first_entry().filter(|word| word.key().0 < number) {
            word.remove();
        }
        for (_, bits) in self.known.iter_mut().take_while(|(key, _)| key.0 == number) {
            *bits &= u64::MAX << bit;
        }
    }

    /// The word that holds just this index.
    pub(super) fn word(&mut self, index: u32, sort: Sort) -> Word {
        let position = self.sorts.iter().position(|&met| met == sort).unwrap_or_else(|| {
            self.sorts.push(sort);
            self.sorts.len() - 1
        });
        Word::of(index, position as u32)
    }

    /// Whether all these indices are right at this depth. It asks about each binder only once.
    pub(super) fn suits(&mut self, word: Word, depth: u32) -> bool {
        let sort = self.sorts[word.sort as usize];
        if self.alike(depth).is_some_and(|alike| alike.0 == sort && word.highest() < alike.1) {
            return true;
        }
        if self.known.len() >= MOST_KNOWN {
            self.known.clear();
        }
        word.moved(origin(depth)).all(|word| {
            let key = (word.number, word.sort);
            let known = self.known.get(&key).copied().unwrap_or(0);
            let new = Word { bits: word.bits & !known, ..word };
            self.steps += u64::from(new.bits.count_ones());
            let mut indices = new.indices().map(|at| (at - origin(depth) as u64) as u32);
            let is_right = indices.all(|index| self.fault_of(index, sort, depth).is_none());
            if is_right && new.bits != 0 {
                self.known.insert(key, known | new.bits);
            }
            is_right
        })
    }

    /// It is equal only under the very same binders.
    pub(super) fn place(&self, depth: u32) -> (u64, u32) {
        (self.stack.last().map_or(0, |binders| binders.serial), depth)
    }

    pub(super) fn fault_of(&mut self, index: u32, found: Sort, depth: u32) -> Option<ScopeError> {
        if index >= depth {
            return Some(ScopeError::Dangling { index, binders: depth });
        }
        let bound_at = depth - index - 1;
        let position = self.stack.partition_point(|binders| binders.depths.end <= bound_at);
        let binders = self.stack.get_mut(position)?;
        let offset = bound_at.checked_sub(binders.depths.start)?;
        if let Some(declared) = self.declared.at(&binders.sorts, offset.into(), &mut self.steps) {
            return (declared != found).then_some(ScopeError::WrongSort { index, found, declared });
        }
        let earlier = *binders.used_at.entry(offset).or_insert(found);
        (earlier != found).then_some(ScopeError::MixedSorts { index, found, earlier })
    }

    /// The sort of the innermost binder, and how many in a row are known to have it.
    fn alike(&self, depth: u32) -> Option<(Sort, u64)> {
        let (sort, from) = self.stack.last().filter(|binders| binders.depths.end == depth)?.alike?;
        Some((sort, (depth - from).into()))
    }

    /// That of a node with this summary, here.
    pub(super) fn surrounding(&mut self, node: Summary, depth: u32) -> Surrounding {
        match self.alike(depth) {
            Some((sort, count)) if node.closed_at(count) == Some(true) => Surrounding::All(sort),
            _ => Surrounding::Numbered(self.number(), depth),
        }
    }

    /// That of the innermost binders. Those without hints are like no others, since they keep their uses.
    fn number(&mut self) -> u64 {
        let numbered = self.stack.partition_point(|binders| binders.number != 0);
        let mut outer = self.stack[..numbered].last().map_or(0, |binders| binders.number);
        for binders in &mut self.stack[numbered..] {
            binders.number = binders.serial;
            if binders.sorts.len() == binders.depths.len() as u64 {
                let key = (outer, binders.depths.start, binders.sorts.clone());
                binders.number = *self.numbers.entry(key).or_insert_with(|| {
                    self.steps += ENTRY * binders.sorts.pieces().count() as u64;
                    binders.serial
                });
            }
            outer = binders.number;
        }
        outer
    }
}
