//! What is known of each metavariable, and how to take it back.
//!
//! Two things always hold. No solution leads back to its own metavariable. And a solution stays
//! within its metavariable's scope, as do the scopes of the metavariables in it.

use foldhash::{HashMap, HashSet};

use super::MetaScope;
use crate::atoms::{AnyAtom, take_serials};
use crate::node::Node;
use crate::terms::metavariable::Argument;

#[derive(Clone, Debug)]
pub(super) struct Table<T> {
    entries: HashMap<AnyAtom, Entry<T>>,
    /// Each change, with a serial number that tells it from one made in its place after a rollback.
    trail: Vec<(u64, AnyAtom, Undo)>,
}

#[derive(Clone, Debug)]
struct Entry<T> {
    scope: MetaScope,
    solution: Option<Solution<T>>,
    /// The metavariables whose solutions mention this one.
    users: Vec<AnyAtom>,
    /// Bounds the chains of plain aliases that end here, as in union-find.
    rank: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Solution<T> {
    /// Under one binder for each parameter.
    pub(super) body: Node<T>,
    /// The atoms that it was closed over.
    pub(super) parameters: Vec<AnyAtom>,
    /// The metavariables in the body.
    pub(super) uses: Vec<AnyAtom>,
}

#[derive(Clone, Debug)]
enum Undo {
    Solution,
    Scope(MetaScope),
    Rank(u32),
}

/// A state of a [`Unifier`](crate::Unifier), to go back to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Snapshot {
    len: usize,
    last: Option<u64>,
}

impl<T> Solution<T> {
    /// Whether it takes such arguments.
    pub(super) fn takes(&self, arguments: &[Argument]) -> bool {
        self.parameters.iter().map(|atom| atom.sort).eq(arguments.iter().map(|it| it.sort))
    }
}

impl<T> Table<T> {
    pub(super) fn new() -> Self {
        Self { entries: HashMap::default(), trail: Vec::new() }
    }

    pub(super) fn declare(&mut self, meta: AnyAtom, scope: MetaScope) {
        self.entry(meta).scope = scope;
    }

    pub(super) fn knows(&self, meta: AnyAtom) -> bool {
        self.entries.contains_key(&meta)
    }

    pub(super) fn scope(&self, meta: AnyAtom) -> &MetaScope {
        static ALL: MetaScope = MetaScope::all();
        self.entries.get(&meta).map_or(&ALL, |entry| &entry.scope)
    }

    pub(super) fn solution(&self, meta: AnyAtom) -> Option<&Solution<T>> {
        self.entries.get(&meta)?.solution.as_ref()
    }

    pub(super) fn rank(&self, meta: AnyAtom) -> u32 {
        self.entries.get(&meta).map_or(0, |entry| entry.rank)
    }

    pub(super) fn solve(&mut self, meta: AnyAtom, solution: Solution<T>) {
        solution.uses.iter().for_each(|&used| self.entry(used).users.push(meta));
        self.entry(meta).solution = Some(solution);
        self.log(meta, Undo::Solution);
    }

    pub(super) fn narrow(&mut self, meta: AnyAtom, scope: MetaScope) {
        let old = std::mem::replace(&mut self.entry(meta).scope, scope);
        self.log(meta, Undo::Scope(old));
    }

    /// Notes that `alias` has been solved as `meta`.
    pub(super) fn outrank(&mut self, meta: AnyAtom, alias: AnyAtom) {
        let (old, above) = (self.rank(meta), self.rank(alias) + 1);
        if old < above {
            self.entry(meta).rank = above;
            self.log(meta, Undo::Rank(old));
        }
    }

    /// Whether the solutions lead from one of `sources` to `target`.
    ///
    /// It searches from both ends in turn, and stops when either is exhausted. So a chain of n
    /// solutions costs n log n at most, in whatever order its links are made.
    pub(super) fn leads(&self, sources: &[AnyAtom], target: AnyAtom) -> bool {
        let users = |meta| self.entries.get(&meta).map_or(&[][..], |entry| &entry.users);
        let uses = |meta| self.solution(meta).map_or(&[][..], |solution| &solution.uses);
        if sources.contains(&target) {
            return true;
        }
        if users(target).is_empty() {
            return false;
        }
        let mut down = Search::new(sources, sources.iter().map(|&source| uses(source)).collect());
        let mut up = Search::new(&[target], vec![users(target)]);
        loop {
            match (down.next(uses), up.next(users)) {
                (Some(below), _) if up.seen.contains(&below) => return true,
                (_, Some(above)) if down.seen.contains(&above) => return true,
                (Some(_), Some(_)) => {}
                _ => return false,
            }
        }
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot { len: self.trail.len(), last: self.trail.last().map(|change| change.0) }
    }

    /// Whether the table has been in this state, and has only gone forward since.
    pub(super) fn descends_from(&self, Snapshot { len, last }: Snapshot) -> bool {
        self.trail.get(..len).is_some_and(|trail| trail.last().map(|change| change.0) == last)
    }

    pub(super) fn rollback(&mut self, to: Snapshot) {
        for (_, meta, undo) in self.trail.split_off(to.len).into_iter().rev() {
            match undo {
                Undo::Scope(scope) => self.entry(meta).scope = scope,
                Undo::Rank(rank) => self.entry(meta).rank = rank,
                Undo::Solution => {
                    for used in self.entry(meta).solution.take().into_iter().flat_map(|it| it.uses)
                    {
                        self.entry(used).users.pop();
                    }
                }
            }
        }
    }

    fn entry(&mut self, meta: AnyAtom) -> &mut Entry<T> {
        let new = || Entry { scope: MetaScope::all(), solution: None, users: Vec::new(), rank: 0 };
        self.entries.entry(meta).or_insert_with(new)
    }

    fn log(&mut self, meta: AnyAtom, undo: Undo) {
        self.trail.push((take_serials(1), meta, undo));
    }
}

/// A search of a graph that follows one edge at a time.
struct Search<'t> {
    seen: HashSet<AnyAtom>,
    edges: Vec<&'t [AnyAtom]>,
}

impl<'t> Search<'t> {
    fn new(starts: &[AnyAtom], edges: Vec<&'t [AnyAtom]>) -> Self {
        Self { seen: starts.iter().copied().collect(), edges }
    }

    fn next(&mut self, edges_of: impl Fn(AnyAtom) -> &'t [AnyAtom]) -> Option<AnyAtom> {
        let (&end, rest) = std::iter::from_fn(|| self.edges.pop()).find_map(<[_]>::split_first)?;
        self.edges.push(rest);
        if self.seen.insert(end) {
            self.edges.push(edges_of(end));
        }
        Some(end)
    }
}
