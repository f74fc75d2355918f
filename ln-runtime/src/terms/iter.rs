//! Listing subterms.

use std::fmt;
use std::iter::FusedIterator;

use super::holds::Holds;
use super::pass::{Descent, Direction, expect_closed, look};
use super::reuse::Sharing;
use super::walk::{Handler, Walk};
use crate::binding::Context;
use crate::traversal::Fault;

/// Adds each term that it meets to a list, opened.
struct Lister<'l, T>(&'l mut Vec<T>);

impl<T: Holds<T>> Handler<T> for Lister<'_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        let opened = walk.open(term)?;
        walk.handler.0.push(opened);
        None
    }
}

/// Adds the nearest terms to `list`: those below `value`, or with `itself` those from it on.
fn list<V: Holds<T>, T: Holds<T>>(value: &V, itself: bool, list: &mut Vec<T>) -> Option<Fault> {
    let mut context = Context::new();
    let mut walk = Walk::new(Lister(list), &mut context, Sharing::Unfold);
    walk.nearest(value, itself);
    walk.fault
}

#[track_caller]
pub(super) fn nearest<V: Holds<T>, T: Holds<T>>(value: &V, itself: bool) -> Vec<T> {
    expect_closed(value);
    let mut terms = Vec::new();
    Fault::raise_if(&list(value, itself, &mut terms));
    terms
}

/// The iterator of [`Subterms::subterms`](crate::Subterms::subterms): each term comes before its
/// children.
///
/// It holds copies, and Rust drops those recursively. So on a very deep chain of `Box`es or `Vec`s, use
/// [`subterms_in`](crate::Subterms::subterms_in), which copies nothing.
#[must_use = "an iterator does nothing until it is advanced"]
pub struct SubtermIter<T> {
    /// The next term is last.
    waiting: Vec<T>,
    /// Where the children of the latest term begin.
    children: usize,
    /// What was wrong with those children. It is raised unless they are skipped.
    fault: Option<Fault>,
}

impl<T: Holds<T>> SubtermIter<T> {
    #[track_caller]
    pub(super) fn new(value: &impl Holds<T>) -> Self {
        let mut waiting = nearest(value, true);
        waiting.reverse();
        Self { children: waiting.len(), waiting, fault: None }
    }

    /// Leaves out all that lies below the term that came last.
    pub fn skip_children(&mut self) {
        self.waiting.truncate(self.children);
        self.fault = None;
    }
}

impl<T: Holds<T>> Iterator for SubtermIter<T> {
    type Item = T;

    #[track_caller]
    fn next(&mut self) -> Option<T> {
        Fault::raise_if(&self.fault);
        let term = self.waiting.pop()?;
        self.children = self.waiting.len();
        self.fault = list(&term, false, &mut self.waiting);
        self.waiting[self.children..].reverse();
        Some(term)
    }

    /// Hands out no term, and so need not open or copy each.
    #[track_caller]
    fn count(self) -> usize {
        Fault::raise_if(&self.fault);
        let (mut count, mut context) = (0, Context::new());
        for term in &self.waiting {
            look(term, &mut context, Direction::Unfolding, &mut |_: &T, _| {
                count += 1;
                Descent::Enter
            });
        }
        count
    }
}

impl<T: Holds<T>> FusedIterator for SubtermIter<T> {}

impl<T> fmt::Debug for SubtermIter<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SubtermIter").finish_non_exhaustive()
    }
}
