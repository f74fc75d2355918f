//! `satisfying` gives varied values that pass, also while they shrink.

use std::cell::Cell;
use std::collections::HashSet;

use ln_runtime::prelude::*;
use ln_runtime::testing::proptest::prelude::*;
use ln_runtime::testing::proptest::test_runner::TestError;
use ln_runtime::testing::{closed, locally_closed, loose};

use crate::calculi::{Calculus, Simple};
use crate::{runner, samples};

fn well_typed(size: u32) -> impl Strategy<Value = Simple> {
    closed().size(size).satisfying(Simple::is_well_typed)
}

/// Each constructor starts with the only capital in its name.
fn size(term: &Simple) -> usize {
    format!("{:?}", term.plain()).matches(char::is_uppercase).count()
}

#[test]
fn terms_pass_differ_and_reach_the_size_but_do_not_exceed_it() {
    for (most, count) in [(12, 30), (64, 12)] {
        let terms: HashSet<_> = samples(well_typed(most), 1).take(count).collect();
        assert!(terms.iter().all(Simple::is_well_typed) && terms.len() > count / 2);
        let largest = terms.iter().map(size).max().unwrap() as u32;
        assert!((most * 3 / 4..=most).contains(&largest), "{largest} of {most}");
    }
}

#[test]
fn the_seed_decides_the_terms() {
    let first = |seed| Vec::from_iter(samples(well_typed(16), seed).take(4));
    assert_eq!(first(7), first(7));
    assert_ne!(first(7), first(8));
}

#[test]
fn a_counterexample_shrinks_and_passes_all_the_while() {
    let failure = runner(1).run(&well_typed(32), |term| {
        assert!(term.is_well_typed());
        let applies = format!("{term:?}").contains("App");
        prop_assert!(!applies);
        Ok(())
    });
    let Err(TestError::Fail(reason, term)) = failure else { panic!("{failure:?}") };
    // No application that has a type is smaller than (\x : Base. x) c.
    assert!(reason.message().contains("applies") && term.is_well_typed());
    assert_eq!(size(&term), 5, "{term:?}");
}

#[test]
fn lists_grow_by_items() {
    let sorted = closed::<Vec<u8>>().satisfying(|list| list.is_sorted());
    let lists = Vec::from_iter(samples(sorted, 1).take(8));
    assert!(lists.iter().all(|list| list.is_sorted() && list.len() <= 32));
    assert!(lists.iter().any(|list| list.len() > 16));
}

#[test]
fn patterns_free_atoms_and_loose_indices_stay_in_scope() {
    #[derive(Debug, PermType, LocallyNameless, Generate)]
    enum Term {
        Var(Name),
        Lets(Bind<Telescope<(Hint, Embed<Term>)>, Node<Term>>),
        Fun(Vec<Hint>, #[binder(of = 0)] Node<Term>),
    }
    let a = Atom::named("a");
    let uses_a = locally_closed().size(16).satisfying(|term: &Term| a.occurs_in(term));
    assert!(samples(uses_a, 1).take(8).all(|term| term.lc() && a.occurs_in(&term)));
    let dangles = loose(1).size(16).satisfying(|term: &Term| !term.lc());
    assert!(samples(dangles, 1).take(8).all(|term| !term.lc() && term.lc_at(1)));
}

#[test]
fn a_rare_value_is_found_among_the_smallest() {
    let wanted = [true, false, true, true, false, true];
    let only = closed::<Vec<bool>>().satisfying(|list| *list == wanted);
    assert!(samples(only, 1).take(3).all(|list| list == wanted));
}

#[test]
fn if_nothing_passes_it_fails_soon_and_says_so() {
    let calls = Cell::new(0);
    let none = closed::<Simple>().size(8).satisfying(|_| {
        calls.set(calls.get() + 1);
        false
    });
    let Err(TestError::Abort(reason)) = runner(1).run(&none, |_| Ok(())) else { panic!() };
    assert!(reason.message().contains("Simple` passes the predicate"), "{reason}");
    assert!(calls.get() < 10_100);
}
