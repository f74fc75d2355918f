//! A walk leaves nothing behind in the nodes, however it ends.

use std::cell::Cell;
use std::sync::Arc;

use ln_runtime::prelude::*;
use ln_runtime::{Mapper, Visitor};
use ln_tests::assert_panics;

/// Panics when it is copied.
struct Bomb;

impl Clone for Bomb {
    fn clone(&self) -> Self {
        panic!("in a clone")
    }
}

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Pair(Node<Term>, Node<Term>, Ignore<Arc<()>>),
    Note(Name, Ignore<Bomb>),
    Sum(Countable<Name>),
}

/// Each pair holds the token, so its count tells how many are alive.
fn chain(bottom: Node<Term>, side: &Node<Term>, token: &Arc<()>) -> Node<Term> {
    (0..1000).fold(bottom, |t, _| Term::Pair(side.clone(), t, Ignore(token.clone())).into())
}

#[test]
fn a_panic_in_the_middle_of_a_walk_leaves_no_results() {
    let (x, token) = (Atom::named("x"), Arc::new(()));
    let var = Node::new(Term::Var(x.into()));
    let false_witness = Countable::unbounded([], |_| Some(0), |k| Name::Free(Atom::nth(k)));
    let shared = chain(var.clone(), &var, &token);
    let with_bomb = chain(Term::Note(x.into(), Ignore(Bomb)).into(), &shared, &token);
    let with_family = chain(Term::Sum(false_witness).into(), &shared, &token);

    assert_panics!(with_bomb.close(x), "in a clone");
    assert_panics!(with_family.swap(x, Atom::nth(5)), "witness");
    // A result that holds its own node would never be freed.
    assert_panics!(with_bomb.subst(x, &shared), "in a clone");
    assert_eq!(Arc::strong_count(&token), 3001);
    drop((shared, with_bomb, with_family));
    assert_eq!(Arc::strong_count(&token), 1);
}

/// Once it has been mapped, no walk gets past it.
struct Brittle(Cell<bool>);

impl PermType for Brittle {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {
        assert!(!self.0.get(), "in a visit");
    }

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        Self(Cell::new(self.0.replace(true)))
    }
}

#[test]
fn a_second_panic_while_tidying_up_does_not_abort() {
    let (x, token) = (Atom::named("x"), Arc::new(()));
    let var = Node::new(Term::Var(x.into()));
    let shared = chain(var.clone(), &var, &token);
    let value = (Brittle(Cell::new(false)), shared.clone(), Ignore(Bomb));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        value.permute(&Perm::swap(x, Atom::named("y")))
    }));
    assert_eq!(outcome.err().unwrap().downcast_ref(), Some(&"in a clone"));
}

#[test]
fn a_drop_that_panics_while_interning_leaks_no_node() {
    thread_local!(static DROPS_LEFT: Cell<i32> = const { Cell::new(-1) });

    #[derive(Clone)]
    struct Mine(#[expect(dead_code, reason = "its owners are counted")] Arc<()>);

    impl Drop for Mine {
        fn drop(&mut self) {
            assert_ne!(DROPS_LEFT.replace(DROPS_LEFT.get() - 1), 0);
        }
    }

    #[derive(PartialEq, Eq, Hash, PermType)]
    struct Tree(Vec<Node<Tree>>, Ignore<Mine>);

    let token = Arc::new(());
    let tree = |children| Node::new(Tree(children, Ignore(Mine(token.clone()))));
    let panics = (0..10).filter(|&drops| {
        let twins = tree(vec![tree(vec![tree(vec![])]), tree(vec![tree(vec![])])]);
        let mut interner = ln_runtime::Interner::new();
        DROPS_LEFT.set(drops);
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| interner.intern_all(&twins)));
        DROPS_LEFT.set(-1);
        outcome.is_err()
    });
    assert!((1..10).contains(&panics.count()));
    assert_eq!(Arc::strong_count(&token), 1);
}
