//! Sets of indices with their sorts, 64 to a word.

/// The indices from `64 * number` on that are used at one sort, with a bit for each.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) number: u32,
    /// Its position among the sorts that the check has met.
    pub(super) sort: u32,
    pub(super) bits: u64,
}

impl Word {
    pub(super) fn of(index: u32, sort: u32) -> Self {
        Self { number: index / 64, sort, bits: 1 << (index % 64) }
    }

    fn key(&self) -> (u32, u32) {
        (self.number, self.sort)
    }

    /// With `by` added to each index, and without those that are then negative.
    pub(super) fn moved(self, by: i64) -> impl Iterator<Item = Self> {
        let (first, bits) =
            (i64::from(self.number) + (by >> 6), u128::from(self.bits) << (by & 63));
        let halves = [(first, bits as u64), (first + 1, (bits >> 64) as u64)];
        halves.into_iter().filter(|half| half.1 != 0).filter_map(move |(number, bits)| {
            Some(Self { number: number.try_into().ok()?, bits, ..self })
        })
    }

    pub(super) fn highest(self) -> u64 {
        u64::from(self.number) * 64 + u64::from(self.bits.ilog2())
    }

    pub(super) fn indices(self) -> impl Iterator<Item = u64> {
        let rest = std::iter::successors(Some(self.bits), |bits| Some(bits & bits.wrapping_sub(1)));
        let first = u64::from(self.number) * 64;
        rest.take_while(|&bits| bits != 0).map(move |bits| first + u64::from(bits.trailing_zeros()))
    }
}

/// The loose indices of a node.
///
/// A list that is cut short keeps the highest indices, since binders take the lowest. So a node with few
/// loose indices has a whole list, however many its children have.
#[derive(Default)]
pub(super) struct UseList {
    words: Vec<Word>,
    /// Indices below this may be left out.
    floor: u32,
}

impl UseList {
    pub(super) fn len(&self) -> usize {
        self.words.len()
    }

    /// The words, unless some are left out.
    pub(super) fn whole(&self) -> Option<&[Word]> {
        (self.floor == 0).then_some(&self.words)
    }

    /// Adds indices that lie under `depth` binders in this node. It may hold a word in several parts
    /// until it is [finished](Self::finish).
    pub(super) fn add(&mut self, word: Word, depth: u32) {
        if self.len() + 2 > self.words.capacity() && self.len() >= 1024 {
            self.tidy();
            self.words.reserve(self.len());
        }
        self.words.extend(word.moved(-i64::from(depth)));
    }

    /// Adds those of a node that lies under `depth` binders in this one.
    pub(super) fn add_all(&mut self, inner: &Self, depth: u32) {
        self.floor = self.floor.max(inner.floor.saturating_sub(depth));
        inner.words.iter().for_each(|&word| self.add(word, depth));
    }

    fn tidy(&mut self) {
        self.words.retain(|word| word.number >= self.floor / 64);
        self.words.sort_by_key(Word::key);
        self.words.dedup_by(|later, word| {
            let is_part = later.key() == word.key();
            word.bits |= if is_part { later.bits } else { 0 };
            is_part
        });
    }

    pub(super) fn finish(mut self) -> Self {
        self.tidy();
        // Under a hand-written binder, an index may have had two sorts. Only a walk tells which comes first.
        let overlap = |words: &[Word]| {
            words
                .iter()
                .try_fold(0, |met, word| (met & word.bits == 0).then_some(met | word.bits))
                .is_none()
        };
        if self.words.chunk_by(|a, b| a.number == b.number).any(overlap) {
            self.floor = self.floor.max(1);
        }
        self.words.shrink_to_fit();
        self
    }

    /// The last `few` words of a finished list that has more.
    pub(super) fn cut_short(&self, few: usize) -> Self {
        let (left_out, kept) = self.words.split_at(self.len() - few);
        let floor = left_out.last().map_or(0, |word| (word.number + 1).saturating_mul(64));
        Self { words: kept.to_vec(), floor: floor.max(self.floor) }
    }
}
