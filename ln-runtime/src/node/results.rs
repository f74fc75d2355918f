//! Where a walk over names keeps the nodes that it has made, to use them again.
//!
//! The walk's [`Memo`] has only a number for each result. It cannot hold the nodes, since it does not
//! know their types, and must be `Send` though they may not be. So they lie in one of two places:
//!
//! | where | when | the memo knows the old node by | the results are freed |
//! |---|---|---|---|
//! | on the thread's [shelf](super::shelf) | as a rule | its address, since the shelf holds it too | at once, at the walk's end |
//! | in the old node's notes | the type has no shelf, or a hand-written instance has taken the walk to another thread | its id | by going back along the walk's trail |

use super::Node;
use crate::operations::PermType;
use crate::traversal::{Key, Memo, some};

/// The number of a result that is the node itself.
const UNCHANGED: u32 = u32::MAX;

/// A list of nodes for each walk that is under way. There is seldom more than one.
pub(super) struct Results<T>(Option<Box<OfWalk<T>>>);

pub(super) struct OfWalk<T> {
    walk: u64,
    nodes: Vec<Node<T>>,
    others: Results<T>,
}

impl<T> Results<T> {
    pub(super) const NONE: Self = Self(None);

    /// The link that holds the walk's list, or else the empty one at the end.
    #[inline]
    fn of(&mut self, walk: u64) -> &mut Option<Box<OfWalk<T>>> {
        let mut link = &mut self.0;
        while matches!(link, Some(it) if it.walk != walk) {
            let Some(other) = link else { unreachable!() };
            link = &mut other.others.0;
        }
        link
    }

    /// Gives the node's position in the walk's list. A new list has this much room.
    #[inline]
    pub(super) fn add(&mut self, walk: u64, node: &Node<T>, room: usize) -> u32 {
        let list = match self.of(walk) {
            Some(list) => list,
            none => none.insert(Box::new(OfWalk {
                walk,
                nodes: Vec::with_capacity(room),
                others: Self::NONE,
            })),
        };
        list.nodes.push(node.clone());
        list.nodes.len() as u32 - 1
    }

    #[inline]
    pub(super) fn get(&mut self, walk: u64, position: u32) -> Option<Node<T>> {
        let Some(list) = self.of(walk) else { return None };
        Some(some!(list.nodes.get(position as usize)).clone())
    }

    /// Takes out the walk's list. Dropping it runs the user's code, so hold no lock then.
    #[inline]
    pub(super) fn take(&mut self, walk: u64) -> Option<Box<OfWalk<T>>> {
        let link = self.of(walk);
        let mut list = some!(link.take());
        std::mem::swap(link, &mut list.others.0);
        Some(list)
    }
}

impl<T: PermType> Node<T> {
    /// What the walk made of this node before.
    #[inline]
    pub(super) fn recall(&self, memo: &mut Memo, depth: u32) -> Option<Self> {
        let mut key = Key::Address(self.address());
        let mut number = memo.result_at(key, depth);
        // On another thread the shelf is out of reach, even where it has a result.
        if let (true, Some(notes)) = (memo.has_trail, self.0.notes.get())
            && (number.is_none() || !memo.is_on_its_thread())
            && let noted @ Some(_) = memo.result_at(Key::Id(notes.facts.id), depth)
        {
            (key, number) = (Key::Id(notes.facts.id), noted);
        }
        let number = number?;
        if number == UNCHANGED {
            return Some(self.clone());
        }
        let walk = memo.ledger().walk;
        let result = match key {
            Key::Address(_) => {
                some!(T::__shelf(|shelf| shelf.results.borrow_mut().get(walk, number)))
            }
            Key::Id(_) => self.notes().results().get(walk, number),
        };
        memo.changes += u64::from(result.is_some());
        result
    }

    /// Keeps the result, if the walk may come here again.
    #[inline(never)]
    pub(super) fn remember(&self, memo: &mut Memo, depth: u32, result: &Self) {
        let (is_changed, is_large) = (!Self::ptr_eq(self, result), self.0.summary.is_large());
        // An unchanged result is one more owner, but no other way here.
        if triomphe::Arc::strong_count(&self.0) > 1 + usize::from(!is_changed) {
            let (walk, new) = (memo.ledger().walk, is_changed.then_some(result));
            let (key, number) = match self.shelve(memo, new) {
                Some(number) => (Key::Address(self.address()), number),
                None if is_large => self.note(walk, new),
                // The trail leads only through large nodes.
                None => return,
            };
            memo.add_result(key, depth, is_changed, number);
        }
        if is_large {
            memo.extend_trail(self.address());
        }
    }

    /// The number of the result, if it could go on the shelf.
    #[inline(always)]
    fn shelve(&self, memo: &mut Memo, new: Option<&Self>) -> Option<u32> {
        if !memo.is_on_its_thread() {
            return None;
        }
        T::__shelf(|shelf| {
            let (ledger, mut results) = (memo.ledger(), shelf.results.borrow_mut());
            if results.add(ledger.walk, self, 64) == 0 {
                ledger.at_end(Self::clear_shelf);
            }
            if let Some(new) = new { results.add(ledger.walk, new, 0) } else { UNCHANGED }
        })
    }

    fn clear_shelf(walk: u64) {
        T::__shelf(|shelf| shelf.results.borrow_mut().take(walk));
    }

    #[cold]
    fn note(&self, walk: u64, new: Option<&Self>) -> (Key, u32) {
        let notes = self.notes();
        let number =
            if let Some(new) = new { notes.results().add(walk, new, 1) } else { UNCHANGED };
        (Key::Id(notes.facts.id), number)
    }
}
