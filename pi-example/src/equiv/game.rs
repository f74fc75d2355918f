//! The bisimulation game, played breadth first.
//!
//! Each pair is taken to be bisimilar until it is refuted. A move of one side is answered by the
//! first move of the other that leads to no refuted pair, and by the next when that pair falls. A
//! pair is refuted when a move has no answer left. What a limit hides is never refuted.
//!
//! An answer that leads to a state equal to the mover's by the `laws` is final, and makes no pair.

use std::collections::VecDeque;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use ln_runtime::prelude::*;

use super::laws::Laws;
use super::side::{Instance, Side};
use super::{Bisimilarity, Comparison};
use crate::configuration::Action;
use crate::limits::{Cutoff, Limits};
use crate::model::Model;

/// A state of each model.
pub(super) type Pair = [Instance; 2];

/// A move of one side from a pair, in the names of that pair's key.
#[derive(Clone, Copy)]
pub(super) struct Challenge {
    pair: usize,
    pub(super) side: usize,
    pub(super) action: Action,
    /// Which of the targets of `action` it goes to.
    pub(super) target: usize,
    /// How many answers have failed.
    tried: usize,
}

pub(super) enum Status {
    /// With the challenges whose answers lead here.
    Standing(Vec<Challenge>),
    /// By this challenge, after so many other pairs.
    Refuted(Challenge, usize),
}

pub(super) struct Game<'m> {
    pub(super) sides: [Side<'m>; 2],
    pub(super) is_weak: bool,
    limits: Limits,
    laws: Laws<'m>,
    /// By the pair up to renaming, in the order in which they were met. The first is the start.
    pub(super) pairs: IndexMap<Pair, Status, RandomState>,
    /// The name that neither state of a pair holds.
    pub(super) new: Atom,
    refuted: usize,
    /// The first limit that was reached.
    pub(super) cutoff: Option<Cutoff>,
}

/// Bisimilarity is equivariant, so no name needs to be kept.
pub(super) fn key(pair: &Pair) -> (Pair, Perm) {
    pair.canonical(|_| false)
}

/// `mine` for `side`, and `theirs` for the other.
pub(super) fn pair(side: usize, mine: Instance, theirs: Instance) -> Pair {
    if side == 0 { [mine, theirs] } else { [theirs, mine] }
}

impl<'m> Game<'m> {
    pub(super) fn new(
        models: [&'m Model; 2],
        laws: Laws<'m>,
        kind: Bisimilarity,
        limits: Limits,
    ) -> Self {
        let sides = models.map(|model| Side::new(model, limits));
        let start = key(&sides.each_ref().map(Side::start)).0;
        let pairs = IndexMap::from_iter([(start, Status::Standing(Vec::new()))]);
        let (is_weak, new) = (kind == Bisimilarity::Weak, Atom::fresh("new"));
        Self { sides, is_weak, limits, laws, pairs, new, refuted: 0, cutoff: None }
    }

    /// Plays until the start is refuted, or every pair has been looked at.
    pub(super) fn play(&mut self, mut progress: impl FnMut(Comparison)) {
        let [left, right] = self.states(0);
        if self.equate(0, &left, &right) {
            return;
        }
        let (mut next, mut depth, mut end_of_depth) = (0, 0, 1);
        while next < self.pairs.len() && !self.is_refuted(0) {
            if next == end_of_depth {
                (depth, end_of_depth) = (depth + 1, self.pairs.len());
            }
            self.laws.note_pair();
            match self.challenges(next, depth) {
                Ok(challenges) => self.settle(challenges),
                Err(cutoff) => self.cutoff = self.cutoff.or(Some(cutoff)),
            }
            let states = self.sides.each_ref().map(|side| side.explorer.space.states().len());
            progress(Comparison { states, pairs: self.pairs.len() });
            next += 1;
        }
    }

    pub(super) fn is_refuted(&self, pair: usize) -> bool {
        matches!(self.pairs[pair], Status::Refuted(..))
    }

    fn challenges(&mut self, pair: usize, depth: usize) -> Result<Vec<Challenge>, Cutoff> {
        let (states, mut challenges) = (self.states(pair), Vec::new());
        for side in [0, 1] {
            let (mine, theirs) = (&states[side], &states[1 - side]);
            for action in self.sides[side].labels(mine, theirs, self.new)? {
                let targets = 0..self.sides[side].targets(mine, action, false)?.len();
                let challenge = |target| Challenge { pair, side, action, target, tried: 0 };
                challenges.extend(targets.map(challenge));
            }
        }
        if depth < self.limits.depth || challenges.is_empty() {
            Ok(challenges)
        } else {
            Err(Cutoff::Depth)
        }
    }

    fn states(&self, pair: usize) -> Pair {
        self.pairs.get_index(pair).expect("pairs are never removed").0.clone()
    }

    /// Answers the challenges, and again those whose answers fall on the way.
    fn settle(&mut self, challenges: Vec<Challenge>) {
        let mut pending = VecDeque::from(challenges);
        while let Some(challenge) = pending.pop_front() {
            if self.is_refuted(challenge.pair) {
                continue;
            }
            match self.answer(challenge) {
                Ok(true) => {}
                Ok(false) => {
                    let status = Status::Refuted(challenge, self.refuted);
                    self.refuted += 1;
                    let status = std::mem::replace(&mut self.pairs[challenge.pair], status);
                    if let Status::Standing(relying) = status {
                        pending.extend(relying);
                    }
                }
                Err(cutoff) => self.cutoff = self.cutoff.or(Some(cutoff)),
            }
        }
    }

    fn equate(&mut self, side: usize, mine: &Instance, theirs: &Instance) -> bool {
        self.laws.equate(&self.sides, if side == 0 { [mine, theirs] } else { [theirs, mine] })
    }

    /// Whether it has an answer that is not refuted yet.
    fn answer(&mut self, mut challenge: Challenge) -> Result<bool, Cutoff> {
        let Challenge { side, action, target, .. } = challenge;
        let states = self.states(challenge.pair);
        let (mine, theirs) = (&states[side], &states[1 - side]);
        let moved = mine.follow(action, &self.sides[side].targets(mine, action, false)?[target]);
        let mut skipped = challenge.tried;
        if self.is_weak
            && action == Action::Tau
            && skipped == 0
            && self.equate(side, &moved, theirs)
        {
            return Ok(true);
        }
        // Most weak answers are single steps too, which spares finding the rest.
        for weakly in std::iter::once(false).chain(self.is_weak.then_some(true)) {
            let answers = self.sides[1 - side].targets(theirs, action, weakly)?;
            let is_equal = |answer| self.equate(side, &moved, &theirs.follow(action, answer));
            if skipped == 0 && answers.iter().any(is_equal) {
                return Ok(true);
            }
            for answer in answers.iter().skip(skipped) {
                challenge.tried += 1;
                let (next, _) = key(&pair(side, moved.clone(), theirs.follow(action, answer)));
                if self.pairs.len() >= self.limits.pairs && !self.pairs.contains_key(&next) {
                    return Err(Cutoff::Pairs);
                }
                let status = self.pairs.entry(next).or_insert(Status::Standing(Vec::new()));
                if let Status::Standing(relying) = status {
                    relying.push(challenge);
                    return Ok(true);
                }
            }
            skipped = skipped.saturating_sub(answers.len());
        }
        Ok(false)
    }
}
