//! Sequences of transitions: making one, and checking one.

use std::collections::BTreeSet;

use foldhash::HashSet;
use ln_runtime::prelude::*;
use oorandom::Rand64;

use super::transitions::Transition;
use crate::configuration::{Action, Configuration};
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::process::Process;

/// The actions of a finite run. An endless one is a [`Run`], or a `Countable<Action>`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PermType)]
#[cfg_attr(test, derive(Generate))]
pub struct Trace(pub Vec<Action>);

impl FromIterator<Action> for Trace {
    fn from_iter<I: IntoIterator<Item = Action>>(actions: I) -> Self {
        Self(actions.into_iter().collect())
    }
}

/// The answer to a question that an infinite sum or unguarded recursion can leave open.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Answer {
    /// A derivation was found.
    Yes,
    /// There is none.
    No,
    /// None was found within this limit.
    Unknown(Cutoff),
}

/// A random sequence of transitions. It ends only where no transition is found.
#[derive(Debug)]
#[must_use = "a run steps only as it is asked to"]
pub struct Run<'m> {
    model: &'m Model,
    current: Configuration,
    limits: Limits,
    random: Rand64,
    cutoffs: BTreeSet<Cutoff>,
}

impl Model {
    /// Runs from `start`, choosing evenly among the transitions at each step. The same seed gives
    /// the same run.
    ///
    /// As in the paper's Example 1, each target drops its finished `nil` parts, and the restrictions
    /// that it no longer uses. So a loop runs in constant space.
    pub fn run(&self, start: &Configuration, seed: u64, limits: Limits) -> Run<'_> {
        let random = Rand64::new(seed.into());
        Run { model: self, current: start.clone(), limits, random, cutoffs: BTreeSet::new() }
    }

    /// Whether `start` can do the actions of `trace` in order. The steps share one allowance of
    /// [work](Limits::work).
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use pi_example::{Action, Answer, Cutoff, Limits, Model, Trace};
    ///
    /// let (a, k) = (Atom::named("a"), Atom::nth);
    /// let model: Model = "sum x.x!a".parse()?;
    /// let can = |trace| model.has_trace(&model.start(), &Trace(trace), Limits::default());
    /// assert_eq!(can(vec![Action::Output(k(7), a)]), Answer::Yes);
    /// assert_eq!(can(vec![Action::Output(k(99), a)]), Answer::Unknown(Cutoff::Branches));
    /// # Ok::<(), pi_example::ParseError>(())
    /// ```
    pub fn has_trace(&self, start: &Configuration, trace: &Trace, mut limits: Limits) -> Answer {
        let Some(&first) = trace.0.first() else { return Answer::Yes };
        let mut path = vec![self.successors(start, first, limits)];
        let (mut tried, mut answer) = (HashSet::default(), Answer::No);
        while let Some(successors) = path.last_mut() {
            let before = successors.work_left();
            let next = successors.next();
            let spent = before - successors.work_left();
            match next {
                None => drop(path.pop()),
                Some(Err(cutoff)) => answer = Answer::Unknown(cutoff),
                Some(Ok(Transition { target, .. })) => {
                    let Some(&action) = trace.0.get(path.len()) else { return Answer::Yes };
                    if tried.insert((path.len(), target.clone())) {
                        path.push(self.successors(&target, action, limits));
                    }
                }
            }
            match limits.work.checked_sub(spent) {
                Some(left) => limits.work = left,
                None => return Answer::Unknown(Cutoff::Work),
            }
        }
        answer
    }
}

impl Run<'_> {
    /// The limits that have narrowed its choices so far.
    pub fn cutoffs(&self) -> impl Iterator<Item = Cutoff> {
        self.cutoffs.iter().copied()
    }
}

impl Iterator for Run<'_> {
    type Item = Transition;

    fn next(&mut self) -> Option<Transition> {
        let mut transitions = self.model.transitions(&self.current, self.limits);
        let picked = transitions.pick(|count| self.random.rand_range(0..count as u64) as usize);
        self.cutoffs.extend(transitions.filter_map(Result::err));
        let mut transition = picked?;
        transition.target.process = (*prune(&transition.target.process.into())).clone();
        self.current = transition.target.clone();
        Some(transition)
    }
}

fn prune(process: &Node<Process>) -> Node<Process> {
    grow_stack(|| match &**process {
        Process::Par(left, right) => {
            let mut parts = vec![prune(left), prune(right)];
            parts.retain(|part| **part != Process::Nil);
            Process::par_all(&parts)
        }
        Process::New(hint, body) => {
            let (atoms, body) = Process::unrestrict(*hint, body);
            let body = prune(&body);
            let used = atoms.into_iter().filter(|atom| atom.occurs_in(&body));
            Process::restrict_all(used, &body)
        }
        _ => process.clone(),
    })
}
