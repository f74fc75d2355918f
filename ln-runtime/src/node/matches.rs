//! Which pairs of nodes one comparison has found equal.
//!
//! Two graphs that were built apart share no pointers, so comparing them would follow each path. A
//! match holds for one pair, in one order, by one trait. Nothing is inferred from it, since a user's
//! `==` need not be transitive, nor agree with their `cmp`.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::sync::atomic::Ordering::Relaxed;

use foldhash::HashMap;

use super::Node;

/// A match is remembered if it took this many pairs that were not.
const MANY: u64 = 4;
/// A comparison remembers nothing before it has taken this many. Most end sooner.
const PATIENCE: u64 = 32;
/// A match that took this many outlasts the comparison, as the node's last one. Two lists of nodes are
/// compared one item at a time, and their items may have much in common.
const LASTING: u64 = 64;

thread_local! {
    static PROGRESS: Progress = const { Progress::new() };
    static MATCHES: RefCell<Matches> = RefCell::default();
}

/// A user's `==` lies between one pair of nodes and the next, and passes nothing on.
#[derive(Clone)]
pub(super) struct Progress {
    /// The pairs of this comparison so far, without those below a remembered match, or 0 between two.
    steps: Cell<u64>,
    /// The pairs so far, without those below a lasting match. Only its differences matter.
    work: Cell<u64>,
    has_matches: Cell<bool>,
    /// Whether `==` may say "equal" without being sure.
    may_guess: Cell<bool>,
}

/// A hand-written `==` may make nodes and free them, and others may then get their addresses. So the
/// nodes of a match are held, or if their type does not allow that, known by their ids too.
#[derive(Default)]
struct Matches {
    /// By the two addresses and the [`Relation::TAG`].
    pairs: HashMap<(usize, usize), Option<(u64, u64)>>,
    held: Vec<Box<dyn Any>>,
}

impl Progress {
    const fn new() -> Self {
        Self {
            steps: Cell::new(0),
            work: Cell::new(0),
            has_matches: Cell::new(false),
            may_guess: Cell::new(false),
        }
    }
}

/// Runs a comparison whose matches hold for no other. If it `may_guess`, values with different hashes
/// may count as equal.
pub(crate) fn guessing<R>(may_guess: bool, compare: impl FnOnce() -> R) -> R {
    struct Restore(Progress, Option<Matches>);

    impl Drop for Restore {
        fn drop(&mut self) {
            PROGRESS.with(|now| {
                now.steps.swap(&self.0.steps);
                now.has_matches.swap(&self.0.has_matches);
                now.may_guess.swap(&self.0.may_guess);
            });
            _ = self.1.take().map(|outer| MATCHES.try_with(|matches| matches.replace(outer)));
        }
    }

    let outer = PROGRESS.with(|now| Progress {
        steps: now.steps.take().into(),
        work: 0.into(),
        has_matches: now.has_matches.take().into(),
        may_guess: now.may_guess.replace(may_guess).into(),
    });
    let matches = outer.has_matches.get().then(|| MATCHES.try_with(RefCell::take).ok()).flatten();
    let _restore = Restore(outer, matches);
    compare()
}

#[inline]
pub(super) fn is_guessing() -> bool {
    PROGRESS.with(|progress| progress.may_guess.get())
}

/// The answer of one of the three traits that compare.
pub(super) trait Relation: PartialEq {
    const EQUAL: Self;
    /// It fits into the low bits of an address.
    const TAG: usize;
}

impl Relation for bool {
    const EQUAL: Self = true;
    const TAG: usize = 0;
}

impl Relation for Option<Ordering> {
    const EQUAL: Self = Some(Ordering::Equal);
    const TAG: usize = 1;
}

impl Relation for Ordering {
    const EQUAL: Self = Self::Equal;
    const TAG: usize = 2;
}

/// Ends a comparison, also in a panic.
struct Outermost;

impl Drop for Outermost {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn forget() {
            // The nodes go last, since that may run the user's code.
            _ = MATCHES.try_with(|matches| {
                let Matches { pairs, held } = &mut *matches.borrow_mut();
                pairs.clear();
                pairs.shrink_to(256);
                std::mem::take(held)
            });
        }
        let has_matches = PROGRESS.with(|progress| {
            progress.steps.set(0);
            progress.has_matches.take()
        });
        if has_matches {
            forget();
        }
    }
}

impl<T> Node<T> {
    /// Compares the values of two nodes that are not the same, unless they are known to match.
    #[inline(always)]
    pub(super) fn compare<R: Relation>(
        &self,
        other: &Self,
        compare: impl FnOnce(&T, &T) -> R,
    ) -> R {
        let count = |it: &Cell<u64>| it.replace(it.get() + 1);
        let (start, has_matches) =
            PROGRESS.with(|it| ((count(&it.steps), count(&it.work)), it.has_matches.get()));
        let _outermost = (start.0 == 0).then(|| Outermost);
        let is_shared = || !(Self::has_one_owner(self) && Self::has_one_owner(other));
        let may_be_known = has_matches || self.0.notes.get().is_some();
        if may_be_known && is_shared() && self.is_known_to_match(other, R::TAG) {
            return R::EQUAL;
        }
        let result = self.descend(|value| compare(value, other));
        if PROGRESS.with(|it| it.steps.get()) > PATIENCE && result == R::EQUAL && is_shared() {
            self.record_match(other, R::TAG, start);
        }
        result
    }

    #[inline(never)]
    fn is_known_to_match(&self, other: &Self, tag: usize) -> bool {
        if let (Some(ours), Some(theirs)) = (self.0.notes.get(), other.0.notes.get())
            && ours.last_match.load(Relaxed) == theirs.id << 2 | tag as u64
        {
            return true;
        }
        let key = (self.address() | tag, other.address());
        match MATCHES.try_with(|matches| matches.borrow().pairs.get(&key).copied()) {
            Ok(Some(ids)) => ids.is_none_or(|ids| ids == (self.notes().id, other.notes().id)),
            _ => false,
        }
    }

    #[inline(never)]
    fn record_match(&self, other: &Self, tag: usize, (start, work): (u64, u64)) {
        let now = PROGRESS.with(Progress::clone);
        if now.work.get() >= work + LASTING && !now.may_guess.get() {
            self.notes().last_match.store(other.notes().id << 2 | tag as u64, Relaxed);
            PROGRESS.with(|it| it.work.set(work));
        }
        if start == 0 || now.steps.get() <= start + MANY {
            return;
        }
        let key = (self.address() | tag, other.address());
        let held = self.casts().map(|casts| [self, other].map(|it| (casts.boxed)(it.clone())));
        let ids = held.is_none().then(|| (self.notes().id, other.notes().id));
        record(key, ids, held, start);
    }
}

fn record(
    key: (usize, usize),
    ids: Option<(u64, u64)>,
    held: Option<[Box<dyn Any>; 2]>,
    start: u64,
) {
    _ = MATCHES.try_with(|matches| {
        let mut matches = matches.borrow_mut();
        matches.pairs.insert(key, ids);
        matches.held.extend(held.into_iter().flatten());
    });
    PROGRESS.with(|progress| {
        progress.steps.set(start.max(PATIENCE + 1));
        progress.has_matches.set(true);
    });
}
