//! The time to normalise each workload by evaluation.

use anyhow::{Result, anyhow, ensure};
use ln_runtime::prelude::*;

use super::normalize;
use crate::evaluators::steps::{OutOfSteps, Steps};
use crate::evaluators::term::{Term, app};
use crate::evaluators::{by_hand, evaluate};
use crate::implementations::{Implementation, ours};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};
use crate::tree::Tree;

const OURS: &str = "`Env` and `Context`";
const BY_HAND: &str = "hand-written evaluator";
const SUBSTITUTION: &str = "substitution";

pub fn report(options: &Options) -> Result<()> {
    let mut table = Table::new([OURS, BY_HAND, SUBSTITUTION]);
    for workload in &options.workloads()? {
        let (trees, normal_trees) = (&workload.terms, &workload.normal_forms);
        let [terms, normal_terms] =
            [trees, normal_trees].map(|all| Vec::from_iter(all.iter().map(term)));
        let (_, steps) = all(trees, by_hand::normal_form)?;
        let trials = [
            trial(&terms, |term, steps| evaluate::normal_form(term, steps), &normal_terms, steps),
            trial(trees, by_hand::normal_form, normal_trees, steps),
            normalize::trial::<ours::node::Ptr>(Implementation::Node, workload),
        ];
        table.column(&workload.name, options.repeat.medians(trials)?.iter().map(|s| s * 1e3));
    }
    table.ratio(OURS, BY_HAND);
    table.ratio(SUBSTITUTION, OURS);
    let caption = "Milliseconds to normalise. The two evaluators are call-by-need, and take the same \
        steps. Substitution is over `Node`.";
    table.print("Normalising by evaluation", caption)?;
    Ok(())
}

type Normalise<T> = fn(&T, &mut Steps) -> Result<T, OutOfSteps>;

fn trial<'a, T: PartialEq>(
    terms: &'a [T],
    normalise: Normalise<T>,
    expected: &'a [T],
    steps: u64,
) -> Trial<'a> {
    Box::new(move || {
        let (time, outcome) = timed(|| all(terms, normalise));
        let (results, taken) = outcome?;
        ensure!(results == expected, "an evaluator gave a wrong result");
        ensure!(taken == steps, "one evaluator took {taken} steps, and the other {steps}");
        Ok(time)
    })
}

/// The normal forms, and the steps that they took.
fn all<T>(terms: &[T], normalise: Normalise<T>) -> Result<(Vec<T>, u64)> {
    const LIMIT: u64 = 10_000_000;
    let mut steps = Steps(LIMIT);
    let results: Result<_, _> = terms.iter().map(|term| normalise(term, &mut steps)).collect();
    Ok((results.map_err(|OutOfSteps| anyhow!("an evaluator ran out of steps"))?, LIMIT - steps.0))
}

fn term(tree: &Tree) -> Node<Term> {
    match tree {
        Tree::Var(index) => Node::new(Term::Var(Name::Bound(*index as u32))),
        Tree::Lam(body) => Node::new(Term::Lam(Hint::default(), term(body))),
        Tree::App(function, argument) => app(term(function), term(argument)),
    }
}
