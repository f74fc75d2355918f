//! The sorts of the names that patterns bind.
//!
//! Thirty shared nodes can stand for a pattern of a billion names. So the sorts are kept as the pattern
//! is, in a graph, and a run of one sort is a single piece.

use std::mem::{replace, take};

use foldhash::HashMap;

use crate::atoms::Sort;

/// Adds the sorts of one pattern, from the left.
pub type AddSorts<'a> = &'a dyn Fn(&mut BinderSorts);

/// The pattern that a walk is reading, and the shared nodes in all that it has read.
#[derive(Debug, Default)]
pub struct BinderSorts {
    open: SortList,
    /// By the id of the node.
    shared: HashMap<u64, SortList>,
}

/// The sorts of one pattern. Each piece comes with the number of names up to its end.
#[derive(Debug, Default)]
pub(crate) struct SortList(Vec<(usize, SortRun)>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SortRun {
    All(Sort),
    /// The shared node with this id, which has several sorts.
    Mixed(u64),
}

impl SortList {
    pub(crate) fn pieces(&self) -> impl Iterator<Item = SortRun> {
        self.0.iter().map(|&(_, piece)| piece)
    }

    fn len(&self) -> usize {
        self.0.last().map_or(0, |&(end, _)| end)
    }

    fn push(&mut self, len: usize, piece: SortRun) {
        let end = self.len().saturating_add(len);
        self.0.pop_if(|&mut (_, last)| last == piece && matches!(piece, SortRun::All(_)));
        self.0.push((end, piece));
    }
}

impl BinderSorts {
    pub(crate) fn add(&mut self, sort: Sort) {
        self.open.push(1, SortRun::All(sort));
    }

    /// Adds the sorts of the shared node with this id, and calls `add` only the first time.
    pub(crate) fn add_once(&mut self, id: u64, add: AddSorts<'_>) {
        if !self.shared.contains_key(&id) {
            let list = self.list(add);
            self.shared.insert(id, list);
        }
        match self.shared[&id].0[..] {
            [] => {}
            [(len, piece)] => self.open.push(len, piece),
            [.., (len, _)] => self.open.push(len, SortRun::Mixed(id)),
        }
    }

    /// The sorts that `add` adds.
    pub(crate) fn list(&mut self, add: AddSorts<'_>) -> SortList {
        let outer = take(&mut self.open);
        add(self);
        replace(&mut self.open, outer)
    }

    /// The sort at a position, if the list is so long.
    pub(crate) fn at<'a>(&'a self, mut list: &'a SortList, mut position: usize) -> Option<Sort> {
        loop {
            let (before, rest) = list.0.split_at(list.0.partition_point(|it| it.0 <= position));
            position -= before.last().map_or(0, |&(end, _)| end);
            match rest.first()?.1 {
                SortRun::All(sort) => return Some(sort),
                SortRun::Mixed(id) => list = &self.shared[&id],
            }
        }
    }
}
