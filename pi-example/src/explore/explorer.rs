//! Expanding one state at a time, within the limits.

use indexmap::IndexSet;
use ln_runtime::prelude::*;

use super::StateSpace;
use super::state::Tidier;
use crate::configuration::{Action, Configuration};
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::names::{Atoms, spare_names};
use crate::process::Process;
use crate::semantics::Transitions;

pub(crate) struct Explorer<'m> {
    model: &'m Model,
    limits: Limits,
    tidier: Tidier<'m>,
    max_parts: usize,
    /// Stands for each new name, until the target of its step is tidied.
    new: Atom,
    /// The work that is left for the states whose transitions are cut off, each of which may be slow.
    for_cut: usize,
    /// The same, for seeing whether a state that is not to be expanded has any transition.
    for_looking: usize,
    /// The limit that leaves no room to go on.
    pub(crate) stop: Option<Cutoff>,
    pub(crate) space: StateSpace,
}

impl<'m> Explorer<'m> {
    /// It has state 0, and no transitions yet.
    pub(crate) fn new(model: &'m Model, limits: Limits) -> Self {
        let mut tidier = Tidier::new(model);
        let start = tidier.tidy(&model.main.clone().into(), []);
        let max_parts = (start.parts.len() + model.written_parts).saturating_add(limits.growth);
        let (edges, cutoffs, unexpanded) = Default::default();
        let space = StateSpace { states: IndexSet::from_iter([start]), edges, cutoffs, unexpanded };
        let (new, for_cut, for_looking) = (Atom::fresh("new"), limits.work, limits.work);
        Self { model, limits, tidier, max_parts, new, for_cut, for_looking, stop: None, space }
    }

    pub(crate) fn free_names(&self, state: usize) -> Atoms {
        self.space.states[state].free_names().listed
    }

    /// Shows `each` the transitions of a state: the label, the target, and the renaming from the
    /// names of the state and its label to those of the target. With a `barrier`, it only notes
    /// whether that hides any.
    pub(crate) fn expand(
        &mut self,
        from: usize,
        barrier: Option<Cutoff>,
        mut each: impl FnMut(Action, usize, &dyn Fn() -> Perm),
    ) {
        let StateSpace { states, cutoffs, unexpanded, .. } = &mut self.space;
        let state = states[from].clone();
        let barrier = barrier.or((state.parts.len() > self.max_parts).then_some(Cutoff::Growth));
        let is_reported = barrier.is_some_and(|barrier| cutoffs.contains(&barrier));
        let mut cut = |cutoff| {
            cutoffs.insert(cutoff);
            unexpanded.insert(from, cutoff);
            cutoff
        };
        if let Some(barrier) = barrier.filter(|_| is_reported && self.for_looking == 0) {
            cut(barrier);
            return;
        }

        // The restrictions stay open, as Res has them in its premise: their names are outside Γ.
        let (known, new) = (state.free_names(), self.new);
        let is_taken =
            |name: &Atom| known.listed.contains(name) || self.tidier.fixed.contains(name);
        let label = spare_names(is_taken).next().expect("only finitely many are taken");
        let process = (*Process::par_all(&state.parts)).clone();
        let source = Configuration { env: self.model.knowing(&known), process };
        let mut steps = Transitions::exploring(self.model, source, known.listed, new, self.limits);
        if let Some(barrier) = barrier {
            _ = steps.next_step().map(|_| cut(barrier));
            self.for_looking =
                self.for_looking.saturating_sub(self.limits.work - steps.work_left());
            return;
        }

        let (mut is_cut, mut tidying) = (false, 0);
        while let Some(step) = steps.next_step() {
            let Ok(step) = step.map_err(&mut cut) else {
                is_cut = true;
                continue;
            };
            if tidying > self.limits.work {
                self.stop = Some(cut(Cutoff::Work));
                return;
            }
            let sent = step.action.object();
            let private = state.private.iter().copied().filter(|&(_, atom)| Some(atom) != sent);
            let target = self.tidier.tidy(&step.process, private);
            tidying += self.tidier.take_work();
            if states.len() >= self.limits.states && !states.contains(&target) {
                self.stop = Some(cut(Cutoff::States));
                return;
            }
            let (action, unseen) = match step.action {
                Action::Input(c, n) if n == new => (Action::Input(c, label), n),
                Action::Output(c, n) if state.is_private(n) => (Action::BoundOutput(c, label), n),
                Action::BoundOutput(c, n) => (Action::BoundOutput(c, label), n),
                action => (action, label),
            };
            let to = states.insert_full(target).0;
            each(action, to, &|| self.tidier.renaming().compose(&Perm::swap(label, unseen)));
        }
        if is_cut {
            match self.for_cut.checked_sub(self.limits.work - steps.work_left()) {
                Some(left) => self.for_cut = left,
                None => self.stop = Some(cut(Cutoff::Work)),
            }
        }
    }
}
