//! Deciding where to note free atoms, so that no large subtree is searched again and again.
//!
//! A node's summary knows its free atoms only roughly. Take a parser that closes `let x1 = … in let x2 = …`
//! from the inside out, over a body with many globals. The summary of the body cannot rule out `x2`, nor
//! then `x1`, so each `close` would search the whole body in vain, and n of them would take n² steps.
//!
//! The cure is to note a subtree's exact atoms in its node, so that later searches pass it by. But most
//! terms are small or are searched once, and should pay nothing. So the first long search in vain only marks
//! a node every [`LONG`] steps. A second search that comes to a mark notes the atoms there. A [`Bill`]
//! counts the wasted steps below a node, and a note may cost only a multiple of those.

use std::mem::{replace, take};
use std::sync::atomic::{AtomicU64, Ordering};

use once_cell::race::OnceBox;

use crate::atoms::AnyName;
use crate::traversal::{
    FreeAtoms, InfiniteAtoms, NoteReader, Reach, Route, Seen, Subtree, Summary, Visitor,
    WantedAtoms,
};

/// The steps that make a search long. Each name or node that it meets is one.
pub(crate) const LONG: u64 = 32;
/// The steps that a note may take for each step of the searches before it.
const EFFORT: u64 = 16;

/// What a node remembers of the long searches in it.
#[derive(Debug, Default)]
pub struct Searches {
    count: AtomicU64,
    pub(crate) atoms: OnceBox<FreeAtoms>,
}

impl Searches {
    pub(crate) fn is_marked(&self) -> bool {
        self.count.load(Ordering::Relaxed) > 0
    }
}

/// The cost of searching one subtree, down to the nearest marks and notes.
#[derive(Clone, Copy, Debug, Default)]
struct Bill {
    steps: u64,
    /// The steps at the last node below that could not afford its note. The next try waits for
    /// twice as many, so that the tries on a path cost no more than two of the last.
    refused: u64,
    /// The most searches that a node below has counted. The nodes above go by it too, so that one
    /// search notes a whole path.
    searches: u64,
}

impl Bill {
    /// What is left for the parent, once `node` has got a mark or a note if one is due.
    fn present(self, node: &impl Subtree, is_outermost: bool) -> Self {
        // A search for another atom goes down a little further or less far, and so reaches `LONG`
        // at other nodes. If it passed the old marks, it would only add its own, and note nothing.
        let is_marked = node.searches().is_some_and(Searches::is_marked);
        let due = (if is_marked { 0 } else { LONG }).max(2 * self.refused);
        // A note at the very top ends the next search of this term at once.
        if self.steps < due && !(is_outermost && (is_marked || self.searches > 1)) {
            return self;
        }
        let past = node.mark();
        let searches = self.searches.max(past.count.fetch_add(1, Ordering::Relaxed) + 1);
        if searches > 1 {
            let budget = (EFFORT * self.steps.max(LONG)).saturating_mul(searches);
            let atoms = searches.is_power_of_two().then(|| FreeAtoms::of(node, budget));
            let Some(atoms) = atoms.flatten() else {
                return Self { refused: self.steps, searches, ..self };
            };
            // Another thread may have been quicker, with the same atoms.
            _ = past.atoms.set(Box::new(atoms));
        }
        Self { searches, ..Self::default() }
    }
}

/// The state that each [`Seeker`] has.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    bill: Bill,
    seen: Seen,
    is_inside: bool,
}

impl Meter {
    #[inline]
    pub(crate) fn step(&mut self) {
        self.bill.steps += 1;
    }
}

/// A visitor that looks for atoms, reads the notes on its way, and leaves new ones.
pub(crate) trait Seeker: Visitor + Sized {
    fn meter(&mut self) -> &mut Meter;

    /// Takes what it can from a note, and tells whether that saves going in.
    fn is_content_with(&mut self, atoms: &FreeAtoms) -> bool;

    /// The body of [`Visitor::__subtree`].
    #[inline]
    fn search(&mut self, node: &impl Subtree, depth: u32) {
        let atoms = node.noted_atoms();
        if !self.meter().seen.is_new(node, 0) {
            return;
        }
        if atoms.is_some_and(|atoms| self.is_content_with(atoms)) {
            return;
        }
        let Meter { bill, is_inside, .. } = self.meter();
        let (outer, was_inside) = (take(bill), replace(is_inside, true));
        node.enter(self, depth);
        let Meter { bill, is_inside, .. } = self.meter();
        let inner = if atoms.is_some() { Bill::default() } else { bill.present(node, !was_inside) };
        *is_inside = was_inside;
        *bill = Bill {
            steps: outer.steps + inner.steps,
            refused: outer.refused.max(inner.refused),
            searches: outer.searches.max(inner.searches),
        };
    }
}

/// Retraces a rebuilding walk that was largely in vain, which keeps all this off the hot path.
pub(crate) struct Survey<'a> {
    sought: &'a dyn WantedAtoms,
    reach: Reach,
    probe: NoteReader,
    meter: Meter,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(sought: &'a dyn WantedAtoms, reach: Reach) -> Self {
        Self { sought, reach, probe: NoteReader::default(), meter: Meter::default() }
    }
}

impl Visitor for Survey<'_> {
    #[inline]
    fn name(&mut self, _: AnyName, _: u32) {
        self.meter.step();
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    #[inline]
    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        self.meter.step();
        if self.reach.misses(node, 0) { Route::Skip } else { Route::by_size(node) }
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        self.search(node, depth);
    }
}

impl Seeker for Survey<'_> {
    #[inline]
    fn meter(&mut self) -> &mut Meter {
        &mut self.meter
    }

    fn is_content_with(&mut self, atoms: &FreeAtoms) -> bool {
        self.probe.misses(self.sought, atoms)
    }
}
