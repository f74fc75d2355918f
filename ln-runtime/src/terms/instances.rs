//! The walk over subterms, for the library's own types.

use super::holds::Holds;
use super::pairs::Pairs;
use super::patterns::{Declared, PatternCalls};
use super::subterms::Subterms;
use super::walk::{Cut, Handler, Walk, or_copy};
use crate::atoms::{AnyHint, Hint, Name};
use crate::binding::{Bind, Embed, Or, Pattern, Telescope};
use crate::infinite::{Countable, gcd};
use crate::node::Node;
use crate::operations::{PermType, copy};
use crate::traversal::{Fault, around_items, grow_stack};

/// Implements [`Holds`] for `$type`, with `$body` as the walk, and `$paired` as that over two values.
macro_rules! holds {
    (
        [$($($generics:tt)+)?] $type:ty $(where [$($bounds:tt)*])?, $may_hold:expr,
        |$this:pat_param, $walk:pat_param| $body:expr,
        |$left:pat_param, $right:pat_param, $pairs:pat_param| $paired:expr
        $(, $($more:item)*)?
    ) => {
        impl<$($($generics)+,)? Sought> $crate::terms::Holds<Sought> for $type where $($($bounds)*)? {
            const __MAY_HOLD: bool = $may_hold;

            #[inline]
            fn __walk<'w, Handler: $crate::terms::Handler<Sought>>(
                &self,
                $walk: &mut $crate::terms::Walk<'w, Handler>,
            ) -> Option<Self>
            where
                Self: 'w,
                Sought: 'w,
            {
                let $this = self;
                $body
            }

            #[inline]
            fn __pair<'a>(&'a self, other: &'a Self, $pairs: &mut $crate::terms::Pairs<'a, Sought>) {
                let ($left, $right) = (self, other);
                $paired
            }

            $($($more)*)?
        }
    };
}

pub(crate) use holds;

/// The items with `step` of each, unless it changes none. Only then does it allocate.
#[inline(never)]
pub(crate) fn changed_items<'a, T: PermType + 'a, I: Iterator<Item = &'a T>>(
    all: impl Fn() -> I,
    mut step: impl FnMut(&'a T) -> Option<T>,
) -> Option<Vec<T>> {
    // Plain loops, since a user's crate compiles this for each container and each kind of walk.
    let mut changed = Vec::new();
    let (mut before, mut kept) = (all(), 0);
    for item in all() {
        kept += 1;
        let Some(new) = step(item) else { continue };
        copy_some(&mut before, kept - 1, &mut changed);
        before.next();
        changed.push(new);
        kept = 0;
    }
    if changed.is_empty() {
        return None;
    }
    copy_some(&mut before, kept, &mut changed);
    Some(changed)
}

fn copy_some<'a, T: PermType + 'a>(
    items: &mut impl Iterator<Item = &'a T>,
    count: usize,
    to: &mut Vec<T>,
) {
    to.reserve_exact(items.size_hint().0);
    for _ in 0..count {
        let Some(item) = items.next() else { return };
        to.push(copy(item));
    }
}

holds!(
    [S: 'static] Name<S>,
    false,
    |name, walk| Handler::names(walk, name),
    |left, right, pairs| pairs.alike(left == right)
);

holds!(
    [S: 'static] Hint<S>,
    false,
    |&hint, walk| {
        walk.patterns.pass(1);
        walk.handler.hint(hint.into()).map(|new| Hint::from_symbol(new.symbol()))
    },
    |&left, &right, pairs| {
        let (left, right) = (AnyHint::from(left), AnyHint::from(right));
        pairs.alike(left.symbol() == right.symbol());
        pairs.hints.push((left, right));
    },
    #[inline]
    fn __as_hint(&self) -> Option<AnyHint> {
        Some((*self).into())
    }
);

holds!(
    [T: Holds<Sought>] Node<T>,
    T::__MAY_HOLD,
    |node, walk| {
        if walk.stopped || walk.handler.skips(Node::summary(node)) && !walk.patterns.is_inside() {
            return None;
        }
        walk.node(node, |walk| T::__walk(node, walk))
    },
    |left, right, pairs| grow_stack(|| T::__pair(left, right, pairs)),
    fn __walk_parts<'w, H: Handler<Sought>>(&self, walk: &mut Walk<'w, H>) -> Option<Self>
    where
        Self: 'w,
        Sought: 'w,
    {
        grow_stack(|| T::__walk_parts(self, walk)).map(Node::new)
    }
    fn __pair_parts<'a>(&'a self, other: &'a Self, pairs: &mut Pairs<'a, Sought>) {
        grow_stack(|| T::__pair_parts(self, other, pairs));
    }
);

/// A node stands for its value, and an operation on it gives a node.
impl<T: Subterms> Subterms for Node<T> {
    type Term = T::Term;
}

holds!(
    [T: Holds<Sought>] Embed<T>,
    T::__MAY_HOLD,
    |Embed(term), walk| walk.outside_pattern(|walk| term.__walk(walk)).map(Embed),
    |Embed(left), Embed(right), pairs| left.__pair(right, pairs)
);

