//! `Env` and `subst_with`.

use std::collections::HashMap;

use ln_runtime::Env;
use ln_runtime::prelude::*;
use ln_tests::{assert_panics, on_small_stack, panic_of};

use crate::counted::{Term, app, index};

fn bound(index: usize) -> Name {
    Name::Bound(index as u32)
}

#[test]
fn each_version_keeps_its_values() {
    let mut versions = vec![Env::new()];
    (0..300).for_each(|value| versions.push(versions[value].with(value)));
    for (len, env) in versions.iter().enumerate() {
        assert_eq!(env.len(), len);
        assert!(env.iter().copied().eq((0..len).rev()));
        assert!((0..len).all(|index| env.get(bound(index)) == Some(&(len - 1 - index))));
        assert_eq!(env.get(Name::Free(Atom::named("x"))), None);
    }
}

#[test]
fn an_index_past_the_environment_blames_the_caller() {
    let (env, far) = (Env::from_iter(0..20), index(20));
    for panic in [panic_of(|| env.get(bound(20))), panic_of(|| env.instantiate(&far, |_| &far))] {
        assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
        assert!(panic.message.contains("past an environment of 20"), "{panic:?}");
    }
}

/// This checks the answers and the stack. A unit test beside `Env` counts the links that a lookup follows.
#[test]
fn a_million_values_can_be_searched_and_dropped() {
    on_small_stack(|| {
        let env = Env::from_iter(0..1_000_000);
        for index in (0..1_000_000).step_by(7) {
            assert_eq!(env.get(bound(index)), Some(&(999_999 - index)));
        }
    });
}

#[test]
fn a_million_nested_closures_can_be_dropped() {
    struct Closure(Env<Closure>);
    on_small_stack(|| {
        let nest = (0..1_000_000).fold(Env::new(), |env, _| Env::new().with(Closure(env)));
        assert_eq!(nest.get(bound(0)).map(|Closure(inner)| inner.len()), Some(1));
    });
}

#[test]
fn instantiate_asks_once_for_each_value_that_is_used() {
    let (env, mut asked) = (Env::from_iter(0..1000), Vec::new());
    let term = env.instantiate(&app(index(900), app(index(1), index(900))), |&n| {
        asked.push(n);
        Term::Num(n)
    });
    assert_eq!(term, app(Term::Num(99), app(Term::Num(998), Term::Num(99))));
    assert_eq!(asked, [998, 99]);
}

#[test]
fn subst_with_asks_once_for_each_atom_that_occurs() {
    let table: HashMap<_, _> = (0..1000).map(|n| (Atom::nth(n), Term::Num(n as usize))).collect();
    let (var, mut asked) = (|n| Term::Var(Atom::nth(n).into()), 0);
    let term = app(var(5), app(var(5), var(1000))).subst_with(|atom| {
        asked += 1;
        table.get(&atom)
    });
    assert_eq!((term, asked), (app(Term::Num(5), app(Term::Num(5), var(1000))), 2));
}

#[test]
fn subst_with_refuses_infinitely_many_atoms() {
    let family = Countable::unbounded([], Some, |k| Term::Var(Atom::nth(k).into()));
    assert_panics!(family.subst_with(|_| Some(Term::Num(0))), "infinitely many");
}
