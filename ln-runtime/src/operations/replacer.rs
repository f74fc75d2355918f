//! The one mapper behind opening, closing and permuting.
//!
//! An operation is a [`NameRule`], which sees each name as if it stood at the root. To open
//! `Lam(App(#1, #0))`, the [`Replacer`] asks the rule about `#0` where the term has `#1`, and never
//! about the lambda's own variable. So indices are shifted here and nowhere else.

use crate::atoms::{AnyAtom, AnyName, RawAtom, Sort};
use crate::operations::{Faults, PermType, Rebuilding, attempt};
use crate::traversal::{Fault, Mapper, MapperKind, Memo, Reach, WalkState, WantedAtoms};

/// The new name, or `None` to keep the old.
pub(crate) type Replacement = Result<Option<AnyName>, Fault>;

/// What one operation does to one name. A list of binders is one rule for both directions: from an
/// index to its atom, and back.
pub(crate) trait NameRule {
    /// For a loose index, or a free atom.
    fn replace(&self, name: AnyName) -> Replacement;

    /// The atoms that it may replace.
    fn reach(&self) -> Reach {
        Reach::atoms(self.atoms())
    }

    fn atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }

    /// The length of `atoms`, in constant time. Without it, a walk asks `replace` about each atom
    /// in a node's note.
    fn atom_count(&self) -> usize {
        usize::MAX
    }
}

impl WantedAtoms for &dyn NameRule {
    fn seeks(&self, atom: AnyAtom) -> bool {
        !matches!(self.replace(AnyName::Free(atom)), Ok(None))
    }

    fn count(&self) -> usize {
        self.atom_count()
    }

    fn list(&self) -> Vec<AnyAtom> {
        self.atoms()
    }
}

/// The rule is behind a pointer, so that a user's crate compiles one walk for all.
pub(crate) struct Replacer<'r> {
    rule: &'r dyn NameRule,
    /// The index at the root that the rule knows as 0.
    first: u32,
    memo: Memo,
}

impl<'r> Replacer<'r> {
    /// Replaces the loose indices from `first` on.
    #[inline]
    pub(crate) fn of_indices(rule: &'r dyn NameRule, first: u32) -> Self {
        Self { rule, first, memo: Memo::new(Reach::indices(first), false) }
    }

    /// Replaces atoms, and adds `first` to each index that it puts in.
    #[inline]
    pub(crate) fn of_atoms(rule: &'r dyn NameRule, first: u32) -> Self {
        Self { rule, first, memo: Memo::new(rule.reach(), false) }
    }

    /// Replaces atoms by atoms, so that a node has one result at all depths.
    pub(crate) fn renaming(rule: &'r dyn NameRule) -> Self {
        Self { rule, first: 0, memo: Memo::new(rule.reach(), true) }
    }

    #[track_caller]
    #[inline(always)]
    pub(crate) fn run<T: PermType>(&mut self, value: &T) -> T {
        self.run_with(value, None)
    }

    /// For a caller that cannot pass on its own caller's line.
    pub(crate) fn attempt<T: PermType>(&mut self, value: &T) -> Result<T, Fault> {
        attempt(|faults| self.run_with(value, faults))
    }

    #[track_caller]
    pub(crate) fn run_with<T: PermType>(&mut self, value: &T, faults: Faults<'_>) -> T {
        self.rebuild(value, faults, |replacer| value.map_names(replacer, 0))
    }

    // These two take a name in parts, so that it stays in registers.

    #[inline(never)]
    fn at_index(&mut self, index: u32, sort: Sort, depth: u32) -> AnyName {
        let (name, inside) =
            (AnyName::Bound(index, sort), u64::from(self.first) + u64::from(depth));
        match u64::from(index).checked_sub(inside) {
            Some(loose) if !self.memo.reach.is_for_atoms() => {
                self.replace(name, AnyName::Bound(loose as u32, sort), inside)
            }
            _ => name,
        }
    }

    #[inline(never)]
    fn at_atom(&mut self, raw: RawAtom, sort: Sort, depth: u32) -> AnyName {
        let name = AnyName::Free(AnyAtom { raw, sort });
        self.replace(name, name, u64::from(self.first) + u64::from(depth))
    }

    /// `name` lies `inside` so many binders, and the rule knows it as `at_root`.
    #[inline(always)]
    fn replace(&mut self, name: AnyName, at_root: AnyName, inside: u64) -> AnyName {
        let new = match self.rule.replace(at_root) {
            Ok(None) => return name,
            Ok(Some(AnyName::Bound(loose, sort))) => {
                let index = u64::from(loose) + inside;
                let fitting = u32::try_from(index).map_err(|_| Fault::index_overflow(index, name));
                fitting.map(|index| AnyName::Bound(index, sort))
            }
            Ok(Some(free)) => Ok(free),
            Err(fault) => Err(fault),
        };
        self.memo.changes += 1;
        new.unwrap_or_else(|fault| {
            self.memo.fail(fault);
            name
        })
    }
}

impl Mapper for Replacer<'_> {
    const __KIND: MapperKind = MapperKind::Remembering;

    #[inline(always)]
    fn name(&mut self, name: AnyName, depth: u32) -> AnyName {
        match name {
            _ if self.memo.reach.misses_name(name, depth) => name,
            AnyName::Bound(index, sort) => self.at_index(index, sort, depth),
            AnyName::Free(atom) => self.at_atom(atom.raw, atom.sort, depth),
        }
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        if self.memo.reach.is_for_atoms() { self.rule.atoms() } else { Vec::new() }
    }

    #[inline(always)]
    fn __state(&mut self) -> Option<WalkState<'_>> {
        Some((&mut self.memo, Some(&self.rule)))
    }
}
