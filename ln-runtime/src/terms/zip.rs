//! Going through two terms together.
//!
//! The derive pairs up the children, and compares what else it can. Where that leaves a doubt, the
//! user's own `==` decides: two heads agree if one term, given the other's children, equals the other.

use std::any::{Any, TypeId};

use super::holds::Holds;
use super::pairs::{Likeness, OtherPair, Pair, Pairs};
use super::reuse::Sharing;
use super::walk::{Cut, Handler, Walk};
use crate::atoms::{AnyHint, Atom};
use crate::binding::Context;
use crate::operations::{PermType, copy};
use crate::traversal::Fault;

/// Why two values cannot be paired up.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mismatch {
    Heads,
    /// They are not equal, but may differ only in generated families.
    Families,
    /// They are not equal, but might be if the items of a bag were paired in another order.
    Order,
}

/// Two values whose heads agree.
pub(super) struct Zipped<'a, V, T> {
    left: &'a V,
    itself: bool,
    pairs: Pairs<'a, T>,
    /// Whether the items of a bag were paired merely as they are listed.
    pub(super) is_guess: bool,
}

/// Two children in the same place.
pub(super) enum Children<'a, T> {
    Terms(&'a T, &'a T),
    /// Of the other kind at this position.
    Others(usize, &'a dyn Any, &'a dyn Any),
}

/// Walks the left value again, to go under its binders, and shows each pair in turn.
struct PairVisit<'h, 'a, T> {
    pairs: &'h Pairs<'a, T>,
    /// How many terms, values of other kinds and families it has passed.
    passed: [usize; 3],
    meet: Meet<'h, 'a, T>,
}

type Meet<'m, 'a, T> = &'m mut dyn FnMut(Children<'a, T>, &mut Context) -> Answer<'a, T>;

enum Answer<'a, T> {
    Stop,
    Keep,
    /// The right child takes the place of the left.
    Graft,
    /// The same, but this one takes the place of a term.
    Put(&'a T),
}

impl<T> PairVisit<'_, '_, T> {
    fn pass(&mut self, what: usize) -> usize {
        self.passed[what] += 1;
        self.passed[what] - 1
    }
}

impl<T: PermType> Handler<T> for PairVisit<'_, '_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, _: &T) -> Option<T>
    where
        T: 'w,
    {
        let &Pair { left, right, .. } = walk.handler.pairs.children.get(walk.handler.pass(0))?;
        let answer =
            walk.restoring(|walk| (walk.handler.meet)(Children::Terms(left, right), walk.context));
        walk.stopped = matches!(answer, Answer::Stop);
        match answer {
            Answer::Stop | Answer::Keep => None,
            Answer::Graft => Some(copy(right)),
            Answer::Put(term) => Some(copy(term)),
        }
    }

    fn other<'w, U: Holds<T> + 'static>(walk: &mut Walk<'w, Self>, value: &U) -> Option<U>
    where
        T: 'w,
    {
        if walk.stopped || !walk.handler.pairs.kinds.contains(&TypeId::of::<U>()) {
            return value.__walk_parts(walk);
        }
        let &OtherPair { kind, left, right, .. } =
            walk.handler.pairs.others.get(walk.handler.pass(1))?;
        let answer = walk.restoring(|walk| {
            (walk.handler.meet)(Children::Others(kind, left, right), walk.context)
        });
        walk.stopped = matches!(answer, Answer::Stop);
        right.downcast_ref().filter(|_| !matches!(answer, Answer::Stop | Answer::Keep)).map(copy)
    }

    fn skips_family(&mut self, _: &impl PermType) -> bool {
        true
    }

    fn cut(&mut self, own: Cut) -> Cut {
        self.pairs.cuts.get(self.pass(2)).copied().unwrap_or(own)
    }
}

impl<'a, V: Holds<T> + PartialEq, T: Holds<T>> Zipped<'a, V, T> {
    /// Pairs the nearest terms below the two values, or with `itself` those from them on.
    pub(super) fn new(values: (&'a V, &'a V), itself: bool) -> Result<Self, Mismatch> {
        Self::among(values, itself, &[])
    }

    /// The same, where the values of these `kinds` are children too.
    #[inline]
    pub(super) fn among(
        (left, right): (&'a V, &'a V),
        itself: bool,
        kinds: &'a [TypeId],
    ) -> Result<Self, Mismatch> {
        let mut zipped =
            Self { left, itself, pairs: Pairs::of(left, right, itself, kinds), is_guess: false };
        let pairs = &zipped.pairs;
        if pairs.likeness != Likeness::Same || pairs.has_bag || pairs.is_leaf() && left != right {
            zipped.confirm(right)?;
        }
        Ok(zipped)
    }

