//! The state of one call of `unify`: its binders, what it has met, and what it puts back if it fails.

use std::mem::take;

use foldhash::{HashMap, HashSet};

use super::reduction::Reduction;
use super::table::Id;
use super::{Blocked, Snapshot, Unifier, UnifyError};
use crate::atoms::{AnyAtom, AnyName, Sort, take_serials};
use crate::binding::Context;
use crate::node::Node;
use crate::operations::{LocallyNameless, Occurrences, reindex};
use crate::terms::metavariable::{instantiate, names, unknown};
use crate::terms::{Holds, Metavariable};

/// Boxed, since it is passed up through each level of the terms. It has terms if the problem `explains`.
pub(super) type Refusal<T> = Box<UnifyError<Option<T>>>;

pub(super) type Equated<T> = Result<(), Refusal<T>>;

/// The binders around two terms, if there are any.
pub(super) type Around<'c> = Option<&'c mut Context>;

/// How many pairs are compared before they are remembered. Most problems end sooner.
const PATIENCE: usize = 32;

/// Dropping it puts the unifier back, also in a panic, unless it has been [`kept`](Self::keep_progress).
pub(super) struct Problem<'p, 'r, T> {
    pub(super) unifier: &'p mut Unifier<T>,
    pub(super) reduce: Option<&'p mut Reduction<'r, T>>,
    /// Whether an error is to hold terms.
    pub(super) explains: bool,
    before: Option<Snapshot>,
    /// The number of problems whose reductions are under way around this one.
    nesting: usize,
    /// The atoms born since are those of binders inside the terms, or are new metavariables.
    start: u64,
    /// The first stuck equation of another kind, as the error that it is if nothing can wait for it.
    pub(super) stuck_kind: Option<Refusal<T>>,
    compared: usize,
    pub(super) level: usize,
    pub(super) memory: Option<Box<Memory<T>>>,
}

/// What a short first-order problem does not need.
pub(super) struct Memory<T> {
    /// Locally closed equations that are not yet patterns.
    pub(super) postponed: Vec<(T, T)>,
    /// The addresses of the pairs that have been met, and their kind. Their binders do not matter, being
    /// all fresh.
    pub(super) seen: HashSet<([usize; 2], Sort)>,
    /// The terms that were made on the way, so that their addresses stay theirs.
    kept: Vec<Node<T>>,
    /// The solution of each metavariable, at each list of variables that it was met with.
    expansions: HashMap<(Id, Vec<AnyName>), Node<T>>,
}

impl<T> Drop for Problem<'_, '_, T> {
    #[inline]
    fn drop(&mut self) {
        self.unifier.outer_binders.truncate(self.nesting);
        if let Some(before) = self.before.filter(|&it| self.unifier.table.descends_from(it)) {
            self.unifier.table.rollback(before);
        }
    }
}

/// A piece with atoms for the binders around it, unless it is locally closed.
#[inline]
pub(super) fn opened<V: LocallyNameless>(piece: &V, around: &Around<'_>) -> Option<V> {
    around.as_deref().filter(|_| !piece.lc()).map(|context| context.open(piece))
}

impl<'p, 'r, T: Holds<T> + Metavariable + PartialEq> Problem<'p, 'r, T> {
    #[inline]
    pub(super) fn new(
        unifier: &'p mut Unifier<T>,
        reduce: Option<&'p mut Reduction<'r, T>>,
        explains: bool,
    ) -> Self {
        let (before, nesting) = (Some(unifier.snapshot()), unifier.outer_binders.len());
        let (start, stuck_kind, memory) = (take_serials(1), None, None);
        Self {
            unifier,
            reduce,
            explains,
            before,
            nesting,
            start,
            stuck_kind,
            compared: 0,
            level: 0,
            memory,
        }
    }

    /// Keeps what has been solved, if no equation is stuck.
    #[inline]
    pub(super) fn finish(&mut self) -> Equated<T> {
        let Some((left, right)) = self.memory.as_ref().and_then(|it| it.postponed.first()) else {
            self.before = None;
            return Ok(());
        };
        Err(UnifyError::Stuck { left: self.shown(left, &None), right: self.shown(right, &None) }
            .into())
    }

    /// Keeps what has been solved, and gives the equations that are stuck.
    pub(super) fn keep_progress(&mut self) -> Vec<(T, T)> {
        let stuck = take(&mut self.memory().postponed);
        let stuck = self.unifier.fill(&stuck);
        for &atom in Occurrences::of(&stuck).finite.listed() {
            if self.is_local(atom) {
                self.unifier.table.add_binder(atom);
            }
        }
        self.before = None;
        stuck
    }

