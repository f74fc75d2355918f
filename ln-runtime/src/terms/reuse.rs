//! When a walk over subterms may treat a shared node only once.
//!
//! A graph must give the result that its tree gives. In `Pair(n, Lam(n))` the closure may answer
//! differently at the two `n`, but only if it asks the context something. So each result is kept
//! under what the closure could see while it was made:
//!
//! | inside the node, the closure asked | the result serves |
//! |---|---|
//! | nothing, or only about the node's own binders | anywhere |
//! | how many binders there are | at the same depth |
//! | about binders outside | at the same depth, under the same binders down to the last of those |

use std::mem::replace;

use foldhash::HashMap;

use super::walk::Walk;
use crate::atoms::{AnyAtom, RawAtom};
use crate::binding::{BinderStack, Entry, Looks};
use crate::node::{Held, Node};
use crate::operations::PermType;
use crate::traversal::{Apart, dropped_apart, grow_stack, some};

/// Which binders count as the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sharing {
    /// Nothing is remembered: the walk sees each occurrence.
    Unfold,
    /// Those with the same atoms. A user's closure may keep facts about them.
    SameAtoms,
    /// Those that are spelled alike. This is for `rewrite`, whose closure must keep no facts, and
    /// which meets its own results again under new atoms.
    SameSpellings,
    /// Any, for a step of the library's that cannot tell one fresh atom from another.
    SameDepth,
}

/// Where a result serves: at this depth, under the binders with this number from
/// [`Reuse::binders`]. `None` is anywhere.
type Place = Option<(u32, u32)>;

/// One result.
struct Kept<'w> {
    node: Held<'w>,
    place: Place,
    looks: Looks,
    /// The replacements that it stands for.
    replaced: u64,
}

/// The results of one walk.
pub(super) struct Reuse<'w> {
    sharing: Sharing,
    table: Apart<Option<Box<KeptResults<'w>>>>,
    /// The length of the context at the start.
    outside: usize,
    /// The nodes passed so far, without those that a kept result spares.
    work: u64,
    /// The work that makes a node with one owner worth keeping here.
    least_work: u64,
    /// The replacements so far, as many as the tree would have had, and the most that may be made.
    /// With no limit, the count may wrap around.
    pub(super) replaced: u64,
    pub(super) limit: u64,
    pub(super) recheck: Recheck,
}

#[derive(Default)]
struct KeptResults<'w> {
    /// Children come before their parents.
    kept: Vec<Kept<'w>>,
    /// From a node's address to its position in `kept`.
    index: HashMap<(usize, Place), usize>,
    /// The length of `kept` at which to let go of the nodes that nothing else holds.
    sweep_at: usize,
    /// For a node whose latest result does not serve anywhere, the [`Looks::end`] of that.
    ends: HashMap<usize, u32>,
    /// A number for each list of binders, from that of all but the last, and the last.
    numbers: HashMap<(u32, AnyAtom), u32>,
    /// The numbers of the lists that the walk is under, as far as they have been asked for.
    around: Vec<u32>,
}

dropped_apart!(Option<Box<KeptResults<'_>>>);

/// A closure with state may have come to answer `Stop` since it saw a node. So before `descend`
/// repeats a node's replacements, it goes in again as far as the first [`RECHECKED`] of them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Recheck {
    /// The walk is not one that can stop halfway.
    Never,
    Off,
    /// So many more replacements are to be asked for.
    Left(u8),
    /// The closure still replaces, so the earlier result serves. The walk counts as stopped until it
    /// is back at the node.
    Passed,
}

/// To ask for all would unfold the graph.
const RECHECKED: u8 = 32;

/// Below a shared node, one with a single owner may be met again: under other binders, or in an
/// opened copy. It is kept if it took this much work.
const DOUBTFUL_WORK: u64 = 64;

/// The same inside a result of `rewrite`, whose parts the next result is likely to hold too.
const REPEATED_WORK: u64 = 8;

/// The state of the walk as it entered a node.
struct OnEntry {
    work: u64,
    least_work: u64,
    replaced: u64,
    /// The replacements in an earlier result, which is being checked.
    earlier: Option<u64>,
    looks: Looks,
    is_shared: bool,
    begins_recheck: bool,
}