    /// Asks `==`, which may be written by hand, and may even equate two variants.
    #[inline(never)]
    fn confirm(&mut self, right: &'a V) -> Result<(), Mismatch> {
        let (left, itself, kinds) = (self.left, self.itself, self.pairs.kinds);
        let alone = |value| Pairs::of(value, value, itself, kinds);
        let mut fits = true;
        if self.pairs.likeness == Likeness::Different {
            let (mut ours, theirs) = (alone(left), alone(right));
            let (depth, place) =
                (|it: &Pair<'a, T>| it.depth, |it: &OtherPair<'a>| (it.kind, it.depth));
            fits = ours.children.iter().map(depth).eq(theirs.children.iter().map(depth))
                && ours.others.iter().map(place).eq(theirs.others.iter().map(place));
            ours.children
                .iter_mut()
                .zip(theirs.children.iter())
                .for_each(|(a, b)| a.right = b.right);
            ours.others.iter_mut().zip(theirs.others).for_each(|(a, b)| a.right = b.right);
            ours.hints.iter_mut().zip(theirs.hints).for_each(|(a, b)| a.1 = b.1);
            ours.has_bag &= theirs.has_bag;
            self.pairs = ours;
        }
        if self.pairs.has_bag {
            if left == right {
                self.pairs = alone(left);
                return Ok(());
            }
            self.is_guess = true;
        }
        if fits
            && (self.grafted(None).as_ref().unwrap_or(left) == right
                || self.agree_but_for_nan(right))
        {
            return Ok(());
        }
        if self.pairs.has_family() {
            let (ours, theirs) = (alone(left), alone(right));
            if theirs.has_family() && (ours.has_generated_family || theirs.has_generated_family) {
                return Err(Mismatch::Families);
            }
        }
        Err(if self.is_guess { Mismatch::Order } else { Mismatch::Heads })
    }

    /// The left value with the children of the right, or with `term` for each, if it has any.
    fn grafted(&self, term: Option<&'a T>) -> Option<V> {
        if self.pairs.is_leaf() {
            return None;
        }
        self.visit(&mut Context::new(), &mut |_, _| term.map_or(Answer::Graft, Answer::Put)).0
    }

    /// A child that differs from its own copy says nothing of the heads. Then both values get one term for
    /// all their children, and the nearest few are tried for one that equals itself.
    fn agree_but_for_nan(&self, right: &'a V) -> bool {
        const TRIED: usize = 16;
        let pairs = Pairs::of(right, right, self.itself, self.pairs.kinds);
        let theirs = Self { left: right, pairs, ..*self };
        if self.is_guess || theirs.grafted(None).is_none_or(|copied| copied == *right) {
            return false;
        }
        let mut terms: Vec<_> = self.children().flat_map(<[_; 2]>::from).collect();
        (0..TRIED).any(|position| {
            let Some(&term) = terms.get(position) else { return false };
            terms.extend(Pairs::<T>::of(term, term, false, &[]).children.iter().map(|it| it.left));
            self.grafted(Some(term)) == theirs.grafted(Some(term))
        })
    }

    /// Whether all children are terms, and lie under no binder.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        !self.pairs.has_binders && self.pairs.others.is_empty()
    }

    /// Whether `test` accepts each pair of terms, under the binders of the left one.
    pub(super) fn all(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&'a T, &'a T, &mut Context) -> bool,
    ) -> bool {
        self.all_kinds(context, |children, context| match children {
            Children::Terms(left, right) => test(left, right, context),
            Children::Others(..) => true,
        })
    }

    /// The same for the children of each kind.
    pub(super) fn all_kinds(
        &self,
        context: &mut Context,
        mut test: impl FnMut(Children<'a, T>, &mut Context) -> bool,
    ) -> bool {
        if !self.pairs.has_binders {
            let (none, terms): (&[Atom], _) =
                (&[], self.children().map(|(a, b)| Children::Terms(a, b)));
            let others =
                self.pairs.others.iter().map(|it| Children::Others(it.kind, it.left, it.right));
            return terms.chain(others).all(|it| context.under(none, |context| test(it, context)));
        }
        self.visit(context, &mut |it, context| {
            if test(it, context) { Answer::Keep } else { Answer::Stop }
        })
        .1
    }

    /// The pairs of children, as they are stored.
    #[inline]
    pub(super) fn children(&self) -> impl Iterator<Item = (&'a T, &'a T)> {
        self.pairs.children.iter().map(|pair| (pair.left, pair.right))
    }

    /// Each hint of the left head, with its partner.
    pub(super) fn hints(&self) -> &[(AnyHint, AnyHint)] {
        &self.pairs.hints
    }

    /// Gives the left value with the replacements of `meet`, and whether that never stopped.
    fn visit(&self, context: &mut Context, meet: Meet<'_, 'a, T>) -> (Option<V>, bool) {
        let visit = PairVisit { pairs: &self.pairs, passed: [0; 3], meet };
        let mut walk = Walk::new(visit, context, Sharing::Unfold);
        (walk.nearest(self.left, self.itself), !walk.stopped)
    }
}

/// For the public calls: `None` if the heads differ.
#[track_caller]
pub(super) fn decided<'a, V: Holds<T> + PartialEq, T: Holds<T>>(
    values: (&'a V, &'a V),
) -> Option<Zipped<'a, V, T>> {
    match Zipped::new(values, false) {
        Err(Mismatch::Families) => Fault::generated_family().raise(),
        zipped => zipped.ok(),
    }
}

#[track_caller]
pub(super) fn opened_pairs<V: Holds<T> + PartialEq, T: Holds<T>>(
    left: &V,
    right: &V,
) -> Option<Vec<(T, T)>> {
    let (mut context, mut pairs, mut fault) = (Context::new(), Vec::new(), None);
    decided((left, right))?.all(&mut context, |ours, theirs, context| {
        let opened = || Ok((context.attempt_open(ours)?, context.attempt_open(theirs)?));
        fault = opened().map(|pair| pairs.push(pair)).err();
        fault.is_none()
    });
    Fault::raise_if(&fault);
    Some(pairs)
}
