//! The way down: which prefixes of a process are ready, and which of them can meet.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use super::derivation::Rule;
use crate::configuration::Action;
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::names::atom;
use crate::process::Process;

/// Comparing this many channels counts as one unit of work.
const COMPARISONS: usize = 64;

/// Opening a restriction costs one unit of work for this many nodes that it copies.
const COPIES: usize = 4;

/// Room for this many frames or rules spares a small process all regrowing.
pub(super) const TYPICAL: usize = 48;

/// One construct around a prefix.
#[derive(Debug)]
pub(super) enum Context {
    /// `_ | right`
    LeftOf(Node<Process>),
    /// `left | _`
    RightOf(Node<Process>),
    /// `new a, b, ….body`, opened with these atoms.
    Restricted(Vec<Atom>, Node<Process>),
    /// A copy of the body of `*body`.
    CopyOf(Node<Process>),
    /// A sum, a match or a call: it is gone after the step.
    Passing(Rule),
}

/// The position of a frame, or `None` for the outside of the whole process.
pub(super) type Place = Option<usize>;

#[derive(Debug)]
pub(super) struct Frame {
    pub(super) context: Context,
    pub(super) outer: Place,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Prefix {
    /// An output, a τ, or either end of a message with no name: its action is known already.
    Doing(Action),
    /// An input on this channel, whose action depends on what it receives.
    Receiving(Atom, Hint),
}

/// One end of a channel, for one kind of message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, PermType)]
pub(crate) struct Port {
    pub(crate) channel: Atom,
    pub(crate) has_name: bool,
    pub(crate) sends: bool,
}

impl Prefix {
    /// `None` for τ.
    fn port(self) -> Option<Port> {
        Some(match self {
            Self::Receiving(channel, _) => Port { channel, has_name: true, sends: false },
            Self::Doing(action) => Port {
                channel: action.channel()?,
                has_name: action.object().is_some(),
                sends: matches!(action, Action::Output(..)),
            },
        })
    }
}

/// A prefix that is ready to fire.
#[derive(Debug)]
pub(super) struct Offer {
    pub(super) prefix: Prefix,
    pub(super) next: Node<Process>,
    pub(super) place: Place,
    /// The least bound with which a search finds it.
    pub(super) level: usize,
}

/// An offer, and the frame just inside the `|` or `*` at which it meets its partner.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub(super) offer: usize,
    pub(super) frame: usize,
}

#[derive(Debug, Default)]
pub(super) struct Found {
    pub(super) frames: Vec<Frame>,
    pub(super) offers: Vec<Offer>,
    /// The offers whose channel is not restricted.
    pub(super) visible: Vec<(usize, Port)>,
    /// The offers of τ.
    pub(super) silent: Vec<usize>,
    /// Each sender with a receiver.
    pub(super) meetings: Vec<(Side, Side)>,
    pub(super) cutoffs: BTreeSet<Cutoff>,
}

pub(super) struct Search<'a> {
    model: &'a Model,
    limits: &'a mut Limits,
    bound: usize,
    skips_copies: bool,
    /// How often each definition is being unfolded around the current subterm.
    unfolding: HashMap<usize, usize>,
    found: Found,
}

impl Model {
    /// Where `process` waits for a partner, if within `work` it is sure not to step alone.
    pub(crate) fn ports(&self, process: &Process, work: usize) -> Option<Vec<Port>> {
        let found = Search::run(self, process, &mut Limits { work, ..Limits::default() }, 1, false);
        let waits =
            found.silent.is_empty() && found.meetings.is_empty() && found.cutoffs.is_empty();
        waits.then(|| found.visible.iter().map(|&(_, port)| port).collect())
    }
}

