//! Going through two terms together.
//!
//! The derive pairs up the children, and compares what else it can. Where that leaves a doubt, the
//! user's own `==` decides: two heads agree if one term, given the other's children, equals the other.

use super::holds::Holds;
use super::pairs::{Likeness, Pair, Pairs};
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

/// Walks the left value again, to go under its binders, and shows each pair in turn.
struct Visit<'h, 'a, T> {
    pairs: std::slice::Iter<'h, Pair<'a, T>>,
    cuts: std::slice::Iter<'h, Cut>,
    meet: Meet<'h, 'a, T>,
}

/// Gives what replaces the left child, or an error to stop.
type Meet<'m, 'a, T> = &'m mut dyn FnMut(&'a T, &'a T, &mut Context) -> Result<Option<T>, ()>;

impl<T> Handler<T> for Visit<'_, '_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, _: &T) -> Option<T>
    where
        T: 'w,
    {
        let &Pair { left, right, .. } = walk.handler.pairs.next()?;
        let met = walk.restoring(|walk| (walk.handler.meet)(left, right, walk.context));
        walk.stopped = met.is_err();
        met.ok()?
    }

    fn skips_family(&mut self, _: &impl PermType) -> bool {
        true
    }

    fn cut(&mut self, own: Cut) -> Cut {
        self.cuts.next().copied().unwrap_or(own)
    }
}

impl<'a, V: Holds<T> + PartialEq, T: Holds<T>> Zipped<'a, V, T> {
    /// Pairs the nearest terms below the two values, or with `itself` those from them on.
    pub(super) fn new((left, right): (&'a V, &'a V), itself: bool) -> Result<Self, Mismatch> {
        let pairs = Pairs::of(left, right, itself);
        let zipped = Self { left, itself, pairs, is_guess: false };
        let Pairs { likeness, has_bag, children, .. } = &zipped.pairs;
        if *likeness == Likeness::Same && !has_bag && !children.is_empty() {
            return Ok(zipped);
        }
        zipped.confirmed(right)
    }

    /// Asks `==`, which may be written by hand, and may even equate two variants.
    fn confirmed(mut self, right: &'a V) -> Result<Self, Mismatch> {
        let (left, itself) = (self.left, self.itself);
        let alone = |value| Pairs::of(value, value, itself);
        let mut fits = true;
        if self.pairs.likeness == Likeness::Different {
            let (mut ours, theirs) = (alone(left), alone(right));
            let depth = |pair: &Pair<'a, T>| pair.depth;
            fits = ours.children.iter().map(depth).eq(theirs.children.iter().map(depth));
            ours.children.iter_mut().zip(theirs.children).for_each(|(a, b)| a.right = b.right);
            ours.hints.iter_mut().zip(theirs.hints).for_each(|(a, b)| a.1 = b.1);
            ours.has_bag &= theirs.has_bag;
            self.pairs = ours;
        }
        if self.pairs.has_bag {
            if left == right {
                return Ok(Self { pairs: alone(left), ..self });
            }
            self.is_guess = true;
        }
        if fits && self.grafted().as_ref().unwrap_or(left) == right {
            return Ok(self);
        }
        if self.pairs.has_family() {
            let (ours, theirs) = (alone(left), alone(right));
            if theirs.has_family() && (ours.has_generated_family || theirs.has_generated_family) {
                return Err(Mismatch::Families);
            }
        }
        Err(if self.is_guess { Mismatch::Order } else { Mismatch::Heads })
    }

    /// The left value with the children of the right, if it has any.
    fn grafted(&self) -> Option<V> {
        self.pairs.children.first()?;
        self.visit(&mut Context::new(), &mut |_, theirs, _| Ok(Some(copy(theirs)))).0
    }

    /// Whether `test` accepts each pair of children, under the binders of the left one.
    pub(super) fn all(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&'a T, &'a T, &mut Context) -> bool,
    ) -> bool {
        if self.pairs.children.iter().all(|pair| pair.depth == 0) {
            let none: &[Atom] = &[];
            return self
                .children()
                .all(|(a, b)| context.under(none, |context| test(a, b, context)));
        }
        let mut meet =
            |ours, theirs, context: &mut _| test(ours, theirs, context).then_some(None).ok_or(());
        self.visit(context, &mut meet).1
    }

    /// The pairs of children, as they are stored.
    pub(super) fn children(&self) -> impl Iterator<Item = (&'a T, &'a T)> {
        self.pairs.children.iter().map(|pair| (pair.left, pair.right))
    }

    /// Each hint of the left head, with its partner.
    pub(super) fn hints(&self) -> &[(AnyHint, AnyHint)] {
        &self.pairs.hints
    }

    /// Gives the left value with the replacements of `meet`, and whether that never stopped.
    fn visit(&self, context: &mut Context, meet: Meet<'_, 'a, T>) -> (Option<V>, bool) {
        let visit = Visit { pairs: self.pairs.children.iter(), cuts: self.pairs.cuts.iter(), meet };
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
        let (ours, theirs) = (context.attempt_open(ours), context.attempt_open(theirs));
        fault = ours.1.or(theirs.1);
        pairs.push((ours.0, theirs.0));
        fault.is_none()
    });
    if let Some(fault) = fault {
        fault.raise();
    }
    Some(pairs)
}
