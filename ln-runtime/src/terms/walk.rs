//! The state of a walk over subterms: the binders that it is under, and what it does at a term.

use std::ops::Range;

use super::holds::Holds;
use super::memo::{Results, Sharing};
use crate::atoms::{AnyAtom, AnyHint, Hint, RawAtom, take_serials};
use crate::binding::{Context, Entry};
use crate::operations::{PermType, copy};
use crate::traversal::{Fault, Summary};

/// What one kind of walk does. It borrows the terms that it meets for `'a`.
pub trait Handler<'a, T>: Sized {
    /// Meets a term, closed as it is stored. Gives what replaces it.
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &'a T) -> Option<T>
    where
        T: 'w;

    /// Meets a name that lies in none of the nearest terms, or a generated family of such.
    #[inline]
    fn names<V: PermType>(_walk: &mut Walk<'_, Self>, _names: &V) -> Option<V> {
        None
    }

    /// Meets a hint. Gives one with the spelling that replaces it.
    #[inline]
    fn hint(&mut self, _hint: AnyHint) -> Option<AnyHint> {
        None
    }

    /// Whether a node is of no interest.
    #[inline]
    fn skips(&self, _node: Summary) -> bool {
        false
    }

    /// Whether a generated family, which no walk can enter, is of no interest.
    fn skips_family(&mut self, _family: &impl PermType) -> bool {
        false
    }

    /// The prefix and period with which to walk a periodic family that has these.
    fn cut(&mut self, own: Cut) -> Cut {
        own
    }
}

/// The lengths of a family's prefix and cycle.
pub type Cut = (usize, usize);

/// Shows the hints of a pattern. A foreign container has no `Pattern` instance to ask.
pub type Hints<P> = fn(&P, &mut dyn FnMut(AnyHint));

/// One walk. The derived code tells it where the binders are.
pub struct Walk<'w, H> {
    pub(super) handler: H,
    pub(super) context: &'w mut Context,
    /// The least length that the context has had, since a handler last set this.
    pub(super) shortest: usize,
    pub(super) results: Results<'w>,
    /// An atom for each hint that was passed in a pattern. The pattern's telescopes and the fields
    /// under it all take their atoms from here, and so agree.
    declared: Vec<Entry>,
    in_pattern: bool,
    pub(super) stopped: bool,
    /// Whether it has met several items that have neither keys nor an order.
    pub(crate) met_bag: bool,
    pub(super) fault: Option<Fault>,
}

/// The names of one pattern, as places in [`Walk::declared`].
#[derive(Clone)]
pub struct Declared(Range<usize>);

impl<'w, H> Walk<'w, H> {
    pub(super) fn new(handler: H, context: &'w mut Context, sharing: Sharing) -> Self {
        Self {
            handler,
            shortest: context.len(),
            results: Results::new(sharing, context.len()),
            context,
            declared: Vec::new(),
            in_pattern: false,
            stopped: false,
            met_bag: false,
            fault: None,
        }
    }

    /// Stops the walk. The call that began it raises the fault.
    #[cold]
    pub(super) fn fail(&mut self, fault: Fault) {
        self.stopped = true;
        self.fault.get_or_insert(fault);
    }

    /// A piece that lies here, made locally closed. `None` if that fails the walk.
    #[inline(never)]
    pub(super) fn open<V: PermType>(&mut self, piece: &V) -> Option<V> {
        let (opened, fault) = self.context.attempt_open(piece);
        fault.map_or(Some(opened), |fault| {
            self.fail(fault);
            None
        })
    }

    /// Ends the walk, and raises its fault if it has one.
    #[track_caller]
    pub(super) fn finish(self) -> H {
        if let Some(fault) = self.fault {
            fault.raise();
        }
        self.handler
    }

    /// Meets the nearest terms below `value`, or with `itself` those from it on.
    pub(super) fn nearest<'a, V: Holds<T> + 'w, T: 'a + 'w>(
        &mut self,
        value: &'a V,
        itself: bool,
    ) -> Option<V>
    where
        H: Handler<'a, T>,
    {
        if itself { value.__walk(self) } else { value.__walk_parts(self) }
    }

    /// Meets a value of the type that is sought.
    #[inline]
    pub fn term<'a, T: 'w>(&mut self, term: &'a T) -> Option<T>
    where
        H: Handler<'a, T>,
    {
        if self.stopped { None } else { self.outside_pattern(|walk| H::term(walk, term)) }
    }

    /// Runs `step` on a part whose hints are its own affair.
    #[inline]
    pub(crate) fn outside_pattern<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let (was_in, len) = (std::mem::replace(&mut self.in_pattern, false), self.declared.len());
        let result = step(self);
        self.in_pattern = was_in;
        self.declared.truncate(len);
        result
    }

