//! Finding a binder by its spelling.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::binder_stack::Entry;
use crate::atoms::{AnyAtom, Sort, Symbol};

/// An index over a stack of binders. It catches up when it is asked, so only parsers pay for it.
#[derive(Default)]
pub(super) struct Spellings(Mutex<Option<Box<Index>>>);

type Spelling = (Symbol, Sort);

#[derive(Default)]
struct Index {
    innermost: HashMap<Spelling, usize>,
    /// For each level so far, its key and the level that it shadows.
    levels: Vec<(Spelling, Option<usize>)>,
}

fn key(atom: AnyAtom) -> Spelling {
    let is_numbered = atom.raw.is_numbered();
    (if is_numbered { Symbol::new(&atom.to_string()) } else { atom.raw.symbol() }, atom.sort)
}

impl Spellings {
    /// The level of the innermost of `entries` with this spelling and sort.
    pub(super) fn find(&self, entries: &[Entry], spelling: &str, sort: Sort) -> Option<usize> {
        let mut index = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Index { innermost, levels } = &mut **index.get_or_insert_default();
        for entry in &entries[levels.len()..] {
            let key = key(entry.atom);
            levels.push((key, innermost.insert(key, levels.len())));
        }
        // A long spelling that no atom has is not worth storing for good.
        innermost.get(&(Symbol::within(spelling, 0)?, sort)).copied()
    }

    /// Forgets the binder at `level`, which was the innermost.
    #[inline]
    pub(super) fn leave(&mut self, level: usize) {
        if let Some(index) = self.0.get_mut().unwrap_or_else(PoisonError::into_inner) {
            index.leave(level);
        }
    }
}

impl Index {
    fn leave(&mut self, level: usize) {
        for (key, shadowed) in self.levels.drain(level.min(self.levels.len())..) {
            match shadowed {
                Some(outer) => self.innermost.insert(key, outer),
                None => self.innermost.remove(&key),
            };
        }
    }
}

impl Clone for Spellings {
    fn clone(&self) -> Self {
        Self::default()
    }
}
