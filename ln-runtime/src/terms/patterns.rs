//! How a walk over subterms goes through a pattern, so that each variable has one atom.
//!
//! In `(x, y if y > 0) => x + y`, the guard lies under `y` alone, and the body under both. So the
//! outermost pattern makes all the atoms at once, and a cursor moves along them as the walk passes
//! hints. An inner pattern, such as the `y` of the guard, takes its atoms from the cursor.

use std::mem::replace;
use std::ops::Range;

use super::walk::{Handler, Walk};
use crate::atoms::AnyHint;
use crate::binding::marks::{MapScopes, Marks, ShowScopes};
use crate::binding::{Entry, Pattern, Scopes};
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

type VisitHints<'a> = &'a dyn Fn(&mut dyn FnMut(AnyHint));

fn count(hints: VisitHints<'_>) -> usize {
    let mut count = 0;
    hints(&mut |_| count += 1);
    count
}

/// What the walk keeps while it is in one pattern.
struct Visit {
    names: Range<usize>,
    /// The cursor of the pattern around it.
    outer: Option<Range<usize>>,
    may_mark: bool,
    is_marked: bool,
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
    next_mark: u64,
    /// Those of each marked pattern that the walk is in.
    marks: Vec<Marks>,
}

impl Patterns {
    fn begin(&mut self, names: &Range<usize>) -> Visit {
        let may_mark = !self.is_inside() && !self.is_marked && names.len() > 1;
        let outer = self.cursor.replace(names.clone());
        Visit { names: names.clone(), outer, may_mark, is_marked: false }
    }

    /// A copy of the pattern with marks on its hints.
    #[inline(never)]
    fn marked<P>(&mut self, visit: &mut Visit, pattern: &P, map: MapScopes<P>) -> P {
        map(pattern, &mut self.marker(visit, &mut |scopes| _ = map(pattern, scopes)))
    }

    fn marker(&mut self, visit: &mut Visit, scopes: ShowScopes<'_>) -> Scopes<'static> {
        let mut marks = Marks::default();
        let marker = marks.marker(scopes, self.next_mark);
        self.marks.push(marks);
        self.next_mark += visit.names.len() as u64;
        (self.is_marked, visit.is_marked) = (true, true);
        marker
    }

    /// Leaves a pattern. If there is a new one, this checks it, and takes its marks off.
    #[inline(never)]
    fn finish<P>(
        &mut self,
        visit: Visit,
        new: &mut Option<P>,
        calls: &PatternCalls<P>,
    ) -> Result<(), Fault> {
        let Some(pattern) = new else { return self.end(visit, None) };
        let hints = &|each: &mut dyn FnMut(AnyHint)| (calls.hints)(pattern, each);
        let mut plain = None;
        let scopes = &mut |scopes: &mut Scopes<'_>| plain = Some((calls.scopes)(pattern, scopes));
        self.end(visit, Some((hints, scopes)))?;
        if plain.is_some() {
            *new = plain;
        }
        Ok(())
    }

    fn end(
        &mut self,
        visit: Visit,
        new: Option<(VisitHints<'_>, ShowScopes<'_>)>,
    ) -> Result<(), Fault> {
        let Visit { names, outer, is_marked, .. } = visit;
        let marks = is_marked.then(|| self.marks.pop()).flatten();
        self.is_marked &= !is_marked;
        self.cursor = outer;
        self.pass(names.len());
        let Some((hints, scopes)) = new else { return Ok(()) };
        match (count(hints), marks) {
            (found, _) if found != names.len() => Err(Fault::pattern_resized(names.len(), found)),
            (_, Some(marks)) => marks.remove(scopes),
            (_, None) => Ok(()),
        }
    }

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

    fn declare(&mut self, visit_hints: VisitHints<'_>) -> Declared {
        if let Some(left) = &self.cursor {
            let count = count(visit_hints);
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
        let mut visit = self.patterns.begin(names);
        let mut marked = None;
        if H::MAY_MOVE_HINTS && visit.may_mark && self.scout(&|walk| _ = step(pattern, walk)) {
            marked = Some(self.patterns.marked(&mut visit, pattern, calls.scopes));
        }
        self.patterns.cursor = Some(visit.names.clone());
        let mut new =
            step(marked.as_ref().unwrap_or(pattern), self).filter(|_| self.fault.is_none());
        if let Err(fault) = self.patterns.finish(visit, &mut new, calls) {
            self.fail(fault);
            return None;
        }
        new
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
