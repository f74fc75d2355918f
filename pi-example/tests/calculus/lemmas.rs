//! The paper's lemmas about transitions, on random processes that do step.

use std::collections::BTreeSet;

use ln_runtime::prelude::*;
use pi_example::{Action, Answer, Configuration, Model, Trace, Transition};

use crate::random::{cases, limits};

const CASES: usize = 300;

fn has(model: &Model, source: &Configuration, step: &Transition) -> bool {
    model.successors(source, step.action, limits()).flatten().any(|found| found == *step)
}

#[test]
fn the_random_processes_reach_every_rule() {
    let steps = cases(CASES).flat_map(|case| case.transitions);
    let rules = steps.flat_map(|step| step.derivation.rules().to_vec());
    let names = rules.map(|rule| rule.to_string().split('[').next().unwrap().to_owned());
    let expected = "Out Inp Res Open Sum Par-L Par-R Comm-L Comm-R Close-L Close-R \
                    Rep Rep-Comm Rep-Close Match Mismatch Call";
    assert_eq!(names.collect::<BTreeSet<_>>(), expected.split(' ').map(String::from).collect());
}

#[test]
fn lemma_11_weakening() {
    for mut case in cases(CASES) {
        for mut step in case.transitions.into_iter().step_by(3) {
            let extruded = |name| matches!(step.action, Action::BoundOutput(_, n) if n == name);
            let more = [case.random.atom(), case.random.atom()].into_iter();
            let more: Vec<_> = more.filter(|&name| !extruded(name)).collect();
            let mut source = case.source.clone();
            source.env = source.env.with(more.clone());
            step.target.env = step.target.env.with(more);
            assert!(has(&case.model, &source, &step), "{source} after {}", step.action);
        }
    }
}

#[test]
fn weakening_needs_its_side_condition() {
    let model = crate::model("new n.c!n");
    let mut source = model.start();
    let step = model.transitions(&source, limits()).next().unwrap().unwrap();
    source.env = source.env.with(step.action.object());
    assert_eq!(model.successors(&source, step.action, limits()).count(), 0);
}

#[test]
fn lemma_12_local_closure_is_preserved() {
    for case in cases(CASES) {
        assert!(case.source.process.lc());
        for Transition { target, .. } in &case.transitions {
            assert!(target.process.lc() && target.process.lc_cofinite(), "{}", case.source);
        }
    }
}

#[test]
fn transitions_are_equivariant() {
    for mut case in cases(CASES) {
        let mut swap = || Perm::swap(case.random.atom(), case.random.atom());
        let perm = swap().compose(&swap());
        let source = case.source.permute(&perm);
        for step in case.transitions.iter().step_by(3) {
            assert!(has(&case.model, &source, &step.permute(&perm)), "{} {perm:?}", case.source);
        }
        // And nothing else appears.
        for step in case.model.transitions(&source, limits()).flatten().step_by(3) {
            assert!(has(&case.model, &case.source, &step.permute(&perm.inverse())));
        }
    }
}

#[test]
fn corollary_1_new_names_can_be_swapped_in_a_trace() {
    let mut changed = 0;
    for (seed, case) in (0..).zip(cases(CASES)) {
        let run = case.model.run(&case.source, seed, limits());
        let trace: Trace = run.take(4).map(|step| step.action).collect();
        let mut new = trace.free_atoms();
        new.retain(|name| name.is_fresh_for(&case.source));
        new.push(Atom::named("other"));
        let swapped = trace.swap(new[0], new[1 % new.len()]);
        changed += usize::from(swapped != trace);
        let answer = case.model.has_trace(&case.source, &swapped, limits());
        assert_eq!(answer, Answer::Yes, "{} {swapped:?}", case.source);
    }
    assert!(changed > CASES / 5, "{changed}");
}

#[test]
fn a_run_takes_listed_transitions() {
    for (seed, case) in (0..).zip(cases(CASES)) {
        let first = case.model.run(&case.source, seed, limits()).next().unwrap();
        let same = |step: &Transition| {
            (step.action, &step.derivation) == (first.action, &first.derivation)
        };
        assert!(case.transitions.iter().any(same), "{}", case.source);
    }
}
