//! Going through two terms until a metavariable meets something.

use std::any::TypeId;
use std::mem::{replace, take};

use foldhash::HashSet;

use super::UnifyError;
use super::kinds::types_of;
use super::problem::{Around, Equated, Problem, opened};
use super::solve::Progress;
use crate::atoms::{Sort, take_serials};
use crate::binding::Context;
use crate::node::Node;
use crate::operations::FreshAtoms;
use crate::terms::metavariable::unknown;
use crate::terms::pairs::Pairs;
use crate::terms::zip::{Children, Mismatch, Zipped};
use crate::terms::{Holds, Metavariable};
use crate::traversal::grow_stack;

/// Down to this level, `==` is tried before the user's reduction, which may be dear. At every level,
/// that would be quadratic for terms that differ only at the bottom.
const NEAR_THE_TOP: usize = 32;

/// What has become of each side, or else the side itself.
#[inline(always)]
fn latest<'a, T>(
    [ours, theirs]: &'a [Option<Node<T>>; 2],
    [left, right]: [&'a T; 2],
) -> [&'a T; 2] {
    [ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right)]
}

impl<T: Holds<T> + Metavariable + PartialEq> Problem<'_, '_, T> {
    /// Solves all that it can.
    pub(super) fn run<V: Holds<T> + PartialEq>(&mut self, left: &V, right: &V) -> Equated<T> {
        let (mut before, mut oldest_new) = (self.unifier.snapshot(), u64::MAX);
        let kinds = self.unifier.kinds.clone();
        let zipped = Zipped::among((left, right), true, types_of(&kinds));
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
        self.stuck_kind.take().map_or(Ok(()), Err)
    }

    #[inline]
    pub(super) fn each_pair<V: Holds<T> + PartialEq>(
        &mut self,
        zipped: &Zipped<'_, V, T>,
        mut around: Around<'_>,
    ) -> Equated<T> {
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
    ) -> Equated<T> {
        let (mut outcome, mut empty) = (Ok(()), None);
        let context = around.unwrap_or_else(|| empty.insert(Context::new()));
        zipped.all_kinds(context, |children, context| {
            let around = Some(context);
            outcome = match children {
                // Only the user's reduction needs the binders open.
                Children::Terms(left, right) if self.reduce.is_some() => {
                    let opened = self.both_opened([left, right], &around);
                    let [left, right] = latest(&opened, [left, right]);
                    self.equate(left, right, None)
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

    /// Each side that is not locally closed, with atoms for the binders around it.
    #[inline]
    fn both_opened(&mut self, [left, right]: [&T; 2], around: &Around<'_>) -> [Option<Node<T>>; 2] {
        let mut open = |side| Some(self.keep(opened(side, around)?));
        [open(left), open(right)]
    }

    /// Makes two terms equal, or postpones that.
    fn equate(&mut self, left: &T, right: &T, around: Around<'_>) -> Equated<T> {
        let addresses = [left, right].map(|side| std::ptr::from_ref(side).addr());
        if self.is_known(addresses, Sort::of::<T::Unknown>()) {
            return Ok(());
        }
        grow_stack(|| self.equate_anew(left, right, around))
    }

    #[inline(never)]
    fn equate_anew(&mut self, left: &T, right: &T, around: Around<'_>) -> Equated<T> {
        let metas = [self.meta(left), self.meta(right)];
        if metas == [None, None] {
            return self.reduce_and_compare(left, right, around);
        }
        let expanded =
            [self.expansion(metas[0], left, &around), self.expansion(metas[1], right, &around)];
        if !matches!(expanded, [None, None]) {
            let [left, right] = latest(&expanded, [left, right]);
            return self.equate(left, right, around);
        }
        let opened = self.both_opened([left, right], &around);
        let [left, right] = latest(&opened, [left, right]);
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
    fn reduce_and_compare(&mut self, left: &T, right: &T, around: Around<'_>) -> Equated<T> {
        if self.reduce.is_none() {
            return self.compare_rigid(left, right, around);
        }
        let is_near = self.level <= NEAR_THE_TOP;
        if is_near && left == right {
            return Ok(());
        }
        let heads = match (self.head(left), self.head(right)) {
            (Ok(None), Ok(None)) => return self.compare(left, right),
            // Equal terms may be far larger once they are unfolded.
            _ if !is_near && left == right => return Ok(()),
            (Ok(ours), Ok(theirs)) => [ours, theirs],
            _ => return self.postpone(left, right, &None),
        };
        let [left, right] = latest(&heads, [left, right]);
        let identities = [self.identity(left), self.identity(right)];
        if self.is_known(identities, Sort::of::<T::Unknown>()) {
            Ok(())
        } else {
            self.compare(left, right)
        }
    }

    /// Each side is locally closed, and is rigid or a metavariable.
    fn compare(&mut self, left: &T, right: &T) -> Equated<T> {
        let metas = [self.meta(left), self.meta(right)];
        if metas == [None, None] {
            return self.compare_rigid(left, right, None);
        }
        match self.solve([left, right], metas)? {
            Progress::Solved => Ok(()),
            Progress::Stuck => self.postpone(left, right, &None),
            Progress::Overtaken => self.equate_anew(left, right, None),
        }
    }

    fn compare_rigid(&mut self, left: &T, right: &T, mut around: Around<'_>) -> Equated<T> {
        let kinds = self.unifier.kinds.clone();
        let kinds = types_of(&kinds);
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
    fn compare_bags<V: Holds<T> + PartialEq>(&mut self, left: &V, right: &V) -> Equated<T> {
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
    fn expand_one(&mut self, left: &T, right: &T, kinds: &[TypeId]) -> Option<Equated<T>> {
        let expand = self.reduce.as_mut()?.expand.as_mut()?;
        let ours = expand(left, right);
        let theirs = if ours.is_none() { Some(expand(right, left)?) } else { None };
        let expanded = [ours, theirs].map(|side| side.map(|side| self.keep(side)));
        let sides = latest(&expanded, [left, right]).into();
        let zipped = Zipped::among(sides, false, kinds).ok()?;
        Some(self.each_pair(&zipped, None))
    }

    /// Keeps an equation for later, unless it holds already, or does by eta alone.
    #[inline(never)]
    fn postpone(&mut self, left: &T, right: &T, around: &Around<'_>) -> Equated<T> {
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
}
