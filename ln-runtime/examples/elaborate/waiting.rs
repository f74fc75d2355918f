//! Equations that are stuck until a hole is solved.
//!
//! `?F[U] = U` has two solutions, so it waits. A later `?F[A] = A` solves the hole, and wakes it.

use std::collections::{BTreeMap, HashMap, VecDeque};

use ln_runtime::Snapshot;
use ln_runtime::prelude::*;

use crate::error::Offset;
use crate::reduce::{Holes, Sides};
use crate::term::{Term, Unknown};

/// That the term at some place has the type that is wanted there.
#[derive(Clone)]
pub struct Equation {
    pub at: Offset,
    pub wanted: Term,
    pub found: Term,
    /// The part that is left to solve. The two whole types are for messages.
    pub sides: Sides,
}

pub struct Waiting {
    /// By number.
    equations: BTreeMap<usize, Equation>,
    added: usize,
    /// The equations that each hole occurs in. Another hole may have woken some of them already.
    watchers: HashMap<Atom<Unknown>, Vec<usize>>,
    woken: VecDeque<usize>,
    /// The holes that were solved by then have woken their equations.
    seen: Snapshot,
}

impl Waiting {
    pub fn new(holes: &Holes) -> Self {
        let (equations, watchers, woken) = Default::default();
        Self { equations, added: 0, watchers, woken, seen: holes.snapshot() }
    }

    /// The sides must be filled, as the unifier hands them back.
    pub fn add(&mut self, equation: Equation) {
        for hole in equation.sides.free_atoms_of::<Unknown>() {
            self.watchers.entry(hole).or_default().push(self.added);
        }
        self.equations.insert(self.added, equation);
        self.added += 1;
    }

    /// Takes out an equation in which a hole has been solved.
    pub fn next_woken(&mut self, holes: &Holes) -> Option<Equation> {
        for hole in holes.solved_since(std::mem::replace(&mut self.seen, holes.snapshot())) {
            self.woken.extend(self.watchers.remove(&hole).unwrap_or_default());
        }
        std::iter::from_fn(|| self.woken.pop_front()).find_map(|it| self.equations.remove(&it))
    }

    pub fn wake_all(&mut self) {
        self.woken.extend(self.equations.keys());
    }

    /// The one that comes first in the text.
    pub fn first(&self) -> Option<&Equation> {
        self.equations.values().min_by_key(|equation| equation.at)
    }
}
