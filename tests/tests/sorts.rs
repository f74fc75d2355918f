//! `has_free_atoms`. It is a program of its own, since only the first few sorts of a process get a bit.

use ln_runtime::prelude::*;
use ln_tests::work::{Step, steps};

struct Sort<const N: u8>;

#[derive(PermType)]
enum Term {
    Leaf(AnyAtom),
    Index(Name),
    Evens(AtomSet<Sort<1>>),
    Pair(Step, Node<Term>, Node<Term>),
}

fn graph(leaf: Term) -> Node<Term> {
    (0..200).fold(Node::new(leaf), |half, _| Term::Pair(Step, half.clone(), half).into())
}

macro_rules! sorts {
    ($($sort:ty),*) => {[$((
        AnyAtom::from(Atom::fresh_of::<$sort>("x")),
        Node::<Term>::has_free_atoms_of::<$sort> as fn(&Node<Term>) -> bool,
    )),*]};
}

#[test]
fn the_answer_is_exact_and_for_seven_sorts_takes_no_walk() {
    let sorts = sorts!((), Sort<1>, Sort<2>, Sort<3>, Sort<4>, Sort<5>, Sort<6>, Sort<7>, Sort<8>);
    for (present, (atom, _)) in sorts.iter().enumerate() {
        let term = graph(Term::Leaf(*atom));
        assert_eq!(steps(|| assert!(term.has_free_atoms())), 0);
        for (asked, (_, has)) in sorts.iter().enumerate() {
            let spent = steps(|| assert_eq!(has(&term), asked == present));
            assert_eq!(spent > 0, asked >= 7 && present >= 7, "{asked} in {present}");
        }
    }
    assert!(!graph(Term::Index(Name::Bound(3))).has_free_atoms());
    let evens = graph(Term::Evens(AtomSet::even_of()));
    assert!(evens.has_free_atoms_of::<Sort<1>>() && !evens.has_free_atoms_of::<()>());
}
