//! A node of any type and its result, as a walk over subterms holds them.

use std::any::Any;

use super::{Casts, Node};
use crate::atoms::take_serials;
use crate::operations::PermType;
use crate::traversal::some;

/// Holding the node keeps its address its own.
pub(crate) struct Held<'w> {
    pair: Box<dyn AnyPair + 'w>,
    address: usize,
    is_changed: bool,
}

trait AnyPair {
    fn owners(&self) -> usize;

    /// The result, if its type allows. Else it puts a copy into the node's notes, under `key`.
    fn result(&self, key: u64) -> Option<&dyn Any>;
}

impl<T: PermType> AnyPair for (Node<T>, Option<Node<T>>) {
    #[inline]
    fn owners(&self) -> usize {
        triomphe::Arc::strong_count(&self.0.0)
    }

    #[inline]
    fn result(&self, key: u64) -> Option<&dyn Any> {
        let result = some!(self.1.as_ref());
        let Some(casts) = Casts::<T>::new() else {
            self.0.notes().results().add(key, result, 1);
            return None;
        };
        Some((casts.as_any)(result))
    }
}

impl Held<'_> {
    pub(crate) fn address(&self) -> usize {
        self.address
    }

    /// Whether anything else holds the node.
    pub(crate) fn is_reachable(&self) -> bool {
        self.pair.owners() > 1
    }

    /// The result. `node` must be the one that is held: it gives the type.
    #[inline]
    pub(crate) fn result<T: PermType>(&self, node: &Node<T>) -> Option<Node<T>> {
        if !self.is_changed {
            return None;
        }
        if let Some(casts) = Casts::<T>::new() {
            return (casts.from_any)(self.pair.result(0)?).cloned();
        }
        let key = take_serials(1);
        self.pair.result(key);
        let mut results = node.notes().results();
        let result = results.get(key, 0);
        // Here that drops no node, since `self` holds the result.
        results.take(key);
        result
    }
}

impl<T: PermType> Node<T> {
    /// This node with its result, for which `None` is the node itself.
    #[inline(never)]
    pub(crate) fn held<'w>(&self, result: Option<&Self>) -> Held<'w>
    where
        T: 'w,
    {
        let pair = Box::new((self.clone(), result.cloned()));
        Held { pair, address: self.address(), is_changed: result.is_some() }
    }
}
