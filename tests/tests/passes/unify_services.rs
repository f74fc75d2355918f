//! What a checker or a search asks of the unifier beyond `unify`, and its work with a reduction.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ln_runtime::prelude::*;
use ln_runtime::{Blocked, MetaScope, Subterms, Unifier, UnifyError};
use ln_tests::assert_panics;

use crate::lambda::{Term, app, hole, lam, var};
use crate::unify::{at, metas, under_xy, whnf};

fn eta(term: &Term, like: &Term) -> Option<Term> {
    let x = Atom::fresh("x");
    let body = Node::new(app(term.clone(), Term::Var(x.into()))).close(x);
    matches!(like, Term::Lam(..)).then(|| Term::Lam(x.into(), body))
}

/// Like `whnf`, but it solves an applied hole as a lambda.
fn refining(unifier: &mut Unifier<Term>, term: &Term) -> Result<Term, Blocked> {
    let term = unifier.resolve(term).unwrap_or_else(|| term.clone());
    let Term::App(function, argument) = &term else { return Ok(term) };
    match refining(unifier, function)? {
        Term::Lam(_, body) => refining(unifier, &body.instantiate(argument)),
        Term::Hole(meta, mut arguments) => {
            let applied = Term::Hole(meta, arguments.clone());
            arguments.push(var("new"));
            let body = at(unifier.fresh("n", &MetaScope::none()), &arguments);
            unifier.unify(&applied, &lam("new", body)).map_err(|_| Blocked)?;
            refining(unifier, &term)
        }
        head => Ok(Term::App(head.into(), argument.clone())),
    }
}

#[test]
fn an_argument_that_may_drop_an_atom_keeps_the_scope_wide() {
    let (mut unifier, [h]) = metas(&MetaScope::none());
    let m = unifier.fresh("m", &MetaScope::only(&[Atom::named("z")]));
    let first = (hole(h, ""), at(m, &[under_xy(var("y"))]));
    let second = (hole(m, "g"), app(var("g"), var("z")));
    for (p, q) in [(&first, &second), (&second, &first)] {
        let mut unifier = unifier.clone();
        unifier.unify_with(&[p.0.clone(), q.0.clone()], &[p.1.clone(), q.1.clone()], whnf).unwrap();
        let solution = unifier.fill(&hole(h, ""));
        assert_eq!(whnf(&mut unifier, &solution), Ok(lam("y", var("y"))));
    }
}

#[test]
fn a_hole_equals_its_own_expansion() {
    let (mut unifier, [q]) = metas(&MetaScope::none());
    let applied = |x, y| under_xy(app(app(hole(q, ""), var(x)), var(y)));
    let once = lam("x", app(hole(q, ""), var("x")));
    assert_eq!(unifier.unify_with_eta(&hole(q, ""), &once, whnf, eta), Ok(()));
    for expansion in [once, applied("x", "y")] {
        assert_eq!(unifier.clone().unify_with_eta(&hole(q, ""), &expansion, refining, eta), Ok(()));
    }
    // Only a constant function ignores the order of its arguments.
    unifier.unify_with_eta(&applied("y", "x"), &hole(q, ""), refining, eta).unwrap();
    let [rest] = unifier.fill(&hole(q, "")).free_atoms_of()[..] else { panic!("one hole is left") };
    assert_eq!(unifier.fill(&hole(q, "")), under_xy(hole(rest, "")));
}

#[test]
fn a_nested_call_lets_no_binder_of_the_outer_one_escape() {
    let (mut unifier, [m]) = metas(&MetaScope::all());
    let mut nested = Vec::new();
    let outcome = unifier.unify_with(
        &lam("x", app(hole(m, ""), var("x"))),
        &lam("x", var("a")),
        |unifier, term| {
            if let Term::App(left, right) = term {
                nested.push(unifier.try_unify(left, right));
            }
            Ok(term.clone())
        },
    );
    assert!(
        outcome.is_err() && matches!(nested[..], [Err(UnifyError::Escape { .. })]),
        "{nested:?}"
    );
}

#[test]
fn a_panic_in_the_reduction_leaves_no_solution() {
    let (mut unifier, [m]) = metas(&MetaScope::all());
    let (left, right) = (app(hole(m, ""), var("b")), app(var("a"), var("c")));
    let reduce = |_: &mut _, term: &Term| {
        if *term == var("b") { panic!("out of fuel") } else { Ok(term.clone()) }
    };
    assert!(catch_unwind(AssertUnwindSafe(|| unifier.unify_with(&left, &right, reduce))).is_err());
    assert!(!unifier.is_solved(m));
    unifier.discard(unifier.snapshot());
}

