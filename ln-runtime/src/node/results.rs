//! Where a walk over names keeps the nodes that it has made, to use them again.
//!
//! The walk's [`Ledger`] gives each result a number. The nodes themselves go into a plain list for each
//! type. Those lists belong to the thread, since a walk must be `Send` though its nodes may not be. A
//! type that is not known to be `'static` cannot go there, so its results lie in the nodes' own notes,
//! and the walk has to go back and take them out.

use std::any::{Any, TypeId};
use std::cell::RefCell;

use super::{Claim, Node};
use crate::operations::PermType;
use crate::traversal::{Ledger, Memo};

/// The number of a result that is the node itself.
const UNCHANGED: u32 = u32::MAX;
/// A list that has grown beyond this is not kept for the next walk.
const MOST_KEPT: usize = 2048;

thread_local!(static LISTS: RefCell<Vec<List>> = const { RefCell::new(Vec::new()) });

struct List {
    /// The walk that is using it, or 0.
    walk: u64,
    of: TypeId,
    nodes: Box<dyn Nodes>,
}

trait Nodes: Any {
    /// Empties it, and tells whether it is small enough to keep.
    fn empty(&mut self) -> bool;
}

impl<T: 'static> Nodes for Vec<Node<T>> {
    fn empty(&mut self) -> bool {
        self.clear();
        self.capacity() <= MOST_KEPT
    }
}

/// Finds a walk's list for one type.
struct FindList;

impl<T> Claim<T> for FindList {
    type Proof = fn(&mut Vec<List>, u64) -> Option<&mut Vec<Node<T>>>;

    #[inline]
    fn prove() -> Self::Proof
    where
        T: 'static,
    {
        |lists, walk| {
            let list = list_of(lists, walk, TypeId::of::<T>(), || Box::new(Vec::<Node<T>>::new()));
            (list as &mut dyn Any).downcast_mut()
        }
    }
}

#[inline]
fn list_of(
    lists: &mut Vec<List>,
    walk: u64,
    of: TypeId,
    new: fn() -> Box<dyn Nodes>,
) -> &mut dyn Nodes {
    #[cold]
    fn take(lists: &mut Vec<List>, walk: u64, of: TypeId, new: fn() -> Box<dyn Nodes>) -> usize {
        let at =
            lists.iter().position(|list| list.walk == 0 && list.of == of).unwrap_or_else(|| {
                lists.push(List { walk, of, nodes: new() });
                lists.len() - 1
            });
        lists[at].walk = walk;
        at
    }
    let found = lists.iter().position(|list| list.walk == walk && list.of == of);
    let at = found.unwrap_or_else(|| take(lists, walk, of, new));
    &mut *lists[at].nodes
}

/// Runs `action` on the walk's list of `T`, if there can be one.
#[inline]
fn with_list<T: PermType, R>(
    ledger: &mut Ledger,
    action: impl FnOnce(&mut Vec<Node<T>>) -> R,
) -> Option<R> {
    let find = T::__if_static::<FindList>()?;
    let on_thread = |lists: &RefCell<Vec<List>>| {
        // A hand-written instance may take a walk to another thread, which would never empty its list.
        let thread = std::ptr::from_ref(lists).addr();
        (ledger.lists.get_or_insert((thread, release)).0 == thread).then_some(())?;
        find(&mut *lists.try_borrow_mut().ok()?, ledger.walk).map(action)
    };
    LISTS.try_with(on_thread).ok()?
}

/// Empties the lists of a walk. Dropping a node runs the user's code, so nothing is borrowed then.
fn release(walk: u64) {
    _ = LISTS.try_with(|lists| {
        let next = || {
            let mut lists = lists.borrow_mut();
            let at = lists.iter().position(|list| list.walk == walk)?;
            Some(lists.swap_remove(at))
        };
        while let Some(mut list) = next() {
            if list.nodes.empty() {
                lists.borrow_mut().push(List { walk: 0, ..list });
            }
        }
    });
}

impl<T: PermType> Node<T> {
    /// What the walk made of this node before.
    #[inline]
    pub(super) fn recall(&self, memo: &mut Memo, depth: u32) -> Option<Self> {
        let number = memo.result_at(self.address(), depth)?;
        self.result(memo, number)
    }

    #[inline(never)]
    fn result(&self, memo: &mut Memo, number: u32) -> Option<Self> {
        if number == UNCHANGED {
            return Some(self.clone());
        }
        let ledger = memo.ledger();
        let result = if number.is_multiple_of(2) {
            with_list(ledger, |list| list.get(number as usize / 2).cloned())??
        } else {
            let results = self.0.notes.get()?.results();
            results.iter().rfind(|it| (it.0, it.1) == (ledger.walk, number))?.2.clone()
        };
        memo.changes += 1;
        Some(result)
    }

    /// Keeps the result, if the walk may come here again.
    #[inline(never)]
    pub(super) fn remember(&self, memo: &mut Memo, depth: u32, result: Self) -> Self {
        let is_changed = !Self::ptr_eq(self, &result);
        // An unchanged result is one more owner, but no other way here.
        if triomphe::Arc::strong_count(&self.0) > 1 + usize::from(!is_changed) {
            let ledger = memo.ledger();
            // The list holds this node too, so that no other gets its address.
            let listed = with_list(ledger, |list| {
                list.push(self.clone());
                list.extend(is_changed.then(|| result.clone()));
                2 * (list.len() as u32 - 1)
            });
            let number = listed.unwrap_or_else(|| self.note(ledger, is_changed.then_some(&result)));
            memo.add_result(
                self.address(),
                depth,
                is_changed,
                if is_changed { number } else { UNCHANGED },
            );
        }
        memo.extend_trail(self.address());
        result
    }

    /// The number of a result in the notes is odd.
    #[cold]
    fn note(&self, ledger: &mut Ledger, result: Option<&Self>) -> u32 {
        let Some(result) = result else { return UNCHANGED };
        let number = ledger.note();
        self.notes().results().push((ledger.walk, number, result.clone()));
        number
    }
}
