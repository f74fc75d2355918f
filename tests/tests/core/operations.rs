//! The calls of `LocallyNameless` and `Subst` against Fig. 4, and their panics.

use std::cell::Cell;
use std::collections::BTreeSet;

use ln_runtime::prelude::*;
use ln_runtime::{AnyName, Mapper};
use ln_tests::lambda::{Term, app, binder, index, lam, var};
use ln_tests::work::look_alike;
use ln_tests::{assert_panics, check, panic_of};
use proptest::collection::vec;
use proptest::prelude::*;

/// A node's summary cannot tell the first from the last, so false alarms are covered.
fn atom() -> impl Strategy<Value = Atom> {
    proptest::sample::select(vec![Atom::nth(0), Atom::nth(1), Atom::nth(2), look_alike()])
}

fn term() -> impl Strategy<Value = Node<Term>> {
    prop_oneof![atom().prop_map(var), (0..4_u32).prop_map(index)].prop_recursive(
        7,
        64,
        2,
        |inner| {
            prop_oneof![
                inner.clone().prop_map(binder),
                inner.clone().prop_map(|shared| app(shared.clone(), binder(shared))),
                (inner.clone(), inner).prop_map(|(f, a)| app(f, a)),
            ]
        },
    )
}

/// Fig. 4's recursion: `at_name` gets each name and the level there.
fn by_hand(term: &Term, level: u32, at_name: &impl Fn(Name, u32) -> Name) -> Node<Term> {
    match term {
        Term::Var(name) => Node::new(Term::Var(at_name(*name, level))),
        Term::Lam(body) => binder(by_hand(body, level + 1, at_name)),
        Term::App(f, a) => app(by_hand(f, level, at_name), by_hand(a, level, at_name)),
    }
}

fn open_by_hand(term: &Term, i: u32, x: Atom) -> Node<Term> {
    by_hand(term, i, &|name, i| if name == Name::Bound(i) { Name::Free(x) } else { name })
}

fn close_by_hand(term: &Term, i: u32, x: Atom) -> Node<Term> {
    by_hand(term, i, &|name, i| if name == Name::Free(x) { Name::Bound(i) } else { name })
}

#[test]
fn open_close_and_lc_at_are_figure_4() {
    check(500, (term(), 0..3_u32, atom()), |(t, i, x)| {
        prop_assert_eq!(t.open_at(i, x), open_by_hand(&t, i, x));
        prop_assert_eq!(t.close_at(i, x), close_by_hand(&t, i, x));
        for result in [t.open_at(i, x), t.close_at(i, x)] {
            prop_assert_eq!(Node::ptr_eq(&result, &t), result == t, "unchanged means not copied");
        }
        let closed = Cell::new(true);
        by_hand(&t, i, &|name, i| {
            closed.set(closed.get() && !matches!(name, Name::Bound(j) if j >= i));
            name
        });
        prop_assert_eq!(t.lc_at(i), closed.get());
        Ok(())
    });
}

#[test]
fn the_many_forms_act_as_nested_binders() {
    // Lists longer than eight are searched another way.
    check(300, (term(), vec(atom(), 0..12)), |(t, atoms)| {
        let innermost_first = || (0..).zip(atoms.iter().rev());
        prop_assert_eq!(
            t.open_many(&atoms),
            innermost_first().fold(t.clone(), |t, (i, &x)| open_by_hand(&t, i, x))
        );
        prop_assert_eq!(
            t.close_many(&atoms),
            innermost_first().fold(t.clone(), |t, (i, &x)| close_by_hand(&t, i, x))
        );
        let variables: Vec<_> = atoms.iter().map(|&x| var(x)).collect();
        prop_assert_eq!(t.instantiate_many(&variables), t.open_many(&atoms));
        Ok(())
    });
}

#[test]
fn free_atoms_come_in_order_of_first_occurrence() {
    check(50, vec(0..40_u64, 0..80), |numbers| {
        let mut seen = BTreeSet::new();
        let expected: Vec<_> =
            numbers.iter().filter(|&&k| seen.insert(k)).map(|&k| Atom::nth(k)).collect();
        let spine = numbers.iter().fold(index(0), |spine, &k| app(spine, var(Atom::nth(k))));
        prop_assert_eq!(spine.free_atoms(), expected);
        Ok(())
    });
}

#[test]
fn the_largest_index_is_exact() {
    let (x, top) = (Atom::named("x"), u32::MAX);
    assert!(!index(top).lc_at(top) && index(top - 1).lc_at(top) && !index(top - 1).lc_at(top - 1));
    assert!(binder(index(top)).lc_at(top) && !binder(index(top)).lc_at(top - 1));
    assert_eq!(binder(index(top)).open_at(top - 1, x), binder(var(x)));
    assert_eq!(binder(index(0)).open_at(top, x), binder(index(0)));
    assert_panics!(binder(var(x)).close_at(top, x), "does not fit");
}

