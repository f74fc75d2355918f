//! What the walks over subterms cost, on graphs and on deep terms.

use std::rc::Rc;

use ln_runtime::prelude::*;
use ln_runtime::{Context, Descent, Subterms};
use ln_tests::work::{Step, steps};

use crate::counted::Term::{self, App, Let, Num, Var};
use crate::counted::{Tick, app, assert_linear, far_uses, index};
use crate::subterms::{add, bind};

fn doubled(leaf: Term) -> Node<Term> {
    (0..200).fold(Node::new(leaf), |half, _| app(half.clone(), half).into())
}

#[test]
fn a_graph_stays_a_graph() {
    let x = Atom::named("x");
    let increment = |term: &Term| (*term == Num(1)).then_some(Num(2));
    let graph = |n| bind(x, Num(0), Term::clone(&doubled(app(Var(x.into()), Num(n)))));
    let context = &mut Context::new();
    assert_eq!(graph(1).transform(increment), graph(2));
    assert_eq!(graph(1).rewrite(increment), graph(2));
    assert_eq!(graph(1).transform_in(context, |term, _| increment(term)), graph(2));
    assert_eq!(graph(1).rewrite_in(context, |term, _| increment(term)), graph(2));
    assert_eq!(*doubled(Num(1)).transform(add), Num(0));
}

/// Each level has one owner, a body that lies under two binders.
#[test]
fn a_closed_subtree_of_a_shared_body_is_not_treated_at_each_place() {
    let level = |below: Term, level| {
        let part = Node::new(app(below, index(0)));
        let body = Node::new(if level < 100 { app(part, Num(0)) } else { app(part.clone(), part) });
        let under = || Let(Tick, Hint::default(), Num(0).into(), body.clone());
        app(under(), under())
    };
    let graph = (0..200).fold(Num(1), level);
    let mut calls = 0;
    let mut count = |_: &Term| {
        calls += 1;
        assert!(calls < 100_000, "the graph is being unfolded");
        None
    };
    let _ = graph.transform(&mut count);
    let _ = graph.transform_in(&mut Context::new(), |term, _| count(term));
}

#[test]
fn a_graph_of_another_type_stays_one_too() {
    #[derive(PartialEq, PermType, LocallyNameless, Subterms)]
    struct Expr(Ignore<u8>, Node<Kind>);
    #[derive(PartialEq, PermType, LocallyNameless, Subterms)]
    enum Kind {
        Leaf(Term),
        Pair(Node<Vec<Expr>>),
    }
    let pair = |half: Node<Kind>, _| {
        Kind::Pair(vec![Expr(Ignore(0), half.clone()), Expr(Ignore(1), half)].into()).into()
    };
    let graph = |leaf| (0..200).fold(Node::new(Kind::Leaf(leaf)), pair);
    assert!(graph(app(Num(1), Num(2))).transform_of(add) == graph(Num(3)));
}

#[test]
fn the_forms_with_a_context_are_linear() {
    fn flip(term: &Term, _: &mut Context) -> Option<Term> {
        match term {
            App(_, left, right) if **left == index(0) && **right != index(0) => {
                Some(app(right.clone(), left.clone()))
            }
            Let(_, hint, value, body) if **value == Num(0) || hint.to_string() == "x" => {
                let value = if **value == Num(0) { Num(1).into() } else { value.clone() };
                Some(Let(Tick, Hint::new("done"), value, body.clone()))
            }
            _ => None,
        }
    }
    fn same(left: &Term, right: &Term, context: &mut Context) -> bool {
        left.zip_in(right, context, same)
    }
    assert_eq!(
        far_uses(30).rewrite_in(&mut Context::new(), flip),
        far_uses(30).transform_in(&mut Context::new(), flip)
    );
    assert_linear(|n| drop(far_uses(n).transform_in(&mut Context::new(), flip)));
    assert_linear(|n| drop(far_uses(n).rewrite_in(&mut Context::new(), flip)));
    assert_linear(|n| assert!(same(&far_uses(n), &far_uses(n), &mut Context::new())));
}

