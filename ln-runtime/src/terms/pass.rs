//! The walks that apply a user's closure: each is one order of the same pass.

use std::error::Error;
use std::fmt;

use super::holds::Holds;
use super::reuse::{Recheck, Results, Sharing};
use super::walk::{Handler, Walk, or_copy};
use crate::binding::Context;
use crate::binding::opened::Outcome;
use crate::operations::LocallyNameless;
use crate::traversal::Fault;

/// What [`descend`](crate::Subterms::descend) is to do with a subterm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Descent<T> {
    /// Go on into its children.
    Enter,
    /// Keep it, and do not look inside.
    Skip,
    /// Put this in its place, and do not look inside.
    Replace(T),
    /// Put this in its place, and ask about that in turn. This rewrites from the top.
    Retry(T),
    /// Keep it and all that comes after it. The replacements so far stay.
    Stop,
}

impl<T: Outcome> Outcome for Descent<T> {
    fn close_in(self, context: &Context) -> Self {
        match self {
            Self::Replace(new) => Self::Replace(new.close_in(context)),
            Self::Retry(new) => Self::Retry(new.close_in(context)),
            other => other,
        }
    }
}

/// [`rewrite_at_most`](crate::Subterms::rewrite_at_most) ran out of steps. It holds the term as far
/// as it got.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepLimit<T>(pub T);

impl<T> fmt::Display for StepLimit<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("rewriting reached its limit on steps")
    }
}

impl<T: fmt::Debug> Error for StepLimit<T> {}

/// Where the closure is applied.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Children,
    Down,
    /// The same, at each occurrence of a shared node.
    Unfolding,
    Up,
    Fixpoint,
}

/// The closure is behind a pointer, so that all passes over a tree share one copy of its walk.
type Closure<'f, T> = &'f mut dyn FnMut(&T, &mut Context) -> Descent<T>;

struct Pass<'f, T> {
    step: Closure<'f, T>,
    order: Direction,
    /// In a pass that opens binders, how many are open.
    opened: Option<usize>,
}

impl<T: Holds<T>> Handler<T> for Pass<'_, T> {
    const MAY_MOVE_HINTS: bool = true;

    #[inline]
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        match walk.handler.opened {
            Some(opened) if opened < walk.depth() => walk.treat_opened(term, opened),
            _ => walk.treat(term),
        }
    }
}

impl<'w, T: Holds<T> + 'w> Walk<'w, Pass<'_, T>> {
    /// Opens all the binders between `term` and its parent in one pass, and closes them again.
    #[inline(never)]
    fn treat_opened(&mut self, term: &T, outside: usize) -> Option<T> {
        let opened = self.open(term);
        let opened = opened.as_ref()?;
        self.handler.opened = Some(self.depth());
        let new = self.treat(opened);
        self.handler.opened = Some(outside);
        self.close(outside, new.as_ref()?)
    }

    // The steps before and after the recursion are not inlined: a deep walk spends more on new pages
    // of stack than on calls.

    #[inline(never)]
    fn close(&self, outside: usize, term: &T) -> Option<T> {
        Some(self.context.close_from(outside, term))
    }

    #[inline(always)]
    fn treat(&mut self, term: &T) -> Option<T> {
        if let Direction::Children | Direction::Down | Direction::Unfolding = self.handler.order {
            return self.treat_first(term);
        }
        let mut current = term.__walk_parts(self);
        self.treat_last(term, &mut current);
        current
    }

    #[inline(never)]
    fn treat_first(&mut self, term: &T) -> Option<T> {
        let mut current = None;
        loop {
            let term = current.as_ref().unwrap_or(term);
            match self.ask(term) {
                Descent::Retry(new) => current = Some(new),
                Descent::Replace(new) => return Some(new),
                Descent::Enter if self.handler.order != Direction::Children => {
                    return term.__walk_parts(self).or(current);
                }
                _ => return current,
            }
        }
    }

