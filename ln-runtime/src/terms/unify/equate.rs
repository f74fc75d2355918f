//! One call of `unify`: going through two terms until a metavariable meets something.

use std::any::TypeId;
use std::mem::{replace, take};

use foldhash::{HashMap, HashSet};

use super::reduction::Reduction;
use super::solve::Progress;
use super::table::Id;
use super::{Blocked, Snapshot, Unifier, UnifyError};
use crate::atoms::{AnyAtom, AnyName, Sort, take_serials};
use crate::binding::Context;
use crate::node::Node;
use crate::operations::{FreshAtoms, LocallyNameless, Occurrences, reindex};
use crate::terms::metavariable::{instantiate, names, unknown};
use crate::terms::pairs::Pairs;
use crate::terms::zip::{Children, Mismatch, Zipped};
use crate::terms::{Holds, Metavariable};
use crate::traversal::grow_stack;

/// Boxed, since it is passed up through each level of the terms. It has terms if the problem `explains`.
pub(super) type Failure<T> = Box<UnifyError<Option<T>>>;

pub(super) type Outcome<T> = Result<(), Failure<T>>;

/// The binders around two terms, if there are any.
pub(super) type Around<'c> = Option<&'c mut Context>;

/// How many pairs are compared before they are remembered. Most problems end sooner.
const PATIENCE: usize = 32;

/// Down to this level, `==` is tried before the user's reduction, which may be dear. At every level,
/// that would be quadratic for terms that differ only at the bottom.
const NEAR_THE_TOP: usize = 32;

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
    /// The sort of the metavariables of another kind, if an equation of that kind has got stuck.
    pub(super) stuck_kind: Option<Sort>,
    compared: usize,
    level: usize,
    memory: Option<Box<Memory<T>>>,
}

/// What a short first-order problem does not need.
struct Memory<T> {
    /// Locally closed equations that are not yet patterns.
    postponed: Vec<(T, T)>,
    /// The addresses of the pairs that have been met, and their kind. Their binders do not matter, being
    /// all fresh.
    seen: HashSet<([usize; 2], Sort)>,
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

    /// Solves all that it can.
    pub(super) fn run<V: Holds<T> + PartialEq>(&mut self, left: &V, right: &V) -> Outcome<T> {
        let (mut before, mut oldest_new) = (self.unifier.snapshot(), u64::MAX);
        let kinds = self.unifier.kinds.clone();
        let zipped =
            Zipped::among((left, right), true, kinds.as_deref().map_or(&[], |it| &it.types));
        let zipped = match &zipped {
            Ok(zipped) if !zipped.is_guess => zipped,
            Ok(_) | Err(Mismatch::Order) => return self.compare_bags(left, right),
            Err(_) => return Err(UnifyError::Shape.into()),
        };
        self.each_pair(zipped, None)?;
        // A reduction may make and solve metavariables of its own in each round, which is no progress.
        while (self.stuck_kind.is_some()
            || self.memory.as_ref().is_some_and(|it| !it.postponed.is_empty()))
            && self
                .unifier
                .table
                .changes_since(before)
                .any(|(meta, _)| meta.raw.birth() < oldest_new)
        {
            (before, oldest_new) = (self.unifier.snapshot(), take_serials(1));
            // An equation of another kind may have been met, and not solved.
            self.memory().seen = HashSet::default();
            let postponed = take(&mut self.memory().postponed);
            if self.stuck_kind.take().is_some() {
                // It lies in no term that could wait for it, so all is done again.
                self.each_pair(zipped, None)?;
                continue;
            }
            for (left, right) in postponed {
                let (left, right) = (self.keep(left), self.keep(right));
                self.equate(&left, &right, None)?;
            }
        }
        match self.stuck_kind {
            None => Ok(()),
            Some(sort) => {
                let reason = UnifyError::Stuck { left: (), right: () }.into();
                Err(UnifyError::OtherKind { sort, reason }.into())
            }
        }
    }