#[test]
fn a_value_may_be_any_pointer_to_a_term() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let (target, value, expected) = (lam(y, var(x)), Term::Var(y.into()), binder(var(y)));
    assert_eq!(target.subst(x, &value), expected);
    assert_eq!(target.subst(x, &Box::new(value.clone())), expected);
    assert_eq!(target.subst(x, &std::rc::Rc::new(value.clone())), expected);
    assert_eq!(target.subst(x, &std::sync::Arc::new(value.clone())), expected);
    assert_eq!(target.subst_many(&[(x, &value)]), expected);
    assert_eq!(target.subst_many(&[(x, &var(x)), (x, &var(y))]), expected);
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
enum Program {
    #[var]
    Read(Name),
    Zero,
    Assign(Name, Node<Program>),
    Cast(Name<u8>),
}

#[test]
fn a_variable_renames_the_target_of_an_assignment() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let increment = |a: Atom| Program::Assign(a.into(), Node::new(Program::Read(a.into())));
    assert_eq!(increment(x).subst(x, &Program::Read(y.into())), increment(y));
}

/// The panic must name the cause, and blame the line of the call.
macro_rules! assert_blames_caller {
    ($call:expr, $cause:literal) => {
        let panic = panic_of(|| $call);
        assert!(panic.message.contains($cause), "{panic:?}");
        assert_eq!((panic.file.as_str(), panic.line), (file!(), line!()));
    };
}

#[test]
fn misuse_panics_with_the_cause_and_the_callers_line() {
    let x = Atom::named("x");
    let deep = |inner| Node::new(Program::Assign(Atom::named("y").into(), Node::new(inner)));
    let cast = deep(Program::Cast(Name::Bound(0)));
    let assign = deep(Program::Assign(x.into(), Node::new(Program::Zero)));
    let family = Countable::from_fn([x], move |_| Program::Read(x.into())).close(x);
    assert_blames_caller!(var(x).subst(x, &index(0)), "not locally closed");
    assert_blames_caller!(var(x).instantiate_many(&[var(x), index(0)]), "not locally closed");
    assert_blames_caller!(cast.open(x), "sort `u8` meets the atom `x`");
    assert_blames_caller!(cast.open_many(&[x]), "sort `u8` meets the atom `x`");
    assert_blames_caller!(cast.unbind(), "sort `u8`");
    assert_blames_caller!(cast.instantiate(&Program::Zero), "sort `u8` meets a value");
    assert_blames_caller!(family.open(Atom::named_of::<u8>("a")), "meets the atom `a`");
    assert_blames_caller!(assign.subst(x, &Program::Zero), "`x` occurs outside the `#[var]`");
    assert_blames_caller!(assign.close(x).instantiate(&Program::Zero), "outside the `#[var]`");
}

/// Sends one atom to any name at all.
struct Replace(Atom, AnyName);

impl Mapper for Replace {
    fn name(&mut self, name: AnyName, _: u32) -> AnyName {
        if name == self.0.into() { self.1 } else { name }
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        vec![self.0.into()]
    }
}

#[test]
fn a_users_mapper_reaches_every_kind_of_family() {
    let (x, y) = (Atom::nth(7), Atom::named("y"));
    let families = vec![
        Countable::periodic(vec![], vec![var(x)]),
        Countable::from_fn([x], move |_| var(x)),
        Countable::unbounded([], Some, |k| var(Atom::nth(k))),
    ];
    for family in families.map_names(&mut Replace(x, y.into()), 0) {
        assert_eq!(family.get(7), var(y));
    }
}

#[test]
fn a_users_mapper_cannot_lose_or_corrupt_a_name() {
    let (x, y) = (Atom::nth(0), Atom::nth(1));
    let merge = || Replace(x, y.into());
    assert_panics!(BTreeSet::from([x, y]).map_names(&mut merge(), 0), "merged two keys");
    assert_panics!(AtomSet::from_iter([x, y]).map_names(&mut merge(), 0), "merged two atoms");
    assert_panics!(AtomSet::even().map_names(&mut merge(), 0), "only a permutation");
    assert_panics!(Perm::swap(x, y).map_names(&mut merge(), 0), "merged two atoms");
    assert_panics!(x.map_names(&mut Replace(x, Name::<()>::Bound(0).into()), 0), "use `Name`");
    assert_panics!(var(x).map_names(&mut Replace(x, Atom::nth_of::<u8>(0).into()), 0), "sort `u8`");
}
