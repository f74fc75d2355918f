//! Hash-consing.

use ln_runtime::Interner;
use ln_runtime::prelude::*;
use ln_tests::assert_panics;
use ln_tests::lambda::{Term, binder, lam, var};
use ln_tests::work::{Step, within};

#[test]
fn interned_terms_that_are_equal_are_one_pointer() {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let mut interner = Interner::new();
    let identity = interner.intern_node(&lam(x, var(x)));
    assert!(Node::ptr_eq(&identity, &interner.intern_node(&lam(y, var(y)))));
    assert!(!Node::ptr_eq(&identity, &interner.intern_node(&lam(x, var(y)))));
}

#[test]
fn an_interner_frees_exactly_what_nobody_else_holds() {
    let mut interner = Interner::new();
    let mut chain = vec![interner.intern(Term::Var(Name::Bound(0)))];
    for _ in 1..10_000 {
        chain.push(interner.intern(Term::Lam(chain.last().unwrap().clone())));
    }
    let kept = chain[99].clone();
    drop(chain);
    assert_eq!((interner.release_unused(), interner.len()), (9_900, 100));
    assert!(Node::ptr_eq(&kept, &interner.intern((*kept).clone())));
    drop(kept);
    assert_eq!((interner.release_unused(), interner.len()), (100, 0));
}

/// One pass over the table for each few nodes of the chain would take billions of steps.
#[test]
fn the_order_of_interning_does_not_matter_to_releasing() {
    const LENGTH: usize = 50_003;
    let mut chain = vec![var(Atom::named("x"))];
    for _ in 1..LENGTH {
        // The node between two interned ones is not in the table.
        chain.push(binder(binder(chain.last().unwrap().clone())));
    }
    let mut interner = Interner::new();
    (0..LENGTH).for_each(|k| _ = interner.intern_node(&chain[k * 20_011 % LENGTH]));
    let kept = chain[99].clone();
    drop(chain);
    assert_eq!((interner.release_unused(), interner.len()), (LENGTH - 100, 100));
    drop(kept);
}

#[test]
fn intern_all_shares_equal_subterms_through_other_types() {
    #[derive(PartialEq, Eq, Hash, PermType)]
    enum Tree<L> {
        Leaf(L),
        Fork(Step, Node<Tree<L>>, Node<Vec<Node<Tree<L>>>>),
    }
    fn fork(left: Node<Tree<u8>>, right: Node<Tree<u8>>) -> Node<Tree<u8>> {
        Tree::Fork(Step, left, vec![right].into()).into()
    }
    fn tree(height: u8) -> Node<Tree<u8>> {
        if height == 0 { Tree::Leaf(0).into() } else { fork(tree(height - 1), tree(height - 1)) }
    }
    let mut interner = Interner::new();
    let small = interner.intern_all(&tree(8));
    assert!(small == tree(8) && interner.len() == 9);
    assert!(matches!(&*small, Tree::Fork(_, left, right) if Node::ptr_eq(left, &right[0])));

    let graph = |height| (0..height).fold(tree(0), |half, _| fork(half.clone(), half));
    assert!(Node::ptr_eq(&interner.intern_all(&graph(8)), &small));
    let huge = graph(200);
    within(2 * 10 * 200, || {
        assert!(Node::ptr_eq(&interner.intern_all(&huge), &interner.intern_all(&huge)))
    });
    assert_eq!(interner.len(), 201);
}

#[test]
fn intern_all_refuses_a_type_that_it_cannot_find() {
    #[derive(PartialEq, Eq, Hash, PermType)]
    struct Noted<A>(Ignore<A>);
    assert_panics!(Interner::new().intern_all(&Noted(Ignore(0)).into()), "parameters are declared");
}
