//! The state of a walk over subterms: the binders that it is under, and what it does at a term.

use super::holds::Holds;
use super::patterns::Patterns;
use super::reuse::{Reuse, Sharing};
use crate::atoms::{AnyHint, take_serials};
use crate::binding::{Context, Entry, PlainBinders};
use crate::operations::{Copier, PermType};
use crate::traversal::{Apart, Fault, Summary, some};

/// What one kind of walk does.
pub trait Handler<T>: Sized {
    /// Whether a user's closure may replace a term, and so move the hints of a pattern.
    const MAY_MOVE_HINTS: bool = false;

    /// Meets a term, closed as it is stored. Gives what replaces it.
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w;

    /// The same for a derived type that is not the one sought.
    #[inline(always)]
    fn other<'w, U: Holds<T> + 'static>(walk: &mut Walk<'w, Self>, value: &U) -> Option<U>
    where
        T: 'w,
    {
        value.__walk_parts(walk)
    }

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

/// One walk. The derived code tells it where the binders are.
pub struct Walk<'w, H> {
    pub(super) handler: H,
    pub(super) context: &'w mut Context,
    /// The least length that the context has had, since a handler last set this.
    pub(super) shortest: usize,
    pub(super) results: Reuse<'w>,
    pub(super) patterns: Apart<Patterns>,
    pub(super) stopped: bool,
    pub(super) fault: Option<Fault>,
}

impl<'w, H> Walk<'w, H> {
    pub(super) fn new(handler: H, context: &'w mut Context, sharing: Sharing) -> Self {
        Self {
            handler,
            shortest: context.0.len(),
            results: Reuse::new(sharing, context.0.len()),
            context,
            patterns: Apart::default(),
            stopped: false,
            fault: None,
        }
    }

    /// The number of binders around this place.
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.context.0.len()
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
        self.or_fail(self.context.attempt_open(piece))
    }

    #[inline]
    pub(super) fn or_fail<V>(&mut self, outcome: Result<V, Fault>) -> Option<V> {
        match outcome {
            Ok(value) => return Some(value),
            Err(fault) => self.fail(fault),
        }
        None
    }

    /// Ends the walk, and raises its fault if it has one.
    #[track_caller]
    pub(super) fn finish(self) -> H {
        Fault::raise_if(&self.fault);
        self.handler
    }

    /// Meets the nearest terms below `value`, or with `itself` those from it on.
    pub(super) fn nearest<V: Holds<T> + 'w, T: 'w>(&mut self, value: &V, itself: bool) -> Option<V>
    where
        H: Handler<T>,
    {
        if itself { value.__walk(self) } else { value.__walk_parts(self) }
    }

    /// Meets a value of the type that is sought.
    #[inline]
    pub fn term<T: 'w>(&mut self, term: &T) -> Option<T>
    where
        H: Handler<T>,
    {
        if self.stopped {
            return None;
        }
        let declared = some!(self.patterns.meet_term());
        let new = H::term(self, term);
        self.patterns.forget_since(declared);
        new
    }

    /// Takes the serial numbers for the atoms of a variant's plain binders.
    #[inline]
    pub fn serials(&self, binders: &PlainBinders<'_>) -> u64 {
        take_serials(binders.names() as u64)
    }

    /// Goes under the names of the plain binder number `field`. Gives what [`Self::leave`] takes.
    #[inline]
    pub fn enter_plain(
        &mut self,
        (binders, serials): (&PlainBinders<'_>, u64),
        field: usize,
    ) -> usize {
        let outside = self.depth();
        for atom in binders.atoms(field, serials) {
            self.context.0.push(Entry { atom, any_sort: true });
        }
        outside
    }

    /// Leaves all binders but this many.
    #[inline]
    pub fn leave(&mut self, outside: usize) {
        if self.depth() > outside {
            self.leave_all_but(outside);
        }
    }

    /// Runs a user's closure, and leaves the binders that it entered.
    #[inline]
    pub(super) fn restoring<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let outside = self.depth();
        let result = step(self);
        self.leave(outside);
        result
    }

    #[inline(never)]
    fn leave_all_but(&mut self, outside: usize) {
        self.context.0.truncate(outside);
        self.results.leave_all_but(outside);
        self.shortest = self.shortest.min(outside);
    }
}

/// The new value of a part, or else a copy of the old.
pub fn or_copy<T: PermType>(new: Option<T>, old: &T) -> T {
    match new {
        Some(new) => new,
        None => old.map_names(&mut Copier, 0),
    }
}
