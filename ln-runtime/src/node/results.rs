//! Where a walk over names keeps the nodes that it has made, to use them again.
//!
//! The walk's [`Memo`] has only a number for each result. It cannot hold the nodes, since it does not
//! know their types, and must be `Send` though they may not be. So a result goes on the thread's
//! [shelf](super::shelf) for its type, and its number is even. Where the walk has no shelf, as for a type
//! with a lifetime, the result lies in the notes of the old node, and its number is odd. Then the walk has
//! to go back at its end, and take it out.

use super::Node;
use super::shelf::Stage;
use crate::operations::PermType;
use crate::traversal::Memo;

/// The number of a result that is the node itself.
const UNCHANGED: u32 = u32::MAX;

impl<T: PermType> Node<T> {
    /// What the walk made of this node before, by its number.
    #[inline]
    pub(super) fn recall(&self, memo: &mut Memo, number: u32) -> Option<Self> {
        if number == UNCHANGED {
            return Some(self.clone());
        }
        let walk = memo.ledger().walk;
        let result = if number.is_multiple_of(2) {
            T::__shelf(|shelf| match shelf.walk.get() == walk {
                true => Some(shelf.results.borrow().get(number as usize / 2)?.clone()),
                false => None,
            })?
        } else {
            self.0.notes.get()?.result(walk, number)
        };
        memo.changes += u64::from(result.is_some());
        result
    }

    /// Keeps the result, if the walk may come here again.
    #[inline(never)]
    pub(super) fn remember(&self, memo: &mut Memo, depth: u32, result: Self) -> Self {
        let new = if Self::ptr_eq(self, &result) { None } else { Some(&result) };
        // An unchanged result is one more owner, but no other way here.
        if triomphe::Arc::strong_count(&self.0) > 1 + usize::from(new.is_none()) {
            let number = match (self.shelve(memo, new), new) {
                (_, None) => UNCHANGED,
                (Some(number), _) => number,
                (None, Some(new)) => self.note(memo, new),
            };
            memo.add_result(self.address(), depth, new.is_some(), number);
        }
        memo.extend_trail(self.address());
        result
    }

    #[inline(always)]
    fn shelve(&self, memo: &mut Memo, new: Option<&Self>) -> Option<u32> {
        T::__shelf(|shelf| {
            if !memo.claims(&shelf.walk, release::<T>) {
                return None;
            }
            // The list holds this node too, so that no other gets its address.
            let mut all = shelf.results.borrow_mut();
            all.push(self.clone());
            all.push(new?.clone());
            Some(2 * (all.len() as u32 - 1))
        })?
    }

    #[cold]
    fn note(&self, memo: &mut Memo, new: &Self) -> u32 {
        let ledger = memo.ledger();
        let number = ledger.note();
        self.notes().add_result(ledger.walk, number, new);
        number
    }
}

/// Empties the shelf of a walk's results.
fn release<T: PermType>(keeps_memory: bool) {
    let mut results = Vec::new();
    // Dropping a node runs the user's code, and so has to happen between the two uses of the shelf.
    for is_last in [false, true] {
        T::__shelf(|shelf| {
            if !is_last || keeps_memory && shelf.walk.get() == 0 && shelf.stage.get() == Stage::Open
            {
                shelf.walk.set(0);
                std::mem::swap(&mut *shelf.results.borrow_mut(), &mut results);
            }
        });
        results.clear();
    }
}
