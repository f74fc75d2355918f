//! Small problems that random search meets too seldom.

use ln_runtime::prelude::*;
use ln_runtime::{MetaScope, Unifier, UnifyError};

use super::engine::{Row, Term, Unknown, expand, lam, reduce};
use super::model::Theory;

fn var(x: Atom) -> Term {
    Term::Var(x.into())
}

fn app(function: Term, argument: Term) -> Term {
    Term::App(function.into(), argument.into())
}

fn hole(meta: Atom<Unknown>, argument: Term) -> Term {
    Term::Hole(meta.into(), vec![argument])
}

/// `?m[f, x] = \y. x ?m[f, y]` holds for `x`, and `?m[f, x] = f (\y. ?m[x, y])` for `f x`.
#[test]
fn an_occurrence_that_eta_removes_is_no_cycle() {
    let (mut unifier, [f, x, y]) = (Unifier::<Term>::new(), ["f", "x", "y"].map(Atom::named));
    let m = unifier.fresh("m", &MetaScope::none());
    let at = |first, second| Term::Hole(m.into(), vec![var(first), var(second)]);
    for other in [lam(y, app(var(x), at(f, y))), app(var(f), lam(y, at(x, y)))] {
        let outcome = unifier.clone().unify_with_eta(
            &lam(f, lam(x, at(f, x))),
            &lam(f, lam(x, other)),
            |unifier, term| reduce(Theory::BlockingEta, &mut 100, unifier, term),
            |term, like| expand(Theory::BlockingEta, term, like),
        );
        assert!(matches!(outcome, Ok(()) | Err(UnifyError::Stuck { .. })), "{outcome:?}");
    }
}

/// `?n[x] = ?m[a]` and `?n[x] = ?m[y]`, where `a` is in the scope of `?m`.
#[test]
fn an_argument_in_scope_is_dropped_in_either_order() {
    let [a, x, y] = ["a", "x", "y"].map(Atom::named);
    for order in [[y, a], [a, y]] {
        let mut unifier = Unifier::<Term>::new();
        let [m, n] = ["m", "n"].map(|it| unifier.fresh(it, &MetaScope::only(&[a])));
        let side = |meta, arguments: [Atom; 2]| {
            Vec::from(arguments.map(|it| lam(x, lam(y, hole(meta, var(it))))))
        };
        assert_eq!(unifier.unify(&side(n, [x, x]), &side(m, order)), Ok(()), "{order:?}");
    }
}

/// `?r = {?m[a a]}` has to wait for `{\x. ?m[x]} = {\x y. y}`, and no term lies around it.
#[test]
fn an_outermost_row_waits_for_a_later_equation() {
    let [a, x, y] = ["a", "x", "y"].map(Atom::named);
    let field = |term| Row::Field(term, Row::Empty.into());
    for turn in [1, 0] {
        let mut unifier = Unifier::<Term>::new();
        let m = unifier.fresh("m", &MetaScope::none());
        let r = unifier.fresh_of::<Row>("r", &MetaScope::none());
        let mut left = vec![Row::Hole(r.into()), field(lam(x, hole(m, var(x))))];
        let mut right = vec![field(hole(m, app(var(a), var(a)))), field(lam(x, lam(y, var(y))))];
        left.rotate_left(turn);
        right.rotate_left(turn);
        assert_eq!(unifier.unify(&left, &right), Ok(()), "turned by {turn}");
    }
}

#[test]
fn discard_frees_the_binders_of_stuck_equations() {
    let (mut unifier, x) = (Unifier::<Term>::new(), Atom::named("x"));
    let mut size_after = |trials| {
        for _ in 0..trials {
            let start = unifier.snapshot();
            let m = unifier.fresh("m", &MetaScope::none());
            let (left, right) = (lam(x, hole(m, app(var(x), var(x)))), lam(x, var(x)));
            let stuck = unifier.unify_partly(&left, &right, |_, it| Ok(it.clone()), |_, _| None);
            assert_eq!(stuck.unwrap().len(), 1);
            unifier.discard(start);
        }
        format!("{unifier:?}").len()
    };
    let sizes = [10, 1000].map(&mut size_after);
    assert!(sizes[1] < 2 * sizes[0], "{sizes:?}");
}

/// Once `?m[x]` is `?k`, `?n = ?m[x] a` is `?n = ?k a`, which needs no reduction.
#[test]
fn a_blocked_term_is_a_solution_once_it_is_filled() {
    let [a, x] = ["a", "x"].map(Atom::named);
    for is_filled in [true, false] {
        let mut unifier = Unifier::<Term>::new();
        let [m, n, k] = ["m", "n", "k"].map(|it| unifier.fresh(it, &MetaScope::only(&[a])));
        let [n, k] = [n, k].map(|it| lam(x, Term::Hole(it.into(), vec![])));
        unifier.unify(&lam(x, hole(m, var(x))), &k).unwrap();
        let term = lam(x, app(hole(m, var(x)), var(a)));
        let term = if is_filled { unifier.fill(&term) } else { term };
        let reduce = |unifier: &mut _, term: &_| reduce(Theory::Blocking, &mut 100, unifier, term);
        assert_eq!(unifier.unify_with(&n, &term, reduce), Ok(()), "filled: {is_filled}");
    }
}
