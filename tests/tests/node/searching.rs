//! A large subtree is searched in vain a bounded number of times, whatever its atoms.

use std::collections::BTreeSet;

use ln_runtime::prelude::*;
use ln_runtime::{Context, Subterms, grow_stack};
use ln_tests::check;
use ln_tests::work::{Step, look_alike, steps, within};
use proptest::collection::vec;
use proptest::prelude::*;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
enum Term {
    #[var]
    Var(Name),
    App(Step, Node<Term>, Node<Term>),
    Lam(Step, #[binder] Node<Term>),
    Names(Vec<(Step, Name)>),
    Type(Name<u8>),
    Sum(Countable<Name>),
}

type Tree = Node<Term>;

fn var(name: impl Into<Name>) -> Tree {
    Term::Var(name.into()).into()
}

fn app(function: Tree, argument: Tree) -> Tree {
    Term::App(Step, function, argument).into()
}

fn binder(body: Tree) -> Tree {
    Term::Lam(Step, body).into()
}

fn named(prefix: &str, k: usize) -> Atom {
    Atom::named(&format!("{prefix}{k}"))
}

/// Distinct atoms of all three kinds.
fn mixed(n: usize) -> Vec<Atom> {
    (0..n).map(|k| [named("m", k), Atom::nth(k as u64), Atom::fresh("f")][k % 3]).collect()
}

/// The atoms to leave out of a term, and as many that are no older to put in it.
fn absent_and_present(n: usize) -> (Vec<Atom>, Vec<Atom>) {
    let mut absent = mixed(2 * n);
    let present = absent.split_off(n);
    (absent, present)
}

fn chain(atoms: &[Atom]) -> Tree {
    chain_on(var(Name::Bound(0)), atoms)
}

fn chain_on(bottom: Tree, atoms: &[Atom]) -> Tree {
    atoms.iter().fold(bottom, |rest, &atom| app(var(atom), rest))
}

fn balanced(leaves: &[Tree]) -> Tree {
    let (left, right) = leaves.split_at(leaves.len() / 2);
    if left.is_empty() { right[0].clone() } else { app(balanced(left), balanced(right)) }
}

fn bush(atoms: &[Atom]) -> Tree {
    balanced(&atoms.iter().map(|&atom| var(atom)).collect::<Vec<_>>())
}

/// Quadratic work would grow a hundred times. The limit leaves room for a logarithm.
fn assert_linear(what: &str, work: impl Fn(usize)) {
    let small = steps(|| work(200));
    println!("{what}: {small} steps");
    println!("at ten times the size: {}", within(25 * small, || work(2000)));
}

/// Tells whether the term holds the atom.
type Search = fn(&Tree, Atom) -> bool;

fn changed(term: &Tree, result: Tree) -> bool {
    !Node::ptr_eq(term, &result)
}

const SEARCHES: [(&str, Search); 9] = [
    ("close", |t, x| changed(t, t.close(x))),
    ("close_many", |t, x| changed(t, t.close_many(&[named("no", 0), x, named("no", 1)]))),
    ("subst", |t, x| changed(t, t.subst(x, &var(named("no", 0))))),
    ("subst_many", |t, x| changed(t, t.subst_many(&[(named("no", 0), var(x)), (x, var(x))]))),
    ("swap", |t, x| changed(t, t.swap(x, Atom::fresh("y")))),
    ("permute", |t, x| changed(t, t.permute(&Perm::swap(x, named("no", 0))))),
    ("Context::close", |t, x| changed(t, Context::from_iter([x]).close(t))),
    ("occurs_in", |t, x| x.occurs_in(t)),
    ("is_fresh_for", |t, x| !x.is_fresh_for(t)),
];

#[test]
fn each_operation_searches_each_shape_in_vain_a_bounded_number_of_times() {
    fn wide(atoms: &[Atom]) -> Tree {
        Term::Names(atoms.iter().map(|&x| (Step, x.into())).collect()).into()
    }
    let shapes: [fn(&[Atom]) -> Tree; 3] = [chain, bush, wide];
    for (name, search) in SEARCHES {
        for shape in shapes {
            assert_linear(name, |n| {
                let (absent, present) = absent_and_present(n);
                let term = shape(&present);
                assert!(absent.iter().all(|&atom| !search(&term, atom)), "{name}");
                assert!(present.iter().step_by(n / 4).all(|&atom| search(&term, atom)), "{name}");
            });
        }
    }
}

/// `let v0 = value(0) v0 in let v1 = value(1) v0 in ...`, built from the inside out.
fn lets(variables: &[Atom], value: impl Fn(usize) -> Tree) -> Tree {
    (1..variables.len()).rfold(var(variables[variables.len() - 1]), |body, k| {
        app(app(value(k), var(variables[k - 1])), binder(body.close(variables[k])))
    })
}

#[test]
fn a_parser_closes_named_atoms_over_many_globals() {
    for globals in [50, usize::MAX] {
        assert_linear("parser", |n| {
            let variables: Vec<_> = (0..n).map(|k| named("v", k)).collect();
            assert!(lets(&variables, |k| var(named("g", k % globals))).lc());
        });
    }
}

#[test]
fn a_pass_leaves_a_new_atom_in_each_let() {
    fn elaborate(term: &Tree) -> Tree {
        let Term::App(_, value, rest) = &**term else { return term.clone() };
        let Term::Lam(_, body) = &**rest else { unreachable!() };
        let (value, (x, body)) = (app(value.clone(), var(Atom::fresh("meta"))), body.unbind());
        app(value, binder(grow_stack(|| elaborate(&body)).close(x)))
    }
    assert_linear("pass", |n| {
        assert_eq!(elaborate(&lets(&mixed(n), |_| var(named("g", 0)))).free_atoms().len(), n + 1);
    });
}

#[test]
fn a_transformation_leaves_a_new_atom_in_each_let() {
    assert_linear("transform", |n| {
        let global = Term::Var(named("g", 0).into());
        let meta = |term: &Term| (*term == global).then(|| Term::Var(Atom::fresh("meta").into()));
        let result = Term::transform(&lets(&mixed(n), |_| global.clone().into()), meta);
        assert_eq!(result.free_atoms().len(), n);
    });
}

#[test]
fn a_descent_searches_each_suffix() {
    for (name, search) in SEARCHES {
        assert_linear(name, |n| {
            let mut term = chain(&mixed(n));
            while let Term::App(_, head, rest) = &*term {
                assert!(!search(rest, head.free_atoms()[0]));
                term = rest.clone();
            }
        });
    }
}

#[test]
fn one_atom_after_another_is_substituted_in_a_bush() {
    assert_linear("subst", |n| {
        let (atoms, zero) = (mixed(n), var(named("zero", 0)));
        let result = atoms.iter().fold(bush(&atoms), |term, &atom| term.subst(atom, &zero));
        assert_eq!(result.free_atoms(), [named("zero", 0)]);
    });
}

#[test]
fn a_subterm_at_many_depths_is_searched_once() {
    for (name, search) in SEARCHES {
        assert_linear(name, |n| {
            let (x, shared) = (named("x", 0), chain(&mixed(n)));
            assert!(search(&(0..n).fold(var(x), |t, _| app(shared.clone(), binder(t))), x));
        });
    }
}

#[test]
fn lets_may_share_large_values_with_many_atoms() {
    assert_linear("two values", |n| {
        let (first, second) = absent_and_present(n);
        let values = [chain(&first), bush(&second)];
        let variables: Vec<_> = (0..n).map(|k| named("v", k)).collect();
        lets(&variables, |k| values[k % 2].clone());
    });
    assert_linear("a growing value", |n| {
        let mut values = vec![var(Name::Bound(0))];
        mixed(n).iter().for_each(|&x| values.push(app(values.last().unwrap().clone(), var(x))));
        let variables: Vec<_> = (0..n).map(|k| named("v", k)).collect();
        lets(&variables, |k| values[n - k].clone());
    });
}

#[test]
fn notes_that_would_cost_more_than_the_searches_are_not_made() {
    // Each of the n joins has 2n atoms. A note at each, or n whole searches, would take n² steps.
    let n = 2000;
    within(n * n / 5, || {
        let (first, second) = absent_and_present(n);
        let (first, second) = (chain(&first), chain(&second));
        let term = balanced(&Vec::from_iter((0..n).map(|_| app(first.clone(), second.clone()))));
        assert!((0..n).all(|k| !changed(&term, term.close(named("no", k)))));
    });
}

#[test]
fn lets_may_have_large_values_that_a_search_passes_over() {
    assert_linear("large values", |n| {
        let value = |k| chain_on(bush(&[named("g", k % 99)]), &[named("g", 0); 40]);
        lets(&(0..n).map(|k| named("v", k)).collect::<Vec<_>>(), value);
    });
}

#[test]
fn an_atom_of_another_sort_or_kind_is_not_taken_for_the_one_sought() {
    for (name, search) in SEARCHES {
        assert_linear(name, |n| {
            let types = (0..n).map(|k| Term::Type(Atom::nth_of(k as u64).into()).into());
            let term = types.fold(var(Name::Bound(0)), app);
            assert!((0..n).all(|k| !search(&term, Atom::nth(k as u64))));
        });
    }
}

fn even_family() -> Tree {
    let witness = |n| (n % 2 == 0).then_some(n / 2);
    Term::Sum(Countable::unbounded([], witness, |k| Name::Free(Atom::nth(2 * k)))).into()
}

#[test]
fn a_note_knows_the_atoms_of_unbounded_families() {
    let others = |n| (0..n).map(|k| named("g", k)).collect::<Vec<_>>();
    for (name, search) in &SEARCHES[..8] {
        assert_linear(name, |n| {
            let term = chain_on(even_family(), &others(n));
            assert!((0..n as u64).all(|k| !search(&term, Atom::nth(2 * k + 1))), "{name}");
            assert!(search(&term, Atom::nth(6)) && !Atom::nth(7).is_fresh_for(&term), "{name}");
            let many: Vec<_> = (0..20).map(Atom::nth).collect();
            assert!(changed(&term, term.close_many(&many)));
        });
    }
    // More families than a note holds.
    let last = Term::Sum(Countable::unbounded([], Some, |k| Name::Free(Atom::nth(k)))).into();
    let term = chain_on((0..20).rfold(last, |rest, _| app(even_family(), rest)), &others(300));
    assert!((0..20).all(|k| !named("no", k).occurs_in(&term)) && Atom::nth(1).occurs_in(&term));
}

#[test]
fn local_closure_takes_no_walk() {
    let term = chain(&mixed(100));
    assert_eq!(steps(|| assert!(!term.lc() && term.lc_at(1))), 0);
}

#[test]
fn a_single_search_costs_about_one_walk() {
    let term = chain(&mixed(4000));
    assert!(steps(|| named("no", 0).occurs_in(&term)) <= 4000);
    let term = chain(&mixed(4000));
    assert!(steps(|| term.close(named("no", 0))) <= 3 * 4000);
}

/// The summaries end each search at another point near the bottom, according to the atom.
#[test]
fn a_noted_term_is_searched_in_a_few_steps() {
    for ((name, search), k) in SEARCHES.into_iter().cycle().zip(0..120) {
        let term = chain(&mixed(600));
        assert!(!search(&term, named("no", k + 2)) && !search(&term, named("no", 3 * k + 3)));
        let spent = steps(|| search(&term, named("no", 1000)));
        assert!(spent < 40, "{name}, from no{k}: {spent} steps");
    }
}

/// Other threads take numbers for their fresh atoms at any time, and store long spellings.
#[test]
fn the_cost_does_not_depend_on_the_numbers_of_fresh_atoms() {
    let costs = |noise: usize| {
        let fresh = |k: usize| {
            (0..(k * noise + noise) % 31).for_each(|_| _ = Atom::fresh("other"));
            let _stored = Atom::named(&format!("another thread's {noise}"));
            Atom::fresh(["x", "y", "a long spelling"][k % 3])
        };
        SEARCHES.map(|(_, search)| {
            let absent = Vec::from_iter((0..6).map(fresh));
            let present = Vec::from_iter((0..150).flat_map(|k| [fresh(k), named("m", k)]));
            [chain(&present), bush(&present)].map(|term| {
                let sought = absent.iter().chain(present.iter().step_by(75));
                Vec::from_iter(sought.map(|&atom| steps(|| search(&term, atom))))
            })
        })
    };
    let quiet = costs(0);
    assert!(quiet[0][0][0] >= 290, "the search must go in");
    (1..31).for_each(|noise| assert_eq!(costs(noise), quiet, "with the noise {noise}"));
}

#[test]
fn a_search_that_cannot_skip_treats_a_shared_node_once() {
    for (name, search) in SEARCHES {
        let (atom, graph) =
            (look_alike(), (0..20).fold(var(Atom::nth(0)), |t, _| app(t.clone(), t)));
        assert!(within(5000, || assert!(!search(&graph, atom))) >= 20, "{name} did skip");
    }
}

/// Closes by plain recursion, which reads no summary and no note.
fn close_by_hand(term: &Tree, atoms: &[Atom], depth: u32) -> Tree {
    match &**term {
        Term::Var(Name::Free(x)) => match atoms.iter().rev().position(|atom| atom == x) {
            Some(index) => var(Name::Bound(index as u32 + depth)),
            None => term.clone(),
        },
        Term::App(_, f, a) => app(close_by_hand(f, atoms, depth), close_by_hand(a, atoms, depth)),
        Term::Lam(_, body) => binder(close_by_hand(body, atoms, depth + 1)),
        _ => term.clone(),
    }
}

#[test]
fn notes_never_change_an_answer() {
    let parts = vec((vec(0..300_usize, 0..60), 0..99_usize, 0..99_usize), 1..7);
    let questions =
        vec((0..99_usize, prop_oneof![vec(0..400_usize, 1), vec(0..400_usize, 0..90)]), 30);
    check(40, (parts, questions), |(parts, questions)| {
        let pool = mixed(400);
        let pick = |numbers: &[usize]| numbers.iter().map(|&k| pool[k]).collect::<Vec<_>>();
        let mut terms = vec![(var(Name::Bound(0)), BTreeSet::new())];
        for (numbers, left, right) in parts {
            let ((left, ours), (right, theirs)) =
                (terms[left % terms.len()].clone(), terms[right % terms.len()].clone());
            let atoms = ours.into_iter().chain(theirs).chain(pick(&numbers)).collect();
            terms.push((chain_on(app(left, binder(right)), &pick(&numbers)), atoms));
        }
        for (which, numbers) in questions {
            let ((term, present), atoms) = (&terms[which % terms.len()], pick(&numbers));
            let expected = close_by_hand(term, &atoms, 0);
            prop_assert!(term.close_many(&atoms) == expected);
            prop_assert!(Context::from_iter(atoms.clone()).close(term) == expected);
            for &atom in atoms.iter().take(2) {
                for (name, search) in SEARCHES {
                    prop_assert_eq!(search(term, atom), present.contains(&atom), "{}", name);
                }
            }
        }
        Ok(())
    });
}

#[test]
fn threads_search_one_term_at_once() {
    let (absent, present) = absent_and_present(2000);
    let term = chain(&present);
    std::thread::scope(|scope| {
        for (_, search) in SEARCHES {
            let (term, absent, present) = (&term, &absent, &present);
            scope.spawn(move || {
                assert!(absent[..50].iter().all(|&atom| !search(term, atom)));
                assert!(present.iter().step_by(500).all(|&atom| search(term, atom)));
            });
        }
    });
}
