//! The state space, breadth first.

mod explorer;
mod order;
mod parts;
mod state;

use std::collections::{BTreeMap, BTreeSet};

use foldhash::fast::RandomState;
use indexmap::IndexSet;

pub(crate) use self::explorer::Explorer;
use self::state::State;
use crate::configuration::Action;
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::process::Process;

/// The states that a model can reach, and the transitions between them. State 0 is the start.
#[derive(Clone, Debug)]
pub struct StateSpace {
    states: IndexSet<State, RandomState>,
    edges: Vec<Edge>,
    cutoffs: BTreeSet<Cutoff>,
    unexpanded: BTreeMap<usize, Cutoff>,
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

    /// A limit that kept the state with this number from being fully expanded. Such a state may
    /// have more transitions than its [`edges`](Self::edges), so it is no sign of a deadlock.
    #[must_use]
    pub fn cutoff_at(&self, number: usize) -> Option<Cutoff> {
        self.unexpanded.get(&number).copied()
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
    /// restrictions, decided matches, unfolded calls and parts that can never act.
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
        let mut explorer = Explorer::new(self, limits);
        let (mut from, mut depth, mut end_of_depth) = (0, 0, 1);
        let mut edges = IndexSet::<_, RandomState>::default();
        while from < explorer.space.states.len() {
            if from == end_of_depth {
                (depth, end_of_depth) = (depth + 1, explorer.space.states.len());
            }
            let barrier = explorer.stop.or((depth >= limits.depth).then_some(Cutoff::Depth));
            explorer.expand(from, barrier, |action, to, _| {
                edges.insert(Edge { from, to, action });
            });
            explorer.space.edges.extend(edges.drain(..));
            if explorer.stop.is_none() {
                progress(&explorer.space);
            }
            from += 1;
        }
        explorer.space
    }
}
