//! Values that hold many infinite families and sets.

use ln_runtime::prelude::*;
use ln_runtime::{AnyName, InfiniteAtoms, Visitor};
use ln_tests::check;
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    List(Vec<Term>),
    Sum(Countable<Term>),
}

fn var(atom: Atom) -> Term {
    Term::Var(atom.into())
}

/// Holds `nth(k)` for each multiple `k` of `step`.
fn multiples(step: u64) -> Term {
    let witness = move |n: u64| n.is_multiple_of(step).then_some(n / step);
    Term::Sum(Countable::unbounded([], witness, move |k| var(Atom::nth(k * step))))
}

/// The atoms that `canonical` leaves alone are those in some infinite part.
#[test]
fn a_union_holds_what_one_of_its_parts_holds() {
    let pool: Vec<_> = (0..7).map(Atom::nth).chain(["a", "b"].map(Atom::named)).collect();
    let families = [2, 3].map(multiples);
    check(200, vec((0..4_usize, 0..9_usize, 0..9_usize), 1..5), |parts| {
        let (mut sums, mut sets, mut held) = (Vec::new(), Vec::new(), [false; 9]);
        for (kind, i, j) in parts {
            let before = |k: usize| match kind {
                0 | 2 => k < 7 && k.is_multiple_of(2),
                1 => k < 7 && k.is_multiple_of(3),
                _ => k >= 7 || !k.is_multiple_of(2),
            };
            let mut after: [bool; 9] = std::array::from_fn(before);
            after.swap(i, j);
            match kind {
                0 | 1 => sums.push(families[kind].swap(pool[i], pool[j])),
                2 => sets.push(AtomSet::even().swap(pool[i], pool[j])),
                _ => sets.push(AtomSet::odd().swap(pool[i], pool[j])),
            }
            // A family lists the atom that a swap brings in, so that one is in its finite part.
            (0..9).for_each(|k| held[k] |= after[k] && (kind >= 2 || (k != i && k != j)));
            held[i] |= i == j && after[i];
        }
        let value = (pool.clone(), sums, sets);
        for (&atom, held) in pool.iter().zip(held) {
            let renamed = value.canonical(|other| other != atom && other.to_string() != "_0").0;
            prop_assert_eq!(renamed.0.contains(&atom), held, "{:?}", atom);
        }
        Ok(())
    });
}

/// Counts the infinite sets that a walk meets.
struct Sets(usize);

impl Visitor for Sets {
    fn name(&mut self, _: AnyName, _: u32) {}

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {
        self.0 += 1;
    }
}

#[test]
fn many_families_and_many_atoms() {
    const MANY: u64 = 4_000;
    let atoms: Vec<_> = (0..MANY).map(|_| Atom::fresh("a")).collect();
    let families = (0..MANY).map(|k| multiples(k + 2));
    let term = Term::List(atoms.iter().copied().map(var).chain(families).collect());
    assert!(term.support().contains(Atom::nth(1)));

    let (renamed, _) = term.canonical(|_| false);
    assert!(Atom::named("_3999").occurs_in(&renamed) && !atoms[0].occurs_in(&renamed));
    // Each family with a step that divides 4,000 holds this atom too.
    let replaced = [&atoms[..], &[Atom::nth(MANY)]].concat();
    let pairs: Vec<_> = replaced.iter().map(|&atom| (atom, var(Atom::named("y")))).collect();
    for rest in [term.subst_many(&pairs), term.close_many(&replaced)] {
        assert!(!atoms[0].occurs_in(&rest) && !Atom::nth(MANY).occurs_in(&rest));
    }

    let x = Atom::named("x");
    let filled = Countable::from_fn([x], move |_| var(x)).subst(x, &term);
    assert!(Atom::nth(4_001).occurs_in(&filled) && !Atom::nth(4_003).occurs_in(&filled));
    let mut sets = Sets(0);
    filled.visit_names(&mut sets, 0);
    assert_eq!(sets.0, 1);
}
