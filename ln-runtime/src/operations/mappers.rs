//! The library's own mappers: permute, open, close and copy.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::atoms::{AnyAtom, AnyName, Perm, RawAtom, Symbol, take_serials};
use crate::operations::{PermType, Rebuilding, loose_indices};
use crate::traversal::{
    Fault, FreeAtoms, Mapper, Memo, Positions, Reach, Summary, Survey, WantedAtoms,
};

/// What one operation does to one name.
pub(crate) trait NameRule {
    fn ignores_depth(&self) -> bool {
        false
    }

    fn reach(&self) -> Reach;

    /// The new name, or `None` to keep it.
    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault>;

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }

    /// The length of `changed_atoms`, in constant time. Without it, a walk asks `apply` about each
    /// atom in a node's note.
    fn atom_count(&self) -> usize {
        usize::MAX
    }
}

impl WantedAtoms for &dyn NameRule {
    fn seeks(&self, atom: AnyAtom) -> bool {
        !matches!(self.apply(AnyName::Free(atom), 0), Ok(None))
    }

    fn count(&self) -> usize {
        self.atom_count()
    }

    fn list(&self) -> Vec<AnyAtom> {
        self.changed_atoms()
    }
}

/// The one mapper for all rules, so that a user's crate compiles one walk for them.
struct Replacer<'r> {
    rule: &'r dyn NameRule,
    reach: Reach,
    memo: Memo,
    fault: Option<Fault>,
}

impl<'r> Replacer<'r> {
    fn new(rule: &'r dyn NameRule) -> Self {
        let reach = rule.reach();
        Self { rule, reach, memo: Memo::new(reach, rule.ignores_depth()), fault: None }
    }

    #[inline(never)]
    fn apply(&mut self, name: AnyName, depth: u32) -> AnyName {
        match self.rule.apply(name, depth) {
            Ok(None) => name,
            Ok(Some(new)) => {
                self.memo.changes += 1;
                new
            }
            Err(fault) => {
                self.fault.get_or_insert(fault);
                name
            }
        }
    }
}

impl Mapper for Replacer<'_> {
    const __HAS_MEMO: bool = true;

    #[inline(always)]
    fn name(&mut self, name: AnyName, depth: u32) -> AnyName {
        if self.reach.misses_name(name, depth) { name } else { self.apply(name, depth) }
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.rule.changed_atoms()
    }

    #[inline]
    fn __skips(&self, node: Summary, depth: u32) -> bool {
        self.reach.misses(node, depth)
    }

    fn __skips_noted(&mut self, atoms: &FreeAtoms) -> bool {
        self.memo.misses(&self.rule, atoms)
    }

    #[inline]
    fn __memo(&mut self) -> Option<&mut Memo> {
        Some(&mut self.memo)
    }
}

impl Rebuilding for Replacer<'_> {
    #[inline(always)]
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn survey(&self) -> Option<Survey<'_>> {
        Some(Survey::new(&self.rule, self.reach))
    }
}

#[track_caller]
#[inline]
fn replace<T: PermType>(value: &T, rule: &dyn NameRule) -> T {
    let (result, fault) = attempt(value, rule);
    if let Some(fault) = fault {
        fault.raise();
    }
    result
}

pub(crate) fn attempt<T: PermType>(value: &T, rule: &dyn NameRule) -> (T, Option<Fault>) {
    let mut replacer = Replacer::new(rule);
    let result = replacer.rebuild(value, |value, replacer| value.map_names(replacer, 0));
    (result, replacer.fault)
}

impl NameRule for &Perm {
    fn ignores_depth(&self) -> bool {
        true
    }

    fn reach(&self) -> Reach {
        Reach::atoms(self.moves().iter().map(|&(from, _)| from))
    }

    #[inline]
    fn apply(&self, name: AnyName, _: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Free(atom) = name else { return Ok(None) };
        let image = self.image(atom);
        Ok((image.raw != atom.raw).then_some(AnyName::Free(image)))
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.moves().iter().map(|&(from, _)| from).collect()
    }

    fn atom_count(&self) -> usize {
        self.moves().len()
    }
}

pub(crate) fn permute<T: PermType>(value: &T, perm: &Perm) -> T {
    replace(value, &perm)
}

/// The last atom replaces the index `first`, the one before it `first + 1`, and so on.
struct Open<'a> {
    first: u32,
    atoms: &'a [AnyAtom],
}

impl NameRule for Open<'_> {
    fn reach(&self) -> Reach {
        Reach::indices(self.first)
    }

    #[inline]
    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Bound(index, sort) = name else { return Ok(None) };
        let offset = index.checked_sub(depth).and_then(|loose| loose.checked_sub(self.first));
        match offset.and_then(|offset| self.atoms.iter().nth_back(offset as usize)) {
            None => Ok(None),
            Some(&atom) if atom.sort == sort => Ok(Some(AnyName::Free(atom))),
            Some(&atom) => Err(Fault::atom_of_other_sort(sort, atom)),
        }
    }
}

#[track_caller]
pub(crate) fn open<T: PermType>(value: &T, first: u32, atoms: &[AnyAtom]) -> T {
    replace(value, &Open { first, atoms })
}

/// For a caller that cannot pass on its own caller's line.
pub(crate) fn attempt_open<T: PermType>(value: &T, atoms: &[AnyAtom]) -> (T, Option<Fault>) {
    attempt_open_at(value, 0, atoms)
}

pub(crate) fn attempt_open_at<T: PermType>(
    value: &T,
    first: u32,
    atoms: &[AnyAtom],
) -> (T, Option<Fault>) {
    attempt(value, &Open { first, atoms })
}