impl<'w, H> Walk<'w, H> {
    /// [`Self::pattern`], for a type that has our traits itself.
    fn own_pattern<T: 'w, P>(&mut self, pattern: &P, names: &Declared) -> Option<P>
    where
        P: Pattern + Holds<T> + 'w,
        H: Handler<T>,
    {
        self.pattern((pattern, &PatternCalls::OWN), names, &|pattern, walk| pattern.__walk(walk))
    }
}

holds!(
    [P: Pattern + Holds<Sought>, T: Holds<Sought>] Bind<P, T>,
    P::__MAY_HOLD || T::__MAY_HOLD,
    |Bind { pattern, body }, walk| walk.outside_pattern(|walk| {
        let names = walk.declare(pattern, &PatternCalls::OWN);
        let new_pattern = walk.own_pattern(pattern, &names);
        let new_body = walk.under_pattern(&names, |walk| body.__walk(walk));
        (new_pattern.is_some() || new_body.is_some())
            .then(|| Bind::from_closed(or_copy(new_pattern, pattern), or_copy(new_body, body)))
    }),
    |left, right, pairs| {
        left.pattern.__pair(&right.pattern, pairs);
        let outside = pairs.enter(left.pattern.binder_count(), right.pattern.binder_count());
        left.body.__pair(&right.body, pairs);
        pairs.leave(outside);
    }
);

holds!(
    [P: Pattern + Holds<Sought>] Telescope<P>,
    P::__MAY_HOLD,
    |Telescope(entries), walk| {
        let each_under_the_last = |walk: &mut Walk<'w, Handler>| {
            changed_items(|| entries.iter(), |entry| {
                let names = walk.declare(entry, &PatternCalls::OWN);
                let new = walk.own_pattern(entry, &names);
                walk.enter(&names);
                new
            })
        };
        around_items!(P, walk.restoring(each_under_the_last)).map(Telescope)
    },
    |left, right, pairs| {
        if left.len() != right.len() {
            return pairs.differ();
        }
        let outside = pairs.enter(0, 0);
        for (left, right) in left.iter().zip(right) {
            grow_stack(|| left.__pair(right, pairs));
            pairs.enter(left.binder_count(), right.binder_count());
        }
        pairs.leave(outside);
    }
);

holds!(
    [P: Pattern + Holds<Sought>] Or<P>,
    P::__MAY_HOLD,
    |or, walk| {
        let names = walk.declare(or, &PatternCalls::OWN);
        walk.pattern((or, &PatternCalls::OWN), &names, &|or, walk| {
            let mut positions = or.alternatives().map(|it| it.1);
            let alternative = |pattern: &P| {
                let own = walk.patterns.alternative(&names, positions.next()?);
                walk.own_pattern(pattern, &own)
            };
            let patterns = || or.alternatives().map(|it| it.0);
            Some(or.with_patterns(grow_stack(|| changed_items(patterns, alternative))?))
        })
    },
    |left, right, pairs| {
        if !left.alternatives().map(|it| it.1).eq(right.alternatives().map(|it| it.1)) {
            return pairs.differ();
        }
        for ((left, _), (right, _)) in left.alternatives().zip(right.alternatives()) {
            grow_stack(|| left.__pair(right, pairs));
        }
    }
);

/// The first elements of a periodic family.
fn unrolled<'a, T>(
    (prefix, cycle): (&'a [T], &'a [T]),
    (prefix_len, period): Cut,
) -> impl Iterator<Item = &'a T> {
    prefix.iter().chain(cycle.iter().cycle()).take(prefix_len + period)
}

holds!(
    [T: Holds<Sought>] Countable<T>,
    T::__MAY_HOLD,
    |family, walk| {
        let Some(parts @ (prefix, cycle)) = family.as_periodic() else {
            if T::__MAY_HOLD && !walk.stopped && !walk.handler.skips_family(family) {
                walk.fail(Fault::generated_family());
            }
            return Handler::names(walk, family);
        };
        let cut = walk.handler.cut((prefix.len(), cycle.len()));
        let step = |item: &T| item.__walk(walk);
        let mut prefix = grow_stack(|| changed_items(|| unrolled(parts, cut), step))?;
        let cycle = prefix.split_off(cut.0);
        Some(Countable::periodic(prefix, cycle))
    },
    |left, right, pairs| match (left.as_periodic(), right.as_periodic()) {
        (Some(ours), Some(theirs)) => {
            let (p, q) = (ours.1.len(), theirs.1.len());
            let cut = (ours.0.len().max(theirs.0.len()), p / gcd(p, q) * q);
            pairs.cuts.push(cut);
            for (left, right) in unrolled(ours, cut).zip(unrolled(theirs, cut)) {
                grow_stack(|| left.__pair(right, pairs));
            }
        }
        (None, None) => {
            pairs.has_generated_family |= T::__MAY_HOLD;
            pairs.alike(false);
        }
        _ => pairs.differ(),
    }
);
