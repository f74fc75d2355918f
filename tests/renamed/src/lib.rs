//! The derives work with the crate renamed, in edition 2021.

#![cfg(test)]
#![deny(warnings, clippy::pedantic)]

use binders::prelude::*;

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
#[ln(crate = binders)]
enum Term {
    #[var]
    Var(Name),
    Zero,
    Lam(Params, #[binder(of = 0)] Node<Term>),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Pattern)]
#[ln(crate = "::binders")]
struct Params(Hint, Hint);

#[test]
fn substitution_goes_under_a_pattern() {
    let lam = |body| Term::Lam(Params(Hint::default(), Hint::default()), Node::new(body));
    assert_eq!(lam(Term::Var(Name::Bound(2))).instantiate(&Term::Zero), lam(Term::Zero));
}
