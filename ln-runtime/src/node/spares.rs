//! Reuse of nodes. An evaluator frees about as many as it makes, and the allocator would take more
//! of its time than the walks do.

use std::any::{Any, TypeId};
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};

use triomphe::Arc;

use super::{Casts, Inner, Node, Slot};
use crate::operations::PermType;
use crate::traversal::{Summary, has_room};

/// The most that one thread keeps in empty nodes of one type.
const MAX_BYTES: usize = 64 << 10;

/// The empty nodes of one thread. A `static` cannot be generic, so the derive declares one for each
/// type that has no parameters.
///
/// It has no drop glue, which would be compiled for each derived type, and be checked for at each use.
/// In its place, a list that gets a node asks to be emptied at the end of the thread.
pub struct Spares<T> {
    first: ManuallyDrop<Cell<Option<Arc<Inner<T>>>>>,
    /// How many more it may take.
    room: Cell<usize>,
    has_asked: Cell<bool>,
}

impl<T> Spares<T> {
    /// No nodes.
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is to be a new list")]
    pub const NEW: Self = Self {
        first: ManuallyDrop::new(Cell::new(None)),
        room: Cell::new(0),
        has_asked: Cell::new(false),
    };

    #[cold]
    fn open<S: Shelf<T>>(&self) -> bool {
        self.has_asked.set(true);
        if at_thread_end(|| _ = S::with(Self::close)) {
            self.room.set(MAX_BYTES / size_of::<(usize, Inner<T>)>());
        }
        self.room.get() > 0
    }

    fn close(&self) {
        self.room.set(0);
        while let Some(mut spare) = self.first.take()
            && let Some(Inner { slot: Slot::Empty(next), .. }) = Arc::get_mut(&mut spare)
        {
            self.first.set(next.take());
        }
    }
}

/// False if it is too late for that.
fn at_thread_end(action: fn()) -> bool {
    struct Actions(Vec<fn()>);

    impl Drop for Actions {
        fn drop(&mut self) {
            self.0.iter().for_each(|action| action());
        }
    }

    thread_local!(static ACTIONS: RefCell<Actions> = const { RefCell::new(Actions(Vec::new())) });
    ACTIONS.try_with(|actions| actions.borrow_mut().0.push(action)).is_ok()
}

/// Where the empty nodes of `T` are kept.
pub(super) trait Shelf<T> {
    fn with<R>(action: impl FnOnce(&Spares<T>) -> R) -> Option<R>;
}

/// The list that the derive of `PermType` declares, if any.
pub(super) struct Own;

impl<T: PermType> Shelf<T> for Own {
    #[inline(always)]
    fn with<R>(action: impl FnOnce(&Spares<T>) -> R) -> Option<R> {
        T::__spares(action)
    }
}

/// A list that is found by its type. That serves a type with parameters, but only where it is known
/// to be `'static`: in substitution, which is what an evaluator spends its time on.
pub(super) struct ByType;

thread_local! {
    static LISTS: RefCell<Vec<(TypeId, Box<dyn Any>)>> = const { RefCell::new(Vec::new()) };
}

/// `LISTS` may end before the thread's last actions do.
struct Owned<T>(Spares<T>);

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl<T: 'static> Shelf<T> for ByType {
    #[inline(always)]
    fn with<R>(action: impl FnOnce(&Spares<T>) -> R) -> Option<R> {
        #[cold]
        fn add<T: 'static>(lists: &RefCell<Vec<(TypeId, Box<dyn Any>)>>) {
            if let Ok(mut lists) = lists.try_borrow_mut() {
                lists.push((TypeId::of::<T>(), Box::new(Owned(Spares::<T>::NEW))));
            }
        }
        let find = |lists: &RefCell<Vec<(TypeId, Box<dyn Any>)>>| {
            if let Some((_, list)) =
                lists.try_borrow().ok()?.iter().find(|it| it.0 == TypeId::of::<T>())
            {
                return list.downcast_ref().map(|Owned(list)| action(list));
            }
            add::<T>(lists);
            None
        };
        LISTS.try_with(find).ok()?
    }
}

/// Moves the value into a spare node, if there is one.
#[inline(always)]
pub(super) fn fill<T, S: Shelf<T>>(value: &mut Slot<T>, summary: Summary) -> Option<Node<T>> {
    S::with(|spares| {
        let mut spare = spares.first.take()?;
        let inner = Arc::get_mut(&mut spare)?;
        let Slot::Empty(next) = &mut inner.slot else { return None };
        // Here and below, what is forgotten is empty. A drop would cost time and code.
        mem::forget(spares.first.replace(next.take()));
        mem::forget(mem::replace(&mut inner.slot, mem::replace(value, Slot::Empty(None))));
        (inner.summary, inner.digest) = (summary, 0.into());
        spares.room.set(spares.room.get() + 1);
        Some(Node(spare))
    })?
}

/// `Drop` and `Serialize` cannot ask for `T: PermType`, so each node brings what they need of it. Given
/// a node, this recycles it, and else it gives the way to the casts. One function does both, to save a
/// word in each node.
pub(super) type Service<T> = fn(Option<&mut Node<T>>) -> fn() -> Option<Casts<T>>;

pub(super) fn service<T: PermType, S: Shelf<T>>(
    node: Option<&mut Node<T>>,
) -> fn() -> Option<Casts<T>> {
    if let Some(node) = node {
        recycle::<T, S>(node);
    }
    Casts::new
}

/// Drops the value of a node that is losing its last owner, and keeps the node. Where it declines,
/// the node is freed in the usual way.
#[inline(always)]
fn recycle<T, S: Shelf<T>>(node: &mut Node<T>) {
    let Some(inner) = Arc::get_mut(&mut node.0) else { return };
    if inner.notes.get().is_some() || !has_room() {
        return;
    }
    inner.slot = Slot::Empty(None);
    S::with(|spares| {
        if (spares.room.get() > 0 || !spares.has_asked.get() && spares.open::<S>())
            && let Some(inner) = Arc::get_mut(&mut node.0)
        {
            spares.room.set(spares.room.get() - 1);
            mem::forget(mem::replace(&mut inner.slot, Slot::Empty(spares.first.take())));
            // Safe code cannot move the pointer out of a value that is being dropped.
            mem::forget(spares.first.replace(Some(node.0.clone())));
        }
    });
}

/// [`Node::new`], for a type that has parameters and is `'static`.
#[inline(always)]
pub fn new_static<T: PermType + 'static>(value: T) -> Node<T> {
    Node::new_from::<ByType>(value)
}