impl<'a> Search<'a> {
    /// Finds what needs at most `bound` branches of a sum and unfoldings of a definition, and takes
    /// the work from `limits`.
    pub(super) fn run(
        model: &'a Model,
        process: &Process,
        limits: &'a mut Limits,
        bound: usize,
        skips_copies: bool,
    ) -> Found {
        let (unfolding, mut found): (_, Found) = Default::default();
        found.frames.reserve(TYPICAL);
        found.offers.reserve(TYPICAL);
        found.visible.reserve(TYPICAL);
        let mut search = Self { model, limits, bound, skips_copies, unfolding, found };
        search.walk(process, None, 1);
        search.found
    }

    fn walk(&mut self, process: &Process, place: Place, level: usize) {
        let mut offer = |prefix, next| self.offer(prefix, next, place, level);
        match process {
            Process::Nil => {}
            Process::Input(c, hint, body) => offer(Prefix::Receiving(atom(*c), *hint), body),
            Process::Output(c, n, next) => {
                offer(Prefix::Doing(Action::Output(atom(*c), atom(*n))), next);
            }
            Process::Signal(c, next) => offer(Prefix::Doing(Action::signal(atom(*c))), next),
            Process::Wait(c, next) => offer(Prefix::Doing(Action::wait(atom(*c))), next),
            Process::Tau(next) => offer(Prefix::Doing(Action::Tau), next),
            Process::Par(left, right) if self.skips_copies && starts_with_two(right, left) => {
                self.enter(Context::RightOf(left.clone()), right, place, level);
            }
            Process::Par(left, right) => {
                let l = self.enter(Context::LeftOf(right.clone()), left, place, level);
                let r = self.enter(Context::RightOf(left.clone()), right, place, level);
                self.meet(&l, &r);
                self.meet(&r, &l);
            }
            Process::Rep(body) => {
                let copy = self.enter(Context::CopyOf(body.clone()), body, place, level);
                self.meet(&copy, &copy);
            }
            Process::New(hint, body) => {
                // One fresh atom stands for all those of the cofinite premise (Lemma 13).
                let (atoms, stored) = Process::restrictions(*hint, body);
                let body = stored.open_many(&atoms);
                // The first few are not worth measuring.
                if self.found.frames.len() > TYPICAL && !self.spend_on_copy(stored, &body) {
                    return;
                }
                let context = Context::Restricted(atoms.clone(), body.clone());
                let (_, inside) = self.enter(context, &body, place, level);
                let is_private = |(_, port): &mut (_, Port)| atoms.contains(&port.channel);
                self.found.visible.extract_if(inside, is_private).for_each(drop);
            }
            Process::Match(a, b, body) if a == b => self.pass(Rule::Match, body, place, level),
            Process::Mismatch(a, b, body) if a != b => {
                self.pass(Rule::Mismatch, body, place, level);
            }
            Process::Match(..) | Process::Mismatch(..) => {}
            Process::Sum(branches) => self.sum(branches, place, level),
            Process::Call(callee, names) => {
                let index = callee.0.index;
                let count = self.unfolding.get(&index).map_or(1, |count| count + 1);
                if count > self.bound.min(self.limits.unfoldings.max(1)) {
                    self.found.cutoffs.insert(Cutoff::Unfoldings);
                    return;
                }
                self.unfolding.insert(index, count);
                self.pass(Rule::Call, &self.model.unfold(callee, names), place, level.max(count));
                self.unfolding.insert(index, count - 1);
            }
        }
    }

    fn sum(&mut self, branches: &Countable<Process>, place: Place, level: usize) {
        if let Some((prefix, cycle)) = branches.as_periodic() {
            for (k, branch) in (0..).zip(prefix.iter().chain(cycle)) {
                self.pass(Rule::Sum(k), branch, place, level);
            }
            return;
        }
        self.found.cutoffs.insert(Cutoff::Branches);
        for k in 0..self.bound.min(self.limits.branches) {
            // Branch k may well be k prefixes long.
            if !self.spend(k) {
                return;
            }
            self.pass(Rule::Sum(k as u64), &branches.get(k as u64), place, level.max(k + 1));
        }
    }

