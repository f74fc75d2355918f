//! What is remembered about a large shared node. Other nodes never allocate this.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use foldhash::HashMap;

use super::Node;
use crate::atoms::take_serials;

/// Results by the number of the walk and the depth at which it came here. `None` stands for
/// the node itself, which must not own itself.
type Results<T> = HashMap<(u64, u32), Option<Node<T>>>;

pub(super) struct Notes<T> {
    /// Unlike an address, it is never given to another node.
    pub(super) id: u64,
    /// Nodes of one class are known to be equal.
    class: AtomicU64,
    pub(super) digest: OnceLock<u64>,
    pub(super) lc_cofinite: OnceLock<bool>,
    results: Mutex<Results<T>>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        let id = take_serials(1);
        Self {
            id,
            class: id.into(),
            digest: OnceLock::new(),
            lc_cofinite: OnceLock::new(),
            results: Mutex::default(),
        }
    }
}

impl<T> Notes<T> {
    pub(super) fn class(&self) -> u64 {
        self.class.load(Ordering::Relaxed)
    }

    /// Records that two nodes are equal. A class is always the id of some equal node, so a race
    /// can lose knowledge but not invent any.
    pub(super) fn merge_classes(&self, other: &Self) {
        let class = self.class().min(other.class());
        self.class.fetch_min(class, Ordering::Relaxed);
        other.class.fetch_min(class, Ordering::Relaxed);
    }

    pub(super) fn results(&self) -> MutexGuard<'_, Results<T>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn forget(&self, walk: u64) {
        let mut results = self.results();
        results.retain(|&(owner, _), _| owner != walk);
        results.shrink_to_fit();
    }
}

/// Fills `cell` without holding it locked while `compute` recurses.
pub(super) fn cached<R: Copy>(cell: &OnceLock<R>, compute: impl FnOnce() -> R) -> R {
    cell.get().copied().unwrap_or_else(|| {
        let value = compute();
        *cell.get_or_init(|| value)
    })
}
