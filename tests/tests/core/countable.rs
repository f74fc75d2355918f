//! Countable families against a pointwise model, and their checks.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ln_runtime::Comparison::{AgreeSoFar, DifferAt, Equal};
use ln_runtime::prelude::*;
use ln_tests::{assert_panics, check, hash_of, on_small_stack};
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Num(u64),
    Lam(#[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
    Sum(Countable<Term>),
}

const FAR: u64 = 1_000_000_000_000;
const SAMPLES: [u64; 4] = [0, 1, 2, FAR];

fn var(atom: Atom) -> Term {
    Term::Var(atom.into())
}

fn app(function: Term, argument: Term) -> Term {
    Term::App(function.into(), argument.into())
}

fn lam(atom: Atom, body: Term) -> Term {
    Term::Lam(Node::new(body).close(atom))
}

fn pos() -> Countable<Term> {
    Countable::unbounded([], |n| n.checked_sub(1), |k| var(Atom::nth(k + 1)))
}

/// A finite term in which each family is cut down to its elements at `SAMPLES`. It shares no code
/// with the library's operations.
#[derive(Clone, Debug, PartialEq)]
enum Model {
    Var(Name),
    Num(u64),
    Lam(Box<Model>),
    Parts(Vec<Model>),
}

impl Model {
    fn of(term: &Term) -> Self {
        match term {
            Term::Var(name) => Self::Var(*name),
            Term::Num(n) => Self::Num(*n),
            Term::Lam(body) => Self::Lam(Box::new(Self::of(body))),
            Term::App(f, a) => Self::Parts(vec![Self::of(f), Self::of(a)]),
            Term::Sum(family) => {
                Self::Parts(SAMPLES.iter().map(|&k| Self::of(&family.get(k))).collect())
            }
        }
    }

    /// Replaces each name for which `rule`, given the level there, has an answer.
    fn replace(&self, level: u32, rule: &impl Fn(Name, u32) -> Option<Self>) -> Self {
        match self {
            Self::Var(name) => rule(*name, level).unwrap_or(Self::Var(*name)),
            Self::Num(n) => Self::Num(*n),
            Self::Lam(body) => Self::Lam(Box::new(body.replace(level + 1, rule))),
            Self::Parts(parts) => {
                Self::Parts(parts.iter().map(|part| part.replace(level, rule)).collect())
            }
        }
    }

    fn any(&self, level: u32, test: &impl Fn(Name, u32) -> bool) -> bool {
        match self {
            Self::Var(name) => test(*name, level),
            Self::Num(_) => false,
            Self::Lam(body) => body.any(level + 1, test),
            Self::Parts(parts) => parts.iter().any(|part| part.any(level, test)),
        }
    }
}

/// Each of these atoms that occurs in one of the terms below does so at a sampled position.
fn atoms() -> [Atom; 6] {
    [
        Atom::named("a"),
        Atom::named("b"),
        Atom::nth(0),
        Atom::nth(1),
        Atom::nth(2),
        Atom::nth(FAR + 1),
    ]
}

fn terms() -> Vec<Term> {
    let [a, b, _, x1, ..] = atoms();
    let z = Atom::named("z");
    let with_binder = move |k| lam(z, app(var(if k == FAR { b } else { a }), var(z)));
    let nested = move |j| {
        lam(z, Term::Sum(Countable::from_fn([a, z], move |k| var(if j == k { a } else { z }))))
    };
    vec![
        var(a),
        app(var(b), var(x1)),
        Term::Sum(Countable::periodic(vec![var(a)], vec![lam(z, var(b)), Term::Sum(pos())])),
        Term::Sum(Countable::from_fn([a, b], with_binder)),
        Term::Sum(Countable::from_fn([a], nested)),
        Term::Sum(Countable::unbounded(
            [a, x1],
            |n| n.checked_sub(1),
            move |k| lam(z, app(var(Atom::nth(k + 1)), var(a))),
        )),
        Term::Sum(Countable::unbounded(
            [],
            |n| (n > 0).then_some(0),
            move |_| lam(z, Term::Sum(pos())),
        )),
        lam(x1, lam(a, app(Term::Sum(pos()), Term::Sum(Countable::from_fn([a, b], with_binder))))),
    ]
}

