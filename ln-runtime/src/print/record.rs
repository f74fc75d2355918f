//! What one run of a printer shows: the variables, their scopes and their uses.

use std::ops::Range;

use foldhash::HashMap;

use crate::atoms::{AnyAtom, Sort};

/// Variables are numbered in the order in which the printer met them. Time counts the uses of all
/// variables and globals.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) variables: Vec<Printed>,
    pub(super) steps: Vec<Event>,
    pub(super) globals: HashMap<String, UseTimes>,
    /// The first index that had no binder.
    pub(super) dangling: Option<u32>,
}

#[derive(Debug)]
pub(super) struct Printed {
    /// Its hint or its atom's spelling, not yet mangled.
    pub(super) wish: String,
    pub(super) sort: Sort,
    /// `None` for a bound variable.
    pub(super) free: Option<AnyAtom>,
    pub(super) uses: UseTimes,
    /// The times during which it was in scope.
    pub(super) scopes: Vec<Range<usize>>,
    /// An earlier variable of the same pattern, or else itself: a union-find forest.
    pub(super) sibling: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    Enter(usize),
    Leave(usize),
}

/// The times at which something is used, in order.
#[derive(Debug, Default)]
pub(super) struct UseTimes(pub(super) Vec<usize>);

impl UseTimes {
    pub(super) fn any(&self) -> bool {
        !self.0.is_empty()
    }

    pub(super) fn any_in(&self, scope: &Range<usize>) -> bool {
        let first = self.0.partition_point(|&used| used < scope.start);
        self.0.get(first).is_some_and(|used| scope.contains(used))
    }
}

impl Record {
    /// Notes that two variables belong to one pattern.
    pub(super) fn join(&mut self, left: usize, right: usize) {
        let (left, right) = (self.pattern_of(left), self.pattern_of(right));
        self.variables[left.max(right)].sibling = left.min(right);
    }

    /// The first variable of the pattern that this one belongs to.
    pub(super) fn pattern_of(&mut self, mut id: usize) -> usize {
        while self.variables[id].sibling != id {
            let further = self.variables[self.variables[id].sibling].sibling;
            self.variables[id].sibling = further;
            id = further;
        }
        id
    }
}
