//! The walks over subterms, on what the generated laws do not cover.

use std::rc::Rc;

use ln_runtime::prelude::*;
use ln_runtime::testing::locally_closed;
use ln_runtime::{Context, Descent, StepLimit, Subterms};
use ln_tests::work::{Step, steps};
use ln_tests::{assert_panics, check, panic_of};
use proptest::prelude::*;

use crate::counted::Term::{self, App, Let, Num, Var};
use crate::counted::{Tick, app, assert_linear, far_uses, index};
use crate::forms;

fn add(term: &Term) -> Option<Term> {
    match term {
        App(_, left, right) => match (&**left, &**right) {
            (Num(m), Num(n)) => Some(Num(m.wrapping_add(*n))),
            _ => None,
        },
        _ => None,
    }
}

fn bind(x: Atom, value: Term, body: Term) -> Term {
    Let(Tick, x.into(), value.into(), Node::new(body).close(x))
}

/// Substitution has a walk of its own, so it shows a subterm that these walks miss.
#[test]
fn transforming_the_variables_is_substitution() {
    use forms::{Term, Ty};
    let inputs = (locally_closed::<Term>(), locally_closed::<Term>(), locally_closed::<Ty>());
    check(200, inputs, |(term, value, ty)| {
        let (x, a) = (Atom::named("a"), Atom::named_of::<Ty>("a"));
        let replaced = term.transform(|it| (*it == Term::Var(x.into())).then(|| value.clone()));
        prop_assert_eq!(replaced, term.subst(x, &value));
        let retyped = term.transform_of::<Ty>(|it| (*it == Ty::Var(a.into())).then(|| ty.clone()));
        prop_assert_eq!(retyped, term.subst(a, &ty));
        Ok(())
    });
}

#[test]
fn a_step_under_a_binder_captures_nothing() {
    let [x, y, z] = ["x", "y", "z"].map(Atom::named);
    let under_two = |body| bind(y, Num(0), bind(x, Num(0), body));
    let inlined = under_two(bind(z, Num(1), Var(x.into()))).transform(|term| match term {
        Let(_, _, value, body) if **value == Num(1) => Some(Term::instantiate(body, value)),
        _ => None,
    });
    assert_eq!(inlined, under_two(Var(x.into())));
}

