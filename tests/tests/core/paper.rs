//! The lemmas and counterexamples of §3, §4 and §6 of de Vries and Koutavas.
//!
//! Support is taken from its definition, by swapping, and the computed one is held against that.

use std::collections::BTreeSet;
use std::fmt::Debug;

use ln_runtime::Function;
use ln_runtime::prelude::*;
use ln_tests::check;
use ln_tests::lambda::{Term, app, binder, index, var};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;

/// The values below treat only the atoms under this number specially.
const NEAR: u64 = 6;

/// The atoms that are asked about: each near one, and one of each other class.
fn probes() -> impl Iterator<Item = Atom> {
    (0..NEAR).chain([100, 101]).map(Atom::nth).chain([Atom::named("other")])
}

/// Fig. 2: `a` is in the support if (a b) changes `t` for infinitely many `b`.
///
/// All far even atoms are alike to these values, and so are all far odd and all fresh ones. So one
/// of each class stands for infinitely many.
fn in_support<T: PermType + PartialEq>(a: Atom, t: &T) -> bool {
    [Atom::nth(1000), Atom::nth(1001), Atom::fresh("b")]
        .into_iter()
        .any(|b| t.permute(&Perm::swap(a, b)) != *t)
}

/// The probes that are in the support by its definition. The computed support must agree.
fn supp<T: PermType + PartialEq + Debug>(t: &T) -> BTreeSet<Atom> {
    let (defined, computed) =
        (probes().filter(|&a| in_support(a, t)).collect::<BTreeSet<_>>(), t.support());
    assert_eq!(
        probes().filter(|&a| computed.contains(a)).collect::<BTreeSet<_>>(),
        defined,
        "{t:?}"
    );
    assert_eq!(probes().filter(|a| !a.is_fresh_for(t)).collect::<BTreeSet<_>>(), defined, "{t:?}");
    assert_eq!(computed.is_finite(), defined.iter().all(is_near), "{t:?}");
    defined
}

fn is_near(atom: &Atom) -> bool {
    (0..NEAR).any(|k| Atom::nth(k) == *atom)
}

fn atom() -> impl Strategy<Value = Atom> {
    (0..NEAR).prop_map(Atom::nth)
}

fn term() -> impl Strategy<Value = Node<Term>> {
    prop_oneof![atom().prop_map(var), (0..2_u32).prop_map(index)].prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(binder),
            (inner.clone(), inner).prop_map(|(f, a)| app(f, a))
        ]
    })
}

/// Finite, cofinite, Even or Odd, with some atoms added and some taken out.
fn set() -> impl Strategy<Value = AtomSet> {
    (0..4_usize, vec(atom(), 0..3), vec(atom(), 0..3)).prop_map(|(kind, added, removed)| {
        let base = &[AtomSet::empty(), AtomSet::all(), AtomSet::even(), AtomSet::odd()][kind];
        base.union(&added.into_iter().collect())
            .intersection(&AtomSet::from_iter(removed).complement())
    })
}

/// [x1, x2, ...].
fn pos() -> Countable<Node<Term>> {
    Countable::unbounded([], |n| n.checked_sub(1), |k| var(Atom::nth(k + 1)))
}

/// Each near atom of such a family occurs in one of its first `NEAR` elements.
fn finite_family() -> impl Strategy<Value = Countable<Node<Term>>> {
    let periodic = (vec(term(), 0..3), vec(term(), 1..3))
        .prop_map(|(prefix, cycle)| Countable::periodic(prefix, cycle));
    let generated = vec(atom(), 1..4).prop_map(|atoms| {
        Countable::from_fn(atoms.clone(), move |k| var(atoms[k as usize % atoms.len()]))
    });
    prop_oneof![periodic, generated]
}

fn family() -> impl Strategy<Value = Countable<Node<Term>>> {
    prop_oneof![finite_family(), atom().prop_map(|x| pos().close(x))]
}

/// A value whose support is finite about half of the time.
fn value() -> impl Strategy<Value = (Option<AtomSet>, Option<Countable<Node<Term>>>, Node<Term>)> {
    (proptest::option::of(set()), proptest::option::of(family()), term())
}

#[test]
fn sets_of_atoms_agree_with_membership() {
    check(
        300,
        (set(), set(), atom(), prop_oneof![atom(), Just(Atom::named("other"))]),
        |(s, t, a, b)| {
            for x in probes() {
                prop_assert_eq!(s.union(&t).contains(x), s.contains(x) || t.contains(x));
                prop_assert_eq!(s.intersection(&t).contains(x), s.contains(x) && t.contains(x));
                prop_assert_eq!(s.complement().contains(x), !s.contains(x));
                prop_assert_eq!(s.swap(a, b).contains(x.swap(a, b)), s.contains(x));
            }
            prop_assert_eq!(s == t, probes().all(|x| s.contains(x) == t.contains(x)));
            Ok(())
        },
    );
    assert!((0..NEAR).all(|k| AtomSet::even().contains(Atom::nth(k)) == (k % 2 == 0)));
}

#[test]
fn lemma_2_support_distributes_over_injective_equivariant_functions() {
    check(200, (term(), term(), value()), |(f, a, other)| {
        prop_assert_eq!(supp(&app(f.clone(), a.clone())), &supp(&f) | &supp(&a));
        prop_assert_eq!(supp(&(f.clone(), other.clone())), &supp(&f) | &supp(&other));
        Ok(())
    });
}

