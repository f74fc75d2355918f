//! Which pairs of nodes are known to be equal.
//!
//! A match holds for one pair, in one order, by one trait. Nothing is inferred from it, since a
//! user's `==` need not be transitive, nor agree with their `cmp`. So no answer depends on what
//! was asked before.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashMap;

use super::notes::Notes;

thread_local! {
    /// Counts the times that `==` on this thread has said "equal" without being sure.
    static GUESSES: Cell<u64> = const { Cell::new(0) };
    /// Whether a comparison is under way that will empty `MATCHES`.
    static COMPARING: Cell<bool> = const { Cell::new(false) };
    /// The matches of the current comparison, and whether each is only a guess.
    static MATCHES: RefCell<Option<HashMap<(u64, u64), bool>>> = const { RefCell::new(None) };
}

/// Runs a comparison that may guess. Its guesses hold for no other.
pub(crate) fn with_own_guesses<R>(compare: impl FnOnce() -> R) -> R {
    struct Restore(Option<HashMap<(u64, u64), bool>>, bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            _ = MATCHES.try_with(|matches| matches.replace(self.0.take()));
            COMPARING.set(self.1);
        }
    }

    let _restore =
        Restore(MATCHES.try_with(RefCell::take).unwrap_or_default(), COMPARING.replace(true));
    compare()
}

/// Reports an "equal" that is only a guess, so that no node remembers it for good.
pub(crate) fn guess_equal() {
    GUESSES.set(GUESSES.get() + 1);
}

/// Runs a comparison, and tells whether it guessed.
#[inline]
pub(crate) fn watching_for_guesses<R>(compare: impl FnOnce() -> R) -> (R, bool) {
    let before = GUESSES.get();
    (compare(), GUESSES.get() != before)
}

/// The answer of one of the three traits that compare.
pub(super) trait Relation: PartialEq {
    const EQUAL: Self;
    /// Tells the traits apart, in two bits.
    const TAG: u64;
}

impl Relation for bool {
    const EQUAL: Self = true;
    const TAG: u64 = 0;
}

impl Relation for Option<Ordering> {
    const EQUAL: Self = Some(Ordering::Equal);
    const TAG: u64 = 1;
}

impl Relation for Ordering {
    const EQUAL: Self = Self::Equal;
    const TAG: u64 = 2;
}

/// Lives while two shared nodes are compared. The outermost frees the matches.
pub(super) struct Comparing {
    is_nested: bool,
}

impl Comparing {
    #[inline]
    pub(super) fn start() -> Self {
        Self { is_nested: COMPARING.replace(true) }
    }
}

impl Drop for Comparing {
    #[inline]
    fn drop(&mut self) {
        if !self.is_nested {
            COMPARING.set(false);
            _ = MATCHES.try_with(RefCell::take);
        }
    }
}

/// That one node equals another. Each keeps its last match, which serves later comparisons.
pub(super) struct Match<'a> {
    /// How the left and the right node name the other, with the trait and their own side.
    names: (u64, u64),
    last: (&'a AtomicU64, &'a AtomicU64),
}

impl<'a> Match<'a> {
    pub(super) fn new<R: Relation>(
        left: &'a Notes<impl Sized>,
        right: &'a Notes<impl Sized>,
    ) -> Self {
        let name = |id: u64, side: u64| id * 8 + R::TAG * 2 + side;
        let names = (name(right.id, 0), name(left.id, 1));
        Self { names, last: (&left.last_match, &right.last_match) }
    }

    pub(super) fn is_known(&self) -> bool {
        if self.last.0.load(Relaxed) == self.names.0 || self.last.1.load(Relaxed) == self.names.1 {
            return true;
        }
        let guessed = MATCHES.try_with(|all| all.borrow().as_ref()?.get(&self.names).copied());
        if guessed == Ok(Some(true)) {
            guess_equal();
        }
        matches!(guessed, Ok(Some(_)))
    }

    pub(super) fn record(&self, comparing: &Comparing, guessed: bool) {
        if !guessed {
            self.last.0.store(self.names.0, Relaxed);
            self.last.1.store(self.names.1, Relaxed);
        }
        // A node may meet several others in one comparison, and other threads overwrite its last.
        if comparing.is_nested {
            _ = MATCHES.try_with(|all| {
                all.borrow_mut().get_or_insert_default().insert(self.names, guessed)
            });
        }
    }
}
