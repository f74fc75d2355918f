//! No pass captures a variable.

use ln_runtime::Subterms;
use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Hygiene, locally_closed};
use proptest::strategy::Strategy;

use crate::parse::{Form, Syntax};
use crate::reduce::{Holes, Reducer};
use crate::term::{Term, lam};
use crate::{check, parse};

#[test]
fn the_normaliser_is_hygienic() {
    let normal = |term: &Term, steps| Reducer::new(steps).normal_form(&mut Holes::new(), term).ok();
    // No table knows a generated hole or definition.
    let known =
        |it: &Term| matches!(it, Term::Hole(..) | Term::Defined(..)).then_some(Term::Universe);
    let terms = locally_closed::<Term>().prop_map(|term| term.transform(known));
    Hygiene::of(|term| normal(term, 100_000).unwrap())
        .binder(lam, lam)
        .law_on(terms.prop_filter("it must end", |term| normal(term, 2000).is_some()))
        .assert(&Config::default());
}

#[test]
fn the_checker_is_hygienic() {
    // A free variable stands for a type of its own, whether that is put in or defined by `let`.
    let syntax = |text: &str| parse::parse(text).ok().unwrap();
    let value_of = |x: Atom| match &*x.to_string() {
        "a" => syntax("U"),
        "b" => syntax("U -> U"),
        _ => syntax("(A : U) -> A"),
    };
    let checked = |program: &Syntax| {
        let free = program.free_atoms();
        let program = program.transform(|it| match *it.form {
            Form::Var(Name::Free(x)) if free.contains(&x) => Some(value_of(x)),
            _ => None,
        });
        check::elaborate(&program, 100_000).ok().map(|it| (it.term, it.of))
    };
    let define = |x: Atom, body: Syntax| Syntax {
        at: 0,
        form: Form::Let(x.into(), syntax("U"), value_of(x), body.close(x)).into(),
    };
    Hygiene::of(checked)
        .binder(define, |_, result| result)
        .law_on(locally_closed().size(12).satisfying(|program| checked(program).is_some()))
        .assert(&Config::default().cases(32));
}
