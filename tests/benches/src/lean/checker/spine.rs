//! Small operations on terms, which need no checker.

use crate::lean::backends::{Backend, Shape};
use crate::lean::environment::Constant;
use crate::lean::export::{NameId, Quantifier};

pub fn head<B: Backend>(mut term: &B::Term) -> &B::Term {
    while let Shape::App(function, _) = B::view(term) {
        term = function;
    }
    term
}

pub fn head_constant<B: Backend>(term: &B::Term) -> Option<(NameId, &[B::Level])> {
    match B::view(head::<B>(term)) {
        Shape::Const(name, levels) => Some((name, levels)),
        _ => None,
    }
}

pub fn arguments<B: Backend>(mut term: &B::Term) -> Vec<B::Term> {
    let mut all = Vec::new();
    while let Shape::App(function, argument) = B::view(term) {
        all.push(argument.clone());
        term = function;
    }
    all.reverse();
    all
}

pub fn apply<B: Backend>(function: B::Term, arguments: &[B::Term]) -> B::Term {
    arguments.iter().fold(function, |function, each| B::term(Shape::App(function, each.clone())))
}

pub fn open<B: Backend>(body: &B::Term, values: &[B::Term]) -> B::Term {
    if values.is_empty() { body.clone() } else { B::instantiate(body, values) }
}

/// Applies `function`, with one substitution for all the lambdas that meet an argument.
pub fn beta<B: Backend>(mut function: &B::Term, arguments: &[B::Term]) -> B::Term {
    let mut used = 0;
    while used < arguments.len()
        && let Shape::Binder(Quantifier::Lam, .., body) = B::view(function)
    {
        (function, used) = (body, used + 1);
    }
    apply::<B>(open::<B>(function, &arguments[..used]), &arguments[used..])
}

/// A `term` of `constant`, with `levels` for its universe parameters.
pub fn at_levels<B: Backend>(
    constant: &Constant<B>,
    term: &B::Term,
    levels: &[B::Level],
) -> B::Term {
    if levels.is_empty() {
        return term.clone();
    }
    let pairs = constant.params.iter().copied().zip(levels.iter().cloned());
    B::subst_levels(term, &Vec::from_iter(pairs))
}
