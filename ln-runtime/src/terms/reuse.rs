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
use crate::binding::{Entry, Looks};
use crate::node::{Held, Node};
use crate::operations::PermType;
use crate::traversal::grow_stack;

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
/// [`Results::binders`]. `None` is anywhere.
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
pub(super) struct Results<'w> {
    sharing: Sharing,
    table: Option<Box<Table<'w>>>,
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
struct Table<'w> {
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
struct Start {
    work: u64,
    least_work: u64,
    replaced: u64,
    looks: Looks,
    is_shared: bool,
    begins_recheck: bool,
}

/// Not inlined, to keep the frames of a deep walk small.
#[inline(never)]
fn to_node<T: PermType>(value: T) -> Node<T> {
    Node::new(value)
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
            let is_shared = !Node::has_one_owner(node);
            if is_shared && let Some((result, replaced)) = self.recall(node) {
                let result = result?;
                if self.results.recheck == Recheck::Never {
                    self.results.replaced = self.results.replaced.wrapping_add(replaced);
                    return Some(result);
                }
                earlier = Some((result, replaced));
            }
            start = Some(self.start(is_shared, earlier.is_some()));
        }
        let new = grow_stack(|| step(self).map(to_node));
        let Some(start) = start else { return new };
        self.end(node, new, earlier, start)
    }

    /// Runs `step` on a result of `rewrite`.
    #[inline(always)]
    pub(super) fn again<R>(&mut self, step: impl FnOnce(&mut Self) -> R) -> R {
        let outer = replace(&mut self.results.least_work, REPEATED_WORK);
        let result = step(self);
        self.results.least_work = outer;
        result
    }

    #[inline]
    fn start(&mut self, is_shared: bool, is_again: bool) -> Start {
        let Results { work, least_work, replaced, recheck, .. } = self.results;
        if is_shared {
            self.results.least_work = least_work.min(DOUBTFUL_WORK);
        }
        let begins_recheck = is_again && recheck == Recheck::Off;
        if begins_recheck {
            self.results.recheck = Recheck::Left(RECHECKED);
        }
        let looks = self.context.0.watch.restart();
        Start { work, least_work, replaced, looks, is_shared, begins_recheck }
    }

    /// Leaves a node, and keeps its result if that is worth it.
    #[inline(never)]
    fn end<T: PermType + 'w>(
        &mut self,
        node: &Node<T>,
        new: Option<Node<T>>,
        earlier: Option<(Node<T>, u64)>,
        start: Start,
    ) -> Option<Node<T>> {
        let (binders, results) = (&mut self.context.0, &mut self.results);
        let looks = binders.watch.resume(start.looks, binders.len() as u32);
        results.least_work = start.least_work;
        let replaced = results.replaced.wrapping_sub(start.replaced);
        let has_passed =
            start.begins_recheck && replace(&mut results.recheck, Recheck::Off) == Recheck::Passed;
        if let Some((earlier, before)) = earlier
            && (has_passed || !self.stopped && new.is_some() && replaced == before)
        {
            results.replaced = start.replaced.wrapping_add(before);
            self.stopped = self.fault.is_some();
            return Some(earlier);
        }
        if !self.stopped
            && let Some(place) = results.place(looks, &start, binders.entries())
        {
            results.keep(node, new.as_ref(), (place, looks, replaced));
        }
        new
    }

    /// What the walk made of `node` before, if that serves here, and with how many replacements.
    #[inline(never)]
    fn recall<T: PermType>(&mut self, node: &Node<T>) -> Option<(Option<Node<T>>, u64)> {
        let kept = self.results.find(node.address(), self.context.0.entries())?;
        self.context.0.watch.add(kept.looks);
        Some((kept.node.result(node), kept.replaced))
    }
}

impl<'w> Results<'w> {
    pub(super) fn new(sharing: Sharing, outside: usize) -> Self {
        Self {
            sharing,
            table: None,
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
        if let Some(table) = &mut self.table {
            table.around.truncate(len.saturating_sub(self.outside));
        }
    }

    /// The place under `at`, for a result that depends on the binders outside `end`.
    fn binders(&mut self, at: &[Entry], end: u32) -> Place {
        // Those that the walk began under never change.
        let Some(last) = (end as usize).checked_sub(self.outside + 1) else {
            return Some((at.len() as u32, 0));
        };
        let Table { numbers, around, .. } = &mut **self.table.get_or_insert_default();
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
    fn place(&mut self, looks: Looks, start: &Start, at: &[Entry]) -> Option<Place> {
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
    fn find(&mut self, address: usize, at: &[Entry]) -> Option<&Kept<'w>> {
        let place = match self.table.as_ref()?.ends.get(&address) {
            Some(&end) if end as usize > at.len() => return None,
            Some(&end) => self.binders(at, end),
            None => None,
        };
        let table = self.table.as_ref()?;
        let kept = &table.kept[*table.index.get(&(address, place))?];
        (self.replaced.saturating_add(kept.replaced) <= self.limit).then_some(kept)
    }

    #[inline(never)]
    fn keep<T: PermType + 'w>(
        &mut self,
        node: &Node<T>,
        new: Option<&Node<T>>,
        under: (Place, Looks, u64),
    ) {
        let (table, (place, looks, replaced)) = (self.table.get_or_insert_default(), under);
        if let Some(finished) = new.filter(|_| self.sharing == Sharing::SameSpellings) {
            table.add(Kept { node: Held::new(finished, None), place, looks, replaced: 0 });
        }
        table.add(Kept { node: Held::new(node, new), place, looks, replaced });
    }
}

impl<'w> Table<'w> {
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
