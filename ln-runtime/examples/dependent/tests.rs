use ln_runtime::testing::proptest::strategy::Strategy;
use ln_runtime::testing::{Config, Hygiene, locally_closed};

use super::*;
use crate::check::convertible;

ln_runtime::axiom_tests!(mod axioms for Term);
ln_runtime::axiom_tests!(mod substitution for Term: Subst);

fn infer(term: &Expr) -> Result<String, String> {
    Context::default().infer(term).map(|found| found.to_string())
}

fn nat() -> Expr {
    Term::Nat.into()
}

fn identity() -> Expr {
    let [a, x] = ["A", "x"].map(Atom::named);
    lam(&[(a, Term::Type.into()), (x, var(a))], var(x))
}

#[test]
fn a_later_parameter_depends_on_an_earlier_argument() {
    assert_eq!(infer(&identity()).unwrap(), "(ΠA: Type, x: A. A)");
    assert_eq!(infer(&app(identity(), &[nat(), number(0)])).unwrap(), "Nat");
    assert_eq!(main(), Ok(()));
}

#[test]
fn a_parameter_may_shadow_the_type_that_it_has() {
    let a = Atom::named("A");
    let term = lam(&[(a, Term::Type.into()), (a, var(a))], var(a));
    assert_eq!(term, identity());
    assert_eq!(infer(&term).unwrap(), "(ΠA: Type, A1: A. A)");
}

#[test]
fn ill_typed_terms_are_refused() {
    let [a, x] = ["A", "x"].map(Atom::named);
    for (term, message) in [
        (app(identity(), &[nat(), nat()]), "expected Nat, found Type"),
        (app(identity(), &[nat()]), "cannot apply (ΠA: Type, x: A. A) to 1 argument(s)"),
        (pi(&[(x, var(a)), (a, Term::Type.into())], nat()), "A is not in scope"),
        (pi(&[(x, nat())], var(x)), "expected Type, found Nat"),
        (plus(number(1), nat()), "expected Nat, found Type"),
    ] {
        assert_eq!(infer(&term), Err(message.into()));
    }
}

#[test]
fn reflexivity_proves_exactly_the_true_sums() {
    for (m, n, sum) in (0..4).flat_map(|m| (0..4).flat_map(move |n| (0..7).map(move |s| (m, n, s))))
    {
        let claim = equal(plus(number(m), number(n)), number(sum));
        let verdict = Context::default().check(&reflexivity(number(sum)), &claim);
        assert_eq!(verdict.is_ok(), m + n == sum, "{m} + {n} = {sum}");
    }
}

#[test]
fn conversion_reduces_under_binders_and_inside_telescopes() {
    let [x, y] = ["x", "y"].map(Atom::named);
    let also_nat = app(identity(), &[Term::Type.into(), nat()]);
    let function = |of: &Expr, body| lam(&[(x, nat()), (y, of.clone())], body);
    let sum = function(&nat(), plus(var(x), var(y)));
    assert!(convertible(&sum, &function(&also_nat, plus(var(x), plus(number(0), var(y))))));
    assert!(!convertible(&sum, &function(&nat(), plus(var(y), var(x)))));
    assert!(!convertible(&pi(&[(x, nat())], nat()), &pi(&[(x, nat()), (y, nat())], nat())));
    assert!(!convertible(&pi(&[(x, nat())], nat()), &pi(&[(x, Term::Type.into())], nat())));
}

#[test]
fn induction_proves_what_reduction_cannot() {
    let [n, k, hypothesis, p, holds] = ["n", "k", "hypothesis", "P", "holds"].map(Atom::named);
    let claim = |n: Expr| equal(plus(n.clone(), number(0)), n);
    let theorem = pi(&[(n, nat())], claim(var(n)));
    let proves = |proof| Context::default().check(&lam(&[(n, nat())], proof), &theorem).is_ok();
    let by_induction = |step: Expr| {
        let (motive, step) = (Bind::one(n, claim(var(n))), step.close_many(&[n, hypothesis]));
        Term::Induction { target: var(n), motive, base: reflexivity(number(0)), step }.into()
    };

    let p_after = |n| app(var(p), &[Term::Succ(n).into()]);
    let parameters =
        [(p, pi(&[(k, nat())], Term::Type.into())), (holds, p_after(plus(var(n), number(0))))];
    let congruence = app(var(hypothesis), &[lam(&[(k, nat())], p_after(var(k))), var(holds)]);
    assert!(proves(by_induction(lam(&parameters, congruence))));
    assert!(!proves(by_induction(var(hypothesis))));
    assert!(!proves(reflexivity(var(n))));
}

/// The type of a term whose free variables are types.
fn type_of(term: &Expr) -> Option<Expr> {
    let types = term.free_atoms().into_iter().map(|a| (a.into(), Term::Type.into()));
    Context(types.collect()).infer(term).ok()
}

fn well_typed() -> impl Strategy<Value = Expr> {
    locally_closed().size(12).satisfying(|term| type_of(term).is_some())
}

fn over_type(a: Atom, body: Expr) -> Expr {
    lam(&[(a, Term::Type.into())], body)
}

#[test]
fn the_type_checker_is_hygienic() {
    Hygiene::of(type_of)
        .binder(over_type, |a, found| Some(pi(&[(a, Term::Type.into())], found?)))
        .law_on(well_typed())
        .assert(&Config::default().cases(32));
}

#[test]
fn conversion_is_hygienic() {
    // Unrelated terms are seldom convertible, so the second is a redex that gives the first.
    let with_redex = |term: Expr| {
        let a = Atom::named("a");
        (term.clone(), app(over_type(a, term), &[var(a)]))
    };
    Hygiene::without_names(|(left, right): &(Expr, Expr)| convertible(left, right))
        .binder(|a, (left, right)| (over_type(a, left), over_type(a, right)), |_, same| same)
        .law_on(well_typed().prop_map(with_redex))
        .assert(&Config::default().cases(32));
}
