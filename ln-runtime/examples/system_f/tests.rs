use std::cell::Cell;
use std::iter::successors;

use ln_runtime::testing::{self, Hygiene, locally_closed};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::*;

ln_runtime::axiom_tests!(mod type_axioms for Type);
ln_runtime::axiom_tests!(mod term_axioms for Term);
ln_runtime::axiom_tests!(mod types_into_types for Type: Subst);
ln_runtime::axiom_tests!(mod types_into_terms for Term: Subst<Type>);
ln_runtime::axiom_tests!(mod terms_into_terms for Term: Subst);

fn check(term: &Term) -> Result<Type, String> {
    type_of(term, &mut HashMap::new())
}

#[test]
fn a_type_argument_is_not_captured() {
    let term = type_app(constant(), Type::Var(Atom::named_of("b").into()));
    assert_eq!(check(&term).unwrap().show(), "(∀b1. (b → (b1 → b)))");
    assert_eq!(step(&term).unwrap().show(), "(Λb1. (λx: b. (λy: b1. x)))");
}

#[test]
fn a_polymorphic_function_runs() {
    let at_int = type_app(type_app(constant(), Type::Int), Type::Int);
    let program = app(app(at_int, Term::Int(1)), Term::Int(2));
    assert_eq!(check(&program), Ok(Type::Int));
    assert_eq!(successors(Some(program), step).last(), Some(Term::Int(1)));
    assert_eq!(main(), Ok(()));
}

#[test]
fn ill_typed_terms_are_refused() {
    let (x, a) = (Atom::named("x"), Atom::named_of("a"));
    let (var, type_var) = (|| Term::Var(x.into()), || Type::Var(a.into()));
    // The inner `a` is another type than the outer one.
    let inner = type_lam(a, app(lam(x, type_var(), var()), var()));
    for (term, message) in [
        (var(), "x is not in scope"),
        (lam(x, Type::Int, app(var(), var())), "cannot apply Int to Int"),
        (type_app(Term::Int(0), Type::Int), "Int is not polymorphic"),
        (type_lam(a, lam(x, type_var(), inner)), "cannot apply (a → a) to a"),
    ] {
        assert_eq!(check(&term), Err(message.into()));
    }
}

#[test]
fn a_step_is_hygienic() {
    Hygiene::of(step)
        .binder(|x, body| lam(x, Type::Int, body), |x, next| Some(lam(x, Type::Int, next?)))
        .binder(type_lam, |a, next| Some(type_lam(a, next?)))
        .law()
        .assert(&testing::Config::default());
}

#[test]
fn the_type_checker_is_hygienic() {
    // Each free variable is a number.
    let infer = |term: &Term| {
        let numbers = term.free_atoms().into_iter().map(|x| (x.into(), Type::Int));
        type_of(term, &mut numbers.collect()).ok()
    };
    Hygiene::of(infer)
        .binder(|x, body| lam(x, Type::Int, body), |_, found| Some(arrow(Type::Int, found?)))
        .binder(type_lam, |a, found| Some(forall(a, found?)))
        .law_on(locally_closed().size(12).satisfying(|term| infer(term).is_some()))
        .assert(&testing::Config::default().cases(32));
}

/// Builds a term of a given type by reading the typing rules backwards. When the choices run out
/// it takes the simplest, so fewer choices make a smaller term.
///
/// Every quantified type has the form `∀a. a → …`, so that each type variable has a term.
struct Builder {
    choices: std::vec::IntoIter<usize>,
    terms: Vec<(Atom, Type)>,
}

impl Builder {
    fn choose(&mut self, options: usize) -> usize {
        self.choices.next().unwrap_or(0) % options
    }

    fn any_type(&mut self, variables: &[Atom<Type>], depth: u32) -> Type {
        match self.choose(if depth == 0 { 2 } else { 4 }) {
            1 if !variables.is_empty() => Type::Var(variables[self.choose(variables.len())].into()),
            2 => arrow(self.any_type(variables, depth - 1), self.any_type(variables, depth - 1)),
            3 => {
                let a = Atom::fresh_of("a");
                let result = self.any_type(&[variables, &[a]].concat(), depth - 1);
                forall(a, arrow(Type::Var(a.into()), result))
            }
            _ => Type::Int,
        }
    }

