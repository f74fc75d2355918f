//! Operations on whole terms, in which the forms nest in one another.

use std::hash::{BuildHasher, RandomState};

use ln_runtime::prelude::*;

use crate::encode::{atom, atoms, encode, encode_type, encode_under};
use crate::generate::{FORMS, Source, sources};
use crate::named::{self, Var};
use crate::property::check;
use crate::syntax::{Term, Type};

/// Runs `property` with each form outermost. It must find `percent` of the inputs telling.
#[track_caller]
fn for_each_form(percent: u32, property: impl Fn(named::Term, named::Term, Source) -> bool) {
    for &form in FORMS {
        check(100, percent, sources(), |mut source| {
            let neighbour = named::Term::Scope(source.neighbour().scope(form, 2));
            property(named::Term::Scope(source.scope(form, 2)), neighbour, source)
        });
    }
}

#[test]
fn equality_hash_and_order_are_those_of_alpha_equivalence() {
    let hasher = RandomState::new();
    let agree = |s: &named::Term, t: &named::Term| {
        let (left, right, equivalent) = (encode(s), encode(t), s.alpha_eq(t));
        assert_eq!(left == right, equivalent, "{s:?} and {t:?}");
        assert_eq!(hasher.hash_one(&left) == hasher.hash_one(&right), equivalent);
        assert_eq!(left.cmp(&right).is_eq(), equivalent);
        equivalent
    };
    for_each_form(5, |term, neighbour, _| agree(&term, &neighbour) && term != neighbour);
    for_each_form(20, |term, neighbour, _| {
        assert!(agree(&term, &term.subst(&[])));
        !agree(&term, &neighbour)
    });
}

#[test]
fn free_atoms_are_the_free_variables_in_order() {
    for_each_form(30, |term, _, _| {
        let (free, term) = (term.free(), encode(&term));
        let terms: Vec<Atom> = free.iter().filter_map(|x| atom(x).downcast()).collect();
        let types: Vec<Atom<Type>> = free.iter().filter_map(|x| atom(x).downcast()).collect();
        assert_eq!((term.free_atoms(), term.free_atoms_of()), (terms, types));
        assert!(term.lc() && term.lc_cofinite());
        free.len() > 1
    });
}

#[test]
fn an_outer_binder_closes_and_opens_at_the_right_depth() {
    for_each_form(20, |term, _, mut source| {
        let names = source.several(|source| {
            let is_type = source.choose(3) == 0;
            source.var(is_type)
        });
        let closed = encode_under(&term, &names);
        assert_eq!(encode(&term).close_many(&atoms(&names)), closed);

        let is_used = term.free().iter().any(|x| names.contains(x));
        assert_eq!((closed.lc(), closed.lc_cofinite()), (!is_used, !is_used));
        assert!(closed.lc_at(names.len().try_into().unwrap()));

        let others: Vec<_> = names.iter().map(|x| source.var(x.is_type)).collect();
        let renaming: Vec<_> =
            names.into_iter().zip(others.iter().cloned().map(named::Term::Var)).collect();
        assert_eq!(closed.open_many(&atoms(&others)), encode(&term.subst(&renaming)));
        is_used
    });
}

/// Checks the four ways to substitute, for one sort.
fn substitution_agrees<V>(is_type: bool, percent: u32, value: fn(&named::Term) -> V)
where
    V: ln_runtime::Variable,
    Term: Subst<V>,
{
    for_each_form(percent, |term, _, mut source| {
        let names: Vec<Var> = (0..3).map(|_| source.var(is_type)).collect();
        let pairs: Vec<_> = names.iter().map(|x| (x.clone(), source.value_for(x))).collect();
        let encoded: Vec<(Atom<V::Sort>, V)> =
            pairs.iter().map(|(x, v)| (Atom::named_of(&x.spelling), value(v))).collect();

        let (expected, (x, first)) = (encode(&term.subst(&pairs[..1])), &encoded[0]);
        assert_eq!(encode(&term).subst(*x, first), expected);
        assert_eq!(encode_under(&term, &names[..1]).instantiate(first), expected);

        let expected = encode(&term.subst(&pairs));
        assert_eq!(encode(&term).subst_many(&encoded), expected);
        let values: Vec<Node<V>> = encoded.into_iter().map(|(_, value)| value.into()).collect();
        assert_eq!(encode_under(&term, &names).instantiate_many(&values), expected);
        expected != encode(&term)
    });
}

#[test]
fn terms_are_substituted_without_capture_and_all_at_once() {
    substitution_agrees(false, 25, encode);
}

#[test]
fn types_are_substituted_without_capture_and_all_at_once() {
    substitution_agrees(true, 15, encode_type);
}
