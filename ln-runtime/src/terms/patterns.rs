//! How a walk over subterms goes through a pattern, so that each variable has one atom.
//!
//! In `(x, y if y > 0) => x + y`, the guard lies under `y` alone, and the body under both. So the
//! outermost pattern makes all the atoms at once, and a cursor moves along them as the walk passes
//! hints. An inner pattern, such as the `y` of the guard, takes its atoms from the cursor.

use std::mem::replace;
use std::ops::Range;

use super::walk::{Handler, Walk};
use crate::atoms::AnyHint;
use crate::binding::marks::{MapScopes, Marks};
use crate::binding::{Entry, Pattern};
use crate::traversal::Fault;

/// The methods of [`Pattern`], which a foreign container has elsewhere.
pub struct PatternCalls<P> {
    /// `visit_hints`.
    pub hints: fn(&P, &mut dyn FnMut(AnyHint)),
    /// `map_scopes`.
    pub scopes: MapScopes<P>,
}

impl<P: Pattern> PatternCalls<P> {
    /// Those of the type's own instance.
    pub const OWN: Self =
        Self { hints: |pattern, mut visit| pattern.visit_hints(&mut visit), scopes: P::map_scopes };
}

impl<P> PatternCalls<P> {
    fn count(&self, pattern: &P) -> usize {
        let mut count = 0;
        (self.hints)(pattern, &mut |_| count += 1);
        count
    }
}

/// The names of one pattern, as places in [`Patterns::declared`].
pub struct Declared(Range<usize>);

/// What a walk knows of the patterns that it is in or under.
#[derive(Default)]
pub(super) struct Patterns {
    declared: Vec<Entry>,
    /// The names that the current pattern has yet to pass. `None` outside a pattern, and after a
    /// sought term in one, since the walk cannot tell how many hints that has.
    cursor: Option<Range<usize>>,
    /// Whether the walk is only looking ahead in a pattern, and meets no terms.
    is_scouting: bool,
    /// Whether it has then come to one.
    has_term: bool,
    /// Whether the hints here bear [`Marks`].
    is_marked: bool,
    /// How many marks have been handed out.
    marks: u64,
}

impl Patterns {
    #[inline]
    pub(super) fn is_inside(&self) -> bool {
        self.cursor.is_some() || self.is_scouting
    }

    /// Gives the number of names so far, unless the term is to be passed by.
    #[inline]
    pub(super) fn meet_term(&mut self) -> Option<usize> {
        (self.cursor, self.has_term) = (None, true);
        (!self.is_scouting).then_some(self.declared.len())
    }

    #[inline]
    pub(super) fn forget_since(&mut self, declared: usize) {
        self.declared.truncate(declared);
    }

    #[inline]
    pub(super) fn pass(&mut self, hints: usize) {
        let left = self.cursor.take().filter(|left| left.len() >= hints);
        self.cursor = left.map(|left| left.start + hints..left.end);
    }

    fn declare(&mut self, visit_hints: &dyn Fn(&mut dyn FnMut(AnyHint))) -> Declared {
        if let Some(left) = &self.cursor {
            let mut count = 0;
            visit_hints(&mut |_| count += 1);
            if count <= left.len() {
                return Declared(left.start..left.start + count);
            }
        }
        let start = self.declared.len();
        visit_hints(&mut |hint| self.declared.push(Entry::of(hint.fresh())));
        Declared(start..self.declared.len())
    }

    /// Moves the cursor to an alternative of an or-pattern, whose hints stand for these of `names`.
    pub(super) fn alternative(&mut self, names: &Declared, positions: &[usize]) -> Declared {
        let start = self.declared.len();
        for position in positions {
            self.declared.push(self.declared[names.0.start + position]);
        }
        self.cursor = Some(start..self.declared.len());
        Declared(start..self.declared.len())
    }
}

impl<H> Walk<'_, H> {
    /// The names of the pattern that comes next.
    pub fn declare<P>(&mut self, pattern: &P, calls: &PatternCalls<P>) -> Declared {
        self.patterns.declare(&|visit| (calls.hints)(pattern, visit))
    }

    /// The names of a pattern that comes after the fields which `between` walks.
    pub fn declare_later<P>(
        &mut self,
        pattern: &P,
        calls: &PatternCalls<P>,
        between: &dyn Fn(&mut Self),
    ) -> Declared {
        let here = self.patterns.cursor.clone();
        if here.is_some() && !self.patterns.is_scouting {
            self.scout(between);
        }
        let names = self.declare(pattern, calls);
        self.patterns.cursor = here;
        names
    }

    /// Moves the cursor over what `step` walks, and tells whether that holds a sought term.
    fn scout(&mut self, step: &dyn Fn(&mut Self)) -> bool {
        (self.patterns.is_scouting, self.patterns.has_term) = (true, false);
        step(self);
        self.patterns.is_scouting = false;
        self.patterns.has_term
    }

    /// Runs `step` on a pattern with these names. What it gives must bind them as before.
    pub fn pattern<T, P>(
        &mut self,
        (pattern, calls): (&P, &PatternCalls<P>),
        Declared(names): &Declared,
        step: &dyn Fn(&P, &mut Self) -> Option<P>,
    ) -> Option<P>
    where
        H: Handler<T>,
    {
        let is_outermost = !self.patterns.is_inside() && !self.patterns.is_marked;
        let outer = self.patterns.cursor.replace(names.clone());
        let needs_marks = H::MAY_MOVE_HINTS
            && is_outermost
            && names.len() > 1
            && self.scout(&|walk| _ = step(pattern, walk));
        self.patterns.cursor = Some(names.clone());
        let mut marks = needs_marks.then(Marks::default);
        let marked =
            marks.as_mut().map(|marks| marks.put(pattern, calls.scopes, self.patterns.marks));
        self.patterns.marks += if needs_marks { names.len() as u64 } else { 0 };
        self.patterns.is_marked |= needs_marks;
        let new = step(marked.as_ref().unwrap_or(pattern), self);
        self.patterns.is_marked &= !needs_marks;
        self.patterns.cursor = outer;
        self.patterns.pass(names.len());

        let new = new.filter(|_| self.fault.is_none())?;
        let checked = match (calls.count(&new), marks) {
            (found, _) if found != names.len() => Err(Fault::pattern_resized(names.len(), found)),
            (_, Some(marks)) => marks.remove(&new, calls.scopes),
            (_, None) => Ok(new),
        };
        checked.map_err(|fault| self.fail(fault)).ok()
    }

    /// Runs `step` on a part whose hints are its own affair.
    #[inline]
    pub(super) fn outside_pattern<R>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Option<R>,
    ) -> Option<R> {
        let Patterns { is_scouting: false, cursor, is_marked, declared, .. } = &mut self.patterns
        else {
            return None;
        };
        let (outer, declared) = ((cursor.take(), replace(is_marked, false)), declared.len());
        let result = step(self);
        (self.patterns.cursor, self.patterns.is_marked) = outer;
        self.patterns.forget_since(declared);
        result
    }

    /// Runs `step` under the names of a pattern.
    #[inline]
    pub fn under_pattern<R>(&mut self, names: &Declared, step: impl FnOnce(&mut Self) -> R) -> R {
        self.restoring(|walk| {
            walk.enter(names);
            step(walk)
        })
    }

    pub(super) fn enter(&mut self, Declared(names): &Declared) {
        self.patterns.declared[names.clone()].iter().for_each(|&entry| self.context.0.push(entry));
    }
}
