//! Which pairs of nodes are known to be equal.
//!
//! Two graphs that were built apart share no pointers, so comparing them would follow each path: 2²⁰⁰
//! for two copies of t₂₀₀, where tₙ₊₁ = App(tₙ, tₙ). So a match that took long to find is noted in the
//! nodes. It outlasts the comparison, since two lists are compared one item at a time, and their items
//! may have much in common.
//!
//! A match holds for one pair, in one order, by one trait. Nothing is inferred from it, since a user's
//! `==` need not be transitive, nor agree with their `cmp`.

use std::cell::Cell;
use std::cmp::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use once_cell::race::OnceBox;

use super::Node;
use super::notes::Facts;
use crate::atoms::take_serials;
use crate::traversal::{has_room, make_room};

/// A match is noted if it took more pairs than this, not counting those below a noted one. So no pair
/// costs more than this again. A bulky node counts for as many. A lower number makes more nodes pay for notes.
const LONG_MATCH: u64 = 64;

// These belong to the thread, since a user's `==` lies between one pair of nodes and the next, and could
// not pass them on.
thread_local! {
    /// The pairs so far, without those below a noted match. Only its differences matter.
    static WORK: Cell<u64> = const { Cell::new(0) };
    /// The number of the comparison in which `==` may say "equal" without being sure, or 0.
    static GUESS: Cell<u64> = const { Cell::new(0) };
}

/// The matches of a node with nodes that had notes before it. Were the older node to keep them, a
/// constant would keep one for each short-lived term that was compared with it.
#[derive(Default)]
pub(super) struct Matches(OnceBox<Mutex<MatchTable>>);

/// A key is the other node's id, whether that was on the left, and the [`Relation::TAG`]. Its value is
/// the [`GUESS`] in which the match was found.
type MatchTable = HashMap<(u64, bool, u8), u64>;

impl Matches {
    fn lock(&self) -> MutexGuard<'_, MatchTable> {
        self.0.get_or_init(Box::default).lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Where the match of two nodes is kept, and its key.
fn place<'a>(left: &'a Facts, right: &'a Facts, tag: u8) -> (&'a Matches, (u64, bool, u8)) {
    let (older, newer) = if left.id < right.id { (left, right) } else { (right, left) };
    (&newer.matches, (older.id, left.id < right.id, tag))
}

fn is_noted(left: &Facts, right: &Facts, tag: u8) -> bool {
    let (matches, key) = place(left, right, tag);
    matches.0.get().is_some()
        && matches.lock().get(&key).is_some_and(|&guess| guess == 0 || guess == GUESS.get())
}

fn note(left: &Facts, right: &Facts, tag: u8, start: u64) {
    let (matches, key) = place(left, right, tag);
    matches.lock().insert(key, GUESS.get());
    WORK.set(start);
}

/// Runs a comparison. If it `may_guess`, values with different hashes may count as equal, and its
/// matches hold for no other.
pub(crate) fn guessing<R>(may_guess: bool, compare: impl FnOnce() -> R) -> R {
    struct Restore(u64);

    impl Drop for Restore {
        fn drop(&mut self) {
            GUESS.set(self.0);
        }
    }

    let _restore = Restore(GUESS.replace(if may_guess { take_serials(1) } else { 0 }));
    compare()
}

/// The answer of one of the three traits that compare.
pub(super) trait Relation: PartialEq + Sized {
    const EQUAL: Self;
    /// The answer for two values with different hashes, if that tells it.
    const FOR_OTHER_HASH: Option<Self> = None;
    const TAG: u8;
}

impl Relation for bool {
    const EQUAL: Self = true;
    const FOR_OTHER_HASH: Option<Self> = Some(false);
    const TAG: u8 = 0;
}

impl Relation for Option<Ordering> {
    const EQUAL: Self = Some(Ordering::Equal);
    const TAG: u8 = 1;
}

impl Relation for Ordering {
    const EQUAL: Self = Self::Equal;
    const TAG: u8 = 2;
}

impl<T> Node<T> {
    /// Compares the values of two nodes that are not the same, unless they are known to match.
    ///
    /// It is the only caller of `compare`, so that the compiler inlines that here. For the same reason it
    /// comes back to itself once it `has_made_room`.
    #[inline(never)]
    pub(super) fn compare<R: Relation>(
        &self,
        other: &Self,
        compare: impl Fn(&T, &T) -> R,
        has_made_room: bool,
    ) -> R {
        if let Some(answer) = R::FOR_OTHER_HASH
            && self.hashes_differ(other)
            && GUESS.get() == 0
        {
            return answer;
        }
        if !has_room() && !has_made_room {
            return make_room(move || self.compare(other, compare, true));
        }
        let start = WORK.get() + 1;
        WORK.set(start);
        if let Some(ours) = self.0.notes.get()
            && let Some(theirs) = other.0.notes.get()
            && is_noted(&ours.facts, &theirs.facts, R::TAG)
        {
            return R::EQUAL;
        }
        let result = compare(self, other);
        if self.0.summary.is_bulky() {
            WORK.set(WORK.get() + LONG_MATCH);
        }
        if WORK.get() - start >= LONG_MATCH && result == R::EQUAL {
            self.note_match(other, R::TAG, start);
        }
        result
    }

    #[inline(never)]
    fn note_match(&self, other: &Self, tag: u8, start: u64) {
        // A node with one owner is likely to be freed sooner, and so gets its notes second.
        if !Self::has_one_owner(other) {
            other.notes();
        } else if Self::has_one_owner(self) {
            return;
        }
        note(&self.notes().facts, &other.notes().facts, tag, start);
    }
}
