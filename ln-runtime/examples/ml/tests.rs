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
