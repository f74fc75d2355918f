//! Containers that the user does not own, and those whose order means nothing.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use ln_runtime::prelude::*;
use ln_runtime::testing::Config;
use ln_runtime::{Subterms, Unifier, UnifyError, axioms};

use self::other_crate::{Bag, NonEmpty, Table};
use crate::check_subst_at;

/// None of these has a trait of ours, nor of std's for iterating and collecting.
mod other_crate {
    #[derive(Debug, PartialEq)]
    pub struct NonEmpty<T>(pub Vec<T>);

    impl<T> NonEmpty<T> {
        pub fn new(items: Vec<T>) -> Option<Self> {
            (!items.is_empty()).then_some(Self(items))
        }
    }

    #[derive(Debug)]
    pub struct Bag<T>(pub Vec<T>);

    impl<T: PartialEq> PartialEq for Bag<T> {
        fn eq(&self, other: &Self) -> bool {
            let count = |bag: &Self, item| bag.0.iter().filter(|it| *it == item).count();
            self.0.iter().chain(&other.0).all(|item| count(self, item) == count(other, item))
        }
    }

    #[derive(Debug, PartialEq)]
    pub struct Table<K, T>(pub Bag<(K, T)>);
}

ln_runtime::container! {
    Lists<T> for NonEmpty<T>;
    items = |list| &list.0;
    build = |items| NonEmpty::new(items);
}

ln_runtime::container! {
    pub(crate) unordered Bags<T> for Bag<T>;
    items = |bag| &bag.0;
    build = |items| Some(Bag(items));
}

ln_runtime::container! {
    unordered Tables<K, T> for Table<K, T> where K: Hash + Ord;
    items = |table| table.0.0.iter().map(|(key, item)| (key, item));
    build = |entries| Some(Table(Bag(BTreeMap::from_iter(entries).into_iter().rev().collect())));
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
enum Term {
    #[var]
    Var(Name),
    Lam(
        #[ln(via = Lists)] NonEmpty<Pat>,
        #[binder(of = 0)]
        #[ln(via = Lists)]
        NonEmpty<Term>,
    ),
    Par(#[ln(via = Bags)] Bag<Term>),
    Record(#[ln(via = Tables)] Table<String, Term>),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Pattern, Generate)]
struct Pat(
    #[ln(via = Lists)] NonEmpty<Hint>,
    #[binder(of = 0)]
    #[ln(via = Lists)]
    NonEmpty<Embed<Name>>,
);

#[test]
fn the_laws_hold() {
    for law in [axioms!(Term), axioms!(Term: Subst), axioms!(Term: Subterms)].iter().flatten() {
        law.assert(&Config::default().cases(48).size(10));
    }
}

#[test]
fn two_bags_unify_if_they_are_equal_and_are_else_stuck() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    enum Ty {
        #[meta]
        Hole(Name<Ty>),
        Num(u8),
        Union(#[ln(via = Bags)] Bag<Ty>),
    }
    let union = |a, b| Ty::Union(Bag(vec![a, b]));
    let hole = || Ty::Hole(Atom::named_of("m").into());
    let (open, ground) = (|| union(hole(), Ty::Num(1)), || union(Ty::Num(1), Ty::Num(2)));
    let mut unifier = Unifier::<Ty>::new();
    assert_eq!(unifier.unify(&open(), &union(Ty::Num(1), hole())), Ok(()));
    assert!(matches!(unifier.unify(&open(), &ground()), Err(UnifyError::Stuck { .. })));
    assert_eq!(unifier.unify(&(open(), hole()), &(ground(), Ty::Num(2))), Ok(()));
}

#[test]
fn each_operation_reaches_the_items() {
    let pat = |name| Pat(NonEmpty(vec![Hint::default(); 2]), NonEmpty(vec![Embed(name)]));
    check_subst_at(0, |name| Term::Par(Bag(vec![Term::Var(name)])));
    check_subst_at(0, |name| Term::Record(Table(Bag(vec![("p".into(), Term::Var(name))]))));
    check_subst_at(2, pat);
    check_subst_at(2, |name| {
        Term::Lam(NonEmpty(vec![pat(Name::Bound(0))]), NonEmpty(vec![Term::Var(name)]))
    });

    let atoms = ["x", "y"].map(Atom::named);
    assert_eq!(pat(atoms[0].into()).close_scope(&atoms, &()).0, pat(Name::Bound(1)));
}

#[test]
fn a_type_parameter_gets_its_bound() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    struct Block<A>(#[ln(via = Lists)] NonEmpty<A>);
    check_subst_at(0, |name| Block(NonEmpty(vec![name])));
}

#[test]
#[should_panic(expected = "merged two keys")]
fn a_set_loses_no_item_in_silence() {
    use std::collections::BTreeSet;
    ln_runtime::container! {
        unordered Sets<T> for BTreeSet<T> where T: Ord;
        items = |set| set;
        build = |items| Some(items.into_iter().collect());
    }
    #[derive(PermType, LocallyNameless)]
    struct Names(#[ln(via = Sets)] BTreeSet<Name>);

    let x = Atom::named("x");
    let _ = Names([Name::Bound(0), x.into()].into()).open(x);
}

/// Its hash tells no two apart.
#[derive(Debug, PartialEq, Eq, PermType, NameFree)]
struct Colliding(usize);

impl Hash for Colliding {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

fn scheme<T: LocallyNameless>(ty: T) -> Bind<Vec<Hint>, T> {
    Bind::many(&ty.free_atoms(), ty)
}

#[test]
fn equal_values_have_equal_schemes_and_canonical_forms_in_any_order() {
    fn check<T: LocallyNameless + PartialEq + std::fmt::Debug>(
        make: impl Fn(Vec<(usize, Name)>) -> T,
    ) {
        let mut entries: Vec<_> = (0..6).map(|key| (key, Atom::fresh("a").into())).collect();
        let first = entries.clone();
        for _ in 0..20 {
            entries.rotate_left(1);
            let (ours, theirs) = (make(first.clone()), make(entries.clone()));
            assert_eq!(ours.canonical(|_| false).0, theirs.canonical(|_| false).0);
            assert_eq!(scheme(ours), scheme(theirs));
        }
    }
    check(HashMap::<_, _>::from_iter);
    check(|all| all.into_iter().map(|(key, it)| (Colliding(key), it)).collect::<HashMap<_, _>>());
    check(|all| Term::Par(Bag(all.into_iter().map(|(_, name)| Term::Var(name)).collect())));
    check(|all| {
        let entries = all.into_iter().map(|(key, name)| (key.to_string(), Term::Var(name)));
        Term::Record(Table(Bag(entries.collect())))
    });
}

#[test]
fn records_that_differ_by_a_renaming_have_one_scheme_and_one_canonical_form() {
    let record = |step: usize| -> HashMap<usize, Name> {
        let atoms = ["a", "b", "c", "d", "e"].map(Atom::fresh);
        (0..5).map(|key| (key, atoms[key * step % 5].into())).collect()
    };
    for step in 2..5 {
        assert_eq!(scheme(record(1)), scheme(record(step)));
        assert_eq!(record(1).canonical(|_| false).0, record(step).canonical(|_| false).0);
    }
}
