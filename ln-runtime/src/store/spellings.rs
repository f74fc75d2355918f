//! A bound on the memory that stored data can make a process keep.

use std::sync::atomic::{AtomicUsize, Ordering};

use serde::de::Error;

use crate::atoms::Symbol;

static LIMIT: AtomicUsize = AtomicUsize::new(usize::MAX);

/// Makes deserialising fail, on every thread, where a new spelling would take
/// [`spelling_bytes`](crate::spelling_bytes) past `bytes`.
///
/// Long spellings are kept for ever, even those of input that is then refused, so set a limit in a
/// program that reads strangers' terms for a long time. Short spellings and those already kept are
/// always read, and [`Atom::named`](crate::Atom::named) and its like never fail. At first the limit
/// is `usize::MAX`.
pub fn set_spelling_limit(bytes: usize) {
    LIMIT.store(bytes, Ordering::Relaxed);
}

pub(super) fn admit<E: Error>(spelling: &str) -> Result<Symbol, E> {
    let limit = LIMIT.load(Ordering::Relaxed);
    Symbol::within(spelling, limit).ok_or_else(|| {
        E::custom(format_args!(
            "a new spelling of {} bytes does not fit in the {limit} bytes that `set_spelling_limit` allows",
            spelling.len()
        ))
    })
}
