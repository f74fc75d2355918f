//! A pass whose result lies under other binders than its input.

use super::holds::Holds;
use super::memo::Sharing;
use super::walk::{Handler, Walk, or_copy};
use crate::binding::Context;
use crate::operations::PermType;

/// `None` stops the walk.
type Step<'f, T> = &'f mut dyn FnMut(&T, &mut Context, &mut Context) -> Option<T>;

/// The walk's own context is the one that the input lies in.
struct Between<'b, T> {
    step: Step<'b, T>,
    to: &'b mut Context,
    /// The lengths of the two contexts at the start.
    outside: (usize, usize),
}

impl<T> Walk<'_, Between<'_, T>> {
    /// Puts `to` under the binders that the walk has entered. Only the difference costs time.
    fn follow(&mut self) {
        let Between { to, outside, .. } = &mut self.handler;
        let same = std::mem::replace(&mut self.shortest, self.context.len());
        to.truncate(outside.1 + same - outside.0);
        self.context.0.entries()[same..].iter().for_each(|&entry| to.0.push(entry));
    }
}

impl<T> Handler<'_, T> for Between<'_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        walk.follow();
        walk.restoring(|Walk { handler, context, stopped, .. }| {
            let outside = handler.to.len();
            let new = (handler.step)(term, context, handler.to);
            handler.to.truncate(outside);
            *stopped = new.is_none();
            new
        })
    }

    fn names<V: PermType>(walk: &mut Walk<'_, Self>, names: &V) -> Option<V> {
        walk.follow();
        let opened = walk.open(names)?;
        Some(walk.handler.to.close_from(0, &opened))
    }
}

#[track_caller]
pub(super) fn map_children<V: Holds<T>, T>(
    value: &V,
    (from, to): (&mut Context, &mut Context),
    step: Step<'_, T>,
) -> V {
    let outside = (from.len(), to.len());
    let mut walk = Walk::new(Between { step, to, outside }, from, Sharing::Unfold);
    let new = value.__walk_parts(&mut walk);
    walk.finish().to.truncate(outside.1);
    or_copy(new, value)
}
