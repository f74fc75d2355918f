//! Shared subterms stay shared, within a thread and between threads.

use std::cmp::Ordering;
use std::collections::HashSet;
use std::sync::Arc;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;
use ln_tests::lambda::{Term, app, binder, index, var};
use ln_tests::work::look_alike;
use ln_tests::{assert_panics, hash_of};

/// t(n + 1) = App(tn, tn): 201 nodes, which stand for a tree of 2^200 leaves.
fn doubling(leaf: Node<Term>) -> Node<Term> {
    (0..200).fold(leaf, |t, _| app(t.clone(), t))
}

fn distinct_nodes(root: &Node<Term>) -> usize {
    let (mut seen, mut pending) = (HashSet::new(), vec![root]);
    while let Some(node) = pending.pop() {
        if seen.insert(std::ptr::from_ref::<Term>(node)) {
            match &**node {
                Term::Var(_) => {}
                Term::Lam(body) => pending.push(body),
                Term::App(f, a) => pending.extend([f, a]),
            }
        }
    }
    seen.len()
}

#[track_caller]
fn assert_small_and_equal(result: &Node<Term>, expected: &Node<Term>) {
    assert!(result == expected);
    // A walk copies a bounded number of nodes before it starts to remember.
    assert!(
        distinct_nodes(result) < distinct_nodes(expected) + 500,
        "{} nodes",
        distinct_nodes(result)
    );
}

#[test]
fn every_operation_keeps_the_doubling_graph_small() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let (with_x, with_y, closed) = (doubling(var(x)), doubling(var(y)), doubling(index(0)));
    assert_small_and_equal(&with_x.swap(x, y), &with_y);
    assert_small_and_equal(&with_x.close(x), &closed);
    assert_small_and_equal(&closed.open(y), &with_y);
    assert_small_and_equal(&with_x.close_many(&[y, x]).open_many(&[x, y]), &with_y);
    assert_small_and_equal(&with_x.subst(x, &Term::Var(y.into())), &with_y);
    assert_small_and_equal(&closed.instantiate(&with_y), &doubling(with_y.clone()));
    assert_small_and_equal(&with_x.canonical(|_| false).0, &doubling(var(Atom::named("_0"))));
    assert_eq!(with_x.free_atoms(), [x]);
    assert!(with_x.lc() && with_x.lc_cofinite() && !closed.lc() && binder(closed).lc_cofinite());
    assert!(look_alike().is_fresh_for(&doubling(var(Atom::nth(0)))));
}

#[test]
fn repeated_operations_do_not_grow_the_graph() {
    let x = Atom::named("x");
    let term = (0..200).fold(doubling(var(x)), |term, _| term.close(x).open(x));
    assert_small_and_equal(&term, &doubling(var(x)));
}

#[test]
fn a_large_subterm_with_few_owners_stays_shared() {
    let x = Atom::named("x");
    let ten_uses = |leaf| {
        let large = (0..5_000).fold(leaf, |t, _| app(t, index(9)));
        (0..10).fold(index(9), |t, _| app(t, large.clone()))
    };
    assert_small_and_equal(&ten_uses(var(x)).close(x), &ten_uses(index(0)));
}

#[test]
fn copies_built_apart_compare_and_hash_as_graphs() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    assert!(doubling(var(x)) == doubling(var(x)));
    assert_eq!(doubling(var(x)).cmp(&doubling(var(x))), Ordering::Equal);
    assert_eq!(doubling(var(x)).partial_cmp(&doubling(var(x))), Some(Ordering::Equal));
    assert_eq!(hash_of(&doubling(var(x))), hash_of(&doubling(var(x))));
    assert_ne!(hash_of(&doubling(var(x))), hash_of(&doubling(var(y))));
    let ending_in = |last| app(doubling(var(x)), var(last));
    assert_eq!(ending_in(x).cmp(&ending_in(y)), x.cmp(&y));
}

#[test]
fn a_hash_does_not_depend_on_sharing() {
    fn tree(height: u32) -> Node<Term> {
        if height == 0 { index(0) } else { app(tree(height - 1), tree(height - 1)) }
    }
    assert_eq!(hash_of(&(0..9).fold(index(0), |t, _| app(t.clone(), t))), hash_of(&tree(9)));
}

