//! Terms to normalise, with their expected results.

mod machine;
mod parse;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use fastrand::Rng;

use self::parse::parse;
use crate::calculus::{Calculus, build, denotes, normalize};
use crate::options::name;
use crate::tree::Tree;

/// The count in the header of `lennart.lam`.
const LENNART_STEPS: u64 = 119_697;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Source {
    /// One long computation: insertion sort
    Sorting,
    /// 100 seeded random terms
    Random,
    /// From lambda-n-ways, in $LN_CORPORA/lambda
    Lennart,
    /// From lambda-n-ways, in $LN_CORPORA/lambda
    Random15,
    /// From lambda-n-ways, in $LN_CORPORA/lambda
    Random20,
}

pub struct Workload {
    pub name: String,
    /// The substitutions that all the terms take.
    pub steps: u64,
    pub terms: Vec<Tree>,
    pub normal_forms: Vec<Tree>,
}

impl Source {
    pub fn is_corpus(self) -> bool {
        !matches!(self, Self::Sorting | Self::Random)
    }

    pub fn load(self, corpora: Option<&Path>) -> Result<Workload> {
        let name = name(&self);
        let read = |extension| {
            let folder = corpora.with_context(|| format!("{name} needs LN_CORPORA to be set"))?;
            let path = folder.join("lambda").join(&name).with_extension(extension);
            let terms = fs::read_to_string(&path).map_err(Into::into).and_then(|text| parse(&text));
            terms.with_context(|| format!("cannot read {}", path.display()))
        };
        let (terms, known) = match self {
            Self::Sorting => {
                let sorted =
                    scott_list([1, 2, 5, 8, 13, 21, 34, 55].map(|n| [n; 3]).as_flattened());
                (parse(include_str!("sorting.lam"))?, Some(vec![sorted]))
            }
            Self::Random => (random_terms(), None),
            _ => (read("lam")?, Some(read("nf.lam")?)),
        };

        let (mut normal_forms, mut steps) = (Vec::new(), 0);
        for term in &terms {
            let (normal_form, taken) = machine::normalize(term, 10_000_000)
                .with_context(|| format!("a term of {name} takes too many steps"))?;
            normal_forms.push(normal_form);
            steps += taken;
        }
        ensure!(
            known.is_none_or(|known| known == normal_forms),
            "the reference machine does not reach the known normal forms of {name}"
        );
        ensure!(
            self != Self::Lennart || steps == LENNART_STEPS,
            "the reference machine takes {steps} steps on lennart, not {LENNART_STEPS}"
        );
        Ok(Workload { name, steps, terms, normal_forms })
    }
}

impl Workload {
    pub fn build<T: Calculus>(&self) -> Vec<T> {
        self.terms.iter().map(|term| build(term, &mut Vec::new())).collect()
    }

    pub fn check<T: Calculus>(&self, (results, steps): &(Vec<T>, u64)) -> Result<()> {
        let Self { name, steps: expected, .. } = self;
        for (number, (result, tree)) in (1..).zip(results.iter().zip(&self.normal_forms)) {
            ensure!(
                denotes(result, tree, &mut Vec::new()),
                "wrong result for term {number} of {name}"
            );
        }
        ensure!(steps == expected, "{name} took {steps} substitutions, not {expected}");
        Ok(())
    }
}

/// The normal forms, and the number of substitutions.
pub fn normalize_all<T: Calculus>(terms: &[T]) -> (Vec<T>, u64) {
    let mut steps = 0;
    let results = terms.iter().map(|term| normalize(term, &mut steps)).collect();
    (results, steps)
}

fn scott_list(numbers: &[usize]) -> Tree {
    let cases = |body| Tree::lam(Tree::lam(body));
    let empty = || cases(Tree::Var(1));
    let number = |n| (0..n).fold(empty(), |less, _| cases(Tree::app(Tree::Var(0), less)));
    let cons = |tail, &head| cases(Tree::app(Tree::app(Tree::Var(0), number(head)), tail));
    numbers.iter().rfold(empty(), cons)
}

/// Closed terms that take some work, but not for ever.
fn random_terms() -> Vec<Tree> {
    const PARAMETERS: usize = 3;
    let mut rng = Rng::with_seed(1);
    let candidates = std::iter::repeat_with(|| {
        (0..PARAMETERS).fold(Tree::random(&mut rng, 300, PARAMETERS), |body, _| Tree::lam(body))
    });
    let takes_work = |term: &Tree| machine::normalize(term, 200).is_some_and(|(_, n)| n >= 40);
    candidates.filter(takes_work).take(100).collect()
}