    /// Keeps what has been solved, if no equation is stuck.
    #[inline]
    pub(super) fn finish(&mut self) -> Outcome<T> {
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
    pub(super) fn shown(&self, term: &T, around: &Around<'_>) -> Option<T> {
        self.explains.then(|| self.unifier.fill(opened(term, around).as_ref().unwrap_or(term)))
    }

    #[inline]
    pub(super) fn each_pair<V: Holds<T> + PartialEq>(
        &mut self,
        zipped: &Zipped<'_, V, T>,
        mut around: Around<'_>,
    ) -> Outcome<T> {
        self.level += 1;
        let outcome = match zipped.is_plain() && (self.reduce.is_none() || around.is_none()) {
            true => {
                zipped.children().try_for_each(|(a, b)| self.equate(a, b, around.as_deref_mut()))
            }
            false => self.each_pair_under_binders(zipped, around),
        };
        self.level -= 1;
        outcome
    }

    #[inline(never)]
    fn each_pair_under_binders<V: Holds<T> + PartialEq>(
        &mut self,
        zipped: &Zipped<'_, V, T>,
        around: Around<'_>,
    ) -> Outcome<T> {
        let (mut outcome, mut empty) = (Ok(()), None);
        let context = around.unwrap_or_else(|| empty.insert(Context::new()));
        zipped.all_kinds(context, |children, context| {
            let around = Some(context);
            outcome = match children {
                // Only the user's reduction needs the binders open.
                Children::Terms(left, right) if self.reduce.is_some() => {
                    let [ours, theirs] =
                        [left, right].map(|it| opened(it, &around).map(|it| self.keep(it)));
                    self.equate(
                        ours.as_deref().unwrap_or(left),
                        theirs.as_deref().unwrap_or(right),
                        None,
                    )
                }
                Children::Terms(left, right) => self.equate(left, right, around),
                Children::Others(kind, left, right) => {
                    let kinds = self.unifier.kinds.as_deref().expect("a kind stays");
                    (kinds.calls[kind].equate)(self, left, right, around)
                }
            };
            outcome.is_ok()
        });
        outcome
    }

    /// Whether these very terms have been met before, and so need no more work.
    #[inline]
    pub(super) fn is_known(&mut self, pair: [usize; 2], kind: Sort) -> bool {
        self.compared += 1;
        pair[0] == pair[1] || self.compared > PATIENCE && !self.memory().seen.insert((pair, kind))
    }

    /// Makes two terms equal, or postpones that.
    fn equate(&mut self, left: &T, right: &T, around: Around<'_>) -> Outcome<T> {
        let addresses = [left, right].map(|side| std::ptr::from_ref(side).addr());
        if self.is_known(addresses, Sort::of::<T::Unknown>()) {
            return Ok(());
        }
        grow_stack(|| self.equate_anew(left, right, around))
    }

    #[inline(never)]
    fn equate_anew(&mut self, left: &T, right: &T, around: Around<'_>) -> Outcome<T> {
        let metas = [self.meta(left), self.meta(right)];
        if metas == [None, None] {
            return self.reduce_and_compare(left, right, around);
        }
        let (ours, theirs) =
            (self.expansion(metas[0], left, &around), self.expansion(metas[1], right, &around));
        if ours.is_some() || theirs.is_some() {
            return self.equate(
                ours.as_deref().unwrap_or(left),
                theirs.as_deref().unwrap_or(right),
                around,
            );
        }
        let ours = opened(left, &around).map(|it| self.keep(it));
        let theirs = opened(right, &around).map(|it| self.keep(it));
        let (left, right) = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        if self.solve_as_it_stands([left, right], metas) {
            return Ok(());
        }
        if self.reduce.is_some() {
            self.reduce_and_compare(left, right, None)
        } else {
            self.compare(left, right)
        }
    }

    #[inline]
    fn reduce_and_compare(&mut self, left: &T, right: &T, around: Around<'_>) -> Outcome<T> {
        if self.reduce.is_none() {
            return self.compare_rigid(left, right, around);
        }
        let is_near = self.level <= NEAR_THE_TOP;
        if is_near && left == right {
            return Ok(());
        }
        let (ours, theirs) = match (self.head(left), self.head(right)) {
            (Ok(None), Ok(None)) => return self.compare(left, right),
            // Equal terms may be far larger once they are unfolded.
            _ if !is_near && left == right => return Ok(()),
            (Ok(ours), Ok(theirs)) => (ours, theirs),
            _ => return self.postpone(left, right, &None),
        };
        let (left, right) = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        let identities = [self.identity(left), self.identity(right)];
        if self.is_known(identities, Sort::of::<T::Unknown>()) {
            Ok(())
        } else {
            self.compare(left, right)
        }
    }

    /// Each side is locally closed, and is rigid or a metavariable.
    fn compare(&mut self, left: &T, right: &T) -> Outcome<T> {
        let metas = [self.meta(left), self.meta(right)];
        if metas == [None, None] {
            return self.compare_rigid(left, right, None);
        }
        // Reducing one side may have solved the other.
        let is_overtaken =
            metas.iter().flatten().any(|&id| self.unifier.table[id].solution.is_some());
        match if is_overtaken { Progress::Overtaken } else { self.solve(left, right)? } {
            Progress::Solved => Ok(()),
            Progress::Stuck => self.postpone(left, right, &None),
            Progress::Overtaken => self.equate_anew(left, right, None),
        }
    }

    fn compare_rigid(&mut self, left: &T, right: &T, mut around: Around<'_>) -> Outcome<T> {
        let kinds = self.unifier.kinds.clone();
        let kinds = kinds.as_deref().map_or(&[][..], |it| &it.types);
        let outer = self.stuck_kind.take();
        let outcome = match &Zipped::among((left, right), false, kinds) {
            Ok(zipped) if !zipped.is_guess => self.each_pair(zipped, around.as_deref_mut()),
            Ok(_) | Err(Mismatch::Families | Mismatch::Order) => {
                self.postpone(left, right, &around)
            }
            Err(Mismatch::Heads) => self.expand_one(left, right, kinds).unwrap_or_else(|| {
                let (left, right) = (self.shown(left, &around), self.shown(right, &around));
                Err(UnifyError::Clash { left, right }.into())
            }),
        };
        match replace(&mut self.stuck_kind, outer) {
            Some(_) if outcome.is_ok() => self.postpone(left, right, &around),
            _ => outcome,
        }
    }

    /// Two values that differ in a bag. The error shows the first of their terms that differ as listed.
    #[cold]
    fn compare_bags<V: Holds<T> + PartialEq>(&mut self, left: &V, right: &V) -> Outcome<T> {
        let (left, right) = (self.unifier.fill(left), self.unifier.fill(right));
        if left == right {
            return Ok(());
        }
        let [ours, theirs] = [&left, &right].map(|side| Pairs::of(side, side, true, &[]));
        let mut pairs =
            ours.children.iter().zip(theirs.children.iter()).map(|(a, b)| (a.left, b.left));
        let shown = |term: &T| self.explains.then(|| FreshAtoms::around(term).open(term));
        Err(match pairs.find(|(a, b)| a != b) {
            Some((left, right)) => UnifyError::Stuck { left: shown(left), right: shown(right) },
            None => UnifyError::Shape,
        }
        .into())
    }

    /// Goes on, if the user can give one side the head of the other.
    fn expand_one(&mut self, left: &T, right: &T, kinds: &[TypeId]) -> Option<Outcome<T>> {
        let expand = self.reduce.as_mut()?.expand.as_mut()?;
        let ours = expand(left, right);
        let theirs = if ours.is_none() { Some(expand(right, left)?) } else { None };
        let [ours, theirs] = [ours, theirs].map(|side| side.map(|side| self.keep(side)));
        let sides = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        let zipped = Zipped::among(sides, false, kinds).ok()?;
        Some(self.each_pair(&zipped, None))
    }

    /// Keeps an equation for later, unless it holds already, or does by eta alone.
    #[inline(never)]
    fn postpone(&mut self, left: &T, right: &T, around: &Around<'_>) -> Outcome<T> {
        let [left, right] =
            [left, right].map(|it| self.unifier.fill(opened(it, around).as_ref().unwrap_or(it)));
        // Filling may have taken away what a blocked term had out of scope.
        let metas = [self.meta(&left), self.meta(&right)];
        if self.reduce.is_some()
            && metas[0] != metas[1]
            && self.solve_as_it_stands([&left, &right], metas)
        {
            return Ok(());
        }
        let mut expands_to = |hole: &T, other: &T| {
            let reduce = self
                .reduce
                .as_mut()
                .filter(|_| unknown(hole).is_some() && unknown(other).is_none());
            reduce
                .and_then(|it| it.expand.as_mut()?(hole, other))
                .is_some_and(|expanded| expanded == *other)
        };
        if left != right && !expands_to(&left, &right) && !expands_to(&right, &left) {
            self.memory().postponed.push((left, right));
        }
        Ok(())
    }

    /// The solution of `term`, if it is the metavariable `meta` and that is solved. It lies where `term` does.
    #[inline]
    fn expansion(&mut self, meta: Option<Id>, term: &T, around: &Around<'_>) -> Option<Node<T>> {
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

    fn keep(&mut self, term: T) -> Node<T> {
        let node = Node::new(term);
        self.memory().kept.push(node.clone());
        node
    }

    fn memory(&mut self) -> &mut Memory<T> {
        self.memory.get_or_insert_with(|| {
            let (postponed, seen, kept, expansions) = Default::default();
            Box::new(Memory { postponed, seen, kept, expansions })
        })
    }
}
