use ln_runtime::Subterms;
use ln_runtime::testing::{Config, Hygiene, locally_closed};

use super::Expr::Int;
use super::*;

ln_runtime::axiom_tests!(mod axioms for Expr);
ln_runtime::axiom_tests!(mod substitution for Expr: Subst);

fn atoms() -> [Atom; 3] {
    ["x", "y", "f"].map(Atom::named)
}

fn pair(first: Expr, second: Expr) -> Expr {
    data("Pair", &[first, second])
}

#[test]
fn even_and_odd_call_each_other() {
    for number in (0..20).chain([5000, 5001]) {
        let expected = if number % 2 == 0 { "True" } else { "False" };
        assert_eq!(eval(&is_even(number)), Ok(data(expected, &[])));
    }
    assert_eq!(main(), Ok(()));
}

#[test]
fn let_star_shadows_and_a_function_keeps_its_own_scope() {
    let [x, y, f] = atoms();
    // let* x = 10; f = fun(y) x - y; x = f(3) in Pair(x, f(x))
    let subtract = fun(&[y], Expr::Sub(var(x).into(), var(y).into()));
    let bindings = [(x, Int(10)), (f, subtract), (x, call(var(f), &[Int(3)]))];
    let program = let_star(&bindings, pair(var(x), call(var(f), &[var(x)])));
    assert_eq!(eval(&program), Ok(pair(Int(7), Int(3))));
}

#[test]
fn an_expression_in_a_pattern_sees_the_outer_names() {
    let [x, y, _] = atoms();
    // fun(x, y) match y { Pair(x, == x) => x, _ => 0 }
    let pattern = Pat::Data("Pair".into(), vec![Pat::Var(x.into()), Pat::Equals(Embed(var(x)))]);
    let arms = vec![arm(pattern, &[x], var(x)), arm(Pat::Wildcard, &[], Int(0))];
    let function = fun(&[x, y], Expr::Match(var(y).into(), arms));
    assert_eq!(eval(&call(function.clone(), &[Int(1), pair(Int(2), Int(1))])), Ok(Int(2)));
    assert_eq!(eval(&call(function, &[Int(1), pair(Int(2), Int(2))])), Ok(Int(0)));
}

#[test]
fn binders_may_be_empty() {
    assert_eq!(eval(&let_rec(&[], let_star(&[], call(fun(&[], Int(1)), &[])))), Ok(Int(1)));
}

#[test]
fn a_stuck_program_says_why() {
    let [x, y, _] = atoms();
    for (program, message) in [
        (let_star(&[(x, var(y)), (y, Int(0))], var(x)), "y is not in scope"),
        (call(fun(&[x, y], var(x)), &[Int(0)]), "expected a function of 1 argument(s)"),
        (Expr::Match(Int(0).into(), vec![]), "no arm matches"),
        (is_even(i64::MIN), "overflow"),
    ] {
        assert_eq!(eval(&program), Err(message.into()));
    }
}

fn typed(program: &Expr) -> String {
    type_of(program).map_or_else(|error| error, |found| found.to_string())
}

/// `Pair(f(0), f(True))`
fn at_two_types(f: Atom) -> Expr {
    pair(call(var(f), &[Int(0)]), call(var(f), &[data("True", &[])]))
}

#[test]
fn textbook_functions_get_their_principal_types() {
    let ([x, y, f], g) = (atoms(), Atom::named("g"));
    let compose = fun(&[f, g], fun(&[x], call(var(f), &[call(var(g), &[var(x)])])));
    let both = Pat::Data("Pair".into(), vec![Pat::Var(x.into()), Pat::Var(y.into())]);
    let swap = Expr::Match(var(f).into(), vec![arm(both, &[x, y], pair(var(y), var(x)))]);
    for (program, expected) in [
        (fun(&[x, y], var(x)), "fun(t, t1) -> t"),
        (compose, "fun(fun(t) -> t1, fun(t2) -> t) -> fun(t2) -> t1"),
        (fun(&[f], swap), "fun(Pair(t, t1)) -> Pair(t1, t)"),
        (map(), "fun(fun(t) -> t1, List(t)) -> List(t1)"),
        (is_even(3), "Bool"),
    ] {
        assert_eq!(typed(&program), expected);
    }
}

