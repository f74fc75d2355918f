//! Reuse of nodes. An evaluator frees about as many as it makes, and the allocator would take more
//! of its time than the walks do.

use std::cell::RefCell;

use triomphe::Arc;

use super::{Inner, Node};
use crate::operations::PermType;
use crate::traversal::has_room;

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

/// An empty node that nobody else owns.
#[inline(always)]
pub(super) fn take<T: PermType>() -> Option<Arc<Inner<T>>> {
    T::__spares(|spares| spares.0.try_borrow_mut().ok()?.pop())?
}

/// Drops the value of a node that is losing its last owner, and keeps the node. Where it declines,
/// the node is freed in the usual way.
pub(super) fn recycle<T: PermType>(node: &mut Node<T>) {
    let Some(inner) = Arc::get_mut(&mut node.0) else { return };
    if inner.notes.get().is_some() || !has_room() {
        return;
    }
    inner.value = None;
    T::__spares(|spares| {
        if let Ok(mut spares) = spares.0.try_borrow_mut()
            && spares.len() < MAX_BYTES / size_of::<(usize, Inner<T>)>()
        {
            // Safe code cannot move the pointer out of a value that is being dropped.
            spares.push(node.0.clone());
        }
    });
}
