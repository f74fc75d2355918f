//! Families that repeat, with pointwise equality, order and hashing.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use ln_macros::{LocallyNameless, PermType, Subst};

use crate::atoms::digest;

#[derive(PermType, LocallyNameless, Subst)]
pub(super) struct Periodic<T> {
    /// The prefix, then a cycle that is not empty.
    items: Vec<T>,
    prefix_len: usize,
}

impl<T> Periodic<T> {
    pub(super) fn new(mut prefix: Vec<T>, cycle: Vec<T>) -> Self {
        let prefix_len = prefix.len();
        prefix.extend(cycle);
        Self { items: prefix, prefix_len }
    }

    pub(super) fn parts(&self) -> (&[T], &[T]) {
        self.items.split_at(self.prefix_len)
    }

    fn period(&self) -> usize {
        self.items.len() - self.prefix_len
    }

    pub(super) fn get(&self, k: u64) -> &T {
        let (prefix, cycle) = self.parts();
        match k.checked_sub(prefix.len() as u64) {
            None => &prefix[k as usize],
            Some(past) => &cycle[(past % cycle.len() as u64) as usize],
        }
    }

    /// Two families that agree below this agree for ever (the theorem of Fine and Wilf).
    pub(super) fn horizon(&self, other: &Self) -> u64 {
        let (p, q) = (self.period(), other.period());
        (self.prefix_len.max(other.prefix_len) + p + q - gcd(p, q)) as u64
    }

    fn window(&self, other: &Self) -> impl Iterator<Item = &T> + use<'_, T> {
        (0..self.horizon(other)).map(|k| self.get(k))
    }
}

pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl<T: PartialEq> PartialEq for Periodic<T> {
    fn eq(&self, other: &Self) -> bool {
        self.window(other).eq(other.window(self))
    }
}

impl<T: Eq> Eq for Periodic<T> {}

impl<T: PartialOrd> PartialOrd for Periodic<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.window(other).partial_cmp(other.window(self))
    }
}

impl<T: Ord> Ord for Periodic<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.window(other).cmp(other.window(self))
    }
}

/// Hashes the shortest prefix and cycle that give the same sequence of digests.
impl<T: Hash> Hash for Periodic<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let digests: Vec<u64> = self.items.iter().map(digest).collect();
        let cycle = &digests[self.prefix_len..];
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        let start =
            (0..self.prefix_len).rfind(|&k| digests[k] != digests[k + period]).map_or(0, |k| k + 1);
        (start, &digests[..start + period]).hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Periodic<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, cycle) = self.parts();
        f.debug_struct("Periodic").field("prefix", &prefix).field("cycle", &cycle).finish()
    }
}
