//! What each thread keeps of each type of node: empty nodes, and the results of the current walk.
//!
//! An evaluator frees about as many nodes as it makes, and the allocator would take more of its time
//! than the walks do. So a node that loses its last owner drops its value, and goes on the shelf.
//!
//! A `static` cannot be generic. So the derive declares a shelf for each type without parameters. Any
//! other type that is known to be `'static` finds its shelf in a list, and the rest have none.

use std::any::{Any, TypeId};
use std::cell::{Cell, Ref, RefCell};
use std::mem::{self, ManuallyDrop};

use triomphe::Arc;

use super::results::Results;
use super::{Casts, Claim, Inner, Node, Slot};
use crate::operations::PermType;
use crate::traversal::{has_room, some};

/// The most that one thread keeps in empty nodes of one type. A type checker frees its caches all at
/// once, and fills them again for the next declaration.
const MAX_BYTES: usize = 1 << 20;

/// It has no drop code, which would be compiled for each derived type, and be checked for at each use.
/// In its place, a shelf that takes memory asks to be emptied at the end of the thread.
pub struct Shelf<T> {
    /// The first spare node.
    spare: ManuallyDrop<Cell<Option<Arc<Inner<T>>>>>,
    /// How many more it may take.
    room: Cell<usize>,
    stage: Cell<Stage>,
    /// Each walk takes its own out again.
    pub(super) results: ManuallyDrop<RefCell<Results<T>>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    New,
    /// It will be emptied at the end of the thread.
    Open,
    /// That end has come.
    Closed,
}

impl<T> Shelf<T> {
    /// An empty shelf.
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is to be a new shelf")]
    pub const NEW: Self = Self {
        spare: ManuallyDrop::new(Cell::new(None)),
        room: Cell::new(0),
        results: ManuallyDrop::new(RefCell::new(Results::NONE)),
        stage: Cell::new(Stage::New),
    };

    #[inline(always)]
    fn take(&self) -> Option<Arc<Inner<T>>> {
        let mut spare = ManuallyDrop::new(some!(self.spare.take()));
        if let Some(Inner { slot: Slot::Empty(next), .. }) = Arc::get_mut(&mut spare) {
            mem::forget(self.spare.replace(next.take()));
        }
        self.room.set(self.room.get() + 1);
        Some(ManuallyDrop::into_inner(spare))
    }

    #[inline]
    fn free_spares(&self) {
        while self.take().is_some() {}
        self.room.set(0);
    }

    #[inline]
    fn close(&self) {
        self.stage.set(Stage::Closed);
        self.free_spares();
    }
}

impl<T: PermType> Shelf<T> {
    /// Makes room for more spare nodes, unless the thread is ending.
    ///
    /// A full shelf frees all that it has. Were it to turn the new ones away, it would be left with the
    /// nodes that were freed longest ago, which are in no cache and keep the allocator's heap in pieces.
    #[cold]
    #[inline]
    fn make_room(&self) -> bool {
        #[inline]
        fn close<T: PermType>() {
            T::__shelf(Shelf::close);
        }
        if self.stage.get() == Stage::New {
            self.stage.set(if at_thread_end(close::<T>) { Stage::Open } else { Stage::Closed });
        }
        self.free_spares();
        if self.stage.get() == Stage::Open {
            self.room.set(MAX_BYTES / size_of::<(usize, Inner<T>)>());
        }
        self.room.get() > 0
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

    thread_local!(static AT_END: RefCell<Actions> = const { RefCell::new(Actions(Vec::new())) });
    AT_END.try_with(|actions| actions.borrow_mut().0.push(action)).is_ok()
}

/// The shelves of the types that declare none.
type Others = RefCell<Vec<(TypeId, Box<dyn Any>)>>;

thread_local!(static OTHERS: Others = const { RefCell::new(Vec::new()) });

/// `OTHERS` may end before the thread's last actions do.
struct OwnedShelf<T>(Shelf<T>);

impl<T> Drop for OwnedShelf<T> {
    fn drop(&mut self) {
        self.0.close();
    }
}

struct Find;

impl<T> Claim<T> for Find {
    type Proof = fn(&Others) -> Option<Ref<'_, Shelf<T>>>;

    #[inline(always)]
    fn prove() -> Self::Proof
    where
        T: 'static,
    {
        find
    }
}

#[inline]
fn find<T: 'static>(others: &Others) -> Option<Ref<'_, Shelf<T>>> {
    #[cold]
    fn add<T: 'static>(others: &Others) -> Option<usize> {
        let mut others = others.try_borrow_mut().ok()?;
        others.push((TypeId::of::<T>(), Box::new(OwnedShelf(Shelf::<T>::NEW))));
        Some(others.len() - 1)
    }
    let position = others.borrow().iter().position(|it| it.0 == TypeId::of::<T>());
    let position = position.or_else(|| add::<T>(others))?;
    Ref::filter_map(others.borrow(), |all| {
        Some(&all[position].1.downcast_ref::<OwnedShelf<T>>()?.0)
    })
    .ok()
}

/// Lends the shelf of a type that declares none.
#[inline(always)]
pub(crate) fn shelf_by_type<T: PermType, R>(action: impl FnOnce(&Shelf<T>) -> R) -> Option<R> {
    let find = T::__if_static::<Find>()?;
    OTHERS.try_with(|others| find(others).map(|shelf| action(&shelf))).ok()?
}

/// `Drop` and `Serialize` cannot ask for `T: PermType`, so each node brings what they need of it. Given
/// a node, this recycles it, and else it gives the way to the casts. One function does both, to save a
/// word in each node.
pub(super) type Service<T> = fn(Option<&mut Node<T>>) -> fn() -> Option<Casts<T>>;

impl<T: PermType> Node<T> {
    /// An empty node with one owner, which is a spare one if there is one.
    ///
    /// Here and in `recycle`, whatever is forgotten is empty. Its drop would cost time and code.
    #[inline(always)]
    pub(super) fn empty() -> Self {
        Self(match T::__shelf(Shelf::take) {
            Some(Some(spare)) => spare,
            none => (mem::forget(none), Self::allocate()).1,
        })
    }

    #[inline(never)]
    fn allocate() -> Arc<Inner<T>> {
        let (summary, digest, notes) = Default::default();
        Arc::new(Inner { summary, digest, notes, service: Self::service, slot: Slot::nothing() })
    }

    fn service(node: Option<&mut Self>) -> fn() -> Option<Casts<T>> {
        if let Some(node) = node {
            recycle(node);
        }
        Casts::new
    }
}

/// Drops the value of a node that is losing its last owner, and keeps the node. Where it declines,
/// the node is freed in the usual way.
#[inline(always)]
fn recycle<T: PermType>(node: &mut Node<T>) {
    let Some(inner) = Arc::get_mut(&mut node.0) else { return };
    if inner.notes.get().is_some() || !has_room() {
        return;
    }
    inner.slot = Slot::nothing();
    T::__shelf(|shelf| {
        if (shelf.room.get() > 0 || shelf.make_room())
            && let Some(inner) = Arc::get_mut(&mut node.0)
        {
            shelf.room.set(shelf.room.get() - 1);
            let next = ManuallyDrop::new(shelf.spare.take());
            mem::forget(mem::replace(&mut inner.slot, Slot::Empty(next)));
            // Safe code cannot move the pointer out of a value that is being dropped.
            mem::forget(shelf.spare.replace(Some(node.0.clone())));
        }
    });
}
