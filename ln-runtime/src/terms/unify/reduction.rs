//! The user's head reduction, and what one call of `unify` remembers of it.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::{Blocked, Unifier};
use crate::atoms::AnyName;
use crate::node::Node;
use crate::operations::{PermType, copy};
use crate::traversal::{InfiniteAtoms, Route, Summary, Visitor};

type Reduce<'r, T> = &'r mut dyn FnMut(&mut Unifier<T>, &T) -> Result<T, Blocked>;

type Expand<'r, T> = &'r mut dyn FnMut(&T, &T) -> Option<T>;

pub(super) struct Reduction<'r, T> {
    reduce: Reduce<'r, T>,
    pub(super) expand: Expand<'r, T>,
    /// Terms that were reduced, by their first names, each with its head. A definition that is used
    /// twice thus unfolds to one node, which is compared once.
    heads: HashMap<u64, Vec<(T, Node<T>)>>,
}

/// How many nodes of a term its key looks into, and how many terms are kept for one key.
const FEW: usize = 16;

impl<'r, T: PermType + PartialEq> Reduction<'r, T> {
    pub(super) fn new(reduce: Reduce<'r, T>, expand: Expand<'r, T>) -> Self {
        Self { reduce, expand, heads: HashMap::default() }
    }

    /// The head of `term`, unless it is that already.
    pub(super) fn step(
        &mut self,
        unifier: &mut Unifier<T>,
        term: &T,
    ) -> Result<Option<Node<T>>, Blocked> {
        let mut names = FirstNames { hasher: FixedState::default().build_hasher(), left: FEW };
        term.visit_names(&mut names, 0);
        let key = names.hasher.finish();
        let mut alike = self.heads.get(&key).into_iter().flatten();
        if let Some((_, head)) = alike.find(|(earlier, _)| earlier == term) {
            return Ok(Some(head.clone()));
        }
        let head = (self.reduce)(unifier, term)?;
        if head == *term {
            return Ok(None);
        }
        let (head, alike) = (Node::new(head), self.heads.entry(key).or_default());
        alike.truncate(FEW - 1);
        alike.insert(0, (copy(term), head.clone()));
        Ok(Some(head))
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