    /// `current` is what has become of `term` so far.
    #[inline(never)]
    fn treat_last(&mut self, term: &T, current: &mut Option<T>) {
        while let Descent::Replace(new) = self.ask(current.as_ref().unwrap_or(term)) {
            if self.handler.order == Direction::Up {
                *current = Some(new);
                return;
            }
            *current = Some(self.again(|walk| new.__walk_parts(walk)).unwrap_or(new));
        }
    }

    #[inline(always)]
    fn ask(&mut self, term: &T) -> Descent<T> {
        if self.stopped {
            return Descent::Stop;
        }
        let answer = self.restoring(|walk| (walk.handler.step)(term, walk.context));
        match &answer {
            Descent::Stop => self.stopped = true,
            Descent::Replace(new) | Descent::Retry(new) if !self.admits(new) => {
                return Descent::Stop;
            }
            _ => {}
        }
        answer
    }

    /// Counts a replacement, or stops the walk if it cannot be made.
    fn admits(&mut self, new: &T) -> bool {
        let Results { recheck, replaced, limit, .. } = &mut self.results;
        if let Recheck::Left(left) = *recheck {
            *recheck = left.checked_sub(1).map_or(Recheck::Passed, Recheck::Left);
        }
        self.stopped |= *recheck == Recheck::Passed || replaced.saturating_add(1) > *limit;
        *replaced = replaced.wrapping_add(1);
        if !self.stopped && self.handler.opened.is_some() && !new.lc() {
            self.fail(Fault::not_closed("the closure's result"));
        }
        !self.stopped
    }
}

/// Runs a pass over `value`. Without a context, it opens the binders on the way.
#[track_caller]
pub(super) fn run<V: Holds<T>, T: Holds<T>>(
    value: &V,
    context: Option<&mut Context>,
    order: Direction,
    step: Closure<'_, T>,
) -> V {
    run_at_most(value, context, (order, u64::MAX), step).0
}

/// The same with a limit on replacements. It also tells whether the pass came to its end.
#[track_caller]
pub(super) fn run_at_most<V: Holds<T>, T: Holds<T>>(
    value: &V,
    context: Option<&mut Context>,
    (order, limit): (Direction, u64),
    step: Closure<'_, T>,
) -> (V, bool) {
    let opened = context.is_none().then_some(0);
    if opened.is_some() {
        expect_closed(value);
    }
    let sharing = match order {
        Direction::Fixpoint => Sharing::SameSpellings,
        Direction::Unfolding => Sharing::Unfold,
        _ => Sharing::SameAtoms,
    };
    let mut empty = Context::new();
    let mut walk = Walk::new(Pass { step, order, opened }, context.unwrap_or(&mut empty), sharing);
    walk.results.limit = limit;
    if order == Direction::Down {
        walk.results.recheck = Recheck::Off;
    }
    let (new, is_complete) = (walk.nearest(value, order != Direction::Children), !walk.stopped);
    walk.finish();
    (or_copy(new, value), is_complete)
}

/// The same, for a step that replaces or keeps, and stops at its first error.
#[track_caller]
pub(super) fn try_run<V: Holds<T>, T: Holds<T>, E>(
    value: &V,
    context: Option<&mut Context>,
    order: Direction,
    mut step: impl FnMut(&T, &mut Context) -> Result<Option<T>, E>,
) -> Result<V, E> {
    let mut error = None;
    let result = run(value, context, order, &mut |term, context| match step(term, context) {
        Ok(new) => replacing(new),
        Err(first) => {
            error = Some(first);
            Descent::Stop
        }
    });
    error.map_or(Ok(result), Err)
}

#[inline]
pub(super) fn replacing<T>(new: Option<T>) -> Descent<T> {
    new.map_or(Descent::Enter, Descent::Replace)
}

#[track_caller]
pub(super) fn expect_closed(value: &impl LocallyNameless) {
    if !value.lc() {
        Fault::not_closed("the term").raise();
    }
}
