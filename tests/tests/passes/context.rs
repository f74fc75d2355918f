//! `Context`, against a plain list and against opening one binder at a time.

use ln_runtime::Context;
use ln_runtime::prelude::*;
use ln_tests::{assert_panics, check, panic_of};
use proptest::prelude::*;

use crate::counted::{Term, Tick, app, assert_linear, far_uses, work_of};
use crate::forms::Ty;

#[test]
fn it_agrees_with_a_list() {
    let mut atoms: Vec<_> = (0..24).map(|_| Atom::fresh("x")).collect();
    atoms.extend([Atom::named("x"), Atom::named("y"), Atom::nth(0), Atom::nth(1)]);
    // Long rising runs come from the atoms past the pool, which are new.
    check(60, prop::collection::vec(0..64_usize, 0..80), |steps| {
        let (mut context, mut list, mut known) = (Context::new(), Vec::new(), atoms.clone());
        for step in steps {
            if step >= 52 {
                prop_assert_eq!(context.pop(), list.pop().map(AnyAtom::from));
            } else {
                let atom = atoms.get(step).copied().unwrap_or_else(|| Atom::fresh("new"));
                context.push(atom);
                list.push(atom);
                known.push(atom);
            }
            let expected = |atom| match list.iter().rev().position(|&other| other == atom) {
                Some(index) => Name::Bound(index as u32),
                None => Name::Free(atom),
            };
            for &atom in &known {
                prop_assert_eq!(context.name(atom), expected(atom));
                prop_assert_eq!(context.atom(expected(atom)), atom);
                prop_assert_eq!(*context.close(&Node::new(Name::Free(atom))), expected(atom));
            }
        }
        Ok(())
    });
}

#[test]
fn sorts_are_kept_apart() {
    let (a, x) = (Atom::named_of::<Ty>("a"), Atom::named("a"));
    let context: Context = [AnyAtom::from(a), x.into()].into_iter().collect();
    assert_eq!((context.name(a), context.name(x)), (Name::Bound(1), Name::Bound(0)));
    assert_panics!(context.atom(Name::<Ty>::Bound(0)), "sort");
    assert_panics!(context.open(&Name::<()>::Bound(1)), "sort");
}

#[test]
fn under_leaves_what_was_pushed_inside() {
    let (mut context, x) = (Context::new(), Atom::named("x"));
    context.under(&[x], |context| context.push(x));
    assert!(context.is_empty());
}

#[test]
fn an_index_past_the_context_blames_the_caller() {
    let (context, far) = (Context::from_iter([Atom::named("x")]), Name::<()>::Bound(1));
    for panic in [panic_of(|| context.atom(far)), panic_of(|| context.open(&Node::new(far)))] {
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("index 1 reaches past a context of 1"), "{panic:?}");
    }
}

/// Exchanges the sides of each definition, which it takes out of its context to do so.
fn flip(term: &Term, context: &mut Context) -> Term {
    match term {
        Term::Let(_, hint, value, body) => {
            let flipped = match context.open(&**value) {
                Term::App(_, left, right) => app(right, left),
                other => other,
            };
            let body = context.under(&[hint.fresh()], |context| flip(body, context));
            Term::Let(Tick, *hint, context.close(&flipped).into(), body.into())
        }
        other => other.clone(),
    }
}

fn flip_by_opening(term: &Term) -> Term {
    match term {
        Term::Let(_, hint, value, body) => {
            let (x, body) = hint.unbind(body);
            let body = Node::new(flip_by_opening(&body)).close(x);
            Term::Let(Tick, *hint, flip_by_opening(value).into(), body)
        }
        Term::App(_, left, right) => app(right.clone(), left.clone()),
        other => other.clone(),
    }
}

#[test]
fn a_pass_over_far_uses_is_linear() {
    assert_eq!(flip(&far_uses(30), &mut Context::new()), flip_by_opening(&far_uses(30)));
    assert_linear(|n| drop(flip(&far_uses(n), &mut Context::new())));
}

#[test]
fn binders_can_be_built_in_a_loop() {
    let build = |atoms: &[Atom]| {
        let list = atoms.iter().fold(Term::Num(0), |list, &t| app(list, Term::Var(t.into())));
        let define = |body, &t: &Atom| Term::Let(Tick, t.into(), Term::Num(1).into(), body);
        let closed = Context::from_iter(atoms.iter().copied()).close(&list);
        (atoms.iter().rev().fold(closed, |body, t| define(body.into(), t)), list, define)
    };
    let atoms = |n| Vec::from_iter((0..n).map(|_| Atom::fresh("t")));
    let few = atoms(20);
    let (built, list, define) = build(&few);
    assert_eq!(built, few.iter().rev().fold(list, |body, t| define(Node::new(body).close(*t), t)));
    assert_linear(|n| assert!(build(&atoms(n)).0.lc()));
}

#[test]
fn closing_a_few_named_binders_passes_by_other_atoms() {
    let (x, other) = (Atom::named("x"), Term::Var(Atom::named("other").into()));
    let read = |n| {
        let term =
            app(Term::Var(x.into()), (0..n).fold(Term::Num(0), |it, _| app(it, other.clone())));
        work_of(|| drop(Context::from_iter([x]).close(&term)))
    };
    assert_eq!(read(2000), read(200));
}
