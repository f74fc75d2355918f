//! A thread with less stack than the library likes to keep free.

use std::cell::Cell;

use ln_runtime::prelude::*;
use ln_runtime::{Mapper, Visitor};

const STACK: usize = 128 << 10;

thread_local! {
    static TOP: Cell<usize> = const { Cell::new(0) };
    /// How many steps ran on the thread's own stack, and how many elsewhere.
    static STEPS: Cell<(u32, u32)> = const { Cell::new((0, 0)) };
}

fn here() -> usize {
    let marker = 0_u8;
    std::hint::black_box(&raw const marker).addr()
}

fn step() {
    let (own, other) = STEPS.get();
    let on_own = TOP.get().wrapping_sub(here()) < STACK - (16 << 10);
    STEPS.set(if on_own { (own + 1, other) } else { (own, other + 1) });
}

/// Notes which stack each operation passes it on.
struct Probe;

impl PermType for Probe {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {
        step();
    }

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        step();
        Self
    }
}

impl LocallyNameless for Probe {
    fn lc_cofinite(&self) -> bool {
        true
    }
}

impl PartialEq for Probe {
    fn eq(&self, _: &Self) -> bool {
        step();
        true
    }
}

impl Drop for Probe {
    fn drop(&mut self) {
        step();
    }
}

#[derive(PartialEq, PermType, LocallyNameless)]
enum Term {
    Var(Probe, Name),
    Not(Node<Term>),
}

/// Counts the steps at the bottom of a term so deep, in a few operations.
fn steps_at(depth: u32) -> (u32, u32) {
    let (x, y) = (Atom::named("x"), Atom::named("y"));
    let nest = |atom: Atom| {
        (0..depth).fold(Node::new(Term::Var(Probe, atom.into())), |t, _| Node::new(Term::Not(t)))
    };
    STEPS.set((0, 0));
    assert!(nest(x).close(x).open(y) == nest(y));
    assert_eq!(nest(x).free_atoms(), [x]);
    STEPS.get()
}

#[test]
fn small_terms_map_no_stack_and_deep_ones_survive() {
    let thread = std::thread::Builder::new().stack_size(STACK).spawn(|| {
        TOP.set(here());
        for _ in 0..2 {
            let (own, other) = steps_at(5);
            assert!(own > 0 && other == 0, "{own} and {other}");
            assert!(steps_at(20_000).1 > 0);
        }
    });
    thread.unwrap().join().unwrap();
}
