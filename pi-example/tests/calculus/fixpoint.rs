//! Bisimilarity as the definition has it, on the plain transitions of small random processes.

use std::collections::HashMap;

use ln_runtime::prelude::*;
use pi_example::Bisimilarity::{self, Strong, Weak};
use pi_example::{Action, Configuration, Limits, Model, Process};

use crate::checker::after;
use crate::equiv::are_bisimilar;
use crate::model;
use crate::random::Random;

/// Neither restricts nor spawns, so that there are finitely many plain processes.
pub const DEFINITIONS: &str = "A(x) = x!b.A(x) + tau  B(x) = x!b.(x!b.B(x) + tau) + tau.nil";

/// Two processes that are much alike, so that both verdicts are common.
pub fn twins(random: &mut Random, depth: u32) -> (String, String) {
    let (c, n) = (random.of(&["a", "a", "b", "x"]), random.of(&["a", "b", "x", "x"]));
    if depth == 0 {
        let leaves = ["nil".into(), format!("{c}!{n}"), format!("{c}?x.x!"), format!("{c}?")];
        return match random.below(12) {
            0 => (format!("A({c})"), format!("B({c})")),
            1 => (leaves[random.below(4)].clone(), leaves[random.below(4)].clone()),
            k => (leaves[k % 4].clone(), leaves[k % 4].clone()),
        };
    }
    let ((p, q), (r, s)) = (twins(random, depth - 1), twins(random, depth / 3));
    let both = |prefix: String| (format!("({prefix}{p})"), format!("({prefix}{q})"));
    match random.below(14) {
        0 => both(format!("{c}!{n}.")),
        1 | 2 => both(format!("{c}?x.")),
        3 => both(format!("new {n}.")),
        4 => both("new x.a!x.".into()),
        5 => both(format!("[{c}{}{n}]", random.of(&["=", "!="]))),
        6 | 7 => (format!("({p} | {r})"), format!("({s} | {q})")),
        8 | 9 => (format!("({p} + {r})"), format!("({s} + {q})")),
        10 => (format!("a!.({p} + {r})"), format!("(a!.{q} + a!.{s})")),
        11 => (format!("(a!.{p} + a!.{r} + a!)"), format!("(a!.{s} + a!.{q} + a!)")),
        12 => (format!("new z.(z!{n} | z?x.{p})"), format!("new z.(z?x.{q} | z!{n}.tau)")),
        _ => (p, format!("tau.{q}")),
    }
}

type Pair = [Process; 2];

/// For each move of either side, the pairs that its answers lead to.
fn demands(model: &Model, pair: &Pair, kind: Bisimilarity) -> Vec<Vec<Pair>> {
    let known = pair.free_atoms();
    let mut spare = (0..).map(|k| Atom::named(&format!("n{k}")));
    let new = spare.find(|name| !known.contains(name)).unwrap();
    let mut demands = Vec::new();
    for side in [0, 1] {
        let source =
            Configuration { env: known.iter().copied().collect(), process: pair[side].clone() };
        for step in model.transitions(&source, Limits::default()) {
            let mut step = step.unwrap();
            if let Action::Input(_, name) | Action::BoundOutput(_, name) = step.action
                && step.action.object().is_some()
                && !known.contains(&name)
            {
                step = step.swap(name, new);
            }
            let answers = after(model, &pair[1 - side], step.action, kind).into_iter();
            let answered = answers.map(|answer| {
                let mut next = [step.target.process.clone(), answer];
                next.rotate_left(side);
                next
            });
            demands.push(answered.collect());
        }
    }
    demands
}

fn are_in_the_greatest_fixpoint(model: &Model, start: Pair, kind: Bisimilarity) -> bool {
    let (mut relation, mut pending) = (HashMap::new(), vec![start.clone()]);
    while let Some(pair) = pending.pop() {
        relation.entry(pair).or_insert_with_key(|pair| {
            let demands = demands(model, pair, kind);
            pending.extend(demands.concat());
            demands
        });
    }
    loop {
        let is_met = |answers: &Vec<Pair>| answers.iter().any(|pair| relation.contains_key(pair));
        let failing = relation.iter().filter(|(_, demands)| !demands.iter().all(is_met));
        let failing: Vec<_> = failing.map(|(pair, _)| pair.clone()).collect();
        if failing.is_empty() {
            return relation.contains_key(&start);
        }
        for pair in failing {
            relation.remove(&pair);
        }
    }
}

#[test]
fn verdicts_are_those_of_the_naive_fixpoint() {
    let (definitions, mut counts) = (model(&format!("{DEFINITIONS} nil")), HashMap::new());
    for seed in 0..300 {
        let (p, q) = twins(&mut Random::new(seed), 2 + u32::from(seed % 4 == 0));
        let start = [&p, &q].map(|text| definitions.process(text).unwrap());
        let [p, q] = [p, q].map(|text| format!("{DEFINITIONS} ({text} | nil)"));
        let verdicts = [Strong, Weak].map(|kind| {
            let expected = are_in_the_greatest_fixpoint(&definitions, start.clone(), kind);
            assert_eq!(are_bisimilar(&p, &q, kind), expected, "{kind:?}: {p} and {q}");
            expected
        });
        *counts.entry(verdicts).or_insert(0) += 1;
    }
    assert!(counts.len() == 3 && counts.values().all(|&count| count >= 25), "{counts:?}");
}
