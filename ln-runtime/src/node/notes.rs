//! What is remembered about a node that is shared, or often searched. Other nodes never allocate this.

use std::sync::atomic::AtomicU64;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use foldhash::HashMap;

use super::Node;
use crate::atoms::take_serials;
use crate::traversal::Searches;

/// Results by the number of the walk and the depth at which it came here. `None` stands for
/// the node itself, which must not own itself.
type Results<T> = HashMap<(u64, u32), Option<Node<T>>>;

pub(super) struct Notes<T> {
    /// Unlike an address, it is never given to another node.
    pub(super) id: u64,
    /// The last comparison that found this node equal to another, or 0.
    pub(super) last_match: AtomicU64,
    pub(super) digest: OnceLock<u64>,
    pub(super) lc_cofinite: OnceLock<bool>,
    pub(super) searches: Searches,
    results: Mutex<Results<T>>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Self {
            id: take_serials(1),
            last_match: AtomicU64::new(0),
            digest: OnceLock::new(),
            lc_cofinite: OnceLock::new(),
            searches: Searches::default(),
            results: Mutex::default(),
        }
    }
}

impl<T> Notes<T> {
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
