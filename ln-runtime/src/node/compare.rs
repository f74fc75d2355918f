//! Equality, order and hashing that treat a shared subtree once.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashSet;
use foldhash::quality::FixedState;

use super::Node;
use super::notes::cached;

thread_local! {
    /// Counts the times that `==` on this thread has said "equal" without being sure.
    static GUESSES: Cell<u64> = const { Cell::new(0) };
    /// The ids of the pairs of nodes that the current comparison has guessed to be equal.
    static GUESSED: RefCell<HashSet<(u64, u64)>> = RefCell::default();
}

/// Runs a comparison that may guess. Its guesses hold for no other.
pub(crate) fn with_own_guesses<R>(compare: impl FnOnce() -> R) -> R {
    struct Restore(HashSet<(u64, u64)>);

    impl Drop for Restore {
        fn drop(&mut self) {
            _ = GUESSED.try_with(|pairs| pairs.replace(std::mem::take(&mut self.0)));
        }
    }

    let _restore = Restore(GUESSED.try_with(RefCell::take).unwrap_or_default());
    compare()
}

/// Reports an "equal" that is only a guess, so that no node remembers it for good.
pub(crate) fn guess_equal() {
    GUESSES.set(GUESSES.get() + 1);
}

/// Runs a comparison, and tells whether it guessed.
pub(crate) fn watching_for_guesses<R>(compare: impl FnOnce() -> R) -> (R, bool) {
    let before = GUESSES.get();
    (compare(), GUESSES.get() != before)
}

/// A hash that depends on the value alone, so that it can be cached.
#[inline]
pub(crate) fn digest<T: Hash>(value: &T) -> u64 {
    FixedState::default().hash_one(value)
}

impl<T> Node<T> {
    /// Compares the values, unless the nodes are known to be equal, and remembers if they are.
    #[inline]
    fn compare<R: PartialEq>(
        &self,
        other: &Self,
        equal: R,
        compare: impl FnOnce(&T, &T) -> R,
    ) -> R {
        if Self::ptr_eq(self, other) {
            return equal;
        }
        if !self.is_worth_noting() && !other.is_worth_noting() {
            return self.descend(|value| compare(value, other));
        }
        if let (Some(ours), Some(theirs)) = (self.0.notes.get(), other.0.notes.get()) {
            if ours.class() == theirs.class() {
                return equal;
            }
            if GUESSED.try_with(|pairs| pairs.borrow().contains(&(ours.id, theirs.id))) == Ok(true)
            {
                guess_equal();
                return equal;
            }
        }
        let (result, guessed) =
            watching_for_guesses(|| self.descend(|value| compare(value, other)));
        if result == equal && guessed {
            let pair = (self.notes().id, other.notes().id);
            _ = GUESSED.try_with(|pairs| pairs.borrow_mut().insert(pair));
        } else if result == equal {
            self.notes().merge_classes(other.notes());
        }
        result
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other, true, T::eq)
    }
}

impl<T: Eq> Eq for Node<T> {}

impl<T: PartialOrd> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.compare(other, Some(Ordering::Equal), T::partial_cmp)
    }
}

impl<T: Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.compare(other, Ordering::Equal, T::cmp)
    }
}

/// Feeds the hasher a 64-bit digest of the value. The digest has no secret key, so it is no defence
/// against terms that were crafted to collide.
impl<T: Hash> Hash for Node<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let compute = || self.descend(digest);
        state.write_u64(if self.is_worth_noting() {
            cached(&self.notes().digest, compute)
        } else {
            compute()
        });
    }
}
