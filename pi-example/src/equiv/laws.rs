//! Which states of the two models are equal by the laws alone, so that no game is needed.
//!
//! Each law is one of strong bisimilarity, and holds under any prefix. "No" means only that the game
//! must be played, so running out of work here hides nothing.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use ln_runtime::prelude::*;

use super::matching::Matcher;
use super::normal::{Normaliser, Term, argument_order};
use super::side::{Instance, Side};
use crate::model::Model;
use crate::process::Process;

/// The work that each pair adds to the allowance, so that the laws never cost much more than the game.
const WORK_PER_PAIR: usize = 200;

pub(super) struct Laws<'m> {
    models: [&'m Model; 2],
    /// The names of the definitions that the two models do not define alike.
    unlike: HashSet<&'m str>,
    /// By the side and the state. Most pairs differ in shape, so the terms are not kept.
    shapes: HashMap<(usize, usize), u64>,
    work: usize,
}

impl<'m> Laws<'m> {
    pub(super) fn new(models: [&'m Model; 2], work: usize) -> Self {
        let (unlike, shapes) = Default::default();
        let mut laws = Self { models, unlike, shapes, work };
        laws.unlike = laws.unlike_definitions();
        laws.work = work;
        laws
    }

    /// Two definitions are alike if they have one name and equal bodies, and call only such.
    fn unlike_definitions(&mut self) -> HashSet<&'m str> {
        let (mut callers, mut pending) = (HashMap::<_, Vec<_>>::default(), Vec::new());
        let [first, second] = self.models.map(|model| &model.definitions);
        pending.extend(second.keys().filter(|&name| !first.contains_key(name)).map(String::as_str));
        for name in first.keys().map(String::as_str) {
            let Some(called) = self.calls_if_equal(name) else {
                pending.push(name);
                continue;
            };
            for (callee, _) in called.into_iter().filter_map(|index| first.get_index(index)) {
                callers.entry(callee.as_str()).or_default().push(name);
            }
        }
        let mut unlike = HashSet::default();
        while let Some(name) = pending.pop() {
            unlike.insert(name);
            pending.extend(callers.remove(name).into_iter().flatten());
        }
        unlike
    }

    /// What the first model's definition calls, if the bodies are equal given that those are.
    fn calls_if_equal(&mut self, name: &str) -> Option<Vec<usize>> {
        let both = [self.models[0].definitions.get(name)?, self.models[1].definitions.get(name)?];
        let orders = both.map(|definition| argument_order(&definition.callee));
        if orders[0].len() != orders[1].len() {
            return None;
        }
        let atoms = Vec::from_iter(orders[0].iter().map(|_| Atom::fresh("x")));
        let [left, right] = [0, 1].map(|side| {
            let mut arguments = atoms.clone();
            orders[side].iter().zip(&atoms).for_each(|(&at, &atom)| arguments[at] = atom);
            let mut normaliser = self.normaliser(side);
            let body = normaliser.term(&both[side].body.open_many(&arguments), true)?;
            Some((body, normaliser.called))
        });
        let ((left, called), (right, _)) = (left?, right?);
        Matcher::new(&mut self.work).equal(&left, &right).then_some(called)
    }

    fn normaliser(&mut self, side: usize) -> Normaliser<'_> {
        let Self { models, unlike, work, .. } = self;
        let (called, unfolding, context) = Default::default();
        Normaliser { model: models[side], side, unlike, work, called, unfolding, context }
    }

    fn term(&mut self, side: usize, process: &Process) -> Option<Rc<Term>> {
        self.normaliser(side).term(process, false)
    }

    /// Whether the main processes are equal, as they are written.
    pub(super) fn equate_models(&mut self) -> bool {
        let [a, b] = self.models;
        // A model equals itself, however much work its normal form would take.
        let bodies = |model: &'m Model| model.definitions.values().map(|it| (&it.callee, &it.body));
        (a.main == b.main && bodies(a).eq(bodies(b)))
            || self.attempt(|laws| {
                let (left, right) = (laws.term(0, &a.main)?, laws.term(1, &b.main)?);
                Some(Matcher::new(&mut laws.work).equal(&left, &right))
            })
    }

    pub(super) fn note_pair(&mut self) {
        self.work = self.work.saturating_add(WORK_PER_PAIR);
    }

    /// Whether a state of the first model equals one of the second.
    pub(super) fn equate(&mut self, sides: &[Side; 2], pair: [&Instance; 2]) -> bool {
        self.attempt(|laws| {
            let term = |laws: &mut Self, side: usize| {
                laws.term(side, &sides[side].explorer.space.state(pair[side].state)?)
            };
            let [left, right] = [0, 1].map(|side| {
                let key = (side, pair[side].state);
                if !laws.shapes.contains_key(&key) && laws.work > 0 {
                    let shape = term(laws, side)?.shape;
                    laws.shapes.insert(key, shape);
                }
                laws.shapes.get(&key).copied()
            });
            if left? != right? || laws.work == 0 {
                return None;
            }
            let (left, right) = (term(laws, 0)?, term(laws, 1)?);
            let mut matcher = Matcher::new(&mut laws.work);
            matcher.meanings = [0, 1].map(|side| {
                let own = sides[side].explorer.free_names(pair[side].state);
                own.into_iter().zip(pair[side].names.iter().copied()).collect()
            });
            Some(matcher.equal(&left, &right))
        })
    }

    /// Holds back half of the work, so that one hard pair leaves some for the next.
    fn attempt(&mut self, test: impl FnOnce(&mut Self) -> Option<bool>) -> bool {
        let held = self.work / 2;
        self.work -= held;
        let outcome = test(self);
        self.work += held;
        outcome == Some(true)
    }
}
