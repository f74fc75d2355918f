//! Listing transitions, lazily and fairly.

use std::collections::VecDeque;
use std::iter::FusedIterator;

use ln_runtime::prelude::*;

use super::derivation::Derivation;
use super::rules::Step;
use super::search::{Found, Prefix, Search, Side};
use crate::configuration::{Action, Configuration};
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::names::{Atoms, FreeNames};

/// A transition costs more in a larger process: one more unit of work for this many frames.
const FRAMES_PER_UNIT: usize = 16;
/// A round that used up the work still shows this much of what it found.
const MIN_CHOICES: usize = 16;

/// One step from a configuration.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
#[non_exhaustive]
pub struct Transition {
    /// What the observer sees.
    pub action: Action,
    /// The configuration afterwards.
    pub target: Configuration,
    /// The rules that were used.
    pub derivation: Derivation,
}

/// The transitions of a configuration, one for each derivation, and then each [`Cutoff`] that may
/// have hidden more.
///
/// It searches in rounds, each twice as far into infinite sums and unguarded recursion as the one
/// before. So every transition has its turn, and only the rounds that are asked for are run.
#[derive(Debug)]
#[must_use = "transitions are found only as they are asked for"]
pub struct Transitions<'m> {
    model: &'m Model,
    source: Configuration,
    purpose: Purpose,
    /// The work in them runs down.
    limits: Limits,
    bound: usize,
    found: Found,
    choices: VecDeque<Choice>,
    finished: bool,
}

#[derive(Debug)]
enum Purpose {
    Listing,
    Doing(Action),
    /// Only up to the order of parallel parts, with inputs of known names and one name for all new
    /// ones.
    Exploring {
        known: Atoms,
        new: Atom,
    },
}

/// A transition that is not built yet.
#[derive(Clone, Copy, Debug)]
enum Choice {
    /// An offer that needs no partner, with the name to receive or extrude. `None` asks for a new name.
    Alone(usize, Option<Atom>),
    Together(Side, Side),
}

impl Model {
    /// Lists the transitions of `source`.
    ///
    /// An input receives each name of Γ, each free name of the process, and one new name. A new
    /// name is a named atom, spelled after its binder.
    ///
    /// ```
    /// use pi_example::{Cutoff, Limits, Model};
    ///
    /// let model: Model = "sum x.x!a".parse()?;
    /// let mut limits = Limits::default();
    /// limits.branches = 2;
    /// let actions: Vec<_> = model
    ///     .transitions(&model.start(), limits)
    ///     .map(|found| found.map(|transition| transition.action.to_string()))
    ///     .collect();
    /// assert_eq!(actions, [Ok("@0!a".into()), Ok("@1!a".into()), Err(Cutoff::Branches)]);
    /// # Ok::<(), pi_example::ParseError>(())
    /// ```
    pub fn transitions(&self, source: &Configuration, limits: Limits) -> Transitions<'_> {
        Transitions::new(self, source.clone(), Purpose::Listing, limits)
    }

    /// Lists the transitions of `source` that are labelled `action`, whatever names it holds.
    pub fn successors(
        &self,
        source: &Configuration,
        action: Action,
        limits: Limits,
    ) -> Transitions<'_> {
        Transitions::new(self, source.clone(), Purpose::Doing(action), limits)
    }
}

impl<'m> Transitions<'m> {
    fn new(model: &'m Model, source: Configuration, purpose: Purpose, limits: Limits) -> Self {
        let (found, choices) = Default::default();
        Self { model, source, purpose, limits, bound: 0, found, choices, finished: false }
    }

    pub(crate) fn exploring(
        model: &'m Model,
        source: Configuration,
        known: Atoms,
        new: Atom,
        limits: Limits,
    ) -> Self {
        Self::new(model, source, Purpose::Exploring { known, new }, limits)
    }

    pub(crate) fn work_left(&self) -> usize {
        self.limits.work
    }

    pub(crate) fn next_step(&mut self) -> Option<Result<Step, Cutoff>> {
        loop {
            match self.choices.pop_front() {
                Some(choice) => match self.build(choice) {
                    Some(step) => return Some(Ok(step)),
                    None => continue,
                },
                None if self.finished => return self.found.cutoffs.pop_first().map(Err),
                None => self.search_further(),
            }
        }
    }

    /// One transition, chosen evenly if `below(n)` is a random number below n. Only the cutoffs are
    /// left.
    pub(super) fn pick(&mut self, mut below: impl FnMut(usize) -> usize) -> Option<Transition> {
        let (mut picked, mut count) = (None, 0);
        while !self.finished {
            // A choice means something only in its own round, so each round may replace the pick.
            self.search_further();
            let choices = std::mem::take(&mut self.choices);
            count += choices.len();
            if let Some(&choice) = choices.get(below(count.max(1))) {
                picked = self.build(choice);
            }
        }
        picked.map(|step| self.complete(step))
    }

