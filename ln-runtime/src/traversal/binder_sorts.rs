//! The sorts of the names that patterns bind.
//!
//! Thirty shared nodes can stand for a pattern of a billion names, so the names are not listed one by one.
//! A run of one sort is a single piece. Each large shared node is written once, into a row that all patterns share,
//! and another use of it is a piece that points there.

use std::ops::Range;

use foldhash::HashMap;

use crate::atoms::Sort;

/// Adds the sorts of one pattern, from the left.
pub type AddSorts<'a> = &'a dyn Fn(&mut BinderSorts);

/// The pattern that a walk is reading, and the large shared nodes in all that it has read.
#[derive(Debug, Default)]
pub struct BinderSorts {
    /// Absent while a node is being written into the row.
    open: Option<SortList>,
    row: SortList,
    /// Where each node lies in the row, by its id.
    places: HashMap<u64, Range<u64>>,
}

/// The sorts of one pattern. Each piece comes with the number of names up to its end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SortList(Vec<(u64, SortRun)>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SortRun {
    All(Sort),
    /// Several sorts, as in the row from this position on.
    Mixed(u64),
}

impl SortList {
    pub(crate) fn pieces(&self) -> impl Iterator<Item = SortRun> {
        self.0.iter().map(|&(_, piece)| piece)
    }

    pub(crate) fn len(&self) -> u64 {
        self.0.last().map_or(0, |&(end, _)| end)
    }

    /// The names at these positions, or else as many of the first as lie in one piece. Gives their number too.
    pub(crate) fn run(&self, names: Range<u64>) -> Option<(u64, SortRun)> {
        let (before, rest) = self.0.split_at(self.0.partition_point(|it| it.0 <= names.start));
        let skipped = names.start - before.last().map_or(0, |&(end, _)| end);
        let &(end, piece) = rest.first()?;
        let piece = match piece {
            SortRun::Mixed(start) => SortRun::Mixed(start.saturating_add(skipped)),
            all => all,
        };
        Some((end.min(names.end) - names.start, piece))
    }

    fn push(&mut self, len: u64, piece: SortRun) {
        let end = self.len().saturating_add(len);
        self.0.pop_if(|&mut (_, last)| last == piece && matches!(piece, SortRun::All(_)));
        self.0.push((end, piece));
    }
}

impl BinderSorts {
    pub(crate) fn add(&mut self, sort: Sort) {
        self.push(1, SortRun::All(sort));
    }

    fn push(&mut self, len: u64, piece: SortRun) {
        self.open.as_mut().unwrap_or(&mut self.row).push(len, piece);
    }

    /// Adds the sorts of the node with this id, and calls `add` only the first time.
    pub(crate) fn add_once(&mut self, id: u64, add: AddSorts<'_>) {
        if !self.places.contains_key(&id) {
            let (open, start) = (self.open.take(), self.row.len());
            add(self);
            self.places.insert(id, start..self.row.len());
            self.open = open;
            if self.open.is_none() {
                return;
            }
        }
        let Range { start, end } = self.places[&id];
        match self.row.run(start..end) {
            None | Some((0, _)) => {}
            Some((len, piece)) if len == end - start => self.push(len, piece),
            Some(_) => self.push(end - start, SortRun::Mixed(start)),
        }
    }

    /// The sorts that `add` adds.
    pub(crate) fn list(&mut self, add: AddSorts<'_>) -> SortList {
        self.open = Some(SortList::default());
        add(self);
        self.open.take().unwrap_or_default()
    }

    /// The sort at a position, if the list is so long. It counts the `steps` that this takes.
    pub(crate) fn at(&self, list: &SortList, position: u64, steps: &mut u64) -> Option<Sort> {
        let mut piece = list.run(position..position + 1)?.1;
        loop {
            *steps += 1;
            match piece {
                SortRun::All(sort) => return Some(sort),
                SortRun::Mixed(position) => piece = self.row.run(position..u64::MAX)?.1,
            }
        }
    }

    /// The sort of each name that `add` adds.
    #[cfg(feature = "serde")]
    pub(crate) fn each(&mut self, add: AddSorts<'_>) -> Vec<Sort> {
        let (list, mut sorts) = (self.list(add), Vec::new());
        let mut left = vec![(&list, 0..list.len())];
        while let Some((list, names)) = left.pop() {
            let Some((len @ 1.., piece)) = list.run(names.clone()) else { continue };
            left.push((list, names.start + len..names.end));
            match piece {
                SortRun::All(sort) => sorts.extend((0..len).map(|_| sort)),
                SortRun::Mixed(start) => left.push((&self.row, start..start + len)),
            }
        }
        sorts
    }
}
