//! A model checker over the plain transitions. It shares no state, renaming or game with `compare`.

use std::collections::HashSet;

use ln_runtime::prelude::*;
use pi_example::{Action, Bisimilarity, Configuration, Formula, Limits, Model, Process};

fn step(model: &Model, process: &Process, action: Action) -> Vec<Process> {
    let env = process.free_atoms().into_iter().collect();
    let source = Configuration { env, process: process.clone() };
    let steps = model.successors(&source, action, Limits::default());
    steps.map(|step| step.unwrap().target.process).collect()
}

fn silently(model: &Model, mut pending: Vec<Process>) -> Vec<Process> {
    let (mut seen, mut reached) = (HashSet::new(), Vec::new());
    while let Some(process) = pending.pop() {
        if seen.insert(process.clone()) {
            pending.extend(step(model, &process, Action::Tau));
            reached.push(process);
        }
    }
    reached
}

fn after(model: &Model, process: &Process, action: Action, kind: Bisimilarity) -> Vec<Process> {
    if kind == Bisimilarity::Strong {
        return step(model, process, action);
    }
    let before = silently(model, vec![process.clone()]);
    if action == Action::Tau {
        return before;
    }
    silently(model, before.iter().flat_map(|process| step(model, process, action)).collect())
}

fn holds(model: &Model, process: &Process, formula: &Formula, kind: Bisimilarity) -> bool {
    let targets = |action: &Action| after(model, process, *action, kind).into_iter();
    match formula {
        Formula::Possibly(action, all) => {
            targets(action).any(|p| all.iter().all(|part| holds(model, &p, part, kind)))
        }
        Formula::Necessarily(action, any) => {
            targets(action).all(|p| any.iter().any(|part| holds(model, &p, part, kind)))
        }
    }
}

#[track_caller]
pub fn assert_tells_apart(formula: &Formula, first: &Model, second: &Model, kind: Bisimilarity) {
    let truths = [first, second].map(|model| holds(model, model.main(), formula, kind));
    assert_eq!(truths, [true, false], "{formula} of {} and {}", first.main(), second.main());
}
