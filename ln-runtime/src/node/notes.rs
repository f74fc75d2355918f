//! What is remembered about a few nodes. Most never allocate this.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU32};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::matches::Matches;
use super::results::Results;
use crate::atoms::take_serials;
use crate::traversal::{Apart, Call, MAX_DEPTH, Searches, dropped_apart};

pub(super) struct Notes<T> {
    pub(super) facts: Apart<Facts>,
    /// Only for a walk that has no shelf.
    results: Mutex<Results<T>>,
}

/// What holds for as long as the node lives.
#[derive(Default)]
pub(super) struct Facts {
    /// Unlike an address, it is never given to another node.
    pub(super) id: u64,
    pub(super) matches: Matches,
    pub(super) searches: Searches,
    /// This and the next are one more than the answer, or 0 until it is known.
    lc_cofinite: AtomicU8,
    binder_count: AtomicU32,
}

dropped_apart!(Facts);

impl Facts {
    fn new() -> Self {
        Self { id: take_serials(1), ..Self::default() }
    }

    pub(super) fn lc_cofinite(&self, compute: &mut dyn Call<(), bool>) -> bool {
        if self.lc_cofinite.load(Relaxed) == 0 {
            self.lc_cofinite.store(u8::from(compute.call(())) + 1, Relaxed);
        }
        self.lc_cofinite.load(Relaxed) == 2
    }

    /// Any count beyond the limit on depth is given as the first such.
    pub(super) fn binder_count(&self, compute: &mut dyn Call<(), usize>) -> usize {
        if self.binder_count.load(Relaxed) == 0 {
            let count = compute.call(()).min(MAX_DEPTH as usize + 1);
            self.binder_count.store(count as u32 + 1, Relaxed);
        }
        self.binder_count.load(Relaxed) as usize - 1
    }
}

impl<T> Notes<T> {
    #[inline]
    pub(super) fn new() -> Box<Self> {
        Box::new(Self { facts: Apart::new(Facts::new()), results: Mutex::new(Results::NONE) })
    }

    #[inline]
    pub(super) fn results(&self) -> MutexGuard<'_, Results<T>> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