#[test]
fn any_sequence_of_operations_agrees_with_the_pointwise_model() {
    let (terms, atoms) = (terms(), atoms());
    let step = (0..6, 0..atoms.len(), 0..atoms.len(), 0..2_u32, 0..terms.len());
    check(400, (0..terms.len(), vec(step, 0..10)), |(start, steps)| {
        let mut term = Node::new(terms[start].clone());
        let (mut model, mut values_left) = (Model::of(&term), 2);
        for (operation, x, y, i, value) in steps {
            // The model grows by a factor with each family that is put in.
            let value = &terms[if values_left > 0 { value } else { 0 }];
            values_left -= i32::from(operation > 3);
            let (x, y, put) = (atoms[x], atoms[y], Model::of(value));
            let free = |atom: Atom| Model::Var(atom.into());
            (term, model) = match operation {
                0 => (
                    term.open_at(i, x),
                    model.replace(i, &|name, i| (name == Name::Bound(i)).then(|| free(x))),
                ),
                1 | 2 => (
                    term.close_at(i, x),
                    model.replace(i, &|name, i| {
                        (name == x.into()).then_some(Model::Var(Name::Bound(i)))
                    }),
                ),
                3 => {
                    let other = |name: Name| {
                        [(x, y), (y, x)].into_iter().find(|&(from, _)| name == from.into())
                    };
                    (
                        term.swap(x, y),
                        model.replace(0, &|name, _| other(name).map(|(_, to)| free(to))),
                    )
                }
                4 => (
                    term.subst(x, value),
                    model.replace(0, &|name, _| (name == x.into()).then(|| put.clone())),
                ),
                _ => (
                    term.instantiate(value),
                    model.replace(0, &|name, i| (name == Name::Bound(i)).then(|| put.clone())),
                ),
            };
            prop_assert_eq!(&Model::of(&term), &model);
            prop_assert_eq!(
                term.lc_at(i),
                !model.any(i, &|name, i| matches!(name, Name::Bound(j) if j >= i))
            );
            prop_assert_eq!(term.lc_cofinite(), term.lc());
            prop_assert_eq!(y.occurs_in(&term), model.any(0, &|name, _| name == y.into()));
        }
        Ok(())
    });
}

#[test]
fn opening_and_closing_leave_no_trace() {
    let calls = Arc::new(AtomicU64::new(0));
    let counter = calls.clone();
    let original = Countable::unbounded([], Some, move |k| {
        counter.fetch_add(1, Ordering::Relaxed);
        var(Atom::nth(k))
    });
    let (mut family, mut atom) = (original.clone(), Atom::nth(FAR));
    for _ in 0..50_000 {
        (atom, family) = family.close(atom).unbind();
    }
    calls.store(0, Ordering::Relaxed);
    assert_eq!(family.get(FAR), var(atom));
    assert_eq!(calls.load(Ordering::Relaxed), 1);
    // Equal families have the same generator and table, so `get` does the same work.
    assert_eq!(family, original.swap(Atom::nth(FAR), atom));
    assert_eq!(family.swap(Atom::nth(FAR), atom), original);
}

#[test]
fn a_long_chain_of_substitutions_needs_no_stack() {
    on_small_stack(|| {
        let x = Atom::named("x");
        let start = Countable::from_fn([x], move |k| if k == 0 { var(x) } else { Term::Num(k) });
        let family =
            (0..50_000).fold(start, |family, _| family.subst(x, &Term::Lam(var(x).into())));
        assert_eq!(family.get(FAR), Term::Num(FAR));
    });
}

#[test]
fn substituting_a_variable_or_nothing_keeps_exact_equality() {
    let (x1, y) = (Atom::nth(1), Atom::named("y"));
    let family = pos();
    assert_eq!(family.subst(x1, &var(y)), family.swap(x1, y));
    assert_eq!(family.subst(y, &Term::Num(0)), family);
}

#[test]
fn a_value_that_is_not_send_cannot_be_kept_by_a_generated_family() {
    #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    enum Local {
        #[var]
        Var(Name),
        Text(std::rc::Rc<str>),
    }
    let (x, text) = (Atom::named("x"), Local::Text("text".into()));
    assert_eq!(
        Countable::periodic(vec![], vec![Local::Var(x.into())]).subst(x, &text).get(FAR),
        text
    );
    assert_panics!(
        Countable::from_fn([x], move |_| Local::Var(x.into())).subst(x, &text),
        "Send + Sync",
        "Local"
    );
}

#[test]
fn periodic_families_compare_and_hash_pointwise() {
    let parts = || (vec(0..2_u8, 0..3), vec(0..2_u8, 1..5));
    let unrolled = |(prefix, cycle): &(Vec<u8>, Vec<u8>)| {
        prefix.iter().chain(cycle.iter().cycle()).take(40).copied().collect::<Vec<_>>()
    };
    check(5000, (parts(), parts()), |(left, right)| {
        let (ours, theirs) = (unrolled(&left), unrolled(&right));
        let (left, right) =
            (Countable::periodic(left.0, left.1), Countable::periodic(right.0, right.1));
        prop_assert_eq!(&left.iter().take(40).collect::<Vec<_>>(), &ours);
        prop_assert_eq!(left == right, ours == theirs);
        prop_assert_eq!(left.cmp(&right), ours.cmp(&theirs));
        prop_assert_eq!(hash_of(&left) == hash_of(&right), ours == theirs);
        let difference = (0..40).find(|&k| ours[k] != theirs[k]);
        prop_assert_eq!(
            left.compare_up_to(&right, 1),
            difference.map_or(Equal, |k| DifferAt(k as u64))
        );
        Ok(())
    });
}

