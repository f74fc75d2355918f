//! Going through two terms together.
//!
//! Two heads agree if one term, given the other's children, equals the other. So the user's own `==`
//! decides, and neither the derive nor a container needs a walk over two values.

use super::holds::Holds;
use super::memo::Sharing;
use super::walk::{Cut, Handler, Walk};
use crate::atoms::AnyHint;
use crate::binding::Context;
use crate::infinite::gcd;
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
    heads: [Head<'a, T>; 2],
    /// Whether the items of a bag were paired merely as they are listed.
    pub(super) is_guess: bool,
}

/// What a walk down to the nearest terms finds.
struct Head<'a, T> {
    /// Each child, and the number of binders that it lies under.
    children: Vec<(&'a T, usize)>,
    hints: Vec<AnyHint>,
    /// How each periodic family is walked. The first few may be laid down beforehand.
    cuts: Vec<Cut>,
    periodic: usize,
    generated: usize,
    has_bag: bool,
}

impl<'a, T> Handler<'a, T> for Head<'a, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &'a T) -> Option<T>
    where
        T: 'w,
    {
        walk.handler.children.push((term, walk.context.len()));
        None
    }

    fn hint(&mut self, hint: AnyHint) -> Option<AnyHint> {
        self.hints.push(hint);
        None
    }

    fn skips_family(&mut self, _: &impl PermType) -> bool {
        self.generated += 1;
        true
    }

    fn cut(&mut self, own: Cut) -> Cut {
        self.cuts.extend((self.periodic == self.cuts.len()).then_some(own));
        self.periodic += 1;
        self.cuts[self.periodic - 1]
    }
}

/// Walks the left value again, and shows each child beside its partner.
struct Pair<'h, 'a, T> {
    partners: std::slice::Iter<'h, (&'a T, usize)>,
    cuts: std::slice::Iter<'h, Cut>,
    meet: Meet<'h, 'a, T>,
}

/// Gives what replaces the left child, or an error to stop.
type Meet<'m, 'a, T> = &'m mut dyn FnMut(&'a T, &'a T, &mut Context) -> Result<Option<T>, ()>;

impl<'a, T> Handler<'a, T> for Pair<'_, 'a, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &'a T) -> Option<T>
    where
        T: 'w,
    {
        let &(partner, _) = walk.handler.partners.next()?;
        let met = walk.restoring(|walk| (walk.handler.meet)(term, partner, walk.context));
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
    /// Pairs the nearest terms below the two values, or with `itself` those from them on. The
    /// context is only room to work in.
    pub(super) fn new(
        (left, right): (&'a V, &'a V),
        itself: bool,
        context: &mut Context,
    ) -> Result<Self, Mismatch> {
        let mut zipped =
            Self { left, itself, heads: heads([left, right], itself, context), is_guess: false };
        if zipped.heads.iter().all(|head| head.has_bag) {
            zipped.is_guess = left != right;
            if !zipped.is_guess {
                zipped.heads = heads([left, left], itself, context);
            }
        }
        let [ours, theirs] = &zipped.heads;
        let fits = ours.children.iter().map(|it| it.1).eq(theirs.children.iter().map(|it| it.1));
        let agree = fits && {
            let (grafted, _) = zipped.pair(context, &mut |_, theirs, _| Ok(Some(copy(theirs))));
            grafted.as_ref().unwrap_or(left) == right
        };
        let has_family = |head: &Head<'a, T>| head.periodic + head.generated > 0;
        if agree {
            Ok(zipped)
        } else if ours.generated + theirs.generated > 0 && has_family(ours) && has_family(theirs) {
            Err(Mismatch::Families)
        } else {
            Err(if zipped.is_guess { Mismatch::Order } else { Mismatch::Heads })
        }
    }

    /// Whether `test` accepts each pair of children, under the binders of the left one.
    pub(super) fn all(
        &self,
        context: &mut Context,
        mut test: impl FnMut(&'a T, &'a T, &mut Context) -> bool,
    ) -> bool {
        let mut meet =
            |ours, theirs, context: &mut _| test(ours, theirs, context).then_some(None).ok_or(());
        self.heads[0].children.is_empty() || self.pair(context, &mut meet).1
    }

    /// Each hint of the left head, with its partner.
    pub(super) fn hints(&self) -> impl Iterator<Item = (AnyHint, AnyHint)> {
        self.heads[0].hints.iter().copied().zip(self.heads[1].hints.iter().copied())
    }

    /// Gives the left value with the replacements of `meet`, and whether that never stopped.
    fn pair(&self, context: &mut Context, meet: Meet<'_, 'a, T>) -> (Option<V>, bool) {
        let [ours, theirs] = &self.heads;
        let pair = Pair { partners: theirs.children.iter(), cuts: ours.cuts.iter(), meet };
        let mut walk = Walk::new(pair, context, Sharing::Unfold);
        (walk.nearest(self.left, self.itself), !walk.stopped)
    }
}

/// The two heads, with periodic families unrolled until their cuts agree.
fn heads<'a, V: Holds<T>, T: 'a>(
    values: [&'a V; 2],
    itself: bool,
    context: &mut Context,
) -> [Head<'a, T>; 2] {
    let mut agreed = Vec::new();
    loop {
        let heads = values.map(|value| {
            let (children, hints, cuts) = (Vec::new(), Vec::new(), agreed.clone());
            let head = Head { children, hints, cuts, periodic: 0, generated: 0, has_bag: false };
            let mut walk = Walk::new(head, context, Sharing::Unfold);
            walk.nearest(value, itself);
            Head { has_bag: walk.met_bag, ..walk.handler }
        });
        let [ours, theirs] = [&heads[0].cuts, &heads[1].cuts];
        let Some(at) = ours.iter().zip(theirs).position(|(ours, theirs)| ours != theirs) else {
            return heads;
        };
        let ((our_prefix, p), (their_prefix, q)) = (ours[at], theirs[at]);
        agreed = ours[..at].to_vec();
        agreed.push((our_prefix.max(their_prefix), p / gcd(p, q) * q));
    }
}

/// For the public calls: `None` if the heads differ.
#[track_caller]
pub(super) fn decided<'a, V: Holds<T> + PartialEq, T: Holds<T>>(
    values: (&'a V, &'a V),
    context: &mut Context,
) -> Option<Zipped<'a, V, T>> {
    match Zipped::new(values, false, context) {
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
    decided((left, right), &mut context)?.all(&mut context, |ours, theirs, context| {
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