    fn term(&mut self, wanted: &Type, variables: &[Atom<Type>], depth: u32) -> Term {
        let known: Vec<_> =
            self.terms.iter().filter(|(_, found)| found == wanted).map(|&(x, _)| x).collect();
        match self.choose(if depth == 0 { 1 } else { 6 }) {
            0 if !known.is_empty() => Term::Var(known[self.choose(known.len())].into()),
            2 | 3 => {
                let from = self.any_type(variables, 2);
                let function =
                    self.term(&arrow(from.clone(), wanted.clone()), variables, depth - 1);
                app(function, self.term(&from, variables, depth - 1))
            }
            4 | 5 => {
                let (a, instance) = (Atom::fresh_of("a"), self.any_type(variables, 1));
                let general = arrow(Type::Var(a.into()), generalise(wanted, &instance, a));
                let function = self.term(&forall(a, general), variables, depth - 1);
                let argument = self.term(&instance, variables, depth - 1);
                app(type_app(function, instance), argument)
            }
            _ => self.introduction(wanted, variables, depth),
        }
    }

    fn introduction(&mut self, wanted: &Type, variables: &[Atom<Type>], depth: u32) -> Term {
        match wanted {
            Type::Var(_) => self.term(wanted, variables, 0),
            Type::Int => Term::Int(self.choose(10) as i64),
            Type::Arrow(from, to) => {
                let x = Atom::fresh("x");
                self.terms.push((x, Type::clone(from)));
                let body = self.term(to, variables, depth.saturating_sub(1));
                self.terms.pop();
                lam(x, Type::clone(from), body)
            }
            Type::Forall(hint, body) => {
                let a = hint.fresh();
                type_lam(a, self.introduction(&body.open(a), &[variables, &[a]].concat(), depth))
            }
        }
    }
}

/// `whole`, with `a` for each occurrence of `part`.
fn generalise(whole: &Type, part: &Type, a: Atom<Type>) -> Type {
    whole.descend(
        |it| if it == part { Descent::Replace(Type::Var(a.into())) } else { Descent::Enter },
    )
}

#[test]
fn a_step_reduces_the_leftmost_outermost_redex_alone() {
    let [f, x] = ["f", "x"].map(Atom::named);
    let redex = |argument| app(lam(x, Type::Int, Term::Var(x.into())), argument);
    let call = app(app(Term::Var(f.into()), redex(redex(Term::Int(1)))), redex(Term::Int(2)));
    let trace: Vec<_> = successors(step(&call), step).map(|term| term.show()).collect();
    let first = "((f ((λx: Int. x) 1)) ((λx: Int. x) 2))";
    assert_eq!(trace, [first, "((f 1) ((λx: Int. x) 2))", "((f 1) 2)"]);
}

#[test]
fn reduction_preserves_types_and_ends_in_a_value() {
    let (reducing, steps) = (Cell::new(0), Cell::new(0));
    let config = Config {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let choices = prop::collection::vec(0..60_usize, 0..200);
    let outcome = TestRunner::new(config).run(&choices, |choices| {
        let mut builder = Builder { choices: choices.into_iter(), terms: Vec::new() };
        let wanted = builder.any_type(&[], 2);
        let trace: Vec<_> = successors(Some(builder.term(&wanted, &[], 4)), step).collect();
        for term in &trace {
            prop_assert_eq!(check(term), Ok(wanted.clone()), "{}", term.show());
        }
        let is_value =
            matches!(trace.last(), Some(Term::Int(_) | Term::Lam(..) | Term::TypeLam(..)));
        prop_assert!(is_value);
        reducing.set(reducing.get() + usize::from(trace.len() > 1));
        steps.set(steps.get() + trace.len() - 1);
        Ok(())
    });
    outcome.unwrap();
    let (reducing, steps) = (reducing.get(), steps.get());
    println!("{reducing} of 500 terms reduced, in {steps} steps");
    assert!(reducing >= 250 && steps >= 2000, "too few reductions to show anything");
}