    #[inline]
    pub(crate) fn pass_hint(&mut self, hint: AnyHint) {
        if self.in_pattern {
            self.declared.push(Entry::of(hint.fresh()));
        }
    }

    /// Runs `step` on a pattern, and gives its names too.
    pub fn pattern<P>(
        &mut self,
        pattern: &P,
        hints: Hints<P>,
        step: impl FnOnce(&mut Self) -> Option<P>,
    ) -> (Option<P>, Declared) {
        let (was_in, start) = (std::mem::replace(&mut self.in_pattern, true), self.declared.len());
        let count_of = |pattern: &P| {
            let mut count = 0;
            hints(pattern, &mut |_| count += 1);
            count
        };
        let (new, count) = (step(self), count_of(pattern));
        self.in_pattern = was_in;
        if let Some(found) = new.as_ref().map(count_of).filter(|&found| found != count) {
            self.fail(Fault::pattern_resized(count, found));
        }
        if self.declared.len() - start != count {
            // The walk left out a part of the pattern.
            self.declared.truncate(start);
            hints(pattern, &mut |hint| self.declared.push(Entry::of(hint.fresh())));
        }
        (new, Declared(start..start + count))
    }

    /// Runs `step` under the names of a pattern that has been walked.
    #[inline]
    pub fn under_pattern<R>(&mut self, names: &Declared, step: impl FnOnce(&mut Self) -> R) -> R {
        self.restoring(|walk| {
            walk.enter(names);
            step(walk)
        })
    }

    /// Runs `step` under the names of a pattern that comes later.
    pub fn under_later_pattern<P, R>(
        &mut self,
        pattern: &P,
        hints: Hints<P>,
        step: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.restoring(|walk| {
            hints(pattern, &mut |hint| walk.context.push(hint.fresh()));
            step(walk)
        })
    }

    /// Runs `step` under the names of the plain binder number `field`.
    #[inline]
    pub fn under_plain<R>(
        &mut self,
        binders: &PlainBinders<'_>,
        field: usize,
        step: impl FnOnce(&mut Self) -> R,
    ) -> R {
        self.restoring(|walk| {
            binders
                .atoms(field)
                .for_each(|atom| walk.context.0.push(Entry { atom, any_sort: true }));
            step(walk)
        })
    }

    pub(super) fn enter(&mut self, Declared(places): &Declared) {
        self.declared[places.clone()].iter().for_each(|&entry| self.context.0.push(entry));
    }

    /// Runs `step`, and leaves the binders that it entered.
    #[inline]
    pub(super) fn restoring<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let outside = self.context.len();
        let result = step(self);
        self.context.truncate(outside);
        self.shortest = self.shortest.min(outside);
        result
    }
}

/// The names of a variant's `#[binder]` and `#[binder(count = ...)]` fields.
///
/// They do not say which hints spell them. Where the variant has as many hints as each field has
/// names, the fields share one binder. Otherwise each has its own, and the hints are dealt out in
/// order if they come out even.
pub struct PlainBinders<'v> {
    counts: &'v [usize],
    /// One for each other field of the variant.
    hints: &'v [Option<AnyHint>],
    shared: bool,
    spelled: bool,
    serial: u64,
}

impl<'v> PlainBinders<'v> {
    /// Takes the number of names of each such field.
    #[inline]
    pub fn new(counts: &'v [usize], hints: &'v [Option<AnyHint>]) -> Self {
        let (total, found) = (counts.iter().sum(), hints.iter().flatten().count());
        let shared = counts.iter().all(|&count| count == found);
        let serial = take_serials(total as u64);
        Self { counts, hints, shared, spelled: shared || found == total, serial }
    }

    #[inline]
    fn atoms(&self, field: usize) -> impl Iterator<Item = AnyAtom> {
        let first = if self.shared { 0 } else { self.counts[..field].iter().sum() };
        let mut hints = self.hints.iter().flatten().skip(first).filter(|_| self.spelled).copied();
        (first..first + self.counts[field]).map(move |place| {
            let hint = hints.next().unwrap_or_else(|| Hint::<()>::default().into());
            let raw = RawAtom::with_serial(self.serial + place as u64, hint.symbol());
            AnyAtom { raw, sort: hint.sort() }
        })
    }
}

/// The new value of a part, or else a copy of the old.
#[inline]
pub fn or_copy<T: PermType>(new: Option<T>, old: &T) -> T {
    new.unwrap_or_else(|| copy(old))
}
