//! The walks over subterms, on what the generated laws do not cover.

use ln_runtime::prelude::*;
use ln_runtime::testing::locally_closed;
use ln_runtime::{Context, Descent, StepLimit, Subterms};
use ln_tests::{assert_panics, check, panic_of};
use proptest::prelude::*;

use crate::counted::Term::{self, App, Let, Num, Var};
use crate::counted::{Tick, app, index};
use crate::forms;

pub fn add(term: &Term) -> Option<Term> {
    match term {
        App(_, left, right) => match (&**left, &**right) {
            (Num(m), Num(n)) => Some(Num(m.wrapping_add(*n))),
            _ => None,
        },
        _ => None,
    }
}

pub fn bind(x: Atom, value: Term, body: Term) -> Term {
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
