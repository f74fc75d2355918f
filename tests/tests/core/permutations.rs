//! Atoms, permutations, and the permutation types of Fig. 2 that are no terms.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use ln_runtime::prelude::*;
use ln_runtime::{AtomKind, Function};
use ln_tests::{assert_panics, check};
use proptest::collection::vec;
use proptest::prelude::*;

struct Ty;

const ATOMS: u64 = 6;

/// A permutation, and the same one as a table that was built without `Perm`.
fn perm() -> impl Strategy<Value = (Perm, Vec<u64>)> {
    vec((0..ATOMS, 0..ATOMS), 0..6).prop_map(|swaps| {
        let (mut perm, mut table) = (Perm::identity(), (0..ATOMS).collect::<Vec<_>>());
        for (a, b) in swaps {
            perm = perm.compose(&Perm::swap(Atom::nth(a), Atom::nth(b)));
            table.as_mut_slice().swap(a as usize, b as usize);
        }
        (perm, table)
    })
}

#[test]
fn the_three_kinds_of_atom_are_distinct() {
    let atoms = [
        Atom::named("x0"),
        Atom::fresh("x0"),
        Atom::fresh("x0"),
        Atom::nth(0),
        Atom::named("x"),
        Atom::nth(u64::MAX),
    ];
    assert_eq!(BTreeSet::from(atoms).len(), 6);
    assert_eq!(HashSet::from(atoms).len(), 6);
    let kinds = [AtomKind::Named, AtomKind::Fresh, AtomKind::Numbered(0)];
    assert_eq!([atoms[0], atoms[1], atoms[3]].map(Atom::kind), kinds);
}

#[test]
fn named_atoms_are_equal_exactly_when_their_spellings_are() {
    let spelling = "[a\0λ]{0,9}";
    check(2000, (spelling, spelling), |(a, b)| {
        prop_assert_eq!(Atom::named(&a) == Atom::named(&b), a == b);
        prop_assert_eq!(Atom::named(&a), Atom::named(&a.clone()));
        prop_assert_eq!(&Hint::from(Atom::named(&a)).fresh().to_string(), &a);
        Ok(())
    });
}

#[test]
fn a_swap_leaves_other_sorts_alone() {
    let (x, y, ty) = (Atom::named("x"), Atom::named("y"), Atom::named_of::<Ty>("x"));
    assert_eq!((x, ty).swap(x, y), (y, ty));
    assert_panics!(Perm::swap(AnyAtom::from(x), ty.into()), "cannot swap", "Ty");
}

#[test]
fn composition_agrees_with_tables() {
    check(300, (perm(), perm()), |((p, p_table), (q, q_table))| {
        for k in 0..ATOMS {
            prop_assert_eq!(
                p.compose(&q).apply(Atom::nth(k)),
                Atom::nth(p_table[q_table[k as usize] as usize])
            );
        }
        prop_assert_eq!(p == q, p_table == q_table);
        Ok(())
    });
}

#[test]
fn permutations_form_a_group() {
    check(300, (perm(), perm(), perm()), |((p, _), (q, _), (r, _))| {
        prop_assert_eq!(p.compose(&q).compose(&r), p.compose(&q.compose(&r)));
        prop_assert_eq!(&p.compose(&Perm::identity()), &p);
        prop_assert_eq!(p.compose(&p.inverse()), Perm::identity());
        prop_assert_eq!(p.inverse().compose(&p), Perm::identity());
        Ok(())
    });
}

#[test]
fn a_permutation_is_permuted_by_conjugation() {
    check(300, (perm(), perm()), |((p, _), (q, table))| {
        prop_assert_eq!(q.permute(&p), p.compose(&q).compose(&p.inverse()));
        let moved = (0..ATOMS).filter(|&k| table[k as usize] != k).map(Atom::nth);
        prop_assert_eq!(q.support(), moved.collect());
        Ok(())
    });
}

#[test]
fn a_function_is_permuted_by_conjugation() {
    let (a, b) = (Atom::nth(0), Atom::nth(1));
    let plain = move |x: &Atom| if *x == a { vec![b, *x] } else { vec![*x] };
    let function = Function::new([a, b], plain);
    check(300, (perm(), perm(), 0..ATOMS), |((p, _), (q, _), x)| {
        let (x, both) = (Atom::nth(x), p.compose(&q));
        prop_assert_eq!(
            function.permute(&q).permute(&p).call(&x),
            plain(&both.inverse().apply(x)).permute(&both)
        );
        Ok(())
    });
}

