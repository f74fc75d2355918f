//! Each operation alone, on one large term.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;

use crate::calculus::{Calculus, View, build, denotes};
use crate::implementations::{Implementation, add_ratios, dispatch};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};
use crate::tree::Tree;

const SIZE: usize = 10_000;
const ATOMS: usize = 8;

/// Positions in the list of free atoms.
const RARE: usize = 0;
const COMMON: usize = 1;

#[derive(Clone, Copy)]
enum Operation {
    Build,
    Open(usize),
    Close(usize),
    Swap,
    Support,
    Equal,
    Hash,
}

const OPERATIONS: [(&str, Operation); 9] = [
    ("build", Operation::Build),
    ("open", Operation::Open(COMMON)),
    ("open rare", Operation::Open(RARE)),
    ("close", Operation::Close(COMMON)),
    ("close rare", Operation::Close(RARE)),
    ("swap", Operation::Swap),
    ("support", Operation::Support),
    ("`==`", Operation::Equal),
    ("hash", Operation::Hash),
];

pub fn report(options: &Options) -> Result<()> {
    let mut tree = Tree::random(&mut Rng::with_seed(2), SIZE, ATOMS - 1);
    plant(&mut tree, ATOMS - 1 - RARE);
    let implementations = options.implementations();
    let mut table = Table::new(implementations);
    for (title, operation) in OPERATIONS {
        let trials = implementations
            .iter()
            .map(|&each| dispatch!(each, trial(each, title, operation, &tree)));
        let times = options.repeat.medians_of_some(trials)?;
        table.column(title, times.into_iter().map(|seconds| Some(seconds? * 1e6)));
    }
    add_ratios(&mut table);
    let caption = format!(
        "Microseconds for the first call on a newly built random term of {SIZE} nodes and {ATOMS} \
         free atoms.\nThe rare atom occurs once, and the usual one {} times. `==` compares two \
         copies built apart.",
        occurrences(&tree, ATOMS - 1 - COMMON),
    );
    table.print("Operations", &caption)?;
    Ok(())
}

/// Makes the leftmost leaf the loose index `index`.
fn plant(tree: &mut Tree, index: usize) {
    match tree {
        Tree::Var(leaf) => *leaf = index,
        Tree::Lam(body) => plant(body, index + 1),
        Tree::App(function, _) => plant(function, index),
    }
}

fn occurrences(tree: &Tree, index: usize) -> usize {
    match tree {
        Tree::Var(leaf) => usize::from(*leaf == index),
        Tree::Lam(body) => occurrences(body, index + 1),
        Tree::App(left, right) => occurrences(left, index) + occurrences(right, index),
    }
}

/// `None` if the implementation lacks the operation.
fn trial<'a, T: Calculus>(
    implementation: Implementation,
    title: &'a str,
    operation: Operation,
    tree: &'a Tree,
) -> Option<Trial<'a>> {
    let offered = match operation {
        Operation::Swap => T::SWAP.is_some(),
        Operation::Hash => T::HASH.is_some(),
        _ => true,
    };
    let mut checked = false;
    offered.then_some(Box::new(move || {
        // The check opens every binder, which takes far longer than the operation.
        let check = !std::mem::replace(&mut checked, true);
        run::<T>(operation, tree, check).with_context(|| format!("{implementation}, {title}"))
    }))
}

/// Builds the term anew, so that no cache holds the answer.
fn run<T: Calculus>(operation: Operation, tree: &Tree, check: bool) -> Result<Duration> {
    let atoms: Vec<_> = (0..ATOMS).map(|_| T::fresh()).collect();
    let make = |atoms: &[T::Atom]| build::<T>(tree, &mut atoms.to_vec());
    let is_tree = |term: &T, mut atoms| !check || denotes(term, tree, &mut atoms);
    let reopens = |(atom, body), position: usize| {
        let mut atoms = atoms.clone();
        atoms[position] = atom;
        is_tree(&body, atoms)
    };
    let mut swapped = atoms.clone();
    swapped.swap(COMMON, COMMON + 1);

    let (build_time, term) = timed(|| make(&atoms));
    let (time, right) = match operation {
        Operation::Build => (build_time, is_tree(&term, atoms.clone())),
        Operation::Open(position) => {
            let lambda = T::lam(atoms[position].clone(), term);
            let (time, opened) = timed(|| unbind(&lambda));
            (time, reopens(opened, position))
        }
        Operation::Close(position) => {
            // The original lives on, so that freeing it is not counted.
            let (atom, body) = (atoms[position].clone(), term.clone());
            let (time, lambda) = timed(|| T::lam(atom, body));
            (time, reopens(unbind(&lambda), position))
        }
        Operation::Swap => {
            let swap = T::SWAP.context("no swap")?;
            let (time, result) = timed(|| swap(&term, &atoms[COMMON], &atoms[COMMON + 1]));
            (time, is_tree(&result, swapped))
        }
        Operation::Support => {
            let (time, size) = timed(|| term.support_size());
            (time, size == ATOMS)
        }
        Operation::Equal => {
            let copy = make(&atoms);
            let (time, equal) = timed(|| term.alpha_eq(&copy));
            (time, equal && !(check && term.alpha_eq(&make(&swapped))))
        }
        Operation::Hash => {
            let hash = T::HASH.context("no hash")?;
            let (time, digest) = timed(|| hash(&term));
            (time, !check || digest == hash(&make(&atoms)) && digest != hash(&make(&swapped)))
        }
    };
    ensure!(right, "wrong result");
    Ok(time)
}

fn unbind<T: Calculus>(lambda: &T) -> (T::Atom, T) {
    let View::Lam(scope) = lambda.view() else { unreachable!("the caller built a lambda") };
    T::unbind(scope)
}