impl<'w, H> Walk<'w, H> {
    /// The node for `step` of the value in `node`, or what the walk made of this node before.
    #[inline]
    pub(super) fn node<T: PermType + 'w>(
        &mut self,
        node: &Node<T>,
        step: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<Node<T>> {
        self.results.work += 1;
        let (mut start, mut earlier) = (None, None);
        // In a pattern each hint has to be passed.
        if Node::summary(node).is_large()
            && self.results.sharing != Sharing::Unfold
            && !self.patterns.is_inside()
        {
            start = self.results.enter(node, &mut earlier, &mut self.context.0);
            if start.is_none() {
                return earlier;
            }
        }
        let new = grow_stack(|| Node::of_some(step(self)));
        let Some(start) = &start else { return new };
        let stop = (&mut self.stopped, self.fault.is_some());
        self.results.leave(node, [new, earlier], start, &mut self.context.0, stop)
    }

    /// Runs `step` on a result of `rewrite`.
    #[inline(always)]
    pub(super) fn again<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let outer = replace(&mut self.results.least_work, REPEATED_WORK);
        let result = step(self);
        self.results.least_work = outer;
        result
    }
}

/// What is to become of a node's new result.
enum Ending {
    /// The earlier one serves in its place.
    Dropped,
    /// It is used, and kept for this place, with what it looked at and its number of replacements.
    Kept(Place, Looks, u64),
    /// It is used this once.
    Used,
}

impl<'w> Reuse<'w> {
    /// Enters a large node, and puts what the walk made of it before into `earlier`. `None` means that there
    /// is no need to go in: `earlier` is the result, or else the node is unchanged.
    #[inline]
    fn enter<T: PermType>(
        &mut self,
        node: &Node<T>,
        earlier: &mut Option<Node<T>>,
        binders: &mut BinderStack,
    ) -> Option<OnEntry> {
        let (is_shared, mut replaced) = (!Node::has_one_owner(node), None);
        if is_shared && let Some(kept) = self.find(node.address(), binders) {
            *earlier = Some(some!(kept.node.result(node)));
            replaced = Some(kept.replaced);
        }
        self.start(is_shared, replaced, binders)
    }

    /// `earlier` is the number of replacements in an earlier result.
    fn start(
        &mut self,
        is_shared: bool,
        earlier: Option<u64>,
        binders: &mut BinderStack,
    ) -> Option<OnEntry> {
        let Self { work, least_work, replaced, recheck, .. } = *self;
        if let (Some(earlier), Recheck::Never) = (earlier, recheck) {
            self.replaced = replaced.wrapping_add(earlier);
            return None;
        }
        if is_shared {
            self.least_work = least_work.min(DOUBTFUL_WORK);
        }
        let begins_recheck = earlier.is_some() && recheck == Recheck::Off;
        if begins_recheck {
            self.recheck = Recheck::Left(RECHECKED);
        }
        let looks = binders.watch.restart();
        Some(OnEntry { work, least_work, replaced, earlier, looks, is_shared, begins_recheck })
    }

