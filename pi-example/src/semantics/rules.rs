//! The way up: from a prefix that fires to a step of the whole process, one rule at a time.

use ln_runtime::prelude::*;

use super::derivation::Rule;
use super::search::{Context, Found, Place, Prefix, Side, TYPICAL};
use crate::configuration::Action;
use crate::process::Process;

/// A transition without its environments.
pub(crate) struct Step {
    pub(crate) action: Action,
    pub(crate) process: Node<Process>,
    /// The derivation backwards, so that its conclusion comes last.
    pub(super) rules: Vec<Rule>,
}

/// Chooses a name for a binder that a step does away with.
pub(super) type NewName<'a> = &'a dyn Fn(Hint) -> Atom;

impl Step {
    fn then(mut self, rule: Rule, build: impl FnOnce(Node<Process>) -> Process) -> Self {
        self.rules.push(rule);
        Self { process: build(self.process).into(), ..self }
    }

    /// The side condition extr(α) # Q. It is read as "does not occur in", since no atom is fresh
    /// for a sum with infinite support.
    fn unless_extruding_into(self, neighbour: &Node<Process>) -> Option<Self> {
        match self.action {
            Action::BoundOutput(_, name) if name.occurs_in(neighbour) => None,
            _ => Some(self),
        }
    }

    /// Res, or Open, for each of the restrictions of `atoms` around `body`.
    fn restrict(mut self, atoms: &[Atom], body: &Node<Process>, new: NewName) -> Option<Self> {
        let sent = self.action.object();
        let rule = |&atom: &Atom| if sent == Some(atom) { Rule::Open } else { Rule::Res };
        self.rules.extend(atoms.iter().rev().map(rule));
        if let Action::Output(channel, private) = self.action
            && atoms.contains(&private)
        {
            let name = new(private.into());
            self.action = Action::BoundOutput(channel, name);
            self.process = self.process.swap(private, name);
        }
        let still_private = atoms.iter().copied().filter(|&atom| sent != Some(atom));
        self.process = Process::restrict_all(still_private, &self.process);
        if sent == self.action.object() { Some(self) } else { self.unless_extruding_into(body) }
    }
}

impl Found {
    /// Out, Inp or Tau, and then the rules of the frames around the prefix, up to `until`. `name`
    /// gives what an input receives, or what an output extrudes.
    pub(super) fn fire(&self, offer: usize, name: NewName, until: Place) -> Option<Step> {
        let offer = &self.offers[offer];
        let (action, process) = match offer.prefix {
            Prefix::Doing(action) => (action, offer.next.clone()),
            Prefix::Receiving(channel, hint) => {
                let received = name(hint);
                (Action::Input(channel, received), offer.next.open(received))
            }
        };
        let rule = match action {
            Action::Tau => Rule::Tau,
            Action::Input(..) => Rule::Inp,
            Action::Output(..) | Action::BoundOutput(..) => Rule::Out,
        };
        let mut rules = Vec::with_capacity(TYPICAL);
        rules.push(rule);
        self.lift(Step { action, process, rules }, offer.place, until, name)
    }

    /// Comm or Close, between two parts or two copies, and then the rules of the frames around.
    pub(super) fn communicate(&self, sender: Side, receiver: Side) -> Option<Step> {
        // One fresh atom stands for all those of the cofinite premise (Lemma 13).
        let output = self.fire(sender.offer, &Hint::fresh, Some(sender.frame))?;
        let sent = output.action;
        let name = |_| sent.object().expect("an input of a name meets only an output of one");
        let input = self.fire(receiver.offer, &name, Some(receiver.frame))?;

        let frame = &self.frames[sender.frame];
        let closes = matches!(sent, Action::BoundOutput(..));
        let (left, right, comm, close) = match frame.context {
            Context::LeftOf(_) => (output, input, Rule::CommL, Rule::CloseL),
            Context::RightOf(_) => (input, output, Rule::CommR, Rule::CloseR),
            _ => (output, input, Rule::RepComm, Rule::RepClose),
        };
        let rules = [&right.rules[..], &left.rules, &[if closes { close } else { comm }]].concat();
        let mut process = Process::par(left.process, right.process);
        if let Action::BoundOutput(_, name) = sent {
            process = Process::restrict(name, process);
        }
        if let Context::CopyOf(body) = &frame.context {
            process = Process::par(Process::Rep(body.clone()), process);
        }
        let step = Step { action: Action::Tau, process: process.into(), rules };
        self.lift(step, frame.outer, None, &Hint::fresh)
    }

    /// Carries a step outwards from `place` to `until`, or gives `None` if a side condition fails.
    fn lift(&self, mut step: Step, mut place: Place, until: Place, new: NewName) -> Option<Step> {
        while let Some(frame) = place.filter(|_| place != until).map(|at| &self.frames[at]) {
            step = match &frame.context {
                Context::LeftOf(right) => step
                    .unless_extruding_into(right)?
                    .then(Rule::ParL, |left| Process::par(left, right.clone())),
                Context::RightOf(left) => step
                    .unless_extruding_into(left)?
                    .then(Rule::ParR, |right| Process::par(left.clone(), right)),
                Context::CopyOf(body) => step
                    .unless_extruding_into(body)?
                    .then(Rule::Rep, |copy| Process::par(Process::Rep(body.clone()), copy)),
                Context::Restricted(atoms, body) => step.restrict(atoms, body, new)?,
                Context::Passing(rule) => {
                    step.rules.push(*rule);
                    step
                }
            };
            place = frame.outer;
        }
        Some(step)
    }
}