#[test]
fn a_bounded_comparison_looks_inside_nested_families() {
    let grid = |odd_one: (u64, u64)| {
        Countable::from_fn([], move |j| {
            Term::Sum(Countable::from_fn([], move |k| Term::Num(u64::from((j, k) == odd_one))))
        })
    };
    assert_eq!(grid((3, 9)).compare_up_to(&grid((50, 0)), 10), DifferAt(3));
    assert_eq!(grid((3, 10)).compare_up_to(&grid((50, 0)), 10), AgreeSoFar);
    let zeros = Countable::periodic(vec![], vec![Term::Num(0)]);
    assert_eq!(zeros.compare_up_to(&Countable::from_fn([], |k| Term::Num(k / 5)), 10), DifferAt(5));
}

#[test]
fn a_bounded_comparison_does_not_leak_into_exact_equality() {
    // Large and shared, so that the nodes would remember an "equal".
    let large = |step: u64| {
        let family = Term::Sum(Countable::from_fn([], move |k| Term::Num(k / step)));
        Node::new((0..40).fold(family, |term, _| app(term, Term::Num(0))))
    };
    let (ours, theirs) = (large(100), large(200));
    let whole = |term: &Node<Term>| Countable::periodic(vec![], vec![term.clone()]);
    assert_eq!(whole(&ours).compare_up_to(&whole(&theirs), 10), AgreeSoFar);
    assert_ne!(ours, theirs);
    assert_eq!(whole(&ours).compare_up_to(&whole(&theirs), 101), DifferAt(0));
}

#[test]
fn a_bounded_comparison_ends_on_a_family_that_holds_itself() {
    fn endless() -> Countable<Term> {
        Countable::from_fn([], |_| Term::Sum(endless()))
    }
    assert_eq!(endless().compare_up_to(&endless(), 2), AgreeSoFar);
}

#[test]
fn a_broken_contract_names_the_element_and_the_atom() {
    let hidden = Atom::named("hidden");
    assert_panics!(Countable::from_fn([], move |_| var(hidden)).get(12), "element 12", "`hidden`");
    assert_panics!(
        Countable::unbounded([], |_| None, |k| var(Atom::nth(k))).get(12),
        "element 12",
        "`nth(12)`"
    );
    assert_panics!(
        Countable::from_fn([], |_| Term::Var(Name::Bound(0))).get(12),
        "element 12",
        "not locally closed"
    );
    assert_panics!(
        Countable::from_fn([], |_| Term::Sum(pos())).get(12),
        "element 12",
        "infinitely many"
    );
    assert_panics!(Countable::<Term>::periodic(vec![Term::Num(0)], vec![]), "at least one element");
    assert_panics!(pos().free_atoms(), "infinitely many");

    let lying = Countable::unbounded([], Some, |k| var(Atom::nth(k + 1)));
    assert_panics!(lying.close(Atom::nth(0)), "false witness", "element 0", "`nth(0)`");
    assert_panics!(Atom::nth(4).occurs_in(&lying), "false witness", "element 4", "`nth(4)`");
    assert_panics!(lying.get(6), "false witness", "element 7", "`nth(7)`");
}

#[test]
fn infinite_support_belongs_to_one_sort() {
    struct Ty;
    let x = Atom::named("x");
    let family = Countable::unbounded_of::<Ty>([x.into()], Some, move |k| {
        (Name::Free(x), Name::Free(Atom::nth_of::<Ty>(k)))
    });
    let support = family.support();
    assert!(
        support.contains(Atom::named_of::<Ty>("any"))
            && !support.contains(Atom::nth(0))
            && !support.is_finite()
    );
    assert_eq!(family.free_atoms(), [x]);
    assert_eq!(family.close(Atom::nth_of::<Ty>(5)).get(5), (x.into(), Name::Bound(0)));
}

#[test]
fn a_comparison_treats_a_shared_graph_once_and_keeps_no_guess() {
    let graph = |differs_at: u64| {
        let leaf = Term::Sum(Countable::from_fn([], move |k| Term::Num((k == differs_at).into())));
        let doubled = (0..200).fold(Node::new(leaf), |t, _| Node::new(Term::App(t.clone(), t)));
        Countable::periodic(vec![], vec![doubled])
    };
    let (first, second) = (graph(5), graph(6));
    assert_eq!(first.compare_up_to(&second, 2), AgreeSoFar);
    assert_eq!(first.compare_up_to(&second, 8), DifferAt(0));
    assert!(first != second);
}
