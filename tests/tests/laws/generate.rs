//! What the strategies make: scopes, sorts, sizes, base cases and shrinking.

#![allow(dead_code, reason = "some fields are only printed")]

use std::convert::Infallible;
use std::fmt::Debug;

use ln_runtime::prelude::*;
use ln_runtime::testing::{Families, closed, locally_closed, loose};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{TestError, TestRunner};

fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

/// The share of 1000 values that pass `test`, in percent.
fn percent<S: Strategy>(strategy: S, test: impl Fn(&S::Value) -> bool) -> usize {
    samples(strategy, 1000).iter().filter(|value| test(value)).count() / 10
}

/// What each of 20 searches for a value that passes `test` shrinks to.
fn least<S: Strategy>(strategy: S, test: impl Fn(&S::Value) -> bool) -> Vec<S::Value> {
    let mut seeds = TestRunner::deterministic();
    let search = |_| {
        let config =
            ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(4096) };
        let found = TestRunner::new_with_rng(config, seeds.new_rng()).run(&strategy, |value| {
            if test(&value) { Err(TestCaseError::fail("found")) } else { Ok(()) }
        });
        let Err(TestError::Fail(_, value)) = found else { panic!("no such value was generated") };
        value
    };
    (0..20).map(search).collect()
}

#[track_caller]
fn assert_each_is(values: &[impl Debug], expected: &[&str]) {
    for value in values {
        assert!(expected.contains(&&*format!("{value:?}")), "{value:?}");
    }
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
enum Lambda {
    App(Box<Lambda>, Box<Lambda>),
    Lam(#[binder] Box<Lambda>),
    Var(Name),
}

impl Lambda {
    /// Each name, with the number of binders around it.
    fn names(&self, depth: u32) -> Vec<(Name, u32)> {
        match self {
            Self::App(f, a) => [f.names(depth), a.names(depth)].concat(),
            Self::Lam(body) => body.names(depth + 1),
            Self::Var(name) => vec![(*name, depth)],
        }
    }

    /// How many binders it needs around it.
    fn levels(&self) -> u32 {
        let needs = |(name, depth)| match name {
            Name::Bound(index) => u32::saturating_sub(index + 1, depth),
            Name::Free(_) => 0,
        };
        self.names(0).into_iter().map(needs).max().unwrap()
    }

    fn branches(&self) -> usize {
        match self {
            Self::App(f, a) => 1 + f.branches() + a.branches(),
            Self::Lam(body) => 1 + body.branches(),
            Self::Var(_) => 0,
        }
    }

    fn uses(&self, name: Name) -> usize {
        self.names(0).iter().filter(|(other, _)| *other == name).count()
    }
}

#[test]
fn closed_terms_have_no_free_variables_and_stay_so_as_they_shrink() {
    let is_bound = |&(name, depth): &(Name, u32)| matches!(name, Name::Bound(i) if i < depth);
    assert_eq!(percent(closed::<Lambda>(), |term| term.names(0).iter().all(is_bound)), 100);
    assert!(percent(closed::<Lambda>(), |term| term.branches() > 8) > 20);
    let applies = least(closed::<Lambda>(), |term| term.names(0).len() > 1);
    assert_each_is(
        &applies,
        &["Lam(App(Var(Bound(0)), Var(Bound(0))))", "App(Lam(Var(Bound(0))), Lam(Var(Bound(0))))"],
    );
    assert_eq!(percent(closed::<(Sorted, Countable<Lambda>)>(), |it| it.support().is_empty()), 100);
}

#[test]
fn closed_values_of_many_parts_or_of_no_size_are_never_rejected() {
    let config = ProptestConfig { max_local_rejects: 0, ..ProptestConfig::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRunner::deterministic().new_rng());
    for size in [0, 3, 32].repeat(20) {
        let tree = closed::<([Lambda; 12], [Sorted; 6])>().size(size).new_tree(&mut runner);
        let value = tree.unwrap().current();
        assert!(value.lc() && value.support().is_empty());
    }
}

#[test]
fn a_type_with_no_closed_values_is_given_up() {
    let config = ProptestConfig { max_local_rejects: 2, ..ProptestConfig::default() };
    assert!(closed::<Name>().new_tree(&mut TestRunner::new(config)).is_err());
}

#[test]
fn numbered_atoms_can_be_left_out() {
    type Terms = (Lambda, Countable<Name>);
    let has_numbered = |terms: &Terms| Atom::nth(1).occurs_in(terms);
    assert!(percent(locally_closed(), has_numbered) > 10);
    assert_eq!(percent(locally_closed().without_numbered_atoms(), has_numbered), 0);
}

#[test]
fn locally_closed_terms_use_their_binders() {
    assert_eq!(percent(locally_closed::<Lambda>(), |term| term.levels() == 0), 100);
    assert!(percent(locally_closed::<Lambda>(), |term| term.uses(Name::Bound(0)) > 0) > 30);
    assert!(percent(locally_closed::<Lambda>(), |term| term.uses(Name::Bound(2)) > 0) > 3);
}

#[test]
fn loose_terms_need_every_level_up_to_the_given_one() {
    assert_eq!(percent(loose::<Lambda>(2), |term| term.levels() <= 2), 100);
    for levels in 0..=2 {
        assert!(percent(loose::<Lambda>(2), |term| term.levels() == levels) > 10);
    }
}

#[test]
#[should_panic = "cannot generate under 4294967295 binders: the most is 1024"]
fn too_many_levels_are_refused() {
    let _ = loose::<Lambda>(u32::MAX);
}

#[test]
fn atoms_collide() {
    assert!(
        percent(locally_closed::<Lambda>(), |term| term.uses(Atom::named("a").into()) > 1) > 10
    );
}

#[test]
fn size_is_bounded_and_used() {
    for size in [0, 1, 8, 32, 200] {
        let terms = samples(locally_closed::<Lambda>().size(size), 300);
        let largest = terms.iter().map(Lambda::branches).max().unwrap() as u32;
        assert!((size / 4..=size).contains(&largest), "{largest} for the size {size}");
    }
}

#[test]
fn a_type_that_recurses_through_lists_grows() {
    #[derive(Debug, Generate)]
    enum Sexp {
        List(Vec<Sexp>),
        Symbol(Name),
        Number(u8),
        Nil,
    }
    assert!(
        percent(locally_closed::<Sexp>(), |it| format!("{it:?}").matches("List").count() > 2) > 40
    );
}

#[test]
fn shrinking_keeps_terms_closed_and_reaches_the_least() {
    let has_outer_variable = |term: &Lambda| {
        assert_eq!(term.levels(), 0);
        term.uses(Name::Bound(1)) > 0
    };
    assert_each_is(&least(locally_closed(), has_outer_variable), &["Lam(Lam(Var(Bound(1))))"]);

    let repeats = |term: &Lambda| term.free_atoms().iter().any(|&x| term.uses(x.into()) > 1);
    assert_each_is(&least(locally_closed(), repeats), &["App(Var(Free(a)), Var(Free(a)))"]);

    let needs_two = |term: &Lambda| term.levels() == 2;
    assert_each_is(&least(loose(3), needs_two), &["Var(Bound(1))"]);

    let is_long = |list: &Vec<Lambda>| list.len() > 1;
    assert_each_is(&least(locally_closed(), is_long), &["[Var(Free(a)), Var(Free(a))]"]);
}

struct Ty;

#[derive(Debug, PermType, LocallyNameless, Generate)]
enum Sorted {
    Var(Name),
    TyVar(Name<Ty>),
    App(Box<Sorted>, Box<Sorted>),
    Lam(Hint, #[binder] Box<Sorted>),
    TyLam(#[binder] Box<Sorted>, Hint<Ty>),
    Either(#[binder] Box<Sorted>),
    Unpack((Hint<Ty>, Hint), #[binder(of = 0)] Box<Sorted>),
    Lets(Telescope<(Hint<Ty>, Embed<Sorted>)>, #[binder(of = 0)] Box<Sorted>),
}

impl Sorted {
    /// `scope` says of each binder whether it binds a type, once that is known.
    fn is_well_sorted(&self, scope: &mut Vec<Option<bool>>) -> bool {
        let mut under = |binders: &[Option<bool>], body: &Self| {
            scope.extend(binders);
            let verdict = body.is_well_sorted(scope);
            scope.truncate(scope.len() - binders.len());
            verdict
        };
        match self {
            Self::Var(Name::Bound(index)) | Self::TyVar(Name::Bound(index)) => {
                let is_type = matches!(self, Self::TyVar(_));
                let binder = scope.iter_mut().nth_back(*index as usize);
                binder.is_some_and(|binder| *binder.get_or_insert(is_type) == is_type)
            }
            Self::Var(_) | Self::TyVar(_) => true,
            Self::App(f, a) => under(&[], f) && under(&[], a),
            Self::Lam(_, body) => under(&[Some(false)], body),
            Self::TyLam(body, _) => under(&[Some(true)], body),
            Self::Either(body) => under(&[None], body),
            Self::Unpack(_, body) => under(&[Some(true), Some(false)], body),
            Self::Lets(entries, body) => {
                let parts = entries.iter().map(|(_, term)| &term.0).chain([&**body]);
                parts.enumerate().all(|(before, part)| under(&vec![Some(true); before], part))
            }
        }
    }
}

#[test]
fn terms_are_well_sorted_and_stay_so_as_they_shrink() {
    assert_eq!(percent(locally_closed::<Sorted>(), |term| term.is_well_sorted(&mut vec![])), 100);
    assert_eq!(percent(loose::<Sorted>(2), |term| term.is_well_sorted(&mut vec![None; 2])), 100);
    let uses_both = |term: &Sorted| {
        assert!(term.is_well_sorted(&mut vec![]));
        let text = format!("{term:?}");
        text.contains("TyVar(Bound") && text.replace("TyVar", "").contains("Var(Bound")
    };
    for term in least(locally_closed(), uses_both) {
        assert_eq!(format!("{term:?}").matches("Bound").count(), 2, "{term:?}");
    }
}

#[test]
fn a_later_entry_of_a_telescope_uses_an_earlier_one() {
    let uses_one = |entries: &Telescope<(Hint, Embed<Name>)>| entries.iter().any(|it| !it.lc());
    assert!(percent(locally_closed(), uses_one) > 15);
}

#[test]
fn families_come_in_all_three_kinds_and_use_the_binders_around_them() {
    type Family = Countable<Name>;
    let kind = |family: &Family| match family.as_periodic() {
        Some(_) => Families::Periodic,
        None if family.support().is_finite() => Families::FiniteSupport,
        None => Families::All,
    };
    for wanted in [Families::Periodic, Families::FiniteSupport, Families::All] {
        let is_loose = |it: &Family| it.iter().take(16).any(|name| name == Name::Bound(0));
        assert!(percent(loose(1), |it| kind(it) == wanted && is_loose(it)) > 10, "{wanted:?}");
        assert_eq!(percent(locally_closed().families(wanted), |it| kind(it) <= wanted), 100);
    }
}

#[test]
fn a_family_may_be_unbounded_in_any_sort() {
    let far = Atom::nth_of::<Ty>(1_000_000);
    assert!(percent(locally_closed::<Countable<Name<Ty>>>(), |family| far.occurs_in(family)) > 20);
}

#[test]
fn nested_families_keep_their_contracts() {
    type Nested = Countable<(Name<Ty>, Bind<Hint, Countable<Name>>)>;
    let mut unbounded_twice = 0;
    for family in samples(loose::<Nested>(1), 300) {
        for k in [0, 1, 2, 3, 7, 1_000_000_000_000, u64::MAX] {
            let element = family.get(k);
            assert!(element.lc_at(1) && element == family.get(k));
            assert!(element.support().is_subset(&family.support()));
            let inner = element.1.unbind_one().1;
            // Opening shifts no index.
            assert!(inner.get(k).lc_at(2));
            unbounded_twice +=
                usize::from(family.as_periodic().is_none() && !inner.support().is_finite());
        }
    }
    assert!(unbounded_twice > 0);
}

#[derive(Debug, Generate)]
enum Expr<T> {
    Block(Box<Stmt<T>>, Box<Expr<T>>),
    Absurd(Infallible),
    Call(Box<Call<T>>),
}

#[derive(Debug, Generate)]
enum Stmt<T> {
    Twice(Box<Stmt<T>>, Box<Stmt<T>>),
    Eval(Expr<T>),
}

/// The only way out of the three types is an empty list with a `None`.
#[derive(Debug, Generate)]
struct Call<T>(T, Vec<Expr<T>>, Option<Stmt<T>>, Vec<Endless>);

#[derive(Debug, Generate)]
enum Endless {
    One(Box<Endless>),
    Two(Box<Endless>, Box<Endless>),
    Never(Void),
}

#[derive(Debug, Generate)]
enum Void {}

#[test]
fn recursion_ends_wherever_the_base_case_is() {
    assert_each_is(
        &samples(locally_closed::<Stmt<()>>().size(0), 20),
        &["Eval(Call(Call((), [], None, [])))"],
    );
    for variant in ["Block", "Twice", "Some", "[Call"] {
        let share = percent(locally_closed::<Expr<u8>>(), |it| format!("{it:?}").contains(variant));
        assert!(share > 20, "{variant} is in {share}% of the values");
    }
}

#[test]
#[should_panic = "cannot generate `laws::generate::Endless`: it has no finite value"]
fn a_type_without_values_is_refused() {
    samples(locally_closed::<Endless>(), 1);
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Foreign(u8);

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
enum Literal {
    Number(#[ln(strategy = 1000..1_000_000_u64)] u64),
    Word(#[ln(strategy = "[m-p]{2,6}")] String),
    Global(#[ln(strategy = Just(Name::Free(Atom::named("main"))))] Name),
    Located(#[ln(skip)] Foreign, Ignore<Foreign>, #[ln(skip)] u8, Box<Literal>),
    Chosen(#[ln(skip, strategy = (7..9_u8).prop_map(Foreign))] Foreign),
}

ln_runtime::axiom_tests!(mod literals for Literal, cases = 32);

#[test]
fn a_field_takes_its_values_from_its_strategy_and_shrinks_by_it() {
    let fits = |literal: &Literal| match literal {
        Literal::Number(number) => (1000..1_000_000).contains(number),
        Literal::Word(word) => word.len() > 1 && word.chars().all(|c| ('m'..='p').contains(&c)),
        Literal::Global(name) => name.to_string() == "main",
        Literal::Located(skipped, ignored, ..) => (skipped.0, ignored.0.0) == (0, 0),
        Literal::Chosen(foreign) => foreign.0 >= 7,
    };
    assert_eq!(percent(locally_closed(), fits), 100);
    assert!(percent(locally_closed(), |it| matches!(it, Literal::Located(_, _, 1.., _))) > 10);

    let is_large = |it: &Literal| matches!(it, Literal::Number(54_321..));
    assert_each_is(&least(locally_closed(), is_large), &["Number(54321)"]);
    let is_long = |it: &Literal| matches!(it, Literal::Word(word) if word.len() > 2);
    assert_each_is(&least(locally_closed(), is_long), &[r#"Word("mmm")"#]);
}
