//! The user's head reduction, and what one call of `unify` remembers of it.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::{Blocked, Unifier};
use crate::atoms::{AnyName, take_serials};
use crate::node::Node;
use crate::operations::{PermType, copy};
use crate::traversal::{InfiniteAtoms, Route, Summary, Visitor};

type Reduce<'r, T> = &'r mut dyn FnMut(&mut Unifier<T>, &T) -> Result<T, Blocked>;

type Expand<'r, T> = &'r mut dyn FnMut(&T, &T) -> Option<T>;

pub(super) struct Reduction<'r, T> {
    reduce: Reduce<'r, T>,
    pub(super) expand: Option<Expand<'r, T>>,
    /// Terms that were reduced, by their first names, each with the address of its head.
    heads: HashMap<u64, Vec<(T, usize)>>,
    /// For the address of a later head of an equal term, that of the first. A definition that is used
    /// twice is thus compared once, though each use keeps its own spans.
    identities: HashMap<usize, usize>,
}

/// How many nodes of a term its key looks into, and how many terms are kept for one key.
const FEW: usize = 16;

impl<'r, T: PermType + PartialEq> Reduction<'r, T> {
    pub(super) fn new(reduce: Reduce<'r, T>, expand: Option<Expand<'r, T>>) -> Self {
        Self { reduce, expand, heads: HashMap::default(), identities: HashMap::default() }
    }

    /// The head of `term`, unless it is that already. The caller must keep it alive. The problem's own
    /// binders were born after `start`.
    pub(super) fn step(
        &mut self,
        unifier: &mut Unifier<T>,
        term: &T,
        start: u64,
    ) -> Result<Option<Node<T>>, Blocked> {
        unifier.outer_binders.push((start..take_serials(1), unifier.snapshot()));
        let head = (self.reduce)(unifier, term);
        unifier.outer_binders.pop();
        let head = head?;
        if head == *term {
            return Ok(None);
        }
        let mut names = FirstNames { hasher: FixedState::default().build_hasher(), left: FEW };
        term.visit_names(&mut names, 0);
        let (head, alike) = (Node::new(head), self.heads.entry(names.hasher.finish()).or_default());
        let address = std::ptr::from_ref::<T>(&head).addr();
        if let Some(&(_, first)) = alike.iter().find(|(earlier, _)| earlier == term) {
            self.identities.insert(address, first);
        } else {
            alike.truncate(FEW - 1);
            alike.insert(0, (copy(term), address));
        }
        Ok(Some(head))
    }

    pub(super) fn identity(&self, address: usize) -> usize {
        self.identities.get(&address).copied().unwrap_or(address)
    }

    /// For after a rollback: a head may rest on a solution that is gone.
    pub(super) fn forget(&mut self) {
        self.heads = HashMap::default();
    }
}

/// Hashes the names in the first few nodes, since the user's type need not have `Hash`.
struct FirstNames<H> {
    hasher: H,
    left: usize,
}

impl<H: Hasher> Visitor for FirstNames<H> {
    fn name(&mut self, name: AnyName, _: u32) {
        name.hash(&mut self.hasher);
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __route(&mut self, _: Summary, _: u32) -> Route<'_> {
        self.left = self.left.saturating_sub(1);
        if self.left > 0 { Route::Enter } else { Route::Skip }
    }
}
