//! The walk over subterms, for the library's own types.

use super::changes::{Changes, ItemStep};
use super::holds::Holds;
use super::pairs::Pairs;
use super::patterns::{Declared, PatternCalls};
use super::subterms::Subterms;
use super::walk::{Cut, Handler, Walk, or_copy};
use crate::atoms::{AnyHint, Hint, Name};
use crate::binding::{Bind, Embed, Or, Pattern, Telescope};
use crate::infinite::{Countable, gcd};
use crate::node::Node;
use crate::operations::PermType;
use crate::traversal::{Call, Fault, grow_stack, grow_stack_unless, mapped, some};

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
        Node::of_some(grow_stack(|| T::__walk_parts(self, walk)))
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
    |Embed(term), walk| {
        let outer = some!(walk.patterns.step_out());
        let new = term.__walk(walk);
        walk.patterns.step_back(outer);
        Some(Embed(some!(new)))
    },
    |Embed(left), Embed(right), pairs| left.__pair(right, pairs)
);

impl<'w, H> Walk<'w, H> {
    /// [`Self::pattern`], for a type that has our traits itself. Without `names`, it declares them.
    fn own_pattern<T: 'w, P>(
        &mut self,
        pattern: &P,
        names: Option<Declared>,
    ) -> (Declared, Option<P>)
    where
        P: Pattern + Holds<T> + 'w,
        H: Handler<T>,
    {
        let calls = &PatternCalls::OWN;
        let names = match names {
            Some(names) => names,
            None => self.patterns.declare(pattern, calls),
        };
        let new = self.pattern((pattern, calls), &names, P::__walk);
        (names, new)
    }
}

fn rebound<P: PermType, T: PermType>(
    old: &Bind<P, T>,
    pattern: Option<P>,
    body: Option<T>,
) -> Option<Bind<P, T>> {
    if let (None, None) = (&pattern, &body) {
        return None;
    }
    Some(Bind::from_closed(or_copy(pattern, &old.pattern), or_copy(body, &old.body)))
}

holds!(
    [P: Pattern + Holds<Sought>, T: Holds<Sought>] Bind<P, T>,
    P::__MAY_HOLD || T::__MAY_HOLD,
    |bind, walk| {
        let outer = some!(walk.patterns.step_out());
        let (names, pattern) = walk.own_pattern(&bind.pattern, None);
        let outside = walk.enter(&names);
        let body = bind.body.__walk(walk);
        walk.leave(outside);
        walk.patterns.step_back(outer);
        rebound(bind, pattern, body)
    },
    |left, right, pairs| {
        left.pattern.__pair(&right.pattern, pairs);
        let outside = pairs.enter(left.pattern.binder_count(), right.pattern.binder_count());
        left.body.__pair(&right.body, pairs);
        pairs.leave(outside);
    }
);

#[inline]
fn changed<'a, T: PermType>(items: &'a [T], step: ItemStep<'_, 'a, T>) -> Option<Vec<T>> {
    Some(mapped(items, &mut some!(Changes::find(items.iter(), step))))
}

holds!(
    [P: Pattern + Holds<Sought>] Telescope<P>,
    P::__MAY_HOLD,
    |Telescope(entries), walk| {
        let outside = walk.depth();
        let mut each_under_the_last = |entry: &P| {
            let (names, new) = walk.own_pattern(entry, None);
            walk.enter(&names);
            new
        };
        let new = grow_stack_unless!(P::__IS_SHALLOW, changed(entries, &mut each_under_the_last));
        walk.leave(outside);
        Some(Telescope(some!(new)))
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
        walk.pattern((or, &PatternCalls::OWN), &names, |or, walk| {
            let mut positions = or.alternatives().map(|it| it.1);
            let mut alternative = |pattern: &P| {
                let own = walk.patterns.alternative(&names, positions.next()?);
                walk.own_pattern(pattern, Some(own)).1
            };
            Some(or.with_patterns(grow_stack(|| changed(or.patterns(), &mut alternative))?))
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
        let mut prefix = grow_stack(|| {
            let mut step = |item: &T| item.__walk(walk);
            let mut changes = Changes::find(unrolled(parts, cut), &mut step)?;
            Some(Vec::from_iter(unrolled(parts, cut).map(|item| changes.call(item))))
        })?;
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
