//! One call of `unify`: going through two terms until a metavariable meets something.

use foldhash::{HashMap, HashSet};

use super::reduction::Reduction;
use super::{Blocked, Snapshot, Unifier, UnifyError};
use crate::atoms::{AnyAtom, AnyName, Sort, take_serials};
use crate::binding::Context;
use crate::node::Node;
use crate::terms::metavariable::{arguments, unknown};
use crate::terms::zip::{Mismatch, Zipped};
use crate::terms::{Holds, Metavariable};
use crate::traversal::grow_stack;

/// Boxed, since it is passed up through each level of the terms.
pub(super) type Outcome<T> = Result<(), Box<UnifyError<T>>>;

/// How many pairs are compared before they are remembered. Most problems end sooner.
const PATIENCE: usize = 32;

/// Down to this level, `==` is tried before the user's reduction, which may be dear. At every level,
/// that would be quadratic for terms that differ only at the bottom.
const NEAR_THE_TOP: usize = 32;

pub(super) struct Problem<'p, 'r, T> {
    pub(super) unifier: &'p mut Unifier<T>,
    pub(super) reduce: Option<Reduction<'r, T>>,
    /// The atoms born since are those of binders inside the terms, or are new metavariables.
    start: u64,
    /// Locally closed equations that are not yet patterns.
    postponed: Vec<(T, T)>,
    compared: usize,
    level: usize,
    /// The addresses of the pairs that have been met. Their binders do not matter, being all fresh.
    seen: HashSet<(usize, usize)>,
    /// The terms that were made on the way, so that their addresses stay theirs.
    kept: Vec<Node<T>>,
    /// The solution of each metavariable, at each list of variables that it was met with.
    expansions: HashMap<(AnyAtom, Vec<AnyName>), Node<T>>,
}

impl<'p, 'r, T: Holds<T> + Metavariable + PartialEq> Problem<'p, 'r, T> {
    pub(super) fn new(unifier: &'p mut Unifier<T>, reduce: Option<Reduction<'r, T>>) -> Self {
        let (postponed, seen, kept, expansions) = Default::default();
        let start = take_serials(1);
        Self { unifier, reduce, start, postponed, compared: 0, level: 0, seen, kept, expansions }
    }

    pub(super) fn run<V: Holds<T> + PartialEq>(&mut self, left: &V, right: &V) -> Outcome<T> {
        let context = &mut Context::new();
        let mut before = self.unifier.snapshot();
        let zipped = Zipped::new((left, right), true).map_err(|_| UnifyError::Shape)?;
        self.each_pair(&zipped, context)?;
        while !self.postponed.is_empty() && before != self.unifier.snapshot() {
            before = self.unifier.snapshot();
            for (left, right) in std::mem::take(&mut self.postponed) {
                let (left, right) = (self.keep(left), self.keep(right));
                self.equate(&left, &right, context)?;
            }
        }
        match self.postponed.first() {
            None => Ok(()),
            Some((left, right)) => {
                let [left, right] = [left, right].map(|side| self.unifier.table.fill(side));
                Err(UnifyError::Stuck { left, right }.into())
            }
        }
    }

    /// Whether `atom` stands for a binder inside the terms.
    pub(super) fn is_local(&self, atom: AnyAtom) -> bool {
        atom.raw.birth() > self.start && !self.unifier.table.knows(atom)
    }

    pub(super) fn is_meta(&self, atom: AnyAtom) -> bool {
        atom.sort == Sort::of::<T::Unknown>() && !self.is_local(atom)
    }

    /// The metavariable that `term` is.
    pub(super) fn meta(&self, term: &T) -> Option<AnyAtom> {
        unknown(term).filter(|&atom| !self.is_local(atom))
    }

    /// A locally closed term, reduced until it is rigid or an unsolved metavariable. `None` means
    /// that it is so already.
    pub(super) fn head(&mut self, term: &T) -> Result<Option<Node<T>>, Blocked> {
        let (mut current, mut is_reduced) = (None, false);
        loop {
            let term = current.as_deref().unwrap_or(term);
            if let Some(expanded) = self.expansion(term, &Context::new()) {
                (current, is_reduced) = (Some(expanded), false);
                continue;
            }
            let is_done = is_reduced || self.meta(term).is_some();
            let Some(reduce) = self.reduce.as_mut().filter(|_| !is_done) else {
                return Ok(current);
            };
            let Some(head) = reduce.step(self.unifier, term)? else { return Ok(current) };
            assert!(head.lc(), "the head reduction gave a term that is not locally closed");
            self.kept.push(head.clone());
            (current, is_reduced) = (Some(head), true);
        }
    }

    /// Goes back to an earlier state of the unifier, in the middle of the problem.
    pub(super) fn rollback(&mut self, to: Snapshot) {
        if to != self.unifier.snapshot() {
            self.unifier.table.rollback(to);
            self.expansions = HashMap::default();
            self.reduce.iter_mut().for_each(Reduction::forget);
        }
    }

