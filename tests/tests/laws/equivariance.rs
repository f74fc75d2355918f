//! One call tells whether a function of the user's is equivariant.

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Families, Law, assert_equivariant};

/// Lambda terms whose binders hold their atoms.
#[derive(Clone, Debug, PartialEq, PermType, Generate)]
enum Named {
    Var(Atom),
    Lam(Atom, Box<Named>),
    App(Box<Named>, Box<Named>),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
    Sum(Countable<Term>),
}

/// Avoids capture by adding a prime to the binder's spelling.
fn naive_subst(term: &Named, x: Atom, value: &Named) -> Named {
    let go = |term| Box::new(naive_subst(term, x, value));
    match term {
        Named::Var(y) if *y == x => value.clone(),
        Named::Lam(y, body) if *y != x && y.occurs_in(value) => {
            let primed = Atom::named(&format!("{y}'"));
            Named::Lam(primed, Box::new(naive_subst(&body.swap(*y, primed), x, value)))
        }
        Named::Lam(y, body) if *y != x => Named::Lam(*y, go(body)),
        Named::App(f, a) => Named::App(go(f), go(a)),
        Named::Var(_) | Named::Lam(..) => term.clone(),
    }
}

fn report(law: Law) -> String {
    law.check(&Config::default()).unwrap_err().to_string()
}

#[test]
fn equivariant_functions_and_predicates_pass() {
    assert_equivariant(|(t, x, u): &(Term, Atom, Term)| t.subst(*x, u));
    assert_equivariant(|(x, t): &(Atom, Term)| x.occurs_in(t));
    assert_equivariant(|(p, q): &(Perm, Perm)| p.compose(q));
    assert_equivariant(|(a, b): &(AtomSet, AtomSet)| a.union(b));
}

#[test]
fn a_substitution_that_renames_by_spelling_is_caught() {
    let report = report(Law::equivariance(|(t, x, u): &(_, _, _)| naive_subst(t, *x, u)));
    assert!(report.contains("t = (Lam(a, Var(a)), b, Var(a))"), "{report}");
}

#[test]
#[should_panic = "p • f(t) = f(p • t)"]
fn picking_the_least_atom_is_caught() {
    assert_equivariant(|(a, b): &(Atom, Atom)| *a.min(b));
}

#[test]
fn a_predicate_that_knows_an_atom_is_caught() {
    let known = Atom::named("c");
    let report = report(Law::equivariance(|t: &Named| known.occurs_in(t)));
    assert!(report.contains("left:  false") || report.contains("right: false"), "{report}");
}

#[test]
fn a_constant_atom_is_caught_though_no_argument_holds_it() {
    let law = Law::equivariance(|(): &()| Atom::named("main"));
    for seed in 0..50 {
        let report = law.check(&Config::default().seed(seed)).unwrap_err().to_string();
        assert!(report.contains("p = Perm(a -> main, main -> a)"), "{report}");
    }
}

#[test]
fn a_function_that_needs_finite_support_can_be_given_it() {
    let law = || Law::equivariance(Term::free_atoms);
    law().assert(&Config::default().families(Families::FiniteSupport));
    assert!(report(law()).contains("cannot list the free atoms"));
}