    /// Leaves a large node, and keeps its result if that is worth it. `stop` tells whether the walk has
    /// stopped, and whether that was for a fault.
    #[inline(never)]
    fn leave<T: PermType + 'w>(
        &mut self,
        node: &Node<T>,
        [new, earlier]: [Option<Node<T>>; 2],
        start: &OnEntry,
        binders: &mut BinderStack,
        stop: (&mut bool, bool),
    ) -> Option<Node<T>> {
        match self.end(new.is_some(), start, binders, stop) {
            Ending::Dropped => return earlier,
            Ending::Kept(place, looks, replaced) => {
                if let (Some(finished), Sharing::SameSpellings) = (&new, self.sharing) {
                    self.keep(finished.held(None), place, looks, 0);
                }
                self.keep(node.held(new.as_ref()), place, looks, replaced);
            }
            Ending::Used => {}
        }
        new
    }

    fn end(
        &mut self,
        is_changed: bool,
        start: &OnEntry,
        binders: &mut BinderStack,
        (stopped, has_fault): (&mut bool, bool),
    ) -> Ending {
        let depth = binders.len() as u32;
        let looks = binders.watch.resume(start.looks, depth);
        self.least_work = start.least_work;
        let replaced = self.replaced.wrapping_sub(start.replaced);
        let has_passed =
            start.begins_recheck && replace(&mut self.recheck, Recheck::Off) == Recheck::Passed;
        if let Some(earlier) = start.earlier
            && (has_passed || !*stopped && is_changed && replaced == earlier)
        {
            self.replaced = start.replaced.wrapping_add(earlier);
            *stopped = has_fault;
            return Ending::Dropped;
        }
        let place = if *stopped { None } else { self.place(looks, start, binders.entries()) };
        place.map_or(Ending::Used, |place| Ending::Kept(place, looks, replaced))
    }

    #[inline]
    pub(super) fn new(sharing: Sharing, outside: usize) -> Self {
        Self {
            sharing,
            table: Apart::default(),
            outside,
            work: 0,
            least_work: u64::MAX,
            replaced: 0,
            limit: u64::MAX,
            recheck: Recheck::Never,
        }
    }

    #[inline]
    pub(super) fn leave_all_but(&mut self, len: usize) {
        if let Some(table) = &mut *self.table {
            table.around.truncate(len.saturating_sub(self.outside));
        }
    }

    /// The place under `at`, for a result that depends on the binders outside `end`.
    fn binders(&mut self, at: &[Entry], end: u32) -> Place {
        // Those that the walk began under never change.
        let Some(last) = (end as usize).checked_sub(self.outside + 1) else {
            return Some((at.len() as u32, 0));
        };
        let KeptResults { numbers, around, .. } = &mut **self.table.get_or_insert_default();
        for &Entry { mut atom, any_sort } in at.iter().skip(self.outside + around.len()) {
            if self.sharing == Sharing::SameSpellings {
                atom.raw = RawAtom::with_serial(any_sort.into(), atom.raw.symbol());
            }
            let (outer, next) = (around.last().copied().unwrap_or(0), numbers.len() as u32 + 1);
            around.push(*numbers.entry((outer, atom)).or_insert(next));
        }
        let is_blind = self.sharing == Sharing::SameDepth;
        Some((at.len() as u32, around.get(last).filter(|_| !is_blind).copied().unwrap_or(0)))
    }

    /// Where the result of a node serves, if it is worth keeping.
    #[inline]
    fn place(&mut self, looks: Looks, start: &OnEntry, at: &[Entry]) -> Option<Place> {
        if !start.is_shared && self.work - start.work < start.least_work {
            return None;
        }
        // A result for these binders spares nothing when the nodes above are met under others.
        if looks.end as usize <= self.outside {
            self.work = start.work;
        } else if !start.is_shared && self.sharing == Sharing::SameAtoms {
            return None;
        }
        Some(if looks.end == 0 && !looks.counted { None } else { self.binders(at, looks.end) })
    }

    /// The result for the node at `address`, if one serves here, within the limit.
    fn find(&mut self, address: usize, binders: &BinderStack) -> Option<&Kept<'w>> {
        let at = binders.entries();
        let place = match self.table.as_ref()?.ends.get(&address) {
            Some(&end) if end as usize > at.len() => return None,
            Some(&end) => self.binders(at, end),
            None => None,
        };
        let table = self.table.as_ref()?;
        let kept = &table.kept[*table.index.get(&(address, place))?];
        (self.replaced.saturating_add(kept.replaced) <= self.limit).then(|| {
            binders.watch.add(kept.looks);
            kept
        })
    }

    fn keep(&mut self, node: Held<'w>, place: Place, looks: Looks, replaced: u64) {
        self.table.get_or_insert_default().add(Kept { node, place, looks, replaced });
    }
}

impl<'w> KeptResults<'w> {
    fn add(&mut self, kept: Kept<'w>) {
        if self.kept.len() >= self.sweep_at {
            self.sweep();
        }
        match kept.place {
            Some(_) => self.ends.insert(kept.node.address(), kept.looks.end),
            None => self.ends.remove(&kept.node.address()),
        };
        self.index.insert((kept.node.address(), kept.place), self.kept.len());
        self.kept.push(kept);
    }

    /// A long walk leaves many terms behind: opened copies, and results that were rewritten again.
    fn sweep(&mut self) {
        let before = self.kept.len();
        self.kept.reverse();
        self.kept.retain(|kept| kept.node.is_reachable());
        self.kept.reverse();
        self.sweep_at = 2 * self.kept.len() + 8;
        if self.kept.len() < before {
            let keys = self.kept.iter().map(|kept| (kept.node.address(), kept.place));
            self.index = keys.zip(0..).collect();
            let placed = self.kept.iter().filter(|kept| kept.place.is_some());
            self.ends = placed.map(|kept| (kept.node.address(), kept.looks.end)).collect();
        }
    }
}
