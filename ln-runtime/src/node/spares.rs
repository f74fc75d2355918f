//! Reuse of nodes. An evaluator frees about as many as it makes, and the allocator would take more
//! of its time than the walks do.

use std::any::{Any, TypeId};
use std::cell::RefCell;

use triomphe::Arc;

use super::{Inner, Node};
use crate::operations::PermType;
use crate::traversal::grow_stack;

/// The most that one thread keeps in empty nodes of one type.
const MAX_BYTES: usize = 64 << 10;

/// The empty nodes of one thread. A `static` cannot be generic, so the derive declares one for each
/// type that has no parameters.
pub struct Spares<T>(RefCell<Vec<Arc<Inner<T>>>>);

impl<T> Spares<T> {
    /// No nodes.
    #[allow(clippy::declare_interior_mutable_const, reason = "each use is to be a new list")]
    pub const NEW: Self = Self(RefCell::new(Vec::new()));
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

impl<T: 'static> Shelf<T> for ByType {
    #[inline(always)]
    fn with<R>(action: impl FnOnce(&Spares<T>) -> R) -> Option<R> {
        #[cold]
        fn add<T: 'static>(lists: &mut Vec<(TypeId, Box<dyn Any>)>) {
            lists.push((TypeId::of::<T>(), Box::new(Spares::<T>::NEW)));
        }
        let find = |lists: &RefCell<Vec<(TypeId, Box<dyn Any>)>>| {
            let mut lists = lists.try_borrow_mut().ok()?;
            let Some((_, list)) = lists.iter().find(|(id, _)| *id == TypeId::of::<T>()) else {
                add::<T>(&mut lists);
                return None;
            };
            list.downcast_ref().map(action)
        };
        LISTS.try_with(find).ok()?
    }
}

/// An empty node that nobody else owns.
#[inline(always)]
pub(super) fn take<T, S: Shelf<T>>() -> Option<Arc<Inner<T>>> {
    S::with(|spares| spares.0.try_borrow_mut().ok()?.pop())?
}

/// Drops the value of a node that is losing its last owner, and keeps the node. Where it declines,
/// the node is freed in the usual way.
#[inline(always)]
pub(super) fn recycle<T, S: Shelf<T>>(node: &mut Node<T>) {
    let Some(inner) = Arc::get_mut(&mut node.0) else { return };
    if inner.notes.get().is_some() {
        return;
    }
    grow_stack(|| inner.value = None);
    S::with(|spares| {
        if let Ok(mut spares) = spares.0.try_borrow_mut()
            && spares.len() < MAX_BYTES / size_of::<(usize, Inner<T>)>()
        {
            // Safe code cannot move the pointer out of a value that is being dropped.
            spares.push(node.0.clone());
        }
    });
}

/// [`Node::new`], for a type that has parameters and is `'static`.
#[inline(always)]
pub fn new_static<T: PermType + 'static>(value: T) -> Node<T> {
    Node::new_from::<ByType>(value)
}
