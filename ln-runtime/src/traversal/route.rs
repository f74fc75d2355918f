//! How a node and the library's own visitors talk to each other.

use crate::traversal::{AnyVisitor, FreeAtoms, Searches, Seen, Summary, Visitor};

/// What a visitor wants done at a node.
#[derive(Debug)]
pub enum Route<'a> {
    /// Leave it out.
    Skip,
    /// Go in.
    Enter,
    /// Go in, unless the walk has been there with the same number.
    Once(&'a mut Seen, u32),
    /// Hand it to [`Visitor::__subtree`].
    Hand,
}

impl Route<'_> {
    /// For a visitor that keeps track of large nodes only.
    #[inline]
    pub(crate) fn by_size(node: Summary) -> Self {
        if node.is_large() { Self::Hand } else { Self::Enter }
    }
}

/// A node of any type.
pub trait Subtree {
    /// Shows the node's value to `visitor`.
    fn enter(&self, visitor: &mut impl Visitor, depth: u32)
    where
        Self: Sized;

    /// The same, by a walk that is compiled once for all such visitors.
    fn enter_erased(&self, visitor: &mut dyn AnyVisitor, depth: u32);

    /// Tells it from the other live nodes.
    fn address(&self) -> usize;

    /// Tells it from all other nodes, ever. This gives the node notes.
    fn id(&self) -> u64;

    /// Whether it has several owners.
    fn is_shared(&self) -> bool;

    /// What it caches about its names.
    fn summary(&self) -> Summary;

    /// What it remembers of searches, if it has notes.
    fn searches(&self) -> Option<&Searches>;

    /// The same, but it gives the node notes.
    fn mark(&self) -> &Searches;

    /// Takes out the results of one rebuilding walk.
    fn forget(&self, walk: u64);

    /// Its exact atoms, if they have been noted.
    #[inline]
    fn noted_atoms(&self) -> Option<&FreeAtoms>
    where
        Self: Sized,
    {
        self.searches()?.atoms.get()
    }
}