    fn offer(&mut self, prefix: Prefix, next: &Node<Process>, place: Place, level: usize) {
        let Found { offers, visible, silent, .. } = &mut self.found;
        match prefix.port() {
            Some(port) => visible.push((offers.len(), port)),
            None => silent.push(offers.len()),
        }
        offers.push(Offer { prefix, next: next.clone(), place, level });
    }

    fn pass(&mut self, rule: Rule, inner: &Process, outer: Place, level: usize) {
        self.enter(Context::Passing(rule), inner, outer, level);
    }

    /// Walks `inner` in a new frame. Gives the frame, and the part of `visible` that lies in it.
    fn enter(&mut self, context: Context, inner: &Process, outer: Place, level: usize) -> Inside {
        let (frame, start) = (self.found.frames.len(), self.found.visible.len());
        if self.spend(1) {
            self.found.frames.push(Frame { context, outer });
            grow_stack(|| self.walk(inner, Some(frame), level));
        }
        (frame, start..self.found.visible.len())
    }

    /// Pairs the outputs in one frame with the inputs in another.
    fn meet(&mut self, (from, senders): &Inside, (to, receivers): &Inside) {
        if receivers.is_empty() || !self.spend(senders.len() * receivers.len() / COMPARISONS) {
            return;
        }
        for position in senders.clone() {
            let Found { visible, meetings, .. } = &mut self.found;
            let (offer, port @ Port { sends: true, .. }) = visible[position] else { continue };
            let (sender, before) = (Side { offer, frame: *from }, meetings.len());
            for &(offer, theirs) in &visible[receivers.clone()] {
                if theirs == (Port { sends: false, ..port }) {
                    meetings.push((sender, Side { offer, frame: *to }));
                }
            }
            let added = meetings.len() - before;
            if !self.spend(added) {
                return;
            }
        }
    }

    /// Pays for the nodes of `after` that it does not share with `before`.
    fn spend_on_copy(&mut self, before: &Process, after: &Process) -> bool {
        let (mut pending, mut copied) = (vec![(before, after)], 0);
        while let Some((before, after)) =
            pending.pop().filter(|_| copied / COPIES <= self.limits.work)
        {
            if !std::ptr::eq(before, after) {
                copied += 1;
                pending.extend(children(before).zip(children(after)));
            }
        }
        self.spend(copied / COPIES)
    }

    fn spend(&mut self, work: usize) -> bool {
        let left = self.limits.work.checked_sub(work);
        self.limits.work = left.unwrap_or(0);
        if left.is_none() {
            self.found.cutoffs.insert(Cutoff::Work);
        }
        left.is_some()
    }
}

type Inside = (usize, Range<usize>);

/// The processes that are stored directly under this one.
fn children(process: &Process) -> impl Iterator<Item = &Process> {
    use Process::{Input, Match, Mismatch, New, Output, Par, Rep, Signal, Sum, Tau, Wait};
    let (nodes, branches) = match process {
        Par(left, right) => ([Some(left), Some(right)], None),
        Input(.., next) | Output(.., next) | Signal(_, next) | Wait(_, next) | Tau(next) => {
            ([Some(next), None], None)
        }
        New(_, body) | Rep(body) | Match(.., body) | Mismatch(.., body) => {
            ([Some(body), None], None)
        }
        Sum(branches) => ([None; 2], branches.as_periodic()),
        Process::Nil | Process::Call(..) => ([None; 2], None),
    };
    let branches = branches.into_iter().flat_map(|(prefix, cycle)| prefix.iter().chain(cycle));
    nodes.into_iter().flatten().map(|node| &**node).chain(branches)
}

/// Whether `parts` is `part | part | …`. Two copies can do all that three can, up to their order.
fn starts_with_two(parts: &Process, part: &Node<Process>) -> bool {
    let Process::Par(first, rest) = parts else { return false };
    first == part && matches!(&**rest, Process::Par(second, _) if second == part)
}
