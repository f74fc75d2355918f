//! A thread reuses the nodes that it frees. Nothing of a node's earlier life may show.

use std::cell::RefCell;
use std::sync::Arc;

use ln_runtime::prelude::*;
use ln_tests::lambda::{app, index, var};
use ln_tests::{assert_panics, hash_of};

/// Runs its action when it is dropped.
#[derive(Clone)]
struct OnDrop(fn());

impl Drop for OnDrop {
    fn drop(&mut self) {
        self.0();
    }
}

#[derive(PermType)]
enum Owner {
    Token(Ignore<Arc<()>>),
    Action(Ignore<OnDrop>),
    Pair(Node<Owner>, Node<Owner>),
}

fn token(counter: &Arc<()>) -> Node<Owner> {
    Node::new(Owner::Token(Ignore(counter.clone())))
}

fn beside_action(action: fn(), node: Node<Owner>) -> Node<Owner> {
    Node::new(Owner::Pair(Node::new(Owner::Action(Ignore(OnDrop(action)))), node))
}

#[test]
fn a_value_is_dropped_with_its_last_owner() {
    let counter = Arc::new(());
    let (first, second) = (token(&counter), token(&counter));
    let kept = first.clone();
    drop(Node::new(Owner::Pair(first, second)));
    assert_eq!(Arc::strong_count(&counter), 2);
    drop(kept);
    assert_eq!(Arc::strong_count(&counter), 1);
}

/// Whether `make` uses the room of a node that it made before. Had that room been freed, one of the
/// vectors in between would most likely have taken it.
fn reuses<T>(make: impl Fn() -> Node<T>) -> bool {
    let address = || std::ptr::from_ref::<T>(&make());
    let (_, first) = (address(), address());
    let _between = Vec::from_iter((1..32).map(|words| vec![1_u64; words]));
    address() == first
}

#[test]
fn a_freed_node_is_used_again() {
    #[derive(PermType, LocallyNameless, Subst)]
    enum Generic<L> {
        #[var]
        Var(Name),
        Literal(L),
    }
    assert!(reuses(|| index(0)));
    let x = Atom::named("x");
    let generic = Node::new(Generic::<u8>::Var(x.into()));
    assert!(reuses(|| generic.subst(x, &Generic::Literal(1_u8))));
}

#[test]
fn a_new_node_inherits_no_names_hash_or_equality() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let graph = |leaf| (0..20).fold(leaf, |t, _| app(Node::clone(&t), t));
    let with_y = graph(var(y));
    let (first, second) = (graph(index(0)), graph(index(0)));
    assert!(first == second);
    let old_hash = hash_of(&first);
    drop((first, second));

    let (first, second) = (graph(var(x)), graph(var(y)));
    assert!(first != second && first.lc() && x.occurs_in(&first));
    assert_ne!(hash_of(&first), old_hash);
    assert_eq!(hash_of(&second), hash_of(&with_y));
}

#[test]
fn a_destructor_may_make_nodes_or_panic() {
    let counter = Arc::new(());
    drop(beside_action(|| drop(token(&Arc::default())), token(&counter)));
    assert_panics!(drop(beside_action(|| panic!("in a drop"), token(&counter))), "in a drop");
    assert_eq!(Arc::strong_count(&counter), 1);
}

#[test]
fn nodes_can_be_made_and_dropped_while_a_thread_ends() {
    thread_local! {
        // One is destroyed before the thread's spare nodes and one after, in either order.
        static EARLY: RefCell<Vec<Node<Owner>>> = RefCell::default();
        static LATE: RefCell<Vec<Node<Owner>>> = RefCell::default();
    }
    let counter = Arc::new(());
    let theirs = counter.clone();
    let thread = std::thread::spawn(move || {
        let make = || beside_action(|| drop(token(&Arc::default())), token(&theirs));
        EARLY.with_borrow_mut(|nodes| nodes.push(make()));
        LATE.with_borrow_mut(|nodes| nodes.push(make()));
    });
    thread.join().unwrap();
    assert_eq!(Arc::strong_count(&counter), 1);
}

#[test]
fn a_value_is_moved_out_of_its_only_owner_and_cloned_out_of_a_shared_node() {
    let counter = Arc::new(());
    let first = Node::new((Ignore(counter.clone()),));
    let second = first.clone();
    let cloned = Node::unwrap_or_clone(first);
    assert_eq!(Arc::strong_count(&counter), 3);
    let moved = Node::unwrap_or_clone(second);
    assert_eq!(Arc::strong_count(&counter), 3);
    drop((cloned, moved));
    assert_eq!(Arc::strong_count(&counter), 1);

    let list = Node::new(vec![1_u8]);
    let buffer = list.as_ptr();
    let list = Node::unwrap_or_clone(list);
    assert_eq!(list.as_ptr(), buffer);
}
