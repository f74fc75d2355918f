//! Counting the work of an operation, so that no test of its cost needs a clock.

use std::cell::Cell;

use ln_runtime::prelude::*;
use ln_runtime::{Mapper, Substituter, Subterms, Variable, Visitor};

thread_local!(static LEFT: Cell<usize> = const { Cell::new(usize::MAX) });

/// A field that counts each walk over names, comparison and hash that passes it.
#[derive(Clone, Debug, Subterms)]
pub struct Step;

fn step() -> Step {
    let left = LEFT.replace(LEFT.get().wrapping_sub(1));
    assert!(left > 0, "the work has passed its limit");
    Step
}

/// How often `run` passes a [`Step`].
pub fn steps<R>(run: impl FnOnce() -> R) -> usize {
    within(usize::MAX, run)
}

/// The same, but it panics as soon as that is more than `limit` times.
pub fn within<R>(limit: usize, run: impl FnOnce() -> R) -> usize {
    let outer = LEFT.replace(limit);
    run();
    limit - LEFT.replace(outer)
}

/// Another atom that the summary of a node takes for `Atom::nth(0)`, so that a search goes in.
pub fn look_alike() -> Atom {
    let node = Node::new((Step, Name::Free(Atom::nth(0))));
    let enters = |atom: &Atom| steps(|| node.close(*atom)) > 0;
    (1..10_000).map(Atom::nth).find(enters).expect("a summary is smaller than that")
}

impl PermType for Step {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {
        step();
    }

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        step()
    }
}

impl LocallyNameless for Step {
    fn lc_cofinite(&self) -> bool {
        step();
        true
    }
}

impl<V: Variable> Subst<V> for Step {
    fn subst_names(&self, _: &mut Substituter<'_, V>, _: u32) -> Self {
        step()
    }
}

impl PartialEq for Step {
    fn eq(&self, _: &Self) -> bool {
        step();
        true
    }
}

impl Eq for Step {}

impl std::hash::Hash for Step {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {
        step();
    }
}