#[test]
fn a_node_shared_at_two_depths_gets_the_right_index_at_each() {
    const HEIGHT: u32 = 60;
    let x = Atom::named("x");
    let closed = (0..HEIGHT).fold(var(x), |t, _| app(binder(t.clone()), t)).close(x);
    for lefts in 0..=HEIGHT {
        let mut node = closed.clone();
        for step in 0..HEIGHT {
            let Term::App(left, right) = &*node else { panic!("too short") };
            let Term::Lam(body) = &**left else { panic!("no binder") };
            node = if step >= HEIGHT - lefts { body.clone() } else { right.clone() };
        }
        assert_eq!(node, index(lefts));
    }
}

#[test]
fn substituting_for_an_atom_keeps_a_node_shared_across_depths() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let skewed = |leaf| (0..200).fold(leaf, |t, _| app(binder(Node::clone(&t)), t));
    assert_small_and_equal(&skewed(var(x)).subst(x, &var(y)), &skewed(var(y)));
}

#[test]
fn untouched_subtrees_are_returned_as_they_are() {
    let (x, alike) = (look_alike(), Atom::nth(0));
    let untouched = app(var(alike), var(alike));
    let closed = app(var(x), untouched.clone()).close(x);
    assert!(matches!(&*closed, Term::App(_, right) if Node::ptr_eq(right, &untouched)));
    let shared = Arc::new(Name::Free(alike));
    assert!(
        Arc::ptr_eq(&shared.close(x), &shared) && Arc::ptr_eq(&shared.subst(x, &var(x)), &shared)
    );
}

#[derive(PermType, LocallyNameless, Subterms)]
enum Counted {
    Leaf(Name, Ignore<Arc<()>>),
    Pair(Node<Counted>, Node<Counted>),
}

#[test]
fn a_walk_leaves_nothing_behind_in_the_nodes() {
    let (x, leaves) = (Atom::named("x"), Arc::new(()));
    let leaf = Node::new(Counted::Leaf(x.into(), Ignore(leaves.clone())));
    let term = (0..200).fold(leaf, |t, _| Node::new(Counted::Pair(t.clone(), t)));
    let closed = term.close(x);
    assert_panics!(closed.open(Atom::named_of::<u8>("a")), "sort");
    drop(closed.open(x));
    drop(closed);
    drop(
        term.transform(|part| matches!(part, Counted::Leaf(..)).then(|| part.close(Atom::nth(0)))),
    );
    assert_eq!(Arc::strong_count(&leaves), 2);
    drop(term);
    assert_eq!(Arc::strong_count(&leaves), 1);
}

#[test]
fn a_graph_with_a_lifetime_stays_a_graph() {
    #[derive(PartialEq, PermType, LocallyNameless, Subst)]
    enum Borrowed<'a> {
        #[var]
        Var(Name),
        Text(&'a str),
        Pair(Node<Self>, Node<Self>),
    }
    let (x, text) = (Atom::named("x"), String::from("text"));
    let doubling =
        |leaf| (0..200).fold(Node::new(leaf), |t, _| Node::new(Borrowed::Pair(Node::clone(&t), t)));
    assert!(
        doubling(Borrowed::Var(x.into())).subst(x, &Borrowed::Text(&text))
            == doubling(Borrowed::Text(&text))
    );
}

#[test]
fn threads_work_on_one_graph_at_once() {
    let closed = doubling(index(0));
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                for _ in 0..20 {
                    let (x, opened) = closed.unbind();
                    assert_small_and_equal(&opened, &doubling(var(x)));
                    assert!(opened.close(x) == closed);
                }
            });
        }
    });
}

#[test]
fn fresh_atoms_from_many_threads_are_distinct() {
    let make = || (0..20_000).map(|_| Atom::fresh("a long spelling")).collect::<Vec<_>>();
    let threads: Vec<_> = (0..8).map(|_| std::thread::spawn(make)).collect();
    let atoms: HashSet<_> = threads.into_iter().flat_map(|thread| thread.join().unwrap()).collect();
    assert_eq!(atoms.len(), 160_000);
}