#[test]
fn a_definition_is_polymorphic_and_a_parameter_is_not() {
    let [x, _, f] = atoms();
    let identity = [(f, fun(&[x], var(x)))];
    assert_eq!(typed(&let_star(&identity, at_two_types(f))), "Pair(Int, Bool)");
    assert_eq!(typed(&let_rec(&identity, at_two_types(f))), "Pair(Int, Bool)");
    assert_eq!(typed(&fun(&[f], at_two_types(f))), "expected Int, found Bool");
    let recursive = let_rec(&[(f, fun(&[x], at_two_types(f)))], Int(0));
    assert_eq!(typed(&recursive), "expected Int, found Bool");
}

#[test]
fn a_type_that_is_tied_to_a_parameter_is_not_generalised() {
    let ([x, y, f], g) = (atoms(), Atom::named("g"));
    let inside = |body| fun(&[x], let_star(&[(f, fun(&[y], body))], at_two_types(f)));
    assert_eq!(typed(&inside(pair(var(x), var(y)))), "fun(t) -> Pair(Pair(t, Int), Pair(t, Bool))");
    let tied = call(var(x), &[var(y)]);
    assert_eq!(typed(&inside(tied.clone())), "expected Int, found Bool");
    assert_eq!(typed(&inside(let_star(&[(g, tied)], var(y)))), "expected Int, found Bool");
}

#[test]
fn an_ill_typed_program_says_why() {
    let [x, y, _] = atoms();
    let cyclic = "expected t, found fun(t) -> t1: a type cannot contain itself";
    let on_zero = |pattern| Expr::Match(Int(0).into(), vec![arm(pattern, &[], Int(0))]);
    for (program, message) in [
        (var(x), "x is not in scope"),
        (fun(&[x], call(var(x), &[var(x)])), cyclic),
        (call(fun(&[x, y], Int(0)), &[]), "expected fun() -> t, found fun(t1, t2) -> Int"),
        (data("Cons", &[Int(0)]), "there is no constructor Cons with 1 field(s)"),
        (on_zero(Pat::Data("True".into(), vec![])), "expected Int, found Bool"),
        (on_zero(Pat::Equals(Embed(data("Nil", &[])))), "expected Int, found List(t)"),
    ] {
        assert_eq!(typed(&program), message);
    }
}

/// What a free variable of a generated term stands for. They differ, so that a mix-up shows.
fn value_of(x: Atom) -> Expr {
    match &*x.to_string() {
        "a" => Int(7),
        "b" => data("True", &[]),
        "c" => fun(&[x], var(x)),
        _ => Int(8),
    }
}

fn with_values(expr: &Expr) -> Expr {
    expr.free_atoms().into_iter().fold(expr.clone(), |expr, x| expr.subst(x, &value_of(x)))
}

fn define(x: Atom, body: Expr) -> Expr {
    let_star(&[(x, value_of(x))], body)
}

#[test]
fn inference_is_hygienic() {
    let infer = |expr: &Expr| type_of(&with_values(expr)).ok().map(|found| found.to_string());
    Hygiene::without_names(infer)
        .binder(define, |_, found| found)
        .law_on(locally_closed().size(12).satisfying(|expr| infer(expr).is_some()))
        .assert(&Config::default().cases(32));
}

#[test]
fn evaluation_is_hygienic() {
    // A well-typed program ends if no definition of a `letrec` uses that `letrec`'s names.
    let is_plain = |expr: Expr| match expr {
        Expr::LetRec { names, definitions, .. } => {
            names.len() == definitions.len() && definitions.lc()
        }
        _ => true,
    };
    let ends = |expr: &Expr| type_of(&with_values(expr)).is_ok() && expr.subterms().all(is_plain);
    Hygiene::of(|expr: &Expr| eval(&with_values(expr)))
        .binder(define, |_, value| value)
        .law_on(locally_closed().size(12).satisfying(ends))
        .assert(&Config::default().cases(32));
}