#[test]
fn all_that_one_binder_covers_gets_one_atom_with_its_spelling() {
    use forms::Term;
    let [a, b] = ["a", "b"].map(Atom::named);
    let var = |atom: Atom| Term::Var(atom.into());
    let entries = Telescope(vec![(a.into(), Embed(Term::Num(0))), (b.into(), Embed(var(a)))]);
    let body = Term::App(var(a).into(), var(b).into());
    let children: Vec<_> =
        Term::Lets(Bind::new(entries, &[a, b], body.into())).children().collect();
    let [a, b] = children[2].free_atoms()[..] else { panic!("{children:?}") };
    assert_eq!((&children[1], a.to_string(), b.to_string()), (&var(a), "a".into(), "b".into()));

    #[derive(PermType, LocallyNameless, Subterms)]
    enum Plain {
        Var(Name),
        Both(Hint, #[binder] Box<Plain>, #[binder] Box<Plain>),
        Case(Hint, #[binder] Box<Plain>, Hint, #[binder] Box<Plain>),
    }
    let (bound, [l, r]) = (|| Box::new(Plain::Var(Name::Bound(0))), ["l", "r"].map(Hint::new));
    let spellings = |term: Plain| {
        Vec::from_iter(Vec::from_iter(term.children()).free_atoms().iter().map(Atom::to_string))
    };
    assert_eq!(spellings(Plain::Both(l, bound(), bound())), ["l"]);
    assert_eq!(spellings(Plain::Case(l, bound(), r, bound())), ["l", "r"]);
}

#[test]
fn unchanged_subtrees_keep_their_pointers() {
    let x = Atom::named("x");
    let open = Node::new(bind(x, Num(0), app(Var(x.into()), Var(x.into()))));
    let term = Node::new(app(open.clone(), app(Num(1), Num(2))));
    assert!(Node::ptr_eq(&term.transform(|_| None), &term));
    assert!(Node::ptr_eq(&term.rewrite(|_| None), &term));
    let App(_, kept, sum) = &*term.transform(add) else { panic!("the root changed") };
    assert!(Node::ptr_eq(kept, &open) && **sum == Num(3));

    // Beside a change under its own binder.
    let uses = Node::new(app(index(0), index(0)));
    let term = Let(Tick, x.into(), Num(0).into(), app(uses.clone(), app(Num(1), Num(2))).into());
    let folded = term.transform_in(&mut Context::new(), |it, _| add(it));
    let Let(.., body) = &folded else { panic!("the root changed") };
    assert!(matches!(&**body, App(_, kept, sum) if Node::ptr_eq(kept, &uses) && **sum == Num(3)));
}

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
fn moving_a_term_between_contexts_is_opening_and_closing_it() {
    use forms::Term;
    fn moved(term: &Term, from: &mut Context, to: &mut Context) -> Term {
        term.map_children_between(from, to, moved)
    }
    check(200, locally_closed::<Term>(), |term| {
        let (a, b, ty) = (
            Atom::named("a").into(),
            Atom::named("b").into(),
            Atom::named_of::<forms::Ty>("a").into(),
        );
        let (before, after): ([AnyAtom; 2], [AnyAtom; 3]) = ([a, ty], [ty, b, a]);
        let (from, to) = (&mut Context::from_iter(before), &mut Context::from_iter(after));
        prop_assert_eq!(moved(&term.close_many(&before), from, to), term.close_many(&after));
        prop_assert_eq!((from.len(), to.len()), (2, 3));
        Ok(())
    });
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

#[test]
fn a_shared_subtree_is_seen_under_each_of_its_binders() {
    let shared = (0..9).fold(Node::new(index(0)), |term, _| app(term, Num(0)).into());
    let under = |x| Let(Tick, Hint::new(x), Num(0).into(), shared.clone());
    let mut seen = Vec::new();
    app(under("a"), under("b")).descend_in(&mut Context::new(), |term: &Term, context| {
        seen.extend(if let Var(name) = term {
            Some(context.atom(*name).to_string())
        } else {
            None
        });
        Descent::Enter
    });
    assert_eq!(seen, ["a", "b"]);
}

#[test]
fn rewriting_goes_on_inside_each_result() {
    let split = |term: &Term| match term {
        Num(n) if *n > 1 => Some(app(Num(n / 2), Num(n - n / 2))),
        _ => None,
    };
    assert_eq!(Num(9).rewrite(split).subterms().filter(|term| *term == Num(1)).count(), 9);
    assert_eq!(Num(3).rewrite_at_most(2, split), Ok(app(Num(1), app(Num(1), Num(1)))));
    assert_eq!(Num(3).rewrite_at_most(1, split), Err(StepLimit(app(Num(1), Num(2)))));
    assert_eq!(Num(3).rewrite_at_most(0, split), Err(StepLimit(Num(3))));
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
fn counting_sees_each_occurrence_of_a_shared_subtree() {
    fn between(term: &Term, from: &mut Context, to: &mut Context, count: &mut usize) -> Term {
        *count += 1;
        term.map_children_between(from, to, |child, from, to| between(child, from, to, count))
    }
    let graph = (0..8).fold(Node::new(Num(0)), |half, _| app(half.clone(), half).into());
    let mut counts = [graph.subterms().count(), 0, 0];
    graph.subterms_in(&mut Context::new(), |_: &Term, _| counts[1] += 1);
    between(&graph, &mut Context::new(), &mut Context::new(), &mut counts[2]);
    assert_eq!(counts, [511; 3]);
}

#[test]
fn a_walk_can_skip_stop_and_fail() {
    let term = app(app(Num(1), Num(2)), app(Num(3), Num(4)));
    let stopped = term.descend(|part| match part {
        Num(3) => Descent::Stop,
        Num(n) => Descent::Replace(Num(n * 10)),
        _ => Descent::Enter,
    });
    assert_eq!(stopped, app(app(Num(10), Num(20)), app(Num(3), Num(4))));

    let mut met = 0;
    let failed = term.try_transform(|part| {
        met += 1;
        if let Num(n @ 2..) = part { Err(*n) } else { Ok(None) }
    });
    assert_eq!((failed, met), (Err(2), 2));

    let (from, to) = (&mut Context::new(), &mut Context::new());
    let refuse = |child: &Term, _: &mut Context, _: &mut Context| Err(child.clone());
    assert_eq!(term.try_map_children_between(from, to, refuse), Err(app(Num(1), Num(2))));

    let mut parts = term.subterms();
    assert_eq!(parts.nth(1), Some(app(Num(1), Num(2))));
    parts.skip_children();
    assert!(parts.eq([app(Num(3), Num(4)), Num(3), Num(4)]));
}

#[test]
fn a_binder_left_closed_blames_the_caller() {
    let x = Atom::named("x");
    let term = bind(x, Num(0), Var(x.into()));
    let forgets =
        |term: &Term| if let Let(.., body) = term { Some(Term::clone(body)) } else { None };
    for panic in [panic_of(|| term.transform(forgets)), panic_of(|| index(0).children())] {
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("not locally closed"), "{panic:?}");
    }
}

#[test]
fn a_pattern_cannot_lose_a_name() {
    use forms::{Arm, Pat};
    let var = || Node::new(Pat::Var(Hint::default()));
    let arm = Arm { pattern: Pat::Pair(var(), var()), body: forms::Term::Num(0) };
    assert_panics!(arm.map_children_of(|_: &Pat| Some(Pat::Var(Hint::default()))), "2 name(s)");
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Sum {
    Num(u64),
    Of(Countable<Sum>),
    Names(Countable<Name>),
}

#[test]
fn a_family_is_entered_or_refused() {
    let periodic = |prefix: &[u64], cycle: &[u64]| {
        let [prefix, cycle] = [prefix, cycle].map(|it| it.iter().copied().map(Sum::Num).collect());
        Sum::Of(Countable::periodic(prefix, cycle))
    };
    let next = |sum: &Sum| if let Sum::Num(n) = sum { Some(Sum::Num(n + 1)) } else { None };
    assert_eq!(periodic(&[1], &[2, 3]).transform(next), periodic(&[2], &[3, 4]));
    let pairs = periodic(&[1], &[2, 3]).zip(&periodic(&[], &[4, 5, 6])).unwrap();
    let expected = [(1, 4), (2, 5), (3, 6), (2, 4), (3, 5), (2, 6), (3, 4)];
    assert!(pairs.eq(expected.map(|(m, n)| (Sum::Num(m), Sum::Num(n)))));

    let generated = Sum::Of(Countable::from_fn([], Sum::Num));
    assert_panics!(generated.transform(next), "generated `Countable`");
    assert_panics!(generated.subterms().count(), "generated `Countable`");
    assert_panics!(generated.zip(&periodic(&[], &[0])), "generated `Countable`");
    assert!(generated.zip(&Sum::Num(0)).is_none());
    assert_eq!(generated.descend(|_: &Sum| Descent::Skip), generated);

    let x = Atom::named("x");
    assert_eq!(Sum::Names(Countable::from_fn([x], move |_| x.into())).subterms().count(), 1);
}

#[test]
fn trees_may_be_generic_or_borrow() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Generic<A> {
        Leaf(A),
        List(Vec<Generic<A>>),
    }
    let list = |leaf| Generic::List(vec![Generic::Leaf(leaf)]);
    assert_eq!(list(app(Num(1), Num(2))).transform_of(add), list(Num(3)));
    assert_eq!(list(Num(0)).subterms().count(), 2);

    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    #[subterms(Self, Term)]
    enum Borrowed<'a> {
        Text(&'a str, Term),
        Block(Vec<Statement<'a>>),
    }
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    #[subterms(Borrowed<'a>, Term)]
    struct Statement<'a>(#[binder] Node<Borrowed<'a>>);

    let text = String::from("text");
    let block = |term| Borrowed::Block(vec![Statement(Borrowed::Text(&text, term).into())]);
    assert_eq!(block(app(Num(1), Num(2))).transform_of(add), block(Num(3)));
    assert_eq!(block(Num(0)).subterms().count(), 2);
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
fn counting_agrees_with_listing_from_any_point() {
    check(
        200,
        (locally_closed::<forms::Term>(), 0..4usize, any::<bool>()),
        |(term, taken, skips)| {
            let rest = || {
                let mut rest = term.subterms();
                rest.by_ref().take(taken).for_each(drop);
                if skips {
                    rest.skip_children();
                }
                rest
            };
            prop_assert_eq!(rest().count(), Vec::from_iter(rest()).len());
            Ok(())
        },
    );
}