#[test]
fn a_snapshot_serves_clones_and_no_other_unifier() {
    let (mut unifier, [m]) = metas(&MetaScope::all());
    let (start, mut clone) = (unifier.snapshot(), unifier.clone());
    unifier.unify(&hole(m, ""), &var("a")).unwrap();
    clone.unify(&hole(m, ""), &var("b")).unwrap();
    assert_panics!(unifier.rollback(Unifier::<Term>::new().snapshot()), "another unifier");
    assert_panics!(unifier.rollback(clone.snapshot()), "another unifier");
    clone.rollback(start);
    assert!(unifier.is_solved(m) && !clone.is_solved(m));
}

#[test]
fn a_repeated_argument_is_fine_where_it_is_not_needed() {
    let (mut unifier, [m, n]) = metas(&MetaScope::none());
    assert!(matches!(unifier.unify(&hole(m, "xxy"), &var("x")), Err(UnifyError::Stuck { .. })));
    unifier.unify(&hole(m, "xxy"), &app(var("y"), var("y"))).unwrap();
    assert_eq!(unifier.fill(&hole(m, "abc")), app(var("c"), var("c")));

    unifier.unify(&hole(n, "xxy"), &hole(n, "xxx")).unwrap();
    assert!(matches!(unifier.unify(&hole(n, "abc"), &var("c")), Err(UnifyError::Escape { .. })));
    unifier.unify(&hole(n, "abc"), &app(var("b"), var("a"))).unwrap();
    assert_eq!(unifier.fill(&hole(n, "xyz")), app(var("y"), var("x")));
}

#[test]
fn stuck_equations_are_handed_back_and_keep_their_binders_out_of_scope() {
    let (mut unifier, [f, m, n]) = metas(&MetaScope::all());
    let before = unifier.snapshot();
    let left = lam("x", app(app(var("c"), hole(m, "")), app(hole(f, ""), var("x"))));
    let right = lam("x", app(app(var("c"), var("a")), app(var("c"), hole(n, ""))));
    let stuck = unifier.unify_partly(&left, &right, whnf, eta).unwrap();
    let [(left, right)] = &stuck[..] else { panic!("{stuck:?}") };
    assert_eq!(unifier.solved_since(before), [m]);

    let middle = unifier.snapshot();
    unifier.unify(&hole(f, ""), &var("c")).unwrap();
    assert_eq!((unifier.solved_since(before), unifier.solved_since(middle)), (vec![m, f], vec![f]));
    assert!(matches!(unifier.unify_with(left, right, whnf), Err(UnifyError::Escape { .. })));
}

