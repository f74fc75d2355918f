//! A context that holds one atom twice, or one that is also free.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Rule, Subterms};
use ln_tests::{assert_panics, check, panic_of};
use proptest::prelude::*;

use crate::forms::Ty;
use crate::lambda::{Term, app, hole, lam, var};

fn index(index: u32) -> Term {
    Term::Var(Name::Bound(index))
}

fn zs(count: usize) -> Context {
    std::iter::repeat_n(Atom::named("z"), count).collect()
}

fn carried(term: &Term, from: &mut Context, to: &mut Context) -> Term {
    term.map_children_between(from, to, carried)
}

#[test]
fn a_hidden_binder_cannot_be_opened() {
    let (context, outer) = (zs(2), Name::<()>::Bound(1));
    for panic in [panic_of(|| context.open(&index(1))), panic_of(|| context.atom(outer))] {
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("`z` twice"), "{panic:?}");
    }
    assert_eq!(context.close(&context.open(&index(0))), index(0));

    let (x, mut context) = (Atom::fresh("x"), Context::new());
    context.extend([x, x]);
    assert_panics!(context.open(&index(1)), "`x` twice");
    context.pop();
    assert_eq!(context.open(&index(0)), Term::Var(x.into()));
}

#[test]
fn a_variable_is_not_carried_under_a_second_binder_of_its_atom() {
    assert_panics!(carried(&index(1), &mut zs(2), &mut zs(2)), "`z` twice");
    assert_panics!(carried(&index(0), &mut zs(1), &mut zs(2)), "`z` twice");
    assert_eq!(carried(&index(0), &mut zs(2), &mut zs(2)), index(0));
    assert_eq!(carried(&index(0), &mut zs(2), &mut zs(1)), index(0));
}

#[test]
fn a_rule_captures_nothing() {
    let (f, a) = (hole(Atom::named_of("f"), ""), hole(Atom::named_of("a"), ""));
    let flip = Rule::new(app(f.clone(), a.clone()), lam("x", app(a, f.clone()))).unwrap();
    let flipped = |a, f| Some(Term::Lam(Hint::default(), app(a, f).into()));
    assert_eq!(flip.apply_in(&app(index(1), index(0)), &mut zs(2)), flipped(index(1), index(2)));
    assert_eq!(flip.apply_in(&app(var("z"), index(0)), &mut zs(1)), flipped(index(1), var("z")));

    let y = Atom::fresh("y");
    let local = Rule::new(f.clone(), Term::Var(y.into())).unwrap();
    assert_eq!(local.apply_in(&var("z"), &mut Context::from_iter([y])), Some(index(0)));

    let global = Rule::new(f.clone(), app(var("z"), f)).unwrap();
    assert_eq!(global.apply_in(&index(0), &mut zs(1)), Some(app(var("z"), index(0))));
    let panic = panic_of(|| global.apply_in(&index(1), &mut zs(1)));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
}

/// forall z. let v = z in forall z. v
#[test]
fn what_was_looked_up_keeps_its_meaning_as_the_context_grows() {
    let mut context = Context::from_iter([Atom::fresh("z")]);
    let value = Term::Var(context.lookup("z").unwrap().into());
    context.push(Atom::fresh("z"));
    assert_eq!(context.close(&value), index(1));
}

#[test]
fn lookup_agrees_with_a_list() {
    const SPELLINGS: [&str; 4] = ["x", "y", "x3", "a long spelling"];
    check(100, prop::collection::vec((0..7_u8, 0..4_usize), 0..60), |steps| {
        let (mut context, mut list) = (Context::new(), Vec::<AnyAtom>::new());
        for (step, k) in steps {
            let spelling = SPELLINGS[k];
            match step {
                0 | 1 => list.push(Atom::fresh(spelling).into()),
                2 => list.push(Atom::fresh_of::<Ty>(spelling).into()),
                3 => list.push([Atom::named(spelling), Atom::nth(3)][k % 2].into()),
                4 => list.truncate(list.len().saturating_sub(k)),
                5 => context = context.clone(),
                _ => {
                    let alike = || list.iter().rev().filter(|atom| atom.to_string() == spelling);
                    prop_assert_eq!(context.lookup(spelling), alike().find_map(|it| it.downcast()));
                    let of_ty = alike().find_map(|it| it.downcast::<Ty>());
                    prop_assert_eq!(context.lookup_of(spelling), of_ty);
                }
            }
            context.truncate(list.len());
            context.extend(list[context.len()..].iter().copied());
        }
        Ok(())
    });
}
