//! A persistent set, so that a node's set of atoms shares most of its memory with one below it.

use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use triomphe::Arc;

/// Each level of the trie uses up this many bits of a hash.
const BITS: u32 = 2;
const WAYS: usize = 1 << BITS;
/// A bucket with this many keys is split, while there are bits left.
const FULL: usize = 8;

/// Cloning is constant, and an insertion copies only those levels on its way that a clone shares.
#[derive(Clone, Debug)]
pub(super) struct SharedSet<K> {
    root: Subtrie<K>,
    len: usize,
}

type Subtrie<K> = Option<Arc<Level<K>>>;

#[derive(Clone, Debug)]
enum Level<K> {
    Bucket(Vec<K>),
    Fork([Subtrie<K>; WAYS]),
}

impl<K> Default for SharedSet<K> {
    fn default() -> Self {
        Self { root: None, len: 0 }
    }
}

fn way(key: impl Hash, shift: u32) -> usize {
    (FixedState::default().hash_one(key) >> shift) as usize % WAYS
}

impl<K: Copy + Eq + Hash> SharedSet<K> {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// A few keys, among them all that have the hash of `key`.
    pub(super) fn near(&self, key: K) -> &[K] {
        let (mut link, mut shift) = (&self.root, 0);
        loop {
            match link.as_deref() {
                None => return &[],
                Some(Level::Bucket(keys)) => return keys,
                Some(Level::Fork(links)) => (link, shift) = (&links[way(key, shift)], shift + BITS),
            }
        }
    }

    pub(super) fn contains(&self, key: K) -> bool {
        self.near(key).contains(&key)
    }

    pub(super) fn insert(&mut self, key: K) {
        if !self.contains(key) {
            add(&mut self.root, key, 0);
            self.len += 1;
        }
    }

    pub(super) fn find(&self, test: &impl Fn(K) -> bool) -> Option<K> {
        find(&self.root, test)
    }
}

fn add<K: Copy + Hash>(link: &mut Subtrie<K>, key: K, shift: u32) {
    let level = Arc::make_mut(link.get_or_insert_with(|| Arc::new(Level::Bucket(Vec::new()))));
    match level {
        Level::Fork(links) => add(&mut links[way(key, shift)], key, shift + BITS),
        Level::Bucket(keys) if keys.len() < FULL || shift == u64::BITS => {
            keys.reserve_exact(1);
            keys.push(key);
        }
        Level::Bucket(keys) => {
            let mut links = <[Subtrie<K>; WAYS]>::default();
            for &key in keys.iter().chain([&key]) {
                add(&mut links[way(key, shift)], key, shift + BITS);
            }
            *level = Level::Fork(links);
        }
    }
}

fn find<K: Copy>(link: &Subtrie<K>, test: &impl Fn(K) -> bool) -> Option<K> {
    match link.as_deref()? {
        Level::Bucket(keys) => keys.iter().copied().find(|&key| test(key)),
        Level::Fork(links) => links.iter().find_map(|link| find(link, test)),
    }
}

#[cfg(test)]
mod tests {
    use super::SharedSet;

    /// A search reads one bucket, and an insertion into a clone copies one.
    #[test]
    fn the_buckets_of_a_large_set_stay_short() {
        let mut set = SharedSet::default();
        (0..10_000).for_each(|key| set.insert(key));
        assert!((0..10_000).all(|key| set.contains(key) && set.near(key).len() <= 16));
    }
}