#[test]
fn a_function_that_returns_an_undeclared_atom_panics() {
    let constant = Function::new([], |(): &()| Atom::named("hidden"));
    assert_panics!(constant.call(&()), "hidden", "declared");
}

#[test]
fn sets_and_maps_permute_keys_and_values() {
    let [a, b, c] = ["a", "b", "c"].map(Atom::named);
    assert_eq!(BTreeSet::from([a, c]).swap(a, b), BTreeSet::from([b, c]));
    assert_eq!(HashSet::from([a, c]).swap(a, b), HashSet::from([b, c]));
    assert_eq!(BTreeMap::from([(a, b), (c, a)]).swap(a, b), BTreeMap::from([(b, a), (c, b)]));
    assert_eq!(HashMap::from([(a, b), (c, a)]).swap(a, b), HashMap::from([(b, a), (c, b)]));
}

#[test]
fn the_prelude_does_not_hide_the_swap_of_sequences() {
    let (a, b) = (Atom::named("a"), Atom::named("b"));
    let (mut list, mut array, mut queue) =
        (vec![a, b], [a, b], std::collections::VecDeque::from([a, b]));
    let (mut boxed_slice, mut boxed_list) = (Box::<[Atom]>::from([a, b]), Box::new(vec![a, b]));
    list.swap(0, 1);
    array.swap(0, 1);
    queue.swap(0, 1);
    boxed_slice.swap(0, 1);
    boxed_list.swap(0, 1);
    assert_eq!([list[0], array[0], queue[0], boxed_slice[0], boxed_list[0]], [b; 5]);
    assert_eq!(
        ln_tests::lambda::Term::Var(a.into()).swap(a, b),
        ln_tests::lambda::Term::Var(b.into())
    );
}

/// The position of each atom's first occurrence, or the atom itself if it is kept.
fn pattern_of(atoms: &[u64], kept: u64) -> Vec<Result<usize, u64>> {
    let first = |atom: &u64| atoms.iter().position(|other| other == atom).unwrap();
    atoms.iter().map(|atom| if *atom == kept { Err(kept) } else { Ok(first(atom)) }).collect()
}

#[test]
fn canonical_forms_are_equal_exactly_for_renamings() {
    // The spellings collide with those of the canonical atoms, and one of these is kept.
    let atom = |k: u64| Atom::named(&format!("_{k}"));
    check(3000, (vec(0..4_u64, 3), vec(0..4_u64, 3)), |(left, right)| {
        let [ours, theirs] =
            [&left, &right].map(|numbers| numbers.iter().map(|&k| atom(k)).collect::<Vec<_>>());
        let (canonical, perm) = ours.canonical(|kept| kept == atom(1));
        prop_assert_eq!(&canonical.permute(&perm.inverse()), &ours);
        prop_assert_eq!(perm.apply(atom(1)), atom(1));
        prop_assert_eq!(
            canonical == theirs.canonical(|kept| kept == atom(1)).0,
            pattern_of(&left, 1) == pattern_of(&right, 1)
        );
        Ok(())
    });
}

#[test]
fn canonical_forms_do_not_depend_on_the_order_inside_sets() {
    let atoms = || vec((0..ATOMS).prop_map(Atom::nth), 0..4);
    check(500, (atoms(), atoms(), atoms(), perm()), |(first, second, list, (p, _))| {
        let value = (BTreeSet::from_iter(first), AtomSet::from_iter(second), list);
        prop_assert_eq!(value.canonical(|_| false).0, value.permute(&p).canonical(|_| false).0);
        Ok(())
    });
}

#[test]
fn canonical_forms_leave_infinitely_many_atoms_alone() {
    let all = Countable::unbounded([], Some, |k| Name::Free(Atom::nth(k)));
    let value = (Atom::nth(3), Atom::fresh("new"), all.clone());
    assert_eq!(value.canonical(|_| false).0, (Atom::nth(3), Atom::named("_0"), all));
}