/// A fresh atom for each of `count` binders, which takes the sort of each place where it occurs.
#[derive(Clone, Copy)]
pub(crate) struct FreshAtoms {
    count: u32,
    serial: u64,
}

impl FreshAtoms {
    /// As many as it takes to make `piece` locally closed.
    pub(crate) fn around<T: PermType>(piece: &T) -> Self {
        Self::new(loose_indices(piece, None).last().map_or(0, |outermost| outermost + 1))
    }

    pub(crate) fn new(count: u32) -> Self {
        Self { count, serial: take_serials(count.into()) }
    }

    pub(crate) fn open<T: PermType>(self, value: &T) -> T {
        self.open_under(value, 0)
    }

    /// The same for a piece under `inner` more binders, whose indices stay.
    pub(crate) fn open_under<T: PermType>(self, piece: &T, inner: u32) -> T {
        replace(piece, &OpenFresh(self, inner))
    }

    pub(crate) fn close<T: PermType>(self, value: &T) -> T {
        replace(value, &CloseFresh(self))
    }
}

/// Like [`open`], but a name may be an index, which counts from the root of the value.
pub(crate) fn reindex<T: PermType>(value: &T, names: &[AnyName]) -> T {
    replace(value, &Reindex(names))
}

struct Reindex<'a>(&'a [AnyName]);

impl NameRule for Reindex<'_> {
    fn reach(&self) -> Reach {
        Reach::indices(0)
    }

    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Bound(index, _) = name else { return Ok(None) };
        let new = index.checked_sub(depth).and_then(|it| self.0.iter().nth_back(it as usize));
        let new = new.map(|&new| match new {
            // Neither is above `MAX_DEPTH`.
            AnyName::Bound(outer, sort) => AnyName::Bound(outer + depth, sort),
            free => free,
        });
        Ok(new.filter(|&new| new != name))
    }
}

struct OpenFresh(FreshAtoms, u32);

impl NameRule for OpenFresh {
    fn reach(&self) -> Reach {
        Reach::indices(self.1)
    }

    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Bound(index, sort) = name else { return Ok(None) };
        let loose = index.checked_sub(depth + self.1).filter(|&loose| loose < self.0.count);
        let raw = loose
            .map(|loose| RawAtom::with_serial(self.0.serial + u64::from(loose), Symbol::DEFAULT));
        Ok(raw.map(|raw| AnyName::Free(AnyAtom { raw, sort })))
    }
}

struct CloseFresh(FreshAtoms);

impl NameRule for CloseFresh {
    fn reach(&self) -> Reach {
        Reach::born_since(self.0.serial)
    }

    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Free(atom) = name else { return Ok(None) };
        match atom.raw.birth().checked_sub(self.0.serial) {
            Some(loose) if loose < self.0.count.into() => bound(loose + u64::from(depth), atom),
            _ => Ok(None),
        }
    }
}

/// The last atom of the window becomes the index `first`, the one before it `first + 1`, and so on.
struct Close<'a> {
    first: u32,
    atoms: &'a Positions<'a>,
    window: Range<usize>,
}

impl NameRule for Close<'_> {
    fn reach(&self) -> Reach {
        self.atoms.reach()
    }

    #[inline]
    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Free(atom) = name else { return Ok(None) };
        let Some(position) = self.atoms.last_in(&self.window, atom) else { return Ok(None) };
        let offset = (self.window.end - 1 - position) as u64;
        bound(u64::from(self.first) + offset + u64::from(depth), atom)
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.atoms.list()[self.window.clone()].to_vec()
    }

    fn atom_count(&self) -> usize {
        self.window.len()
    }
}

#[inline]
pub(crate) fn bound(index: u64, atom: AnyAtom) -> Result<Option<AnyName>, Fault> {
    match u32::try_from(index) {
        Ok(index) => Ok(Some(AnyName::Bound(index, atom.sort))),
        Err(_) => Err(Fault::index_overflow(index, atom)),
    }
}

#[track_caller]
pub(crate) fn close<T: PermType>(value: &T, first: u32, atoms: &[AnyAtom]) -> T {
    replace(value, &Close { first, atoms: &Positions::new(atoms), window: 0..atoms.len() })
}

#[track_caller]
pub(crate) fn close_window<T: PermType>(
    value: &T,
    atoms: &Positions<'_>,
    window: Range<usize>,
) -> T {
    replace(value, &Close { first: 0, atoms, window })
}

/// The name that each atom stands for. An index counts from the root of the value.
pub(crate) type Table = BTreeMap<AnyAtom, AnyName>;

impl NameRule for &Table {
    fn reach(&self) -> Reach {
        Reach::atoms(self.keys().copied())
    }

    fn apply(&self, name: AnyName, depth: u32) -> Result<Option<AnyName>, Fault> {
        let AnyName::Free(atom) = name else { return Ok(None) };
        match self.get(&atom) {
            Some(&AnyName::Bound(index, _)) => bound(u64::from(index) + u64::from(depth), atom),
            other => Ok(other.copied()),
        }
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.keys().copied().collect()
    }

    fn atom_count(&self) -> usize {
        self.len()
    }
}

#[track_caller]
pub(crate) fn apply_table<T: PermType>(value: T, table: &Table) -> T {
    if table.is_empty() { value } else { replace(&value, &table) }
}

/// Changes no name.
pub struct Copier;

impl Mapper for Copier {
    const __COPIES: bool = true;

    #[inline]
    fn name(&mut self, name: AnyName, _: u32) -> AnyName {
        name
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }
}

/// Like `clone`, but it needs no `Clone` and is safe over a deep chain of boxes.
pub(crate) fn copy<T: PermType>(value: &T) -> T {
    value.map_names(&mut Copier, 0)
}
