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
use crate::binding::pattern::AnyPattern;
use crate::binding::{BinderStack, Entry, Pattern, Scopes};
use crate::traversal::{Fault, dropped_apart};

/// The methods of [`Pattern`], which a foreign container has elsewhere.
pub struct PatternCalls<P> {
    /// `visit_hints`.
    pub hints: fn(&P, &mut dyn FnMut(AnyHint)),
    /// `map_scopes`.
    pub scopes: MapScopes<P>,
}

impl<P: Pattern> PatternCalls<P> {
    /// Those of the type's own instance.
    pub const OWN: Self = Self { hints: P::each_hint, scopes: P::map_scopes };
}

/// A pattern, and what has become of it.
struct Draft<'p, P> {
    original: &'p P,
    calls: &'p PatternCalls<P>,
    latest: Option<P>,
}

/// A [`Draft`] of any type, so that the rest of this file is compiled once.
trait AnyDraft {
    fn visit_hints(&self, visit: &mut dyn FnMut(AnyHint));

    fn map_scopes(&mut self, scopes: &mut Scopes<'_>);
}

impl<P> Draft<'_, P> {
    #[inline]
    fn latest(&self) -> &P {
        if let Some(latest) = &self.latest { latest } else { self.original }
    }

    /// Takes the result of a step, and tells whether there is one. Without one, a marked copy goes too.
    #[inline]
    fn revise(&mut self, new: Option<P>) -> bool {
        self.latest = new;
        self.latest.is_some()
    }
}

impl<P> AnyDraft for Draft<'_, P> {
    #[inline]
    fn visit_hints(&self, visit: &mut dyn FnMut(AnyHint)) {
        (self.calls.hints)(self.latest(), visit);
    }

    #[inline]
    fn map_scopes(&mut self, scopes: &mut Scopes<'_>) {
        self.revise(Some((self.calls.scopes)(self.latest(), scopes)));
    }
}

fn count(pattern: &dyn AnyDraft) -> usize {
    let mut count = 0;
    pattern.visit_hints(&mut |_| count += 1);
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

dropped_apart!(Patterns);

/// What [`Patterns::step_out`] has put aside.
pub(super) struct Outer {
    cursor: Option<Range<usize>>,
    is_marked: bool,
    declared: usize,
}

impl Patterns {
    fn begin(&mut self, names: &Range<usize>) -> Visit {
        let may_mark = !self.is_inside() && !self.is_marked && names.len() > 1;
        let outer = self.cursor.replace(names.clone());
        Visit { names: names.clone(), outer, may_mark, is_marked: false }
    }

    #[inline]
    fn begin_scouting(&mut self) {
        (self.is_scouting, self.has_term) = (true, false);
    }

    /// Ends the look ahead in a pattern. If that met a term, this puts marks on the pattern's hints.
    fn mark(&mut self, visit: &mut Visit, pattern: &mut dyn AnyDraft) {
        (self.is_scouting, self.cursor) = (false, Some(visit.names.clone()));
        if self.has_term {
            let mut marks = Marks::default();
            let mut marker = marks.marker(&mut |scopes| pattern.map_scopes(scopes), self.next_mark);
            pattern.map_scopes(&mut marker);
            self.marks.push(marks);
            self.next_mark += visit.names.len() as u64;
            (self.is_marked, visit.is_marked) = (true, true);
        }
    }

    /// Leaves a pattern. If there is a new one, this checks it, and takes its marks off.
    fn end(&mut self, visit: Visit, new: Option<&mut dyn AnyDraft>) -> Result<(), Fault> {
        let Visit { names, outer, is_marked, .. } = visit;
        let marks = is_marked.then(|| self.marks.pop()).flatten();
        self.is_marked &= !is_marked;
        self.cursor = outer;
        self.pass(names.len());
        let Some(new) = new else { return Ok(()) };
        match (count(new), marks) {
            (found, _) if found != names.len() => Err(Fault::pattern_resized(names.len(), found)),
            (_, Some(marks)) => marks.remove(&mut |scopes| new.map_scopes(scopes)),
            (_, None) => Ok(()),
        }
    }

    /// Goes into a part whose hints are its own affair, unless the walk is only looking ahead.
    #[inline]
    pub(super) fn step_out(&mut self) -> Option<Outer> {
        if self.is_scouting {
            return None;
        }
        let (cursor, is_marked) = (self.cursor.take(), replace(&mut self.is_marked, false));
        Some(Outer { cursor, is_marked, declared: self.declared.len() })
    }

    #[inline]
    pub(super) fn step_back(&mut self, outer: Outer) {
        (self.cursor, self.is_marked) = (outer.cursor, outer.is_marked);
        self.forget_since(outer.declared);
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

    #[inline]
    pub(super) fn declare<P>(&mut self, original: &P, calls: &PatternCalls<P>) -> Declared {
        self.declare_any(&Draft { original, calls, latest: None })
    }

    fn declare_any(&mut self, pattern: &dyn AnyDraft) -> Declared {
        if let Some(left) = &self.cursor {
            let count = count(pattern);
            if count <= left.len() {
                return Declared(left.start..left.start + count);
            }
        }
        let start = self.declared.len();
        pattern.visit_hints(&mut |hint| self.declared.push(Entry::of(hint.fresh())));
        Declared(start..self.declared.len())
    }

    fn enter(&self, Declared(names): &Declared, binders: &mut BinderStack) {
        self.declared[names.clone()].iter().for_each(|&entry| binders.push(entry));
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
        self.patterns.declare(pattern, calls)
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
            self.patterns.begin_scouting();
            between(self);
            self.patterns.is_scouting = false;
        }
        let names = self.declare(pattern, calls);
        self.patterns.cursor = here;
        names
    }

    /// Runs `step` on a pattern with these names. What it gives must bind them as before.
    pub fn pattern<T, P>(
        &mut self,
        (pattern, calls): (&P, &PatternCalls<P>),
        Declared(names): &Declared,
        step: impl Fn(&P, &mut Self) -> Option<P>,
    ) -> Option<P>
    where
        H: Handler<T>,
    {
        let mut draft = Draft { original: pattern, calls, latest: None };
        let mut visit = self.patterns.begin(names);
        if H::MAY_MOVE_HINTS && visit.may_mark {
            self.patterns.begin_scouting();
            step(pattern, self);
            self.patterns.mark(&mut visit, &mut draft);
        }
        let is_new = draft.revise(step(draft.latest(), self));
        if self.end_pattern(visit, &mut draft, is_new) { draft.latest } else { None }
    }

    /// Tells whether there is a new pattern, which is sound.
    #[inline(never)]
    fn end_pattern(&mut self, visit: Visit, draft: &mut dyn AnyDraft, is_new: bool) -> bool {
        let new = (is_new && self.fault.is_none()).then_some(draft);
        if let Err(fault) = self.patterns.end(visit, new) {
            self.fail(fault);
        }
        is_new && self.fault.is_none()
    }

    /// Goes under the names of a pattern. Gives what [`Self::leave`] takes.
    #[inline]
    pub fn enter(&mut self, names: &Declared) -> usize {
        let outside = self.depth();
        self.patterns.enter(names, &mut self.context.0);
        outside
    }
}
