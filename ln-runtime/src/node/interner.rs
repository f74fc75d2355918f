//! Hash-consing.

use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};

use crate::atoms::{AnyName, digest};
use crate::node::Node;
use crate::operations::PermType;
use crate::traversal::{InfiniteAtoms, Route, Subtree, Summary, Visitor};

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
    nodes: HashMap<Key<T>, u64>,
    arrivals: u64,
}

/// With the digest first, `==` never descends two deep terms only because they share a bucket.
#[derive(PartialEq, Eq)]
struct Key<T> {
    digest: u64,
    node: Node<T>,
}

impl<T> Hash for Key<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.digest.hash(state);
    }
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
        let node = node.clone();
        let entry = self.nodes.entry(Key { digest: digest(&node), node });
        let shared = entry.key().node.clone();
        entry.or_insert(self.arrivals);
        shared
    }

    /// Frees the nodes that only the table holds, and returns their number.
    ///
    /// The order of interning does not matter to its speed, except among nodes that hold each other
    /// only in [`Ignore`](crate::Ignore)d or skipped fields. Intern those children first.
    pub fn release_unused(&mut self) -> usize {
        let mut nodes: Vec<_> = std::mem::take(&mut self.nodes).into_iter().collect();
        let before = nodes.len();
        // Parents usually arrive after their children, so newest first frees a whole tree in one
        // pass. The passes alternate in direction for trees that were interned from the root down.
        nodes.sort_unstable_by_key(|&(_, arrival)| arrival);
        for pass in 0.. {
            if pass == 2 {
                let mut ranks = Ranks::default();
                nodes.iter().for_each(|(key, _)| key.node.visit_names(&mut ranks, 0));
                nodes.sort_by_cached_key(|(key, _)| ranks.0[&key.node.address()]);
            }
            let count = nodes.len();
            nodes.reverse();
            nodes.retain(|(key, _)| !Node::has_one_owner(&key.node));
            if nodes.len() == count {
                break;
            }
        }
        self.nodes = nodes.into_iter().collect();
        before - self.nodes.len()
    }
}

/// Numbers the nodes by their addresses, each after all that lie below it.
#[derive(Default)]
struct Ranks(foldhash::HashMap<usize, usize>);

impl Visitor for Ranks {
    fn name(&mut self, _: AnyName, _: u32) {}

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __route(&mut self, _: Summary, _: u32) -> Route<'_> {
        Route::Hand
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        if !self.0.contains_key(&node.address()) {
            node.enter(self, depth);
            self.0.insert(node.address(), self.0.len());
        }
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