    /// Runs one round, and queues the choices that no earlier round could see.
    fn search_further(&mut self) {
        let (seen, bound) = (self.bound, self.bound.saturating_mul(2).max(1));
        let exploring = matches!(self.purpose, Purpose::Exploring { .. });
        let (model, process) = (self.model, &self.source.process);
        self.found = Search::run(model, process, &mut self.limits, bound, exploring);
        self.bound = bound;

        let (names, endless) = self.receivable();
        let (found, wanted) = (&self.found, self.wanted());
        let silent = wanted.is_none_or(|action| action == Action::Tau);
        let together = found.meetings.iter().filter(|_| silent).map(|&(sender, receiver)| {
            let level = found.offers[sender.offer].level.max(found.offers[receiver.offer].level);
            (Choice::Together(sender, receiver), level)
        });
        let taus = found.silent.iter().copied().filter(|_| silent);
        let alone = taus.chain(self.observed()).flat_map(|id| {
            let (offer, extruded) = (&found.offers[id], wanted.and_then(Action::object));
            let (sent, received) = match offer.prefix {
                Prefix::Doing(_) => (Some((extruded, 1)), &[][..]),
                Prefix::Receiving(..) => (None, &names[..]),
            };
            let names = sent.into_iter().chain(received.iter().copied());
            names.map(move |(name, level)| (Choice::Alone(id, name), level.max(offer.level)))
        });
        let mut new = together.chain(alone).filter(|&(_, level)| level > seen);

        let price = 1 + found.frames.len() / FRAMES_PER_UNIT;
        let affordable = (self.limits.work / price).max(MIN_CHOICES);
        let choices: Vec<_> = new.by_ref().take(affordable).map(|(choice, _)| choice).collect();
        let exhausted = new.next().is_some();
        drop(new);
        self.limits.work = self.limits.work.saturating_sub(choices.len() * price);
        self.choices.extend(choices);

        let cutoffs = &mut self.found.cutoffs;
        cutoffs.extend(exhausted.then_some(Cutoff::Work));
        cutoffs.extend(endless.then_some(Cutoff::Names));
        let is_final = |cutoff: &Cutoff| match cutoff {
            Cutoff::Unfoldings => bound >= self.limits.unfoldings,
            _ => bound >= self.limits.branches,
        };
        if cutoffs.contains(&Cutoff::Work) {
            cutoffs.retain(|cutoff| *cutoff == Cutoff::Work || is_final(cutoff));
        }
        self.finished = cutoffs.contains(&Cutoff::Work) || cutoffs.iter().all(is_final);
    }

    fn wanted(&self) -> Option<Action> {
        if let Purpose::Doing(action) = self.purpose { Some(action) } else { None }
    }

    /// Out and Inp need a channel in Γ.
    fn observed(&self) -> impl Iterator<Item = usize> {
        let is_observed = |channel| {
            self.source.env.contains(channel)
                && self.wanted().is_none_or(|action| action.channel() == Some(channel))
        };
        self.found.visible.iter().filter(move |(_, port)| is_observed(port.channel)).map(|it| it.0)
    }

    /// The names for an input, each with the least bound that shows it, and whether there are more.
    fn receivable(&self) -> (Vec<(Option<Atom>, usize)>, bool) {
        let is_input = |id: usize| matches!(self.found.offers[id].prefix, Prefix::Receiving(..));
        if !self.observed().any(is_input) {
            return (Vec::new(), false);
        }
        let Configuration { env, process } = &self.source;
        let (listed, infinite) = match &self.purpose {
            Purpose::Doing(action) => return (vec![(action.object(), 1)], false),
            Purpose::Exploring { known, .. } => (known.clone(), !env.is_finite()),
            Purpose::Listing => {
                // The first walk fixes the order, which a set of atoms does not have.
                let mut names = FreeNames::of(&(env.listed(), process.clone()));
                env.visit_names(&mut names, 0);
                (names.listed, names.infinite || self.model.hides_channels)
            }
        };
        let count = if infinite { self.bound.min(self.limits.branches) } else { 0 };
        let numbered = (0..count).map(|k| (Atom::nth(k as u64), k + 1)).filter(|(name, _)| {
            !listed.contains(name) && (self.model.hides_channels || name.occurs_in(&self.source))
        });
        let finite = listed.iter().map(|&name| (Some(name), 1)).chain([(None, 1)]);
        (finite.chain(numbered.map(|(name, level)| (Some(name), level))).collect(), infinite)
    }

    fn build(&self, choice: Choice) -> Option<Step> {
        let step = match choice {
            Choice::Together(sender, receiver) => self.found.communicate(sender, receiver),
            Choice::Alone(offer, name) => {
                self.found.fire(offer, &|hint| name.unwrap_or_else(|| self.new_name(hint)), None)
            }
        }?;
        let is_new =
            !matches!(step.action, Action::BoundOutput(_, n) if self.source.env.contains(n));
        (is_new && self.wanted().is_none_or(|action| action == step.action)).then_some(step)
    }

    /// A named atom, unlike a fresh one, is still itself after it is printed and read again.
    fn new_name(&self, hint: Hint) -> Atom {
        if let Purpose::Exploring { new, .. } = self.purpose {
            return new;
        }
        let Configuration { env, process } = &self.source;
        let (mut name, mut number) = (Atom::named(&hint.to_string()), 0);
        while env.contains(name) || name.occurs_in(process) {
            number += 1;
            name = Atom::named(&format!("{hint}{number}"));
        }
        name
    }

    fn complete(&self, Step { action, process, mut rules }: Step) -> Transition {
        rules.reverse();
        let env = self.source.env.clone().with(action.object());
        let target = Configuration { env, process: (*process).clone() };
        Transition { action, target, derivation: Derivation(rules) }
    }
}

impl Iterator for Transitions<'_> {
    type Item = Result<Transition, Cutoff>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_step()?.map(|step| self.complete(step)))
    }
}

impl FusedIterator for Transitions<'_> {}
