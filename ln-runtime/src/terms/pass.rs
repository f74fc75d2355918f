//! The walks that apply a user's closure: each is one order of the same pass.

use std::error::Error;
use std::fmt;

use super::holds::Holds;
use super::reuse::{Recheck, Reuse, Sharing};
use super::walk::{Handler, Walk, or_copy};
use crate::binding::Context;
use crate::binding::opened::Outcome;
use crate::operations::LocallyNameless;
use crate::traversal::{Fault, some};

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
    /// In a pass that opens binders, how it does so.
    opening: Option<Opening<T>>,
    /// How many of the binders around this place it has opened so far.
    opened: usize,
}

/// Where a pass begins.
pub(super) enum Start<'c, T> {
    /// Under these binders. It opens nothing.
    In(&'c mut Context),
    /// At a term that is locally closed. It opens each binder on the way.
    Closed(Opening<T>),
}

/// The calls that only a pass which opens binders needs, so that no other compiles them.
pub(super) struct Opening<T> {
    open: fn(&Context, &T) -> Result<T, Fault>,
    close: fn(&Context, usize, &T) -> T,
    is_closed: fn(&T) -> bool,
}

impl<T: LocallyNameless> Start<'_, T> {
    #[track_caller]
    pub(super) fn at(value: &impl LocallyNameless) -> Self {
        expect_closed(value);
        Self::Closed(Opening {
            open: Context::attempt_open,
            close: Context::close_from,
            is_closed: T::lc,
        })
    }
}

impl<T: Holds<T>> Handler<T> for Pass<'_, T> {
    const MAY_MOVE_HINTS: bool = true;

    #[inline]
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        match walk.handler.opening {
            Some(_) if walk.handler.opened < walk.depth() => walk.treat_opened(term),
            _ => walk.treat(term),
        }
    }
}

impl<'w, T: Holds<T> + 'w> Walk<'w, Pass<'_, T>> {
    /// Opens all the binders between `term` and its parent in one pass, and closes them again.
    #[inline(never)]
    fn treat_opened(&mut self, term: &T) -> Option<T> {
        let opened = self.opened(term);
        let opened = some!(&opened);
        let outside = std::mem::replace(&mut self.handler.opened, self.context.0.len());
        let new = self.treat(opened);
        self.handler.opened = outside;
        self.closed(some!(&new))
    }

    // The steps before and after the recursion are not inlined: a deep walk spends more on new pages
    // of stack than on calls.

    #[inline(never)]
    fn opened(&mut self, term: &T) -> Option<T> {
        let opened = (some!(&self.handler.opening).open)(self.context, term);
        self.or_fail(opened)
    }

    #[inline(never)]
    fn closed(&self, term: &T) -> Option<T> {
        Some((some!(&self.handler.opening).close)(self.context, self.handler.opened, term))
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
        let Reuse { recheck, replaced, limit, .. } = &mut self.results;
        if let Recheck::Left(left) = *recheck {
            *recheck = left.checked_sub(1).map_or(Recheck::Passed, Recheck::Left);
        }
        self.stopped |= *recheck == Recheck::Passed || replaced.saturating_add(1) > *limit;
        *replaced = replaced.wrapping_add(1);
        if !self.stopped && matches!(&self.handler.opening, Some(it) if !(it.is_closed)(new)) {
            self.fail(Fault::not_closed("the closure's result"));
        }
        !self.stopped
    }
}

/// Runs a pass over `value`.
#[track_caller]
pub(super) fn run<V: Holds<T>, T: Holds<T>>(
    value: &V,
    start: Start<'_, T>,
    order: Direction,
    step: Closure<'_, T>,
) -> V {
    or_copy(run_at_most(value, start, (order, u64::MAX), step).0, value)
}

/// The same, for a step that replaces nothing. It makes no copy, which Rust would have to drop.
#[track_caller]
pub(super) fn look<V: Holds<T>, T: Holds<T>>(
    value: &V,
    context: &mut Context,
    order: Direction,
    step: Closure<'_, T>,
) {
    run_at_most(value, Start::In(context), (order, u64::MAX), step);
}

/// A pass with a limit on replacements. Gives the new value if there is one, and whether the pass came to
/// its end.
#[track_caller]
#[inline]
pub(super) fn run_at_most<V: Holds<T>, T: Holds<T>>(
    value: &V,
    start: Start<'_, T>,
    (order, limit): (Direction, u64),
    step: Closure<'_, T>,
) -> (Option<V>, bool) {
    let sharing = match order {
        Direction::Fixpoint => Sharing::SameSpellings,
        Direction::Unfolding => Sharing::Unfold,
        _ => Sharing::SameAtoms,
    };
    let mut empty = Context::new();
    let (context, opening) = match start {
        Start::In(context) => (context, None),
        Start::Closed(opening) => (&mut empty, Some(opening)),
    };
    let mut walk = Walk::new(Pass { step, order, opening, opened: 0 }, context, sharing);
    walk.results.limit = limit;
    if order == Direction::Down {
        walk.results.recheck = Recheck::Off;
    }
    let (new, is_complete) = (walk.nearest(value, order != Direction::Children), !walk.stopped);
    walk.finish();
    (new, is_complete)
}

/// The same, for a step that replaces or keeps, and stops at its first error.
#[track_caller]
pub(super) fn try_run<V: Holds<T>, T: Holds<T>, E>(
    value: &V,
    start: Start<'_, T>,
    order: Direction,
    mut step: impl FnMut(&T, &mut Context) -> Result<Option<T>, E>,
) -> Result<V, E> {
    let mut error = None;
    let result = run(value, start, order, &mut |term, context| match step(term, context) {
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
