//! A node of any type and its result, as a walk over subterms holds them.

use std::any::Any;

use super::{Casts, Node};
use crate::atoms::take_serials;
use crate::operations::PermType;

/// Holding the node keeps its address its own.
pub(crate) struct Held<'w> {
    pair: Box<dyn Pair + 'w>,
    address: usize,
    is_changed: bool,
}

trait Pair {
    fn owners(&self) -> usize;

    /// The result, if its type allows. Else it puts a copy into the node's notes, under `key`.
    fn result(&self, key: u64) -> Option<&dyn Any>;
}

impl<T: PermType> Pair for (Node<T>, Option<Node<T>>) {
    fn owners(&self) -> usize {
        triomphe::Arc::strong_count(&self.0.0)
    }

    fn result(&self, key: u64) -> Option<&dyn Any> {
        let result = self.1.as_ref()?;
        let Some(casts) = Casts::<T>::new() else {
            self.0.notes().add_result(key, 0, result);
            return None;
        };
        Some((casts.as_any)(result))
    }
}

impl<'w> Held<'w> {
    /// `None` stands for the node itself.
    pub(crate) fn new<T: PermType + 'w>(node: &Node<T>, result: Option<&Node<T>>) -> Self {
        let pair = Box::new((node.clone(), result.cloned()));
        Self { pair, address: node.address(), is_changed: result.is_some() }
    }

    pub(crate) fn address(&self) -> usize {
        self.address
    }

    /// Whether anything else holds the node.
    pub(crate) fn is_reachable(&self) -> bool {
        self.pair.owners() > 1
    }

    /// The result. `node` must be the one that is held: it gives the type.
    pub(crate) fn result<T: PermType>(&self, node: &Node<T>) -> Option<Node<T>> {
        self.is_changed.then_some(())?;
        if let Some(casts) = Casts::<T>::new() {
            return (casts.from_any)(self.pair.result(0)?).cloned();
        }
        let key = take_serials(1);
        self.pair.result(key);
        node.notes().take(key)
    }
}