#[test]
fn discarding_frees_what_was_made_since() {
    let (mut unifier, [m]) = metas(&MetaScope::all());
    let start = unifier.snapshot();
    let mut sizes = (0..200).map(|_| {
        let n = unifier.fresh("temporary", &MetaScope::all());
        unifier.unify(&hole(m, ""), &app(hole(n, ""), var("a"))).unwrap();
        unifier.discard(start);
        format!("{unifier:?}").matches("Entry").count()
    });
    assert!(sizes.all(|entries| entries == 1));
    assert!(!unifier.is_solved(m));
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
struct Spanned(Ignore<u32>, #[meta] Node<Shape>);

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Shape {
    #[meta]
    Hole(Name<Shape>),
    Alias,
    Number(f64),
    Pair(Spanned, Spanned),
}

fn span(at: u32, shape: Shape) -> Spanned {
    Spanned(Ignore(at), shape.into())
}

#[test]
fn each_use_of_a_definition_keeps_its_span() {
    let unfold = |_: &mut _, it: &Spanned| {
        Ok(if *it.1 == Shape::Alias { span(*it.0, Shape::Number(0.0)) } else { it.clone() })
    };
    let left = span(1, Shape::Pair(span(2, Shape::Alias), span(3, Shape::Alias)));
    let right = span(4, Shape::Pair(span(5, Shape::Number(0.0)), span(6, Shape::Number(1.0))));
    let outcome = Unifier::new().unify_with(&left, &right, unfold);
    assert!(matches!(outcome, Err(UnifyError::Clash { left, .. }) if *left.0 == 3));
}

#[test]
fn a_nan_in_a_child_does_not_make_the_heads_differ() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Expr {
        #[meta]
        Hole(Name<Expr>),
        Number(f64),
        Op(u8, Ignore<u32>, Node<Expr>),
        Pair(Box<Expr>, Box<Expr>),
    }
    let op = |code, child: Expr| Expr::Op(code, Ignore(0), child.into());
    let (hole, nan) = (Expr::Hole(Atom::named_of("m").into()), Expr::Number(f64::NAN));
    assert!(op(0, Expr::Number(1.0)).zip(&op(0, nan.clone())).is_some());
    assert!(op(1, Expr::Number(1.0)).zip(&op(0, nan.clone())).is_none());
    // Neither child equals itself.
    let half = || Expr::Pair(nan.clone().into(), Expr::Number(1.0).into());
    assert!(op(0, half()).zip(&op(0, half())).is_some());
    assert!(op(1, half()).zip(&op(0, half())).is_none());
    assert_eq!(Unifier::<Expr>::new().unify(&op(0, hole), &op(0, nan)), Ok(()));
}

#[test]
fn bags_at_the_top_are_stuck_and_do_not_clash() {
    #[derive(Clone, Debug)]
    struct Bag<T>(Vec<T>);

    impl<T: PartialEq> PartialEq for Bag<T> {
        fn eq(&self, other: &Self) -> bool {
            let within = |a: &Self, b: &Self| a.0.iter().all(|item| b.0.contains(item));
            within(self, other) && within(other, self)
        }
    }

    ln_runtime::container! { unordered Bags<T> for Bag<T>; items = |bag| bag.0.iter(); build = |items| Some(Bag(items)); }

    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    struct Effects(#[ln(via = Bags)] Bag<Term>);

    let (mut unifier, [m]) = metas(&MetaScope::all());
    let (left, right) =
        (Effects(Bag(vec![var("a"), hole(m, "")])), Effects(Bag(vec![var("b"), var("a")])));
    assert!(matches!(unifier.unify(&left, &right), Err(UnifyError::Stuck { .. })));
    unifier.unify(&hole(m, ""), &var("b")).unwrap();
    assert_eq!(unifier.unify(&left, &right), Ok(()));
}

#[test]
fn variables_and_metavariables_may_share_a_sort() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    enum Ty {
        #[var]
        Var(Name),
        #[meta]
        Hole(Name),
    }
    let (mut unifier, old) = (Unifier::<Ty>::new(), Ty::Var(Atom::fresh("a").into()));
    let m = Ty::Hole(unifier.fresh("m", &MetaScope::now()).into());
    let new = Ty::Var(Atom::fresh("b").into());
    assert!(matches!(unifier.unify(&m, &new), Err(UnifyError::Escape { .. })));
    unifier.unify(&m, &old).unwrap();
    assert_eq!(unifier.fill(&m), old);
}

#[test]
fn two_kinds_share_the_scopes_and_the_occurs_check() {
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Ty {
        #[meta]
        Hole(Name<Ty>),
        Int,
        Record(Node<Row>),
    }
    #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Row {
        #[meta]
        Hole(Name<Row>),
        Empty,
        Field(Ty),
    }
    let (mut unifier, outer, inner) = (Unifier::<Ty>::new(), MetaScope::now(), MetaScope::now());
    let (a, r) =
        (Ty::Hole(unifier.fresh("a", &outer).into()), unifier.fresh_of::<Row>("r", &inner));
    let (row, start) = (Row::Hole(r.into()), unifier.snapshot());
    unifier.unify(&a, &Ty::Record(row.clone().into())).unwrap();
    assert!(unifier.scope_of(r).is_subset(&outer));
    assert!(matches!(
        unifier.try_unify(&row, &Row::Field(a.clone())),
        Err(UnifyError::Occurs { .. })
    ));

    unifier.unify(&a, &Ty::Record(Row::Field(Ty::Int).into())).unwrap();
    assert_eq!(unifier.resolve_of(&row), Some(Row::Field(Ty::Int)));
    assert_eq!(unifier.solved_since_of(start), [r]);
    let error = unifier.unify(&a, &Ty::Record(Row::Empty.into())).unwrap_err();
    let clash = error.to_string();
    assert!(clash.contains("different heads") && clash.contains("Row"), "{clash}");
    let UnifyError::OtherKind { reason, .. } = error else { panic!("{error:?}") };
    let UnifyError::Clash { left, right } = *reason else { panic!("{reason:?}") };
    assert_eq!(left.downcast_ref(), Some(&Row::Field(Ty::Int)));
    assert_eq!((right.downcast_ref(), right.downcast_ref::<Ty>()), (Some(&Row::Empty), None));

    // The terms of an error are filled.
    let open = Row::Hole(unifier.fresh_of::<Row>("s", &inner).into());
    let b = Ty::Hole(unifier.fresh("b", &inner).into());
    unifier.unify(&b, &Ty::Record(open.clone().into())).unwrap();
    let error = unifier.unify(&Row::Field(b), &open).unwrap_err();
    let UnifyError::OtherKind { reason, .. } = error else { panic!("{error:?}") };
    let UnifyError::Occurs { meta, term } = *reason else { panic!("{reason:?}") };
    assert_eq!(meta.downcast_ref(), Some(&open));
    assert_eq!(term.downcast_ref(), Some(&Row::Field(Ty::Record(open.into()))));
    assert_panics!(unifier.fresh_of::<Ty>("b", &outer), "a sort of their own");
}