    fn each_pair<V: Holds<T> + PartialEq>(
        &mut self,
        zipped: &Zipped<'_, V, T>,
        context: &mut Context,
    ) -> Outcome<T> {
        let (mut outcome, outside) = (Ok(()), context.len());
        self.level += 1;
        zipped.all(context, |left, right, context| {
            // Only the user's reduction needs the binders open.
            let opens = self.reduce.is_some() && context.len() > outside;
            let [ours, theirs] = [left, right]
                .map(|side| (opens && !side.lc()).then(|| self.keep(context.open(side))));
            let (left, right) =
                (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
            outcome = self.equate(left, right, context);
            outcome.is_ok()
        });
        self.level -= 1;
        outcome
    }

    /// Whether these very terms have been met before, and so need no more work.
    fn is_known(&mut self, left: &T, right: &T) -> bool {
        self.compared += 1;
        let pair = (std::ptr::from_ref(left).addr(), std::ptr::from_ref(right).addr());
        pair.0 == pair.1 || (self.compared > PATIENCE && !self.seen.insert(pair))
    }

    /// Makes two terms that lie in `context` equal, or postpones that.
    fn equate(&mut self, left: &T, right: &T, context: &mut Context) -> Outcome<T> {
        if self.is_known(left, right) {
            return Ok(());
        }
        grow_stack(|| {
            if let Some(left) = self.expansion(left, context) {
                return self.equate(&left, right, context);
            }
            if let Some(right) = self.expansion(right, context) {
                return self.equate(left, &right, context);
            }
            if self.meta(left).is_some() || self.meta(right).is_some() {
                let (left, right) = (self.keep(context.open(left)), self.keep(context.open(right)));
                if self.solve_as_it_stands(&left, &right) {
                    return Ok(());
                }
                return self.reduce_and_compare(&left, &right, context);
            }
            self.reduce_and_compare(left, right, context)
        })
    }

    fn reduce_and_compare(&mut self, left: &T, right: &T, context: &mut Context) -> Outcome<T> {
        if self.reduce.is_none() {
            return self.compare(left, right, context);
        }
        let is_near = self.level <= NEAR_THE_TOP;
        if is_near && left == right {
            return Ok(());
        }
        let (ours, theirs) = match (self.head(left), self.head(right)) {
            (Ok(None), Ok(None)) => return self.compare(left, right, context),
            // Equal terms may be far larger once they are unfolded.
            _ if !is_near && left == right => return Ok(()),
            (Ok(ours), Ok(theirs)) => (ours, theirs),
            _ => return self.postpone(left, right, context),
        };
        let (left, right) = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        // Reducing the right side may have solved the left.
        match self.expansion(left, context) {
            Some(left) => self.equate(&left, right, context),
            None if self.is_known(left, right) => Ok(()),
            None => self.compare(left, right, context),
        }
    }

    /// Each side is rigid or an unsolved metavariable. If one is that, both are locally closed.
    fn compare(&mut self, left: &T, right: &T, context: &mut Context) -> Outcome<T> {
        if self.meta(left).is_some() || self.meta(right).is_some() {
            let is_solved = self.solve(left, right)?;
            return if is_solved { Ok(()) } else { self.postpone(left, right, context) };
        }
        match Zipped::new((left, right), false) {
            Ok(zipped) if !zipped.is_guess => self.each_pair(&zipped, context),
            Ok(_) | Err(Mismatch::Families | Mismatch::Order) => {
                self.postpone(left, right, context)
            }
            Err(Mismatch::Heads) => self.expand_one(left, right, context).unwrap_or_else(|| {
                let [left, right] =
                    [left, right].map(|it| self.unifier.table.fill(&context.open(it)));
                Err(UnifyError::Clash { left, right }.into())
            }),
        }
    }

    /// Goes on, if the user can give one side the head of the other.
    fn expand_one(&mut self, left: &T, right: &T, context: &mut Context) -> Option<Outcome<T>> {
        let expand = &mut self.reduce.as_mut()?.expand;
        let ours = expand(left, right);
        let theirs = if ours.is_none() { Some(expand(right, left)?) } else { None };
        let [ours, theirs] = [ours, theirs].map(|side| side.map(|side| self.keep(side)));
        let sides = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        let zipped = Zipped::new(sides, false).ok()?;
        Some(self.each_pair(&zipped, context))
    }

    /// Keeps an equation for later, unless it holds already.
    fn postpone(&mut self, left: &T, right: &T, context: &Context) -> Outcome<T> {
        let [left, right] = [left, right].map(|side| self.unifier.table.fill(&context.open(side)));
        if left != right {
            self.postponed.push((left, right));
        }
        Ok(())
    }

    /// The solution of `term`, if it is a solved metavariable. Both lie in `context`.
    fn expansion(&mut self, term: &T, context: &Context) -> Option<Node<T>> {
        let table = &self.unifier.table;
        let (meta, solution) = table.solved(term)?;
        if solution.parameters.is_empty() {
            self.kept.push(solution.body.clone());
            return Some(solution.body.clone());
        }
        let names: Option<Vec<_>> = arguments(term).iter().map(|it| it.name).collect();
        let key = names.map(|names| (meta, names));
        if let Some(earlier) = key.as_ref().and_then(|key| self.expansions.get(key)) {
            return Some(earlier.clone());
        }
        let opened = table.expand(&context.open(term))?;
        let expanded =
            self.keep(if self.reduce.is_some() { opened } else { context.close(&opened) });
        self.expansions.extend(key.map(|key| (key, expanded.clone())));
        Some(expanded)
    }

    fn keep(&mut self, term: T) -> Node<T> {
        let node = Node::new(term);
        self.kept.push(node.clone());
        node
    }
}
