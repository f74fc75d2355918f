//! The sorts of the names that patterns bind.
//!
//! Thirty shared nodes can stand for a pattern of a billion names. So the sorts are kept as the pattern
//! is, in a graph, and a run of one sort is a single piece.

use std::mem::{replace, take};

use foldhash::HashMap;

use crate::atoms::Sort;

/// Adds the sorts of one pattern, from the left.
pub type AddSorts<'a> = &'a dyn Fn(&mut BinderSorts);

/// The sorts of all patterns that one walk has met.
#[derive(Debug, Default)]
pub struct BinderSorts {
    /// The pattern that is being read. Each piece's `end` counts from its start.
    open: Vec<SortList>,
    /// The pieces of each pattern that has several.
    mixed: Vec<Vec<SortList>>,
    /// By the id of a shared node.
    shared: HashMap<u64, Option<SortList>>,
}

/// The sorts of a pattern or of a piece of one. It is not empty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SortList {
    end: usize,
    pub(crate) sorts: Sameness,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sameness {
    All(Sort),
    /// At this position in [`BinderSorts::mixed`].
    Mixed(usize),
}

impl BinderSorts {
    pub(crate) fn add(&mut self, sort: Sort) {
        self.append(SortList { end: 1, sorts: Sameness::All(sort) });
    }

    /// Adds the sorts of the shared node with this id, and calls `add` only the first time.
    pub(crate) fn add_once(&mut self, id: u64, add: AddSorts<'_>) {
        let list = self.shared.get(&id).copied().unwrap_or_else(|| self.list(add));
        self.shared.insert(id, list);
        list.into_iter().for_each(|list| self.append(list));
    }

    fn append(&mut self, SortList { end: len, sorts }: SortList) {
        let end = self.open.last().map_or(0, |last| last.end).saturating_add(len);
        self.open.pop_if(|last| last.sorts == sorts && matches!(sorts, Sameness::All(_)));
        self.open.push(SortList { end, sorts });
    }

    /// The sorts that `add` adds, if there are any.
    pub(crate) fn list(&mut self, add: AddSorts<'_>) -> Option<SortList> {
        let outer = take(&mut self.open);
        add(self);
        let pieces = replace(&mut self.open, outer);
        let mut whole = *pieces.last()?;
        if pieces.len() > 1 {
            whole.sorts = Sameness::Mixed(self.mixed.len());
            self.mixed.push(pieces);
        }
        Some(whole)
    }

    pub(crate) fn at(
        &self,
        SortList { mut sorts, end }: SortList,
        mut position: usize,
    ) -> Option<Sort> {
        while position < end {
            let pieces = match sorts {
                Sameness::All(sort) => return Some(sort),
                Sameness::Mixed(pieces) => &self.mixed[pieces],
            };
            let (before, rest) = pieces.split_at(pieces.partition_point(|it| it.end <= position));
            position -= before.last().map_or(0, |piece| piece.end);
            sorts = rest[0].sorts;
        }
        None
    }
}
