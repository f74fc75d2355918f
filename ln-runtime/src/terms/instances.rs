//! The walk over subterms, for the library's own types.

use super::holds::Holds;
use super::subterms::Subterms;
use super::walk::{Handler, Walk, or_copy};
use crate::atoms::{AnyHint, Hint, Name};
use crate::binding::{Bind, Embed, Or, Pattern, Telescope};
use crate::infinite::Countable;
use crate::node::Node;
use crate::operations::PermType;
use crate::traversal::{Fault, grow_stack};

/// Implements [`Holds`] for `$type`, with `$body` as the walk.
macro_rules! holds {
    ([$($($generics:tt)+)?] $type:ty $(where [$($bounds:tt)*])?, $may_hold:expr, |$this:pat_param, $walk:pat_param| $body:expr $(, $($more:item)*)?) => {
        impl<$($($generics)+,)? Sought> $crate::terms::Holds<Sought> for $type where $($($bounds)*)? {
            const __MAY_HOLD: bool = $may_hold;

            #[inline]
            fn __walk<'a, 'w, Handler: $crate::terms::Handler<'a, Sought>>(
                &'a self,
                $walk: &mut $crate::terms::Walk<'w, Handler>,
            ) -> Option<Self>
            where
                Self: 'w,
                Sought: 'a + 'w,
            {
                let $this = self;
                $body
            }

            $($($more)*)?
        }
    };
}

pub(crate) use holds;

/// The items with `step` of each, unless it changes none. Only then does it allocate.
#[inline]
pub(crate) fn changed_items<'a, T: PermType + 'a, I: Iterator<Item = &'a T>>(
    all: impl Fn() -> I,
    mut step: impl FnMut(&'a T) -> Option<T>,
) -> Option<Vec<T>> {
    // Plain loops, since a user's crate compiles this for each container and each kind of walk.
    let (mut items, mut kept) = (all(), 0);
    let new = loop {
        match step(items.next()?) {
            Some(new) => break new,
            None => kept += 1,
        }
    };
    let (mut before, mut changed) = (all(), Vec::with_capacity(kept + 1 + items.size_hint().0));
    while changed.len() < kept {
        changed.push(or_copy(None, before.next()?));
    }
    changed.push(new);
    for item in items {
        changed.push(or_copy(step(item), item));
    }
    Some(changed)
}

fn hints_of<P: Pattern>(pattern: &P, mut visit: &mut dyn FnMut(AnyHint)) {
    pattern.visit_hints(&mut visit);
}

holds!([S: 'static] Name<S>, false, |name, walk| Handler::names(walk, name));

holds!(
    [S: 'static] Hint<S>,
    false,
    |&hint, walk| {
        walk.pass_hint(hint.into());
        walk.handler.hint(hint.into()).map(|new| Hint::from_symbol(new.symbol()))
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
        if walk.stopped || walk.handler.skips(Node::summary(node)) {
            return None;
        }
        walk.node(node, |walk| T::__walk(node, walk))
    },
    fn __walk_parts<'a, 'w, H: Handler<'a, Sought>>(&'a self, walk: &mut Walk<'w, H>) -> Option<Self>
    where
        Self: 'w,
        Sought: 'a + 'w,
    {
        grow_stack(|| T::__walk_parts(self, walk)).map(Node::new)
    }
);

/// A node stands for its value, and an operation on it gives a node.
impl<T: Subterms> Subterms for Node<T> {
    type Term = T::Term;
}

holds!([T: Holds<Sought>] Embed<T>, T::__MAY_HOLD, |Embed(term), walk| {
    walk.outside_pattern(|walk| term.__walk(walk)).map(Embed)
});

holds!(
    [P: Pattern + Holds<Sought>, T: Holds<Sought>] Bind<P, T>,
    P::__MAY_HOLD || T::__MAY_HOLD,
    |Bind { pattern, body }, walk| {
        let (new_pattern, names) = walk.pattern(pattern, hints_of, |walk| pattern.__walk(walk));
        let new_body = walk.under_pattern(&names, |walk| body.__walk(walk));
        (new_pattern.is_some() || new_body.is_some())
            .then(|| Bind::from_closed(or_copy(new_pattern, pattern), or_copy(new_body, body)))
    }
);

holds!([P: Pattern + Holds<Sought>] Telescope<P>, P::__MAY_HOLD, |Telescope(entries), walk| {
    let each_under_the_last = |walk: &mut Walk<'w, Handler>| {
        changed_items(|| entries.iter(), |entry| {
            let (new, names) = walk.pattern(entry, hints_of, |walk| entry.__walk(walk));
            walk.enter(&names);
            new
        })
    };
    grow_stack(|| walk.restoring(each_under_the_last)).map(Telescope)
});

holds!([P: Pattern + Holds<Sought>] Or<P>, P::__MAY_HOLD, |or, walk| {
    let mut is_first = true;
    let alternative = |pattern: &'a P| {
        // As a pattern of its own, so that it must keep its number of hints.
        let step = |walk: &mut Walk<'w, Handler>| {
            walk.pattern(pattern, hints_of, |walk| pattern.__walk(walk)).0
        };
        // Only the first declares names for what lies under the or-pattern.
        if std::mem::take(&mut is_first) { step(walk) } else { walk.outside_pattern(step) }
    };
    let patterns = grow_stack(|| changed_items(|| or.alternatives().map(|it| it.0), alternative))?;
    Some(or.with_patterns(patterns))
});

holds!([T: Holds<Sought>] Countable<T>, T::__MAY_HOLD, |family, walk| {
    let Some((prefix, cycle)) = family.as_periodic() else {
        if T::__MAY_HOLD && !walk.stopped && !walk.handler.skips_family(family) {
            walk.fail(Fault::generated_family());
        }
        return Handler::names(walk, family);
    };
    let (prefix_len, period) = walk.handler.cut((prefix.len(), cycle.len()));
    let items = || prefix.iter().chain(cycle.iter().cycle()).take(prefix_len + period);
    let mut prefix = grow_stack(|| changed_items(items, |item| item.__walk(walk)))?;
    let cycle = prefix.split_off(prefix_len);
    Some(Countable::periodic(prefix, cycle))
});
