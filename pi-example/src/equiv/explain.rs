//! From the winning moves to a formula, in the models' own names.

use std::cmp::Reverse;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use super::formula::Formula;
use super::game::{Challenge, Game, Pair, Status, key, pair};
use super::side::{Instance, Side};
use crate::configuration::Action;
use crate::limits::Cutoff;
use crate::names::{Atoms, spare_names};

pub(super) struct Explainer<'m> {
    game: Game<'m>,
    /// The free names of both models, and then the new names in the order in which a play meets them.
    names: Atoms,
    /// By the pair, and by how many of `names` the play has met.
    formulas: HashMap<(Pair, usize), Node<Formula>>,
    /// By the side, the state and the address of a formula, which `formulas` keeps alive.
    truths: HashMap<(usize, Instance, *const Formula), Result<bool, Cutoff>>,
}

impl<'m> Explainer<'m> {
    /// A formula that holds of the first model and not of the second, whose start must be refuted.
    pub(super) fn explain(game: Game<'m>, names: Atoms) -> Formula {
        let (start, met) = (game.sides.each_ref().map(Side::start), names.len());
        let (formulas, truths) = Default::default();
        (*Self { game, names, formulas, truths }.formula(start, met)).clone()
    }

    /// The winning move from a pair, its rank, and the renaming from the names of that move.
    fn refutation(&self, pair: &Pair) -> (Challenge, usize, Perm) {
        let (key, renaming) = key(pair);
        match self.game.pairs.get(&key) {
            Some(&Status::Refuted(challenge, rank)) => (challenge, rank, renaming.inverse()),
            _ => unreachable!("each answer to a winning move leads to a refuted pair"),
        }
    }

    fn formula(&mut self, states: Pair, met: usize) -> Node<Formula> {
        let question = (states, met);
        if let Some(formula) = self.formulas.get(&question) {
            return formula.clone();
        }
        let formula = grow_stack(|| self.build(&question.0, met));
        self.formulas.insert(question, formula.clone());
        formula
    }

    fn build(&mut self, states: &Pair, mut met: usize) -> Node<Formula> {
        let (Challenge { side, action, target, .. }, _, back) = self.refutation(states);
        let mut action = action.permute(&back);
        if action.object() == Some(self.game.new) {
            if met == self.names.len() {
                let spare = spare_names(|name| self.names.contains(name)).next();
                self.names.extend(spare);
            }
            action = action.swap(self.game.new, self.names[met]);
            met += 1;
        }
        let Game { sides, is_weak, .. } = &mut self.game;
        let expanded = "a refutation rests on states that were fully expanded";
        let moved = sides[side].after(&states[side], action, false).expect(expanded).remove(target);
        let answers = sides[1 - side].after(&states[1 - side], action, *is_weak).expect(expanded);

        // The answer that held out longest goes first: what rules it out often rules out the rest.
        let mut pairs = Vec::from_iter(answers.into_iter().map(|it| pair(side, moved.clone(), it)));
        pairs.sort_by_cached_key(|pair| Reverse(self.refutation(pair).1));
        let mut parts = Vec::new();
        for pair in pairs {
            let covers =
                |part: &Node<_>| self.holds(1 - side, &pair[1 - side], part) == Ok(side == 1);
            if !parts.iter().any(covers) {
                parts.push(self.formula(pair, met));
            }
        }

        let modality = if side == 0 { Formula::Possibly } else { Formula::Necessarily };
        // Weakly, a τ next to another step of the same side says nothing.
        if let [only] = &parts[..]
            && self.game.is_weak
            && matches!(**only, Formula::Possibly(..)) == (side == 0)
        {
            match only.parts() {
                _ if action == Action::Tau => return only.clone(),
                (Action::Tau, rest) => return modality(action, rest.to_vec()).into(),
                _ => {}
            }
        }
        modality(action, parts).into()
    }

    fn holds(&mut self, side: usize, at: &Instance, formula: &Formula) -> Result<bool, Cutoff> {
        let question = (side, at.clone(), &raw const *formula);
        if let Some(&truth) = self.truths.get(&question) {
            return truth;
        }
        let (action, parts) = formula.parts();
        let is_possibly = matches!(formula, Formula::Possibly(..));
        let truth = grow_stack(|| {
            'targets: for target in self.game.sides[side].after(at, action, self.game.is_weak)? {
                for part in parts {
                    if self.holds(side, &target, part)? != is_possibly {
                        continue 'targets;
                    }
                }
                return Ok(is_possibly);
            }
            Ok(!is_possibly)
        });
        self.truths.insert(question, truth);
        truth
    }
}
