//! Hash-consing.

use std::any::{Any, type_name};
use std::fmt;
use std::hash::Hash;

use super::Casts;
use crate::atoms::{AnyAtom, AnyName};
use crate::node::Node;
use crate::operations::{PermType, Rebuilding};
use crate::traversal::{
    InfiniteAtoms, Mapper, MapperKind, Memo, Reach, Route, Subtree, Summary, Visitor, WalkState,
};

/// A table that gives equal terms one pointer (hash-consing). You own it; nothing is global.
///
/// Intern each node as you build it, children first, or a whole term with
/// [`intern_all`](Self::intern_all), and all equal subterms are shared. Equal means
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
    /// In the order of arrival.
    nodes: Vec<Node<T>>,
    /// A hash table of positions in `nodes`, probed linearly. The nodes know their hashes, so this is
    /// a third of the size of a `HashMap`. Its length is a power of two, or 0.
    slots: Vec<u32>,
}

const EMPTY: u32 = u32::MAX;

impl<T> Interner<T> {
    /// An empty table.
    #[must_use]
    pub fn new() -> Self {
        Self { nodes: Vec::new(), slots: Vec::new() }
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
        self.entry(node).clone()
    }

    /// The table's node for `node`, with each node of this type below it interned too. It goes through
    /// the nodes of other types, and treats a shared one once. A node that another call has put into the
    /// table is taken as it is, with the children that it has.
    ///
    /// ```
    /// use ln_runtime::Interner;
    /// use ln_runtime::prelude::*;
    ///
    /// #[derive(PartialEq, Eq, Hash, PermType)]
    /// enum Tree { Leaf, Fork(Node<Tree>, Node<Tree>) }
    ///
    /// let mut interner = Interner::new();
    /// let tree = interner.intern_all(&Tree::Fork(Tree::Leaf.into(), Tree::Leaf.into()).into());
    /// assert!(matches!(&*tree, Tree::Fork(left, right) if Node::ptr_eq(left, right)));
    /// ```
    ///
    /// # Panics
    /// If the derive cannot see that `T` is `'static`. For a parameter that is only an annotation or a
    /// sort, declare it: `enum Term<A: 'static>`.
    #[must_use]
    #[track_caller]
    pub fn intern_all(&mut self, node: &Node<T>) -> Node<T>
    where
        T: 'static,
    {
        assert!(
            Casts::<T>::new().is_some(),
            "cannot find the nodes of `{}`: it must be, or be wrapped in, a derived type with no lifetime, whose parameters are declared `'static`",
            type_name::<T>()
        );
        let mut walk = InternAll { interner: self, memo: Memo::new(Reach::ALL, true) };
        walk.rebuild(node, None, |walk| node.map_names(walk, 0))
    }

    fn entry(&mut self, node: &Node<T>) -> &Node<T> {
        if 4 * self.nodes.len() >= 3 * self.slots.len() {
            self.index((2 * self.slots.len()).max(8));
        }
        // Both nodes know their hashes by now, so `==` descends only where those agree.
        let slot = self.probe(node, |known| known == node);
        if self.slots[slot] == EMPTY {
            let position = u32::try_from(self.nodes.len()).ok().filter(|&it| it != EMPTY);
            self.slots[slot] = position.expect("an interner holds fewer than 2^32 nodes");
            if self.nodes.len() == self.nodes.capacity() {
                // Doubling could leave as much unused as the whole index takes.
                self.nodes.reserve_exact(self.nodes.len() / 4 + 8);
            }
            self.nodes.push(node.clone());
        }
        &self.nodes[self.slots[slot] as usize]
    }

    /// The first slot for `node` that is empty, or holds one that `is_it` accepts.
    fn probe(&self, node: &Node<T>, is_it: impl Fn(&Node<T>) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = (node.digest() >> 32) as usize & mask;
        while self.nodes.get(self.slots[slot] as usize).is_some_and(|known| !is_it(known)) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn index(&mut self, slots: usize) {
        self.slots = vec![EMPTY; slots];
        for (position, node) in (0..).zip(&self.nodes) {
            let slot = self.probe(node, |_| false);
            self.slots[slot] = position;
        }
    }

    /// Frees the nodes that only the table holds, and returns their number.
    ///
    /// The order of interning does not matter to its speed, except among nodes that hold each other
    /// only in [`Ignore`](crate::Ignore)d or skipped fields. Intern those children first.
    pub fn release_unused(&mut self) -> usize {
        let Self { mut nodes, .. } = std::mem::take(self);
        let before = nodes.len();
        // Parents usually arrive after their children, so newest first frees a whole tree in one
        // pass. The passes alternate in direction for trees that were interned from the root down.
        for pass in 0.. {
            if pass == 2 {
                let mut ranks = Ranks::default();
                nodes.iter().for_each(|node| node.visit_names(&mut ranks, 0));
                nodes.sort_by_cached_key(|node| ranks.0[&node.address()]);
            }
            let count = nodes.len();
            nodes.reverse();
            nodes.retain(|node| !Node::has_one_owner(node));
            if nodes.len() == count {
                // After an odd number of turns, the newest would come first.
                if pass % 2 == 0 {
                    nodes.reverse();
                }
                break;
            }
        }
        nodes.shrink_to_fit();
        self.nodes = nodes;
        self.index((2 * self.nodes.len()).next_power_of_two().max(8));
        before - self.nodes.len()
    }
}

/// Changes no name, and exchanges each finished node for the table's.
struct InternAll<'i, T> {
    interner: &'i mut Interner<T>,
    memo: Memo,
}

impl<T: PermType + Eq + Hash + 'static> Mapper for InternAll<'_, T> {
    const __KIND: MapperKind = MapperKind::Exchanging;

    fn name(&mut self, name: AnyName, _: u32) -> AnyName {
        name
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }

    fn __exchange(&mut self, node: &dyn Any) -> Option<&dyn Any> {
        let node = node.downcast_ref()?;
        let known = self.interner.entry(node);
        self.memo.changes += u64::from(!Node::ptr_eq(known, node));
        Some(known)
    }

    fn __state(&mut self) -> Option<WalkState<'_>> {
        Some((&mut self.memo, None))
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