    /// Whether `atom` stands for a binder inside the terms, here or in a problem that led to this one.
    #[inline]
    pub(super) fn is_local(&self, atom: AnyAtom) -> bool {
        let (birth, unifier) = (atom.raw.birth(), &*self.unifier);
        (birth > self.start
            || unifier.outer_binders.iter().any(|(births, _)| births.contains(&birth)))
            && unifier.table.find(atom).is_none()
            || unifier.table.is_binder(atom)
    }

    /// The metavariable that `term` is.
    #[inline]
    pub(super) fn meta(&mut self, term: &T) -> Option<Id> {
        let atom = unknown(term)?;
        self.unifier
            .table
            .find(atom)
            .or_else(|| (!self.is_local(atom)).then(|| self.unifier.table.id(atom)))
    }

    /// A locally closed term, reduced until it is rigid or an unsolved metavariable. `None` means
    /// that it is so already.
    pub(super) fn head(&mut self, term: &T) -> Result<Option<Node<T>>, Blocked> {
        let (mut current, mut is_reduced) = (None, false);
        loop {
            let term = current.as_deref().unwrap_or(term);
            let meta = self.meta(term);
            if let Some(expanded) = self.expansion(meta, term, &None) {
                (current, is_reduced) = (Some(expanded), false);
                continue;
            }
            let Some(reduce) = self.reduce.as_mut().filter(|_| !is_reduced && meta.is_none())
            else {
                return Ok(current);
            };
            let Some(head) = reduce.step(self.unifier, term, self.start)? else {
                return Ok(current);
            };
            assert!(head.lc(), "the head reduction gave a term that is not locally closed");
            self.memory().kept.push(head.clone());
            (current, is_reduced) = (Some(head), true);
        }
    }

    /// The address of `term`, or of an equal one that came earlier.
    #[inline]
    pub(super) fn identity(&self, term: &T) -> usize {
        let address = std::ptr::from_ref(term).addr();
        self.reduce.as_ref().map_or(address, |reduce| reduce.identity(address))
    }

    /// Goes back to an earlier state of the unifier, in the middle of the problem.
    pub(super) fn rollback(&mut self, to: Snapshot) {
        if to != self.unifier.snapshot() {
            self.unifier.table.rollback(to);
            self.memory().expansions = HashMap::default();
            self.reduce.iter_mut().for_each(|reduce| reduce.forget());
        }
    }

    /// A term for an error.
    pub(super) fn shown<V: Holds<T>>(&self, term: &V, around: &Around<'_>) -> Option<V> {
        self.explains.then(|| self.unifier.fill(opened(term, around).as_ref().unwrap_or(term)))
    }

    /// Whether these very terms have been met before, and so need no more work.
    #[inline]
    pub(super) fn is_known(&mut self, pair: [usize; 2], kind: Sort) -> bool {
        self.compared += 1;
        pair[0] == pair[1] || self.compared > PATIENCE && !self.memory().seen.insert((pair, kind))
    }

    /// The solution of `term`, if it is the metavariable `meta` and that is solved. It lies where `term` does.
    #[inline]
    pub(super) fn expansion(
        &mut self,
        meta: Option<Id>,
        term: &T,
        around: &Around<'_>,
    ) -> Option<Node<T>> {
        let (body, arity) = self.unifier.table.body(meta?, term)?;
        let body = body.clone();
        if arity > 0 {
            return Some(self.instance(meta?, &body, term, around));
        }
        // Only a reduction can undo a solution that has been met.
        if self.reduce.is_some() {
            self.memory().kept.push(body.clone());
        }
        Some(body)
    }

    #[inline(never)]
    fn instance(&mut self, meta: Id, body: &T, term: &T, around: &Around<'_>) -> Node<T> {
        let Some(names) = names(term) else {
            let expanded = instantiate(opened(term, around).as_ref().unwrap_or(term), body);
            return self.keep(around.as_deref().map(|it| it.close(&expanded)).unwrap_or(expanded));
        };
        let key = (meta, names);
        if let Some(earlier) = self.memory().expansions.get(&key) {
            return earlier.clone();
        }
        let expanded = self.keep(reindex(body, &key.1));
        self.memory().expansions.insert(key, expanded.clone());
        expanded
    }

    pub(super) fn keep(&mut self, term: T) -> Node<T> {
        let node = Node::new(term);
        self.memory().kept.push(node.clone());
        node
    }

    pub(super) fn memory(&mut self) -> &mut Memory<T> {
        self.memory.get_or_insert_with(|| {
            let (postponed, seen, kept, expansions) = Default::default();
            Box::new(Memory { postponed, seen, kept, expansions })
        })
    }
}