#[test]
fn a_pass_that_adds_binders_is_linear() {
    fn pad(term: &Term, from: &mut Context, to: &mut Context) -> Term {
        let Let(..) = term else { return term.map_children_between(from, to, pad) };
        let inner = to.under(&[Atom::fresh("pad")], |to| term.map_children_between(from, to, pad));
        Let(Tick, Hint::default(), Num(7).into(), inner.into())
    }
    let padded = |n| pad(&far_uses(n), &mut Context::new(), &mut Context::new());
    let by_opening = far_uses(30).transform(|term| {
        matches!(term, Let(..)).then(|| bind(Atom::fresh("pad"), Num(7), term.clone()))
    });
    assert_eq!(padded(30), by_opening);
    assert_linear(|n| drop(padded(n)));
}

/// `Num(1)` applied to a `let` moves into its body, as a negation does through quantifiers.
#[test]
fn pushing_a_change_down_is_linear() {
    fn push(term: &Term) -> Option<Term> {
        let App(_, mark, inner) = term else { return None };
        let (Num(1), Let(_, hint, value, body)) = (&**mark, &**inner) else { return None };
        Some(Let(Tick, *hint, value.clone(), app(Num(1), body.clone()).into()))
    }
    let lets = |n, body| {
        (0..n).fold(body, |body: Term, _| Let(Tick, Hint::default(), index(0).into(), body.into()))
    };
    let calls = |n, from_the_top| {
        let (term, context, mut calls) = (app(Num(1), lets(n, index(0))), &mut Context::new(), 0);
        context.push(Atom::fresh("outer"));
        let mut step = |term: &Term| {
            calls += 1;
            push(term)
        };
        let pushed = match from_the_top {
            true => {
                term.descend_in(context, |it, _| step(it).map_or(Descent::Enter, Descent::Retry))
            }
            false => term.rewrite_in(context, |it, _| step(it)),
        };
        assert_eq!(pushed, lets(n, app(Num(1), index(0))));
        calls
    };
    for from_the_top in [false, true] {
        assert!(calls(2000, from_the_top) < 12 * calls(200, from_the_top));
    }
}

#[test]
fn a_long_rewrite_lets_go_of_the_terms_that_it_has_left_behind() {
    #[derive(PermType, LocallyNameless, Subterms)]
    enum Held {
        End(Ignore<Rc<()>>),
        Link(Node<Held>),
        Steps(u32, Node<Held>),
    }
    let (token, mut most) = (Rc::new(()), 0);
    let chain =
        || (0..12).fold(Node::new(Held::End(Ignore(token.clone()))), |it, _| Held::Link(it).into());
    let _ = Held::Steps(1000, chain()).rewrite(|term| {
        most = most.max(Rc::strong_count(&token));
        let Held::Steps(left, _) = term else { return None };
        Some(Held::Steps(left.checked_sub(1)?, chain()))
    });
    assert!(most < 50, "{most} terms were alive");
}

#[test]
fn lending_and_counting_are_linear_where_children_lie_in_a_vec() {
    #[derive(PermType, LocallyNameless, Subterms)]
    struct Con(Step, Vec<Con>);

    for n in [100, 1000] {
        let ty = (1..n).fold(Con(Step, vec![]), |ty, _| Con(Step, vec![ty]));
        let mut shown = 0;
        let lent = steps(|| ty.subterms_in(&mut Context::new(), |_: &Con, _| shown += 1));
        let counted = steps(|| assert_eq!(ty.subterms().count(), n));
        assert_eq!(shown, n);
        assert!(lent <= 2 * n && counted <= 4 * n, "{lent} and {counted} steps for {n} terms");
    }
}

#[test]
fn rewriting_does_not_search_again_what_a_result_has_taken_over() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Nat {
        Zero,
        Next(Node<Nat>),
        Add(Node<Nat>, Node<Nat>),
    }
    let number = |n| (0..n).fold(Node::new(Nat::Zero), |it, _| Nat::Next(it).into());
    let mut calls = 0;
    let sum = Nat::Add(number(2000), number(2000)).rewrite(|term| {
        calls += 1;
        let Nat::Add(left, right) = term else { return None };
        Some(match (&**left, &**right) {
            (Nat::Next(less), _) => Nat::Next(Nat::Add(less.clone(), right.clone()).into()),
            (_, Nat::Next(less)) => Nat::Next(less.clone()),
            _ => Nat::Zero,
        })
    });
    assert!(sum == *number(4000));
    // There are 4,000 nodes, and 2,000 steps that make two more each.
    assert!(calls < 3 * 8000, "{calls}");
}
