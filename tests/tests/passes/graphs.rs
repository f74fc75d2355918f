//! Sharing cannot be seen: a graph gives the result that its tree gives.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Descent, StepLimit, Subterms};
use ln_tests::check;
use proptest::collection::vec;
use proptest::prelude::*;

use self::Term::*;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Term {
    Var(Name),
    It,
    Num(usize),
    Next(Node<Term>),
    Pair(Node<Term>, Node<Term>),
    List(Node<Vec<Term>>, Node<Vec<Term>>),
    Lam(Hint, #[binder] Node<Term>),
}

const X: Term = Var(Name::Bound(0));

/// High enough for a walk to remember it.
fn tall(leaf: Term) -> Node<Term> {
    (0..5).fold(Node::new(leaf), |term, _| Next(term).into())
}

fn lam(x: &str, body: Node<Term>) -> Node<Term> {
    Lam(Hint::new(x), body).into()
}

fn twice(part: Node<Term>) -> Term {
    Pair(part.clone(), part)
}

fn first_only(term: &Term, is_redex: fn(&Term) -> bool) -> Term {
    let mut is_done = false;
    term.descend(|part| match part {
        _ if is_done => Descent::Stop,
        _ if is_redex(part) => {
            is_done = true;
            Descent::Replace(Num(0))
        }
        _ => Descent::Enter,
    })
}

#[test]
fn nothing_is_replaced_once_the_closure_would_stop() {
    assert_eq!(first_only(&twice(tall(It)), |it| *it == It), Pair(tall(Num(0)), tall(It)));
    let at_the_top = first_only(&twice(tall(It)), |it| matches!(it, Next(_)));
    assert_eq!(at_the_top, Pair(Num(0).into(), tall(It)));

    let list = |leaf| Node::new(vec![Num(1), Next(tall(leaf))]);
    let shared = list(It);
    assert_eq!(
        first_only(&List(shared.clone(), shared), |it| *it == It),
        List(list(Num(0)), list(It))
    );
}

#[test]
fn a_closure_may_stop_or_give_up_only_at_what_it_would_replace() {
    let graph = (0..200).fold(tall(It), |half, _| twice(half).into());
    let (right, _) = (0..200).fold((tall(Num(0)), tall(It)), |(changed, same), _| {
        (Pair(changed, same.clone()).into(), twice(same).into())
    });
    for afterwards in [Descent::Stop, Descent::Skip, Descent::Enter] {
        let mut is_done = false;
        let result = graph.descend(|part| match part {
            It if std::mem::replace(&mut is_done, true) => afterwards.clone(),
            It => Descent::Replace(Num(0)),
            _ => Descent::Enter,
        });
        assert!(result == right, "{afterwards:?}");
    }
}

#[test]
fn a_closure_with_fuel_replaces_no_more_than_that() {
    let graph = (0..5).fold(tall(It), |half, _| twice(half).into());
    for fuel in 0..=32 {
        let mut left = fuel;
        let result = graph.descend(|part| match part {
            It if left == 0 => Descent::Stop,
            It => {
                left -= 1;
                Descent::Replace(Num(0))
            }
            _ => Descent::Enter,
        });
        assert_eq!(result.subterms().filter(|it| *it == Num(0)).count(), fuel);
    }
}

#[test]
fn a_graph_stays_small_if_the_closure_asks_only_about_near_or_far_binders() {
    let global = Atom::fresh("g");
    let grown = |leaf, level: fn(Node<Term>, usize) -> Term| {
        lam("root", (0..200).fold(Node::new(leaf), |below, k| level(below, k).into()))
    };
    let graphs = [
        grown(X, |t, _| Pair(X.into(), Pair(lam("x", t.clone()), lam("y", t)).into())),
        grown(X, |t, k| Pair(t.clone(), lam(&format!("x{k}"), t))),
        lam("root", doubling(Var(Name::Bound(200)))),
        doubling(It),
    ];
    for graph in graphs {
        let (context, mut calls) = (&mut Context::from_iter([global]), 0);
        let mut asks = |it: &Term, context: &mut Context| {
            calls += 1;
            assert!(calls < 200_000, "the graph is being unfolded");
            match it {
                Var(name) => _ = context.atom(*name),
                It => _ = context.name(global),
                _ => {}
            }
            None
        };
        assert!(Node::ptr_eq(&graph.rewrite_in(context, &mut asks), &graph));
        assert!(Node::ptr_eq(&graph.transform_in(context, &mut asks), &graph));
    }
}

#[test]
fn a_closure_sees_the_binders_around_each_occurrence() {
    let shared = tall(It);
    let term = Pair(shared.clone(), lam("x", shared));
    type Question = fn(&mut Context) -> bool;
    let questions: [Question; 6] = [
        |context| !context.is_empty(),
        |context| context.len() == 1,
        |context| context.lookup("x").is_some(),
        |context| format!("{context:?}") != "[]",
        |context| !context.clone().is_empty(),
        |context| context.pop().inspect(|&atom| context.push(atom)).is_some(),
    ];
    for is_under_x in questions {
        let step =
            |it: &Term, context: &mut Context| (*it == It && is_under_x(context)).then_some(X);
        let right = Pair(tall(It), lam("x", tall(X)));
        assert_eq!(term.transform_in(&mut Context::new(), step), right);
        assert_eq!(term.rewrite_in(&mut Context::new(), step), right);
    }
}

#[test]
fn rewrite_sees_the_spelling_of_each_binder() {
    let step = |it: &Term| matches!(it, Var(x) if x.to_string() == "_").then_some(Num(0));
    let shared = tall(X);
    let term = Pair(lam("_", shared.clone()), lam("x", shared));
    let right = Pair(lam("_", tall(Num(0))), lam("x", tall(X)));
    assert_eq!((term.rewrite(step), term.transform(step)), (right.clone(), right));
}

#[test]
fn a_limit_on_steps_counts_each_occurrence() {
    let step = |it: &Term| (*it == It).then_some(Num(0));
    let term = twice(tall(It));
    assert_eq!(term.rewrite_at_most(1, step), Err(StepLimit(Pair(tall(Num(0)), tall(It)))));
    assert_eq!(term.rewrite_at_most(2, step), Ok(twice(tall(Num(0)))));
}

/// 2^200 paths, each under other binders.
fn doubling(leaf: Term) -> Node<Term> {
    (0..200).fold(Node::new(leaf), |t, _| Pair(lam("x", t.clone()), lam("y", t)).into())
}

#[test]
fn a_graph_stays_small_under_binders() {
    let far = || Var(Name::Bound(199));
    let graph = |leaf: Term| doubling(Pair(leaf.into(), far().into()));
    let (before, after, context) = (graph(It), graph(Num(200)), &mut Context::new());
    let blind = |it: &Term, _: &mut Context| (*it == It).then_some(Num(200));
    let counting = |it: &Term, context: &mut Context| (*it == It).then(|| Num(context.len()));
    for step in [blind, counting] {
        assert!(before.transform_in(context, step) == after);
        assert!(before.rewrite_in(context, step) == after);
        let from_the_top = before.descend_in(context, |it, context| {
            step(it, context).map_or(Descent::Enter, Descent::Replace)
        });
        assert!(from_the_top == after);
    }
    let near = |it: &Term, context: &mut Context| match it {
        Var(name) => Some(Num(context.atom(*name).to_string().len())),
        _ => None,
    };
    assert!(doubling(X).transform_in(context, near) == doubling(Num(1)));
    assert!(doubling(X).transform(|it| near(it, context)) == doubling(Num(1)));
}

/// What the closures of the next test can see: a term, and the spellings around it.
fn answer(
    term: &Term,
    kind: u8,
    around: &dyn Fn(usize) -> String,
    depth: &dyn Fn() -> usize,
) -> Option<Term> {
    match (term, kind) {
        (It, 0) => Some(Num(depth())),
        (Var(Name::Bound(index)), 1 | 2) => (around(*index as usize) == "x").then_some(Num(1)),
        (It, 2) => Some(Num(7)),
        _ => None,
    }
}

/// Plain recursion, which remembers nothing.
fn by_hand(term: &Term, kind: u8, around: &mut Vec<String>) -> Term {
    let mut below = |part: &Node<Term>| Node::new(by_hand(part, kind, around));
    let new = match term {
        Next(part) => Next(below(part)),
        Pair(left, right) => Pair(below(left), below(right)),
        Lam(hint, body) => {
            around.push(hint.to_string());
            let body = by_hand(body, kind, around);
            around.pop();
            Lam(*hint, body.into())
        }
        leaf => leaf.clone(),
    };
    answer(&new, kind, &|index| around[around.len() - 1 - index].clone(), &|| around.len())
        .unwrap_or(new)
}

#[test]
fn random_graphs_agree_with_plain_recursion() {
    check(300, (vec((0..5_u8, 0..4_usize, 0..4_usize), 1..12), 0..3_u8), |(steps, kind)| {
        let mut nodes =
            vec![tall(It), tall(X), tall(Var(Name::Bound(2))), tall(Var(Name::Bound(1)))];
        for (shape, a, b) in steps {
            let [a, b] = [a, b].map(|back| nodes[nodes.len() - 1 - back].clone());
            nodes.push(match shape {
                0 => lam("x", a),
                1 => lam("y", a),
                2 => Pair(lam("x", a.clone()), lam("y", a)).into(),
                _ => Pair(a, b).into(),
            });
        }
        let graph =
            ["y", "x", "y"].into_iter().fold(nodes[nodes.len() - 1].clone(), |t, x| lam(x, t));
        let step = |term: &Term, context: &mut Context| {
            let around = |index| context.atom(Name::<()>::Bound(index as u32)).to_string();
            answer(term, kind, &around, &|| context.len())
        };
        let (right, context) = (by_hand(&graph, kind, &mut Vec::new()), &mut Context::new());
        prop_assert_eq!(&*graph.transform_in(context, step), &right);
        prop_assert_eq!(&*graph.rewrite_in(context, step), &right);
        let from_the_top = graph.descend_in(context, |it, context| {
            step(it, context).map_or(Descent::Enter, Descent::Replace)
        });
        prop_assert_eq!(&*from_the_top, &right);
        fn recursive(
            term: &Term,
            context: &mut Context,
            step: &dyn Fn(&Term, &mut Context) -> Option<Term>,
        ) -> Term {
            let new =
                term.map_children_in(context, |it, context| Some(recursive(it, context, step)));
            step(&new, context).unwrap_or(new)
        }
        prop_assert_eq!(recursive(&graph, context, &step), right);
        Ok(())
    });
}
