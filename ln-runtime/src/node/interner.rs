//! Hash-consing.

use std::collections::HashMap;
use std::fmt;
use std::hash::Hash;

use crate::node::Node;
use crate::operations::PermType;

/// A table that gives equal terms one pointer (hash-consing). You own it; nothing is global.
///
/// Intern each node as you build it, children first, and all equal subterms are shared. Equal means
/// alpha-equivalent, so the node that comes back may carry the [`Hint`](crate::Hint)s and
/// [`Ignore`](crate::Ignore)d data of an earlier one. The results of operations are not interned
/// until you pass them in.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::Interner;
///
/// let x = Name::Free(Atom::named("x"));
/// let mut interner = Interner::new();
/// let (first, second) = (interner.intern(vec![x, x]), interner.intern(vec![x, x]));
/// assert!(Node::ptr_eq(&first, &second));
///
/// drop((first, second));
/// assert_eq!(interner.release_unused(), 1);
/// assert!(interner.is_empty());
/// ```
pub struct Interner<T> {
    /// Each node, with its rank in the order of arrival.
    nodes: HashMap<Node<T>, u64>,
    arrivals: u64,
}

impl<T> Interner<T> {
    /// An empty table.
    #[must_use]
    pub fn new() -> Self {
        Self { nodes: HashMap::new(), arrivals: 0 }
    }

    /// The number of nodes in the table.
    #[must_use]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether the table holds no nodes.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }
}

impl<T: PermType + Eq + Hash> Interner<T> {
    /// The table's node for `value`.
    #[must_use]
    pub fn intern(&mut self, value: T) -> Node<T> {
        self.intern_node(&Node::new(value))
    }

    /// The table's node for the value of `node`, which is `node` itself if the value is new.
    #[must_use]
    pub fn intern_node(&mut self, node: &Node<T>) -> Node<T> {
        self.arrivals += 1;
        let entry = self.nodes.entry(node.clone());
        let shared = entry.key().clone();
        entry.or_insert(self.arrivals);
        shared
    }

    /// Frees the nodes that only the table holds, and returns their number.
    pub fn release_unused(&mut self) -> usize {
        let mut nodes: Vec<_> = std::mem::take(&mut self.nodes).into_iter().collect();
        let before = nodes.len();
        // Parents arrive after their children, so newest first frees a whole tree in one pass. The
        // passes alternate in direction for trees that were interned from the root down.
        nodes.sort_unstable_by_key(|&(_, arrival)| arrival);
        loop {
            let count = nodes.len();
            nodes.reverse();
            nodes.retain(|(node, _)| !Node::has_one_owner(node));
            if nodes.len() == count {
                break;
            }
        }
        self.nodes = nodes.into_iter().collect();
        before - self.nodes.len()
    }
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Interner<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interner").field("len", &self.len()).finish_non_exhaustive()
    }
}
