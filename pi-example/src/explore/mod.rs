//! The state space, breadth first.

mod order;
mod state;

use std::collections::BTreeSet;

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use ln_runtime::prelude::*;

use self::state::{State, Tidier};
use crate::configuration::{Action, Configuration};
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::names::FreeNames;
use crate::process::Process;
use crate::semantics::Transitions;

/// The states that a model can reach, and the transitions between them. State 0 is the start.
#[derive(Clone, Debug)]
pub struct StateSpace {
    states: IndexSet<State, RandomState>,
    edges: Vec<Edge>,
    cutoffs: BTreeSet<Cutoff>,
}

/// A transition between two states, which are given by number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The state before.
    pub from: usize,
    /// The state after.
    pub to: usize,
    /// The label, in the names of the state before.
    pub action: Action,
}

impl StateSpace {
    /// The process of each state, in order. Its observer knows its free names.
    pub fn states(&self) -> impl ExactSizeIterator<Item = Process> {
        self.states.iter().map(State::process)
    }

    /// The process of the state with this number, if there is one.
    #[must_use]
    pub fn state(&self, number: usize) -> Option<Process> {
        self.states.get_index(number).map(State::process)
    }

    /// The distinct transitions, in order of the state that they leave.
    #[must_use]
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The limits that were reached.
    pub fn cutoffs(&self) -> impl Iterator<Item = Cutoff> {
        self.cutoffs.iter().copied()
    }

    /// Whether this is the whole state space: no limit was reached.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.cutoffs.is_empty()
    }
}

impl Model {
    /// Explores the states that the main process can reach.
    ///
    /// The observer forgets the names that the process no longer holds. Two processes are one
    /// state if they differ only in the names that are new since the start, and, outside all
    /// prefixes, in `nil` parts, the order of parallel parts, the place of restrictions, unused
    /// restrictions and decided matches.
    ///
    /// ```
    /// use pi_example::{Limits, Model};
    ///
    /// // Each round sends a name never seen before, and yet the loop closes.
    /// let model: Model = "Serve = c?x.new n.x!n.Serve   Serve".parse()?;
    /// let space = model.explore(Limits::default());
    /// assert!(space.is_complete());
    /// assert_eq!((space.states().len(), space.edges().len()), (3, 4));
    /// # Ok::<(), pi_example::ParseError>(())
    /// ```
    #[must_use]
    pub fn explore(&self, limits: Limits) -> StateSpace {
        self.explore_with_progress(limits, |_| {})
    }

    /// [`explore`](Self::explore), showing `progress` what it has after each state.
    #[must_use]
    pub fn explore_with_progress(
        &self,
        limits: Limits,
        mut progress: impl FnMut(&StateSpace),
    ) -> StateSpace {
        let mut tidier = Tidier::new(FreeNames::of(&self.main).listed);
        let start = tidier.tidy(&self.main.clone().into(), []);
        let max_parts = (start.parts.len() + self.written_parts).saturating_add(limits.growth);
        let states = IndexSet::from_iter([start]);
        let space = StateSpace { states, edges: Vec::new(), cutoffs: BTreeSet::new() };
        let mut explorer = Explorer { model: self, limits, tidier, space, work: limits.work };

        let (mut from, mut depth, mut end_of_depth) = (0, 0, 1);
        while let Some(state) = explorer.space.states.get_index(from) {
            if from == end_of_depth {
                (depth, end_of_depth) = (depth + 1, explorer.space.states.len());
            }
            let barrier = (depth >= limits.depth).then_some(Cutoff::Depth);
            let barrier = barrier.or((state.parts.len() > max_parts).then_some(Cutoff::Growth));
            if let Err(cutoff) = explorer.expand(from, barrier) {
                explorer.space.cutoffs.insert(cutoff);
                break;
            }
            progress(&explorer.space);
            from += 1;
        }
        explorer.space
    }
}

struct Explorer<'m> {
    model: &'m Model,
    limits: Limits,
    tidier: Tidier,
    space: StateSpace,
    /// What is left for the states whose transitions are cut off, each of which may be slow.
    work: usize,
}

impl Explorer<'_> {
    /// Adds the transitions of a state, or only reports `barrier` if it has any. An error ends the
    /// exploration.
    fn expand(&mut self, from: usize, barrier: Option<Cutoff>) -> Result<(), Cutoff> {
        let StateSpace { states, edges, cutoffs } = &mut self.space;
        if barrier.is_some_and(|barrier| cutoffs.contains(&barrier)) {
            return Ok(());
        }
        // The restrictions stay open, as Res has them in its premise: their names are outside Γ.
        let State { parts, private } = states[from].clone();
        let is_private = |name: Atom| private.iter().any(|&(_, atom)| atom == name);
        let mut known = FreeNames::of(&parts);
        known.listed.retain(|&name| !is_private(name));

        let (new, label) = (Atom::fresh("new"), self.tidier.label_for_new(&known.listed));
        let process = (*Process::par_all(&parts)).clone();
        let source = Configuration { env: self.model.knowing(&known), process };
        let mut steps = Transitions::exploring(self.model, source, known.listed, new, self.limits);
        let (mut added, mut is_cut) = (IndexSet::<_, RandomState>::default(), false);
        let (mut outcome, mut tidying) = (Ok(()), 0);
        while let Some(step) = steps.next_step() {
            if let Some(barrier) = barrier {
                cutoffs.insert(barrier);
                break;
            }
            let Ok(step) = step.map_err(|cutoff| cutoffs.insert(cutoff)) else {
                is_cut = true;
                continue;
            };
            if tidying > self.limits.work {
                outcome = Err(Cutoff::Work);
                break;
            }
            let sent = step.action.object();
            let still_private = private.iter().copied().filter(|&(_, atom)| Some(atom) != sent);
            let target = self.tidier.tidy(&step.process, still_private);
            tidying += self.tidier.take_work();
            let action = match step.action {
                Action::Input(c, n) if n == new => Action::Input(c, label),
                Action::Output(c, n) if is_private(n) => Action::BoundOutput(c, label),
                Action::BoundOutput(c, _) => Action::BoundOutput(c, label),
                action => action,
            };
            if states.len() >= self.limits.states && !states.contains(&target) {
                outcome = Err(Cutoff::States);
                break;
            }
            added.insert(Edge { from, to: states.insert_full(target).0, action });
        }
        edges.extend(added);
        if is_cut {
            let spent = self.limits.work - steps.work_left();
            self.work = self.work.checked_sub(spent).ok_or(Cutoff::Work)?;
        }
        outcome
    }
}
