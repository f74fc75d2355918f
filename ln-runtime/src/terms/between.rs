//! A pass whose result lies under other binders than its input.

use super::holds::Holds;
use super::reuse::Sharing;
use super::walk::{Handler, Walk, or_copy};
use crate::binding::Context;
use crate::operations::{PermType, loose_indices};
use crate::traversal::Fault;

/// `None` stops the walk.
type Translation<'f, T> = &'f mut dyn FnMut(&T, &mut Context, &mut Context) -> Option<T>;

/// The walk's own context is the one that the input lies in.
struct Between<'b, T> {
    step: Translation<'b, T>,
    to: &'b mut Context,
    /// The lengths of the two contexts at the start.
    outside: (usize, usize),
}

impl<T> Walk<'_, Between<'_, T>> {
    /// Puts `to` under the binders that the walk has entered. Only the difference costs time.
    fn follow(&mut self) {
        let Between { to, outside, .. } = &mut self.handler;
        let same = std::mem::replace(&mut self.shortest, self.context.0.len());
        to.0.truncate(outside.1 + same - outside.0);
        self.context.0.entries()[same..].iter().for_each(|&entry| to.0.push(entry));
    }
}

impl<T> Handler<T> for Between<'_, T> {
    const MAY_MOVE_HINTS: bool = true;

    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        walk.follow();
        walk.restoring(|Walk { handler, context, stopped, .. }| {
            let outside = handler.to.0.len();
            let new = (handler.step)(term, context, handler.to);
            handler.to.0.truncate(outside);
            *stopped = new.is_none();
            new
        })
    }

    fn names<V: PermType>(walk: &mut Walk<'_, Self>, names: &V) -> Option<V> {
        walk.follow();
        let opened = walk.open(names)?;
        let (from, to) = (&walk.context.0, &walk.handler.to.0);
        if to.may_repeat() {
            // A binder that the pass has added with the same atom would capture the variable.
            let entries = from.entries();
            let atom = |index| entries[entries.len() - 1 - index as usize].atom;
            let mut atoms = loose_indices(names, None).into_iter().map(atom);
            if let Some(atom) = atoms.find(|&atom| to.copies(atom) > from.copies(atom)) {
                walk.fail(Fault::held_twice(atom));
            }
        }
        Some(walk.handler.to.close_from(0, &opened))
    }
}

#[track_caller]
pub(super) fn map_children<V: Holds<T>, T>(
    value: &V,
    (from, to): (&mut Context, &mut Context),
    step: Translation<'_, T>,
) -> V {
    let outside = (from.0.len(), to.0.len());
    let mut walk = Walk::new(Between { step, to, outside }, from, Sharing::Unfold);
    let new = value.__walk_parts(&mut walk);
    walk.finish().to.0.truncate(outside.1);
    or_copy(new, value)
}
