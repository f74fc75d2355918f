//! Containers that the user does not own.

use std::collections::BTreeMap;
use std::hash::Hash;

use ln_runtime::prelude::*;
use ln_runtime::testing::Config;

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

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Generate)]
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

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Pattern, Generate)]
struct Pat(
    #[ln(via = Lists)] NonEmpty<Hint>,
    #[binder(of = 0)]
    #[ln(via = Lists)]
    NonEmpty<Embed<Name>>,
);

#[test]
fn the_laws_hold() {
    for law in [ln_runtime::axioms!(Term), ln_runtime::axioms!(Term: Subst)].iter().flatten() {
        law.assert(&Config::default().cases(48).size(10));
    }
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
