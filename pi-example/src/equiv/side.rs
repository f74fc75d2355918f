//! The transitions of one of the two models, found as they are needed.
//!
//! A state is expanded once, whatever its free names are called. So its moves are kept with
//! positions for names: `Atom::nth(k)` is its k-th free name, and the one after the last is any
//! name that it does not hold.

use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};
use ln_runtime::AtomKind;
use ln_runtime::prelude::*;

use crate::configuration::Action;
use crate::explore::Explorer;
use crate::limits::{Cutoff, Limits};
use crate::model::Model;

/// A weak step costs about a tenth of the memory of a pair.
const WEAK_STEPS_PER_PAIR: usize = 10;

/// A state, with these for its free names.
#[derive(Clone, PartialEq, Eq, Hash, PermType)]
pub(super) struct Instance {
    pub(super) state: usize,
    pub(super) names: Vec<Atom>,
}

/// The targets of one state under one label, with positions for names.
pub(super) type Targets = Rc<[Instance]>;
type Moves = IndexMap<Action, Targets, RandomState>;
type Instances = IndexSet<Instance, RandomState>;

pub(super) struct Side<'m> {
    pub(super) explorer: Explorer<'m>,
    moves: HashMap<usize, Result<Rc<Moves>, Cutoff>>,
    weak: HashMap<(usize, Action), Result<Targets, Cutoff>>,
    weak_steps_left: usize,
}

fn position(names: &[Atom], name: Atom) -> Atom {
    Atom::nth(names.iter().position(|&held| held == name).unwrap_or(names.len()) as u64)
}

fn relabel(action: Action, rename: impl Fn(Atom) -> Atom) -> Action {
    let object = |n| action.object().map_or(n, &rename);
    match action {
        Action::Tau => action,
        Action::Input(c, n) => Action::Input(rename(c), object(n)),
        Action::Output(c, n) => Action::Output(rename(c), object(n)),
        Action::BoundOutput(c, n) => Action::BoundOutput(rename(c), object(n)),
    }
}

impl Instance {
    fn name_at(&self, position: Atom) -> Option<Atom> {
        let AtomKind::Numbered(k) = position.kind() else { return None };
        self.names.get(k as usize).copied()
    }

    fn positions(&self, action: Action) -> Action {
        relabel(action, |name| position(&self.names, name))
    }

    /// One of the [`Targets`] of this state under `action`, in the names of this instance.
    pub(super) fn follow(&self, action: Action, target: &Self) -> Self {
        let names = target.names.iter().filter_map(|&at| self.name_at(at).or(action.object()));
        Self { state: target.state, names: names.collect() }
    }
}

impl<'m> Side<'m> {
    pub(super) fn new(model: &'m Model, limits: Limits) -> Self {
        let (explorer, (moves, weak)) = (Explorer::new(model, limits), Default::default());
        let weak_steps_left = limits.pairs.saturating_mul(WEAK_STEPS_PER_PAIR);
        Self { explorer, moves, weak, weak_steps_left }
    }

    pub(super) fn start(&self) -> Instance {
        Instance { state: 0, names: Vec::from_iter(self.explorer.free_names(0)) }
    }

    /// Fails unless the state is fully expanded, so that nothing ever rests on a part of its moves.
    fn moves(&mut self, state: usize) -> Result<Rc<Moves>, Cutoff> {
        let explorer = &mut self.explorer;
        let moves = self.moves.entry(state).or_insert_with(|| {
            let (own, mut steps) = (Vec::from_iter(explorer.free_names(state)), Vec::new());
            explorer.expand(state, explorer.stop, |action, to, renaming| {
                steps.push((action, to, renaming().inverse()));
            });
            explorer.space.cutoff_at(state).map_or(Ok(()), Err)?;
            let mut moves = IndexMap::<_, Instances, RandomState>::default();
            for (action, to, back) in steps {
                let names = explorer.free_names(to).into_iter();
                let names = names.map(|name| position(&own, back.apply(name))).collect();
                let targets = moves.entry(relabel(action, |name| position(&own, name)));
                targets.or_default().insert(Instance { state: to, names });
            }
            Ok(Rc::new(moves.into_iter().map(|(action, to)| (action, Rc::from_iter(to))).collect()))
        });
        moves.clone()
    }

    /// The labels of `from`, for an observer that also knows the names of `other`.
    pub(super) fn labels(
        &mut self,
        from: &Instance,
        other: &Instance,
        new: Atom,
    ) -> Result<Vec<Action>, Cutoff> {
        let mut labels = Vec::new();
        for &label in self.moves(from.state)?.keys() {
            let label = relabel(label, |at| from.name_at(at).unwrap_or(new));
            labels.push(label);
            if let Action::Input(channel, name) = label
                && name == new
            {
                let theirs = other.names.iter().filter(|name| !from.names.contains(name));
                labels.extend(theirs.map(|&name| Action::Input(channel, name)));
            }
        }
        Ok(labels)
    }

    /// Where `action` leads: in one step, or weakly, with any number of τ before and after.
    pub(super) fn targets(
        &mut self,
        from: &Instance,
        action: Action,
        weakly: bool,
    ) -> Result<Targets, Cutoff> {
        let (state, action) = (from.state, from.positions(action));
        if !weakly {
            return Ok(self.moves(state)?.get(&action).cloned().unwrap_or_default());
        }
        if let Some(targets) = self.weak.get(&(state, action)) {
            return targets.clone();
        }
        let names = (0..).map(Atom::nth).take(from.names.len()).collect();
        let targets = self.saturate(Instance { state, names }, action);
        self.weak.insert((state, action), targets.clone());
        targets
    }

    /// [`targets`](Self::targets), in the names of `from`.
    pub(super) fn after(
        &mut self,
        from: &Instance,
        action: Action,
        weakly: bool,
    ) -> Result<Vec<Instance>, Cutoff> {
        Ok(self.targets(from, action, weakly)?.iter().map(|to| from.follow(action, to)).collect())
    }

    /// The nearest targets come first, since they are the likeliest answers.
    fn saturate(&mut self, from: Instance, action: Action) -> Result<Targets, Cutoff> {
        let mut reached = Instances::default();
        if action == Action::Tau {
            reached.insert(from);
        } else {
            for before in self.targets(&from, Action::Tau, true)?.iter() {
                reached.extend(self.after(before, action, false)?);
            }
        }
        let mut done = 0;
        while let Some(next) = reached.get_index(done) {
            self.weak_steps_left = self.weak_steps_left.checked_sub(1).ok_or(Cutoff::Pairs)?;
            reached.extend(self.after(next, Action::Tau, false)?);
            done += 1;
        }
        Ok(Rc::from_iter(reached))
    }
}