#[test]
fn lemma_3_support_of_a_union_is_within_the_union_of_supports() {
    check(300, (set(), set()), |(s, t)| {
        prop_assert!(supp(&s.union(&t)).is_subset(&(&supp(&s) | &supp(&t))));
        prop_assert!(s.union(&t).support().is_subset(&s.support().union(&t.support())));
        Ok(())
    });
}

#[test]
fn odd_has_all_atoms_as_its_support_while_odd_union_even_has_none() {
    assert!(!AtomSet::odd().contains(Atom::nth(0)));
    assert_eq!(supp(&AtomSet::odd()), probes().collect());
    assert_eq!(supp(&AtomSet::odd().union(&AtomSet::even())), BTreeSet::new());
}

#[test]
fn lemma_4_support_of_a_union_of_finite_sets_is_the_union_of_supports() {
    check(200, (btree_set(term(), 0..3), btree_set(term(), 0..3)), |(s, t)| {
        prop_assert_eq!(supp(&(&s | &t)), &supp(&s) | &supp(&t));
        Ok(())
    });
}

#[test]
fn lemma_5_support_of_each_element_is_within_that_of_the_family() {
    check(200, (family(), 0..NEAR - 1), |(family, k)| {
        prop_assert!(supp(&family.get(k)).is_subset(&supp(&family)));
        Ok(())
    });
}

#[test]
fn x0_is_in_the_support_of_pos_yet_closing_over_it_changes_nothing() {
    let (x0, pos) = (Atom::nth(0), pos());
    assert!(supp(&pos).contains(&x0) && !x0.occurs_in(&pos));
    assert_eq!(pos.close(x0), pos);
    // So `close_supp` needs its premise of finite support.
    assert!(in_support(x0, &pos.close(x0)));
}

#[test]
fn lemma_6_finite_support_of_a_family_is_the_union_over_its_elements() {
    check(200, finite_family(), |family| {
        prop_assert_eq!(supp(&family), (0..NEAR).flat_map(|k| supp(&family.get(k))).collect());
        Ok(())
    });
}

#[test]
fn lemma_7_infinite_support_is_all_atoms() {
    check(200, value().prop_filter("infinite support", |t| !supp(t).iter().all(is_near)), |t| {
        prop_assert_eq!(supp(&t), probes().collect());
        Ok(())
    });
}

#[test]
fn lemma_8_swapping_a_fresh_atom_with_one_of_the_support_changes_the_value() {
    let premise = (value(), atom(), atom())
        .prop_filter("a # t and b in supp(t)", |(t, a, b)| !in_support(*a, t) && in_support(*b, t));
    check(200, premise, |(t, a, b)| {
        prop_assert_ne!(t.swap(a, b), t);
        Ok(())
    });
}

#[test]
fn lemma_9_a_set_is_infinite_iff_it_escapes_every_finite_set() {
    check(300, (set(), btree_set(0..30_u64, 0..20)), |(s, numbers)| {
        // Each of these finite sets holds all near atoms, so it covers any finite `s`.
        let finite: AtomSet = numbers.into_iter().chain(0..NEAR).map(Atom::nth).collect();
        let escapes = (0..40).map(Atom::nth).any(|x| s.contains(x) && !finite.contains(x));
        prop_assert_eq!(escapes, !s.is_finite());
        prop_assert_eq!(escapes, s.intersection(&finite.complement()) != AtomSet::empty());
        Ok(())
    });
}

#[test]
fn theorem_1_a_value_with_a_fresh_atom_has_finite_support() {
    check(200, (value(), atom()).prop_filter("a # t", |(t, a)| !in_support(*a, t)), |(t, _)| {
        prop_assert!(supp(&t).iter().all(is_near));
        Ok(())
    });
}

#[test]
fn lemma_10_equivariant_functions_keep_support_finite() {
    let finite_set = || set().prop_filter("finite support", |s| supp(s).iter().all(is_near));
    let union = Function::new([], |(s, t): &(AtomSet, AtomSet)| s.union(&t.complement()));
    check(200, (finite_set(), finite_set(), finite_family(), atom()), |(s, t, family, x)| {
        prop_assert!(supp(&union.call(&(s, t))).iter().all(is_near));
        prop_assert!(supp(&family.open(x)).iter().all(is_near));
        prop_assert!(supp(&family.close(x)).iter().all(is_near));
        Ok(())
    });
}

#[test]
fn lemma_13_an_equivariant_property_holds_for_one_fresh_atom_iff_for_any() {
    type Property = fn(&Node<Term>) -> bool;
    let equivariant: [Property; 3] =
        [|t| t.lc(), |t| t.free_atoms().len() == 2, |t| matches!(&**t, Term::App(f, a) if f == a)];
    let fresh = |t: &Node<Term>, x: &Atom| !in_support(*x, t);
    check(
        300,
        (term(), atom(), atom()).prop_filter("x, y # t", |(t, x, y)| fresh(t, x) && fresh(t, y)),
        |(t, x, y)| {
            for property in equivariant {
                prop_assert_eq!(property(&t.open(x)), property(&t.open(y)));
            }
            Ok(())
        },
    );
    // It fails for an atom that is not fresh.
    let (x, y) = (Atom::nth(0), Atom::nth(1));
    let body = app(var(x), index(0));
    assert!(equivariant[2](&body.open(x)) && !equivariant[2](&body.open(y)));
}
