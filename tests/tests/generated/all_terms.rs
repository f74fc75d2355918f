//! `all_closed` gives each term once: it is held to counts that are known without it.

#![allow(dead_code, reason = "some fields are only compared")]

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Debug;
use std::hash::Hash;

use ln_runtime::prelude::*;
use ln_runtime::testing::proptest::prelude::any;
use ln_runtime::testing::{Config, Generator, Law, all_closed, all_locally_closed};
use ln_tests::assert_panics;

/// How many values there are. None may come twice.
#[track_caller]
fn distinct<T: Eq + Hash + Debug>(values: impl Iterator<Item = T>) -> usize {
    let mut seen = HashSet::new();
    for value in values {
        assert!(!seen.contains(&value), "{value:?} came twice");
        seen.insert(value);
    }
    seen.len()
}

#[track_caller]
fn counts<T: Generate + Eq + Hash + Debug>(largest: u32, atoms: &[Atom]) -> Vec<usize> {
    (0..=largest).map(|size| distinct(all_locally_closed::<T>(size, atoms))).collect()
}

fn atoms() -> [Atom; 3] {
    ["p", "q", "r"].map(Atom::named)
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
enum Lambda {
    App(Node<Lambda>, Node<Lambda>),
    Lam(Hint, #[binder] Node<Lambda>),
    Var(Name),
}

impl Lambda {
    fn size(&self) -> u32 {
        1 + match self {
            Self::App(f, a) => f.size() + a.size(),
            Self::Lam(_, body) => body.size(),
            Self::Var(_) => 0,
        }
    }
}

/// How many λ-terms have this size, with `names` names in scope.
fn lambdas(size: u32, names: usize) -> usize {
    match size {
        0 => 0,
        1 => names,
        _ => {
            lambdas(size - 1, names + 1)
                + pairs(size - 1, |a, b| lambdas(a, names) * lambdas(b, names))
        }
    }
}

/// The sum of `count` over the ways to split `size` in two sizes above 0.
fn pairs(size: u32, count: impl Fn(u32, u32) -> usize) -> usize {
    (1..size).map(|first| count(first, size - first)).sum()
}

#[test]
fn closed_lambda_terms_are_counted_by_oeis_a135501() {
    for (size, count) in (0..).zip([0, 0, 1, 2, 4, 13, 42, 139, 506, 1915, 7558]) {
        let check = |it: &Lambda| assert!(it.size() == size && it.lc() && it.support().is_empty());
        assert_eq!(distinct(all_closed(size).inspect(check)), count);
    }
}

#[test]
fn free_atoms_are_those_given_and_each_counts_once() {
    let [p, q, _] = atoms();
    let other_sort = AnyAtom::from(Atom::named_of::<Ty>("p"));
    for size in 0..8 {
        let terms = all_locally_closed(size, &[p.into(), other_sort, q.into(), p.into()]);
        let check = |it: &Lambda| assert!(it.free_atoms().iter().all(|x| [p, q].contains(x)));
        assert_eq!(distinct(terms.inspect(check)), lambdas(size, 2));
    }
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
enum Term {
    Var(Name),
    Let(Pat, Box<Term>, #[binder(of = 0)] Box<Term>),
    Lets(Bind<Telescope<(Hint, Embed<Term>)>, Box<Term>>),
    Fun(Box<Arm>),
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
struct Arm(#[binder(of = 1)] Term, Pat);

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Pattern, Generate)]
enum Pat {
    Pair(Box<Pat>, Box<Pat>),
    Var(Hint),
    Wildcard,
}

/// How many patterns have this size, and bind this many names.
fn patterns(size: u32, binds: usize) -> usize {
    let split = |a, b| (0..=binds).map(|k| patterns(a, k) * patterns(b, binds - k)).sum();
    if size == 1 { usize::from(binds <= 1) } else { pairs(size - 1, split) }
}

fn terms(size: u32, names: usize) -> usize {
    let with_pattern = |rest: &dyn Fn(u32, usize) -> usize| {
        pairs(size - 1, |a, b| (0..=a as usize).map(|k| patterns(a, k) * rest(b, names + k)).sum())
    };
    let lets = with_pattern(&|size, inner| pairs(size, |a, b| terms(a, names) * terms(b, inner)));
    if size == 1 { names } else { lets + with_pattern(&terms) + telescopes(size - 1, names) }
}

/// A telescope and its body.
fn telescopes(size: u32, names: usize) -> usize {
    terms(size, names) + pairs(size - 1, |a, b| terms(a, names) * telescopes(b, names + 1))
}

#[test]
fn a_language_with_patterns_and_telescopes_follows_its_recurrence() {
    for size in 1..=10 {
        assert_eq!(
            distinct(all_closed::<Term>(size).inspect(|it| assert!(it.lc()))),
            terms(size, 0)
        );
    }
    assert!(terms(10, 0) > 1000);
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
enum Typed {
    App(Node<Typed>, Node<Typed>),
    TyApp(Node<Typed>, Ty),
    TyLam(Hint<Ty>, #[binder] Node<Typed>),
    Lam(Hint, Ty, #[binder] Node<Typed>),
    Var(Name),
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
enum Ty {
    Arrow(Node<Ty>, Node<Ty>),
    All(Hint<Ty>, #[binder] Node<Ty>),
    Var(Name<Ty>),
}

#[test]
fn each_sort_sees_its_own_binders() {
    // Types have the shape of λ-terms.
    fn typed(size: u32, names: usize, types: usize) -> usize {
        let two = |a, b| {
            typed(a, names, types) * (typed(b, names, types) + lambdas(b, types))
                + lambdas(a, types) * typed(b, names + 1, types)
        };
        if size == 1 { names } else { typed(size - 1, names, types + 1) + pairs(size - 1, two) }
    }
    for size in 1..=9 {
        assert_eq!(distinct(all_closed::<Typed>(size)), typed(size, 0, 0));
    }
}

#[test]
fn a_binder_without_a_hint_takes_either_sort_but_not_both() {
    #[derive(Debug, PartialEq, Eq, Hash, Generate)]
    struct Bare<T>(#[binder] T);
    type Either = Result<Name, Name<Ty>>;
    assert_eq!(counts::<Bare<(Either, Either)>>(2, &[]), [0, 0, 2]);
}

#[test]
fn what_equality_ignores_takes_one_value_and_other_data_all_of_its_few() {
    #[derive(Debug, PartialEq, Eq, Hash, Generate)]
    enum Data {
        Only(Hint, Ignore<Vec<Option<u8>>>, #[ln(strategy = any::<u64>())] u64, #[ln(skip)] bool),
    }
    assert_eq!(counts::<Data>(2, &[]), [0, 2, 0]);
    assert_eq!(Vec::from_iter(all_closed::<i8>(0)), [0, 1, 2, 3, -1, -2]);
    assert_eq!(counts::<Vec<bool>>(6, &[]), [1, 2, 4, 8, 16, 32, 64]);
    assert_eq!(counts::<[Option<bool>; 2]>(3, &[]), [0, 0, 9, 0]);
}

#[test]
fn sets_maps_permutations_and_families_come_once() {
    assert_eq!(counts::<BTreeSet<u8>>(7, &[]), [1, 6, 15, 20, 15, 6, 1, 0]);
    assert_eq!(counts::<BTreeMap<Atom, bool>>(4, &atoms()), [1, 6, 12, 8, 0]);
    assert_eq!(all_closed::<HashSet<Vec<bool>>>(3).count(), 4 + 2);
    assert_eq!(counts::<AtomSet>(4, &atoms()), [2, 6, 6, 2, 0]);
    assert_eq!(counts::<Perm>(3, &atoms()), [1, 3, 2, 0]);
    // Eventually periodic binary sequences, by the length of prefix and period: there are 2, 2, 6
    // and 12 primitive words, and each prefix has its last letter fixed.
    let families = [0, 2, 2 + 2, 6 + 2 + 2 * 2, 12 + 6 + 2 * 2 + 2 * 4];
    assert_eq!(counts::<Countable<bool>>(4, &[]), families);
}

#[test]
fn the_first_terms_of_a_large_size_come_at_once() {
    assert!(all_closed::<Lambda>(100).take(100).all(|term| term.size() == 100));
    assert_eq!(distinct(all_closed::<Typed>(60).take(100)), 100);
    assert_eq!(distinct(all_closed::<Term>(60).take(100)), 100);
}

#[test]
fn a_field_that_has_no_value_is_found_before_those_in_front_of_it_are_listed() {
    #[derive(Generate)]
    struct Assignment(Lambda, Name);
    assert_eq!(all_closed::<Assignment>(100).count(), 0);
}

#[test]
fn few_terms_are_made_in_vain() {
    thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });
    struct Counted(Lambda);
    impl Generate for Counted {
        fn generate(generator: &mut Generator) -> Option<Self> {
            RUNS.set(RUNS.get() + 1);
            generator.value().map(Self)
        }
    }
    let count = all_closed::<Counted>(10).count();
    assert!(RUNS.get() < count * 3 / 2, "{} runs", RUNS.get());
}

#[test]
fn an_instance_by_hand_may_make_one_field_depend_on_another() {
    /// A shorter first field calls for a longer second one.
    #[derive(Debug, PartialEq, Eq, Hash)]
    struct Tied(Option<Lambda>, Option<[Lambda; 2]>);
    impl Generate for Tied {
        fn generate(generator: &mut Generator) -> Option<Self> {
            generator.one_of(&[|g| {
                let first: Option<Lambda> = g.value()?;
                let second = if first.is_none() { Some(g.value()?) } else { None };
                Some(Self(first, second))
            }])
        }
    }
    for size in 0..8 {
        let expected = lambdas(size, 0) + pairs(size, |a, b| lambdas(a, 0) * lambdas(b, 0));
        assert_eq!(distinct(all_closed::<Tied>(size + 2)), expected);
    }
}

#[test]
fn a_recursion_that_has_no_size_is_refused_and_its_laws_still_run() {
    #[derive(Debug, PartialEq, PermType)]
    struct Count(u32);
    impl Generate for Count {
        fn generate(generator: &mut Generator) -> Option<Self> {
            Some(Self(if generator.value()? { generator.value::<Self>()?.0 + 1 } else { 0 }))
        }
    }
    assert_panics!(all_closed::<Count>(1).count(), "Count", "recurse outside `one_of`");
    Law::equivariance(|count: &Count| count.0).assert(&Config::default().cases(8));
}

#[test]
fn a_law_starts_with_all_the_smallest_terms() {
    let seen = RefCell::new(Vec::new());
    Law::equivariance(|term: &Lambda| seen.borrow_mut().push(term.permute(&Perm::identity())))
        .assert(&Config::default());
    // The law looks at each term, and then at a permuted copy.
    let mut seen = seen.into_inner().into_iter().step_by(2);
    let pool = [Atom::named("a"), Atom::named("b"), Atom::named("c"), Atom::nth(1)];
    for size in 1..=4 {
        let tried: HashSet<_> = seen.by_ref().take(lambdas(size, pool.len())).collect();
        assert_eq!(tried, all_locally_closed(size, &pool).collect());
    }
    assert!(seen.any(|term| term.size() > 20));
}
