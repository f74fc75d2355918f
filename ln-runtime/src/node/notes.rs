//! What is remembered about a few nodes. Most never allocate this.

use std::sync::atomic::AtomicU64;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use once_cell::race::OnceBox;

use super::Node;
use crate::atoms::take_serials;
use crate::traversal::Searches;

/// Results of walks that are under way, each after the number of its walk and its own number there.
type Results<T> = Vec<(u64, u32, Node<T>)>;

pub(super) struct Notes<T> {
    /// Unlike an address, it is never given to another node.
    pub(super) id: u64,
    /// The id of a node that this one equals, above the tag of the trait that said so.
    pub(super) last_match: AtomicU64,
    pub(super) lc_cofinite: OnceLock<bool>,
    pub(super) searches: Searches,
    /// Only for a type that is not known to be `'static`.
    results: OnceBox<Mutex<Results<T>>>,
}

impl<T> Default for Notes<T> {
    fn default() -> Self {
        Self {
            id: take_serials(1),
            last_match: u64::MAX.into(),
            lc_cofinite: OnceLock::new(),
            searches: Searches::default(),
            results: OnceBox::new(),
        }
    }
}

impl<T> Notes<T> {
    pub(super) fn results(&self) -> MutexGuard<'_, Results<T>> {
        self.results.get_or_init(Box::default).lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes out the last result of one walk.
    pub(super) fn take(&self, walk: u64) -> Option<Node<T>> {
        self.results.get()?;
        let mut results = self.results();
        let at = results.iter().rposition(|it| it.0 == walk)?;
        let taken = results.swap_remove(at).2;
        if results.is_empty() {
            *results = Vec::new();
        }
        Some(taken)
    }
}

/// Fills `cell` without holding it locked while `compute` recurses.
pub(super) fn cached<R: Copy>(cell: &OnceLock<R>, compute: impl FnOnce() -> R) -> R {
    cell.get().copied().unwrap_or_else(|| {
        let value = compute();
        *cell.get_or_init(|| value)
    })
}
