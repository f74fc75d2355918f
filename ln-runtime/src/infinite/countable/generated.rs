//! A generator, and the table of what became of its atoms.

use std::fmt;
use std::sync::Arc;

use super::source::Source;
use crate::atoms::{AnyAtom, AnyName};
use crate::operations::{NameTable, PermType, Support, apply_table};
use crate::traversal::{InfiniteAtoms, Mapper, Memo, Visitor, wrong_sort};

pub(super) struct Generated<T> {
    source: Arc<Source<T>>,
    /// Canonical: each key occurs in the source's elements, and none maps to itself.
    table: NameTable,
    /// [`Self::get`], for `==`, which has no `PermType` bound to call it with.
    pub(super) get_erased: fn(&Self, u64) -> T,
}

impl<T: PermType> Generated<T> {
    pub(super) fn new(source: Source<T>) -> Self {
        Self { source: Arc::new(source), table: NameTable::new(), get_erased: Self::get }
    }

    #[track_caller]
    pub(super) fn get(&self, k: u64) -> T {
        apply_table(self.source.get(k), &self.table)
    }
}

impl<T> Generated<T> {
    /// The same source with another table.
    pub(super) fn with(&self, entries: impl IntoIterator<Item = (AnyAtom, AnyName)>) -> Self {
        let table =
            entries.into_iter().filter(|&(atom, name)| name != AnyName::Free(atom)).collect();
        Self { source: self.source.clone(), table, get_erased: self.get_erased }
    }

    /// Each atom of the source with the name that it now stands for. Of the infinitely many that
    /// still stand for themselves, it lists only those in `asked`.
    pub(super) fn entries(&self, asked: &[AnyAtom]) -> Vec<(AnyAtom, AnyName)> {
        let Source { declared, infinite, .. } = &*self.source;
        let untouched = |atom: &AnyAtom| {
            !self.table.contains_key(atom) && infinite.iter().any(|atoms| atoms.contains(*atom))
        };
        let moved = self.table.keys().copied().filter(|&atom| !declared.lists(atom));
        let others: Support = moved.chain(asked.iter().copied().filter(untouched)).collect();
        let atoms = declared.listed().iter().chain(others.listed());
        atoms
            .map(|&atom| (atom, self.table.get(&atom).copied().unwrap_or(AnyName::Free(atom))))
            .collect()
    }

    /// The atoms that [`Self::entries`] does not list unasked.
    pub(super) fn infinite(&self) -> impl Iterator<Item = InfiniteAtoms> {
        self.source.infinite.iter().map(|atoms| atoms.without(self.table.keys().copied()))
    }

    pub(super) fn is_unbounded(&self) -> bool {
        !self.source.infinite.is_empty()
    }

    /// What to ask [`Self::entries`] about, of the atoms that `walk` may change.
    ///
    /// Mostly only the numbered ones matter. The walk's memo keeps those, so that many families do
    /// not each go through a long list.
    pub(super) fn asked<W>(
        &self,
        walk: &mut W,
        changed: impl FnOnce(&W) -> Vec<AnyAtom>,
        memo: impl Fn(&mut W) -> Option<&mut Memo>,
    ) -> Vec<AnyAtom> {
        if !self.is_unbounded() {
            return Vec::new();
        }
        if !self.source.infinite.iter().all(InfiniteAtoms::is_all_numbered) {
            return changed(walk);
        }
        if let Some(kept) = memo(walk).and_then(|memo| memo.ledger().numbered.clone()) {
            return kept;
        }
        let mut atoms = changed(walk);
        atoms.retain(|atom| atom.raw.is_numbered());
        if let Some(memo) = memo(walk) {
            memo.ledger().numbered = Some(atoms.clone());
        }
        atoms
    }

    pub(super) fn visit(&self, visitor: &mut impl Visitor, depth: u32) {
        self.entries(&[]).into_iter().for_each(|(_, name)| visitor.name(name, depth));
        self.infinite().for_each(|atoms| visitor.infinite(&atoms, depth));
    }

    pub(super) fn map(&self, mapper: &mut impl Mapper, depth: u32) -> Self {
        let asked = self.asked(mapper, Mapper::changed_atoms, |it| Some(it.__state()?.0));
        self.with(self.entries(&asked).into_iter().map(|(atom, old)| {
            // The table counts indices from the family, and so does a mapper that is told its depth.
            let new = mapper.name(old, depth);
            if new.sort() == old.sort() { (atom, new) } else { wrong_sort(old, new) }
        }))
    }

    pub(super) fn has_only_atoms(&self) -> bool {
        self.table.values().all(|name| matches!(name, AnyName::Free(_)))
    }

    /// What equality, order and hashing look at.
    pub(super) fn key(&self) -> (u64, &NameTable) {
        (self.source.id, &self.table)
    }
}

impl<T> fmt::Debug for Generated<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct(if self.is_unbounded() { "Unbounded" } else { "FromFn" });
        for (atom, name) in self.entries(&[]) {
            match name {
                AnyName::Free(now) => {
                    fields.field(&format!("{atom:?}"), &format_args!("Free({now:?})"))
                }
                AnyName::Bound(index, _) => {
                    fields.field(&format!("{atom:?}"), &format_args!("Bound({index})"))
                }
            };
        }
        fields.finish_non_exhaustive()
    }
}
