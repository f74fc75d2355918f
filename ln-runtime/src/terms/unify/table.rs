//! What is known of each metavariable, and how to take it back.
//!
//! Two things always hold. No solution leads back to its own metavariable. And a solution stays
//! within its metavariable's scope, as do the scopes of the metavariables in it.

use std::ops::Index;

use foldhash::HashSet;

use super::MetaScope;
use super::OtherTerm;
use super::ids::Ids;
use super::occurs::Uses;
use crate::atoms::{AnyAtom, Sort, take_serials};
use crate::node::Node;

/// The position of a metavariable in the table.
pub(super) type Id = usize;

#[derive(Clone, Debug)]
pub(super) struct Table<T> {
    /// In the order of their making, so that the newest can be let go.
    entries: Vec<MetaEntry<T>>,
    ids: Ids,
    pub(super) uses: Uses,
    trail: Vec<Change>,
    old_scopes: Vec<MetaScope>,
    /// The binders' atoms in the equations that were handed back, in order and as a set.
    binders: (Vec<AnyAtom>, HashSet<AnyAtom>),
    /// The same in all clones, which may share snapshots.
    family: u64,
    branch: Branch,
}

/// Tells a change from one made in its place after a rollback, or in a clone.
#[derive(Debug)]
struct Branch(u64);

impl Branch {
    fn new() -> Self {
        Self(take_serials(1))
    }
}

impl Clone for Branch {
    fn clone(&self) -> Self {
        Self::new()
    }
}

#[derive(Clone, Debug)]
pub(super) struct MetaEntry<T> {
    pub(super) meta: AnyAtom,
    pub(super) scope: MetaScope,
    pub(super) solution: Option<Solution<T>>,
    /// Bounds the chains of plain aliases that end here, as in union-find.
    pub(super) rank: u16,
}

#[derive(Clone, Debug)]
pub(super) struct Solution<T> {
    pub(super) body: SolutionBody<T>,
    /// `None` if all of it is empty or false, as in most first-order solutions.
    pub(super) details: Option<Box<Details>>,
}

#[derive(Clone, Debug)]
pub(super) enum SolutionBody<T> {
    /// Under one binder for each parameter.
    Own(Node<T>),
    Other(OtherTerm),
}

#[derive(Clone, Debug)]
pub(super) struct Details {
    pub(super) parameters: Vec<Sort>,
    /// The free atoms of the body that are no metavariables.
    pub(super) atoms: Vec<AnyAtom>,
    /// Whether a later solution may drop one of the body's metavariables, or it has endless atoms.
    pub(super) is_doubtful: bool,
}

#[derive(Clone, Debug)]
struct Change {
    branch: u64,
    id: u32,
    undo: Undo,
}

#[derive(Clone, Debug)]
enum Undo {
    Solution,
    /// The old one is the last of `old_scopes`.
    Scope,
    /// The rank has been raised from this.
    Rank(u16),
}

/// A state of a [`Unifier`](crate::Unifier), to go back to.
///
/// Two snapshots of a unifier are equal if nothing was solved or narrowed between them.
#[derive(Clone, Copy, Debug, Eq)]
pub struct Snapshot {
    changes: usize,
    /// The branch of the last change, or the family if there is none.
    origin: u64,
    entries: usize,
    binders: usize,
}

impl Snapshot {
    pub(super) fn keeps_all_of(self, other: Self) -> bool {
        self.entries >= other.entries
    }
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.changes == other.changes && (self.changes == 0 || self.origin == other.origin)
    }
}

impl<T> Solution<T> {
    pub(super) fn parameters(&self) -> &[Sort] {
        self.details.as_ref().map_or(&[], |details| &details.parameters)
    }
}

impl<T> Index<Id> for Table<T> {
    type Output = MetaEntry<T>;

    fn index(&self, id: Id) -> &MetaEntry<T> {
        &self.entries[id]
    }
}

impl<T> Table<T> {
    pub(super) fn new() -> Self {
        let (entries, ids, uses, trail, old_scopes, binders) = Default::default();
        Self {
            entries,
            ids,
            uses,
            trail,
            old_scopes,
            binders,
            family: take_serials(1),
            branch: Branch::new(),
        }
    }

    /// Adds a metavariable that is not in the table.
    #[inline]
    pub(super) fn declare(&mut self, meta: AnyAtom, scope: MetaScope) -> Id {
        self.entries.push(MetaEntry { meta, scope, solution: None, rank: 0 });
        self.ids.push(self.entries.len(), |id| self.entries[id].meta);
        self.uses.add_metavariable();
        self.entries.len() - 1
    }

    #[inline]
    pub(super) fn find(&self, meta: AnyAtom) -> Option<Id> {
        self.ids.find(meta, |id| self.entries[id].meta)
    }

    /// An atom that was not declared has every atom in its scope.
    #[inline]
    pub(super) fn id(&mut self, meta: AnyAtom) -> Id {
        self.find(meta).unwrap_or_else(|| self.declare(meta, MetaScope::all()))
    }

