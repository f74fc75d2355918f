//! Finding the base cases of a type.
//!
//! The height of a variant is how deeply `one_of` must nest to finish a value of it. It is found by
//! trying with ever more room, so a generator need not say which of its variants recurse.

use std::cell::RefCell;

use foldhash::HashMap;

/// A variant that cannot be finished within this height counts as having no values.
const TALLEST: u32 = 64;

#[derive(Clone, Copy, Default)]
struct Known {
    at_least: u32,
    is_exact: bool,
}

thread_local! {
    /// By the address of the variant's function. Functions that share an address have the same
    /// code, and one with two addresses is merely measured twice.
    static KNOWN: RefCell<HashMap<usize, Known>> = RefCell::default();
}

fn known(variant: usize) -> Known {
    KNOWN.with_borrow(|known| known.get(&variant).copied().unwrap_or_default())
}

/// Runs `attempt`, which makes the variant within `room`, unless that is known to fail. Without
/// this memory the search would be exponential.
pub(super) fn within<T>(
    variant: usize,
    room: u32,
    attempt: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if room < known(variant).at_least {
        return None;
    }
    let value = attempt();
    if value.is_none() {
        KNOWN.with_borrow_mut(|known| known.entry(variant).or_default().at_least = room + 1);
    }
    value
}

/// The least room in which `attempt` succeeds, if there is one.
pub(super) fn least<T>(variant: usize, attempt: impl Fn(u32) -> Option<T>) -> Option<u32> {
    let Known { at_least, is_exact } = known(variant);
    if is_exact {
        return Some(at_least);
    }
    let height =
        (at_least..=TALLEST).find(|&room| within(variant, room, || attempt(room)).is_some())?;
    KNOWN
        .with_borrow_mut(|known| known.insert(variant, Known { at_least: height, is_exact: true }));
    Some(height)
}
