//! Which pairs of nodes one comparison has found equal.
//!
//! Two graphs that were built apart share no pointers, so comparing them would follow each path. A
//! match holds for one pair, in one order, by one trait. Nothing is inferred from it, since a user's
//! `==` need not be transitive, nor agree with their `cmp`.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use foldhash::HashSet;

/// The ids of two nodes, and the [`Relation::TAG`].
pub(super) type Match = (u64, u64, u8);

thread_local! {
    /// Whether `==` on this thread may say "equal" without being sure.
    static GUESSING: Cell<bool> = const { Cell::new(false) };
    /// Whether a comparison is under way that will empty `MATCHES`.
    static COMPARING: Cell<bool> = const { Cell::new(false) };
    static MATCHES: RefCell<Option<HashSet<Match>>> = const { RefCell::new(None) };
}

/// Runs a comparison whose matches hold for no other. If it `may_guess`, values with different hashes
/// may count as equal.
pub(crate) fn guessing<R>(may_guess: bool, compare: impl FnOnce() -> R) -> R {
    struct Restore(Option<HashSet<Match>>, bool, bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            _ = MATCHES.try_with(|matches| matches.replace(self.0.take()));
            COMPARING.set(self.1);
            GUESSING.set(self.2);
        }
    }

    let matches = MATCHES.try_with(RefCell::take).unwrap_or_default();
    let _restore = Restore(matches, COMPARING.replace(true), GUESSING.replace(may_guess));
    compare()
}

#[inline]
pub(super) fn is_guessing() -> bool {
    GUESSING.get()
}

/// The answer of one of the three traits that compare.
pub(super) trait Relation: PartialEq {
    const EQUAL: Self;
    const TAG: u8;
}

impl Relation for bool {
    const EQUAL: Self = true;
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

/// Lives while two shared nodes are compared. The outermost frees the matches.
pub(super) struct Comparing {
    pub(super) is_nested: bool,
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

pub(super) fn is_known(pair: Match) -> bool {
    MATCHES.try_with(|all| all.borrow().as_ref().is_some_and(|all| all.contains(&pair))) == Ok(true)
}

pub(super) fn record(pair: Match) {
    _ = MATCHES.try_with(|all| all.borrow_mut().get_or_insert_default().insert(pair));
}
