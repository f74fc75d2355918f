//! One compiled walk for all the visitors that seldom run.
//!
//! A user's crate compiles `visit_names` for each type of the tree and each visitor. The visitors that
//! tidy up after a rebuilding walk are needed wherever that is, and so they go behind one `dyn`.

use crate::atoms::AnyName;
use crate::traversal::{InfiniteAtoms, Route, Searches, Subtree, Summary, Visitor};

/// A [`Visitor`] that minds neither binders nor order.
pub trait AnyVisitor {
    fn at_name(&mut self, name: AnyName, depth: u32);

    fn at_infinite(&mut self, atoms: &InfiniteAtoms, depth: u32);

    fn route(&mut self, node: Summary, depth: u32) -> Route<'_>;

    fn at_subtree(&mut self, node: &dyn Subtree, depth: u32);
}

impl<V: Visitor> AnyVisitor for V {
    fn at_name(&mut self, name: AnyName, depth: u32) {
        self.name(name, depth);
    }

    fn at_infinite(&mut self, atoms: &InfiniteAtoms, depth: u32) {
        self.infinite(atoms, depth);
    }

    fn route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        self.__route(node, depth)
    }

    fn at_subtree(&mut self, node: &dyn Subtree, depth: u32) {
        self.__subtree(&node, depth);
    }
}

pub(crate) struct Erased<'v>(pub(crate) &'v mut dyn AnyVisitor);

impl Visitor for Erased<'_> {
    fn name(&mut self, name: AnyName, depth: u32) {
        self.0.at_name(name, depth);
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, depth: u32) {
        self.0.at_infinite(atoms, depth);
    }

    #[inline]
    fn __route(&mut self, node: Summary, depth: u32) -> Route<'_> {
        self.0.route(node, depth)
    }

    #[inline]
    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        self.0.at_subtree(node, depth);
    }
}

impl Subtree for &dyn Subtree {
    fn enter(&self, visitor: &mut impl Visitor, depth: u32) {
        self.enter_erased(visitor, depth);
    }

    fn enter_erased(&self, visitor: &mut dyn AnyVisitor, depth: u32) {
        (**self).enter_erased(visitor, depth);
    }

    fn address(&self) -> usize {
        (**self).address()
    }

    fn id(&self) -> u64 {
        (**self).id()
    }

    fn is_shared(&self) -> bool {
        (**self).is_shared()
    }

    fn summary(&self) -> Summary {
        (**self).summary()
    }

    fn searches(&self) -> Option<&Searches> {
        (**self).searches()
    }

    fn mark(&self) -> &Searches {
        (**self).mark()
    }

    fn forget(&self, walk: u64) {
        (**self).forget(walk);
    }
}