    pub(super) fn scope(&self, meta: AnyAtom) -> &MetaScope {
        static ALL: MetaScope = MetaScope::all();
        self.find(meta).map_or(&ALL, |id| &self[id].scope)
    }

    #[inline]
    pub(super) fn solution(&self, meta: AnyAtom) -> Option<&Solution<T>> {
        self[self.find(meta)?].solution.as_ref()
    }

    pub(super) fn add_binder(&mut self, atom: AnyAtom) {
        if self.binders.1.insert(atom) {
            self.binders.0.push(atom);
        }
    }

    #[inline]
    pub(super) fn is_binder(&self, atom: AnyAtom) -> bool {
        !self.binders.0.is_empty() && self.binders.1.contains(&atom)
    }

    pub(super) fn solve(&mut self, id: Id, solution: Solution<T>, uses: &[Id]) {
        self.uses.add(id, uses);
        self.entries[id].solution = Some(solution);
        self.log(id, Undo::Solution);
    }

    pub(super) fn narrow(&mut self, id: Id, scope: MetaScope) {
        let old = std::mem::replace(&mut self.entries[id].scope, scope);
        self.old_scopes.push(old);
        self.log(id, Undo::Scope);
    }

    /// Notes that `alias` has been solved as the metavariable `id`.
    pub(super) fn outrank(&mut self, id: Id, alias: Id) {
        let (old, above) = (self[id].rank, self[alias].rank.saturating_add(1));
        if old < above {
            self.entries[id].rank = above;
            self.log(id, Undo::Rank(old));
        }
    }

    /// Narrows the scopes of `metas` to `scope`, and through their solutions those of all that they
    /// lead to. It stops at each that fits already, so no solution is entered twice for one scope.
    ///
    /// It gives up, and changes nothing, at a solution that does not fit or is doubtful, or at a scope
    /// that `must_stay`.
    pub(super) fn lower(
        &mut self,
        metas: &[Id],
        scope: &MetaScope,
        must_stay: impl Fn(&MetaScope) -> bool,
    ) -> bool {
        let (before, mut given, mut deeper) = (self.snapshot(), metas.iter().copied(), Vec::new());
        while let Some(id) = deeper.pop().or_else(|| given.next()) {
            let MetaEntry { scope: own, solution, .. } = &self[id];
            if own.is_subset(scope) {
                continue;
            }
            let fits =
                |it: &Details| !it.is_doubtful && it.atoms.iter().all(|&it| scope.contains(it));
            if must_stay(own)
                || solution.as_ref().is_some_and(|it| !it.details.as_deref().is_none_or(fits))
            {
                self.rollback(before);
                return false;
            }
            deeper.extend(self.uses.of(id));
            self.narrow(id, own.intersection(scope));
        }
        true
    }

    #[inline]
    pub(super) fn snapshot(&self) -> Snapshot {
        let changes = self.trail.len();
        Snapshot {
            changes,
            origin: self.origin(changes),
            entries: self.entries.len(),
            binders: self.binders.0.len(),
        }
    }

    #[inline]
    fn origin(&self, changes: usize) -> u64 {
        self.trail[..changes].last().map_or(self.family, |change| change.branch)
    }

    /// Whether the table has been in this state, and has only gone forward since.
    pub(super) fn descends_from(&self, Snapshot { changes, origin, .. }: Snapshot) -> bool {
        changes <= self.trail.len() && self.origin(changes) == origin
    }

    /// The metavariable of each change since the snapshot, and whether that solved it.
    pub(super) fn changes_since(
        &self,
        snapshot: Snapshot,
    ) -> impl Iterator<Item = (AnyAtom, bool)> {
        let changes = self.trail[snapshot.changes..].iter();
        changes.map(|change| (self[change.id as Id].meta, matches!(change.undo, Undo::Solution)))
    }

    pub(super) fn rollback(&mut self, to: Snapshot) {
        if self.trail.len() > to.changes {
            self.branch = Branch::new();
        }
        while self.trail.len() > to.changes
            && let Some(Change { id, undo, .. }) = self.trail.pop()
        {
            let id = id as Id;
            match undo {
                Undo::Scope => {
                    self.entries[id].scope = self.old_scopes.pop().expect("one for each change")
                }
                Undo::Rank(rank) => self.entries[id].rank = rank,
                Undo::Solution => {
                    self.uses.remove_last(id);
                    self.entries[id].solution = None;
                }
            }
        }
    }

    /// After a rollback to the snapshot, removes the entries that were made since.
    pub(super) fn let_go(&mut self, since: Snapshot) {
        let start = since.entries.min(self.entries.len());
        while self.entries.len() > start
            && let Some(entry) = self.entries.pop()
        {
            self.ids.pop(entry.meta);
        }
        self.uses.keep_metavariables(start);
        let (listed, set) = &mut self.binders;
        listed.drain(since.binders.min(listed.len())..).for_each(|atom| _ = set.remove(&atom));
    }

    fn log(&mut self, id: Id, undo: Undo) {
        self.trail.push(Change { branch: self.branch.0, id: id as u32, undo });
    }
}
