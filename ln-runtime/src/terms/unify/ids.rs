//! Finding a metavariable's position in the table.
//!
//! This is a hash table with chains, whose entries come and go in the order of a stack. Fresh atoms hash
//! to their serial numbers, so the newest lie side by side in memory, as the keys of a union-find do.

use super::table::Id;
use crate::atoms::AnyAtom;

#[derive(Clone, Debug)]
pub(super) struct Ids {
    /// The last entry of each bucket. Their number is a power of two.
    last: Vec<u32>,
    /// For each entry, the one before it in its bucket.
    earlier: Vec<u32>,
}

const NONE: u32 = u32::MAX;

impl Default for Ids {
    fn default() -> Self {
        Self { last: vec![NONE; 8], earlier: Vec::new() }
    }
}

impl Ids {
    #[inline]
    fn bucket(&self, atom: AnyAtom) -> usize {
        // The higher bits are mixed in for numbers that lie a power of two apart.
        let number = atom.raw.number();
        number.wrapping_add((number >> 8).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
            & (self.last.len() - 1)
    }

    #[inline]
    pub(super) fn find(&self, atom: AnyAtom, atom_of: impl Fn(Id) -> AnyAtom) -> Option<Id> {
        let mut id = self.last[self.bucket(atom)];
        while id != NONE && atom_of(id as Id) != atom {
            id = self.earlier[id as Id];
        }
        (id != NONE).then_some(id as Id)
    }

    /// Adds the last of `count` entries.
    #[inline]
    pub(super) fn push(&mut self, count: usize, atom_of: impl Fn(Id) -> AnyAtom) {
        if count > self.last.len() / 2 {
            assert!(count < NONE as usize, "a unifier holds fewer than 2^32 metavariables");
            self.last = vec![NONE; 4 * self.last.len()];
            self.earlier.clear();
        }
        for id in self.earlier.len()..count {
            let bucket = self.bucket(atom_of(id));
            self.earlier.push(std::mem::replace(&mut self.last[bucket], id as u32));
        }
    }

    /// Removes the last entry, which has this atom.
    #[inline]
    pub(super) fn pop(&mut self, atom: AnyAtom) {
        let bucket = self.bucket(atom);
        self.last[bucket] = self.earlier.pop().unwrap_or(NONE);
    }
}
