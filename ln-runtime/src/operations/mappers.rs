//! The rules for permuting, opening and closing, and the mapper that copies.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::atoms::{AnyAtom, AnyName, Perm, RawAtom, Symbol, take_serials};
use crate::operations::{Faults, NameRule, PermType, Replacement, Replacer, loose_indices};
use crate::traversal::{Fault, Mapper, MapperKind, Positions, Reach};

impl NameRule for Perm {
    fn replace(&self, name: AnyName) -> Replacement {
        let AnyName::Free(atom) = name else { return Ok(None) };
        let image = self.image(atom);
        Ok((image.raw != atom.raw).then_some(AnyName::Free(image)))
    }

    fn reach(&self) -> Reach {
        Reach::atoms(self.moves().iter().map(|&(from, _)| from))
    }

    fn atoms(&self) -> Vec<AnyAtom> {
        self.moves().iter().map(|&(from, _)| from).collect()
    }

    fn atom_count(&self) -> usize {
        self.moves().len()
    }
}

pub(crate) fn permute<T: PermType>(value: &T, perm: &Perm) -> T {
    Replacer::renaming(perm).run(value)
}

/// Binders, given by their atoms. The last is the innermost, index 0.
pub(crate) struct Listed<'a> {
    atoms: &'a [AnyAtom],
    /// For closing over many: a longer list that can be searched, and where these lie in it.
    within: Option<(&'a Positions<'a>, usize)>,
}

impl<'a> Listed<'a> {
    #[inline]
    pub(crate) fn new(atoms: &'a [AnyAtom]) -> Self {
        Self { atoms, within: None }
    }

    #[inline]
    pub(crate) fn part_of(all: &'a Positions<'a>, part: Range<usize>) -> Self {
        Self { within: Some((all, part.start)), atoms: &all.list()[part] }
    }
}

impl NameRule for Listed<'_> {
    fn replace(&self, name: AnyName) -> Replacement {
        match name {
            AnyName::Bound(index, sort) => match self.atoms.iter().nth_back(index as usize) {
                None => Ok(None),
                Some(&atom) if atom.sort == sort => Ok(Some(AnyAtom { sort, ..atom }.into())),
                Some(&atom) => Err(Fault::atom_of_other_sort(sort, atom)),
            },
            AnyName::Free(atom) => {
                let index = match self.within {
                    None => self.atoms.iter().rev().position(|&it| it == atom),
                    Some((all, start)) => {
                        let end = start + self.atoms.len();
                        all.last_in(&(start..end), atom).map(|position| end - 1 - position)
                    }
                };
                Ok(index.map(|index| AnyName::Bound(index as u32, atom.sort)))
            }
        }
    }

    fn reach(&self) -> Reach {
        let own = || Reach::atoms(self.atoms.iter().copied());
        self.within.map_or_else(own, |(all, _)| all.reach())
    }

    fn atoms(&self) -> Vec<AnyAtom> {
        self.atoms.to_vec()
    }

    fn atom_count(&self) -> usize {
        self.atoms.len()
    }
}

/// The last atom replaces the index `first`, the one before it `first + 1`, and so on.
#[track_caller]
pub(crate) fn open<T: PermType>(value: &T, first: u32, atoms: &[AnyAtom]) -> T {
    open_with(value, first, atoms, None)
}

#[track_caller]
#[inline]
pub(crate) fn open_with<T: PermType>(
    value: &T,
    first: u32,
    atoms: &[AnyAtom],
    faults: Faults<'_>,
) -> T {
    Replacer::of_indices(&Listed::new(atoms), first).run_with(value, faults)
}

#[track_caller]
pub(crate) fn close<T: PermType>(value: &T, first: u32, atom: AnyAtom) -> T {
    Replacer::of_atoms(&Listed::new(&[atom]), first).run(value)
}

#[track_caller]
pub(crate) fn close_many<T: PermType>(value: &T, atoms: &[AnyAtom]) -> T {
    Replacer::of_atoms(&Listed::part_of(&Positions::new(atoms), 0..atoms.len()), 0).run(value)
}

/// Binders with a fresh atom each, which takes the sort of each place where it occurs.
#[derive(Clone, Copy)]
pub(crate) struct FreshAtoms {
    count: u32,
    /// That of the atom for index 0.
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
        Replacer::of_indices(&self, inner).run(piece)
    }

    pub(crate) fn close<T: PermType>(self, value: &T) -> T {
        Replacer::of_atoms(&self, 0).run(value)
    }
}

impl NameRule for FreshAtoms {
    fn replace(&self, name: AnyName) -> Replacement {
        Ok(match name {
            AnyName::Bound(index, sort) => (index < self.count).then(|| {
                let raw = RawAtom::with_serial(self.serial + u64::from(index), Symbol::DEFAULT);
                AnyAtom { raw, sort }.into()
            }),
            AnyName::Free(atom) => (atom.raw.birth().checked_sub(self.serial))
                .filter(|&index| index < self.count.into())
                .map(|index| AnyName::Bound(index as u32, atom.sort)),
        })
    }

    fn reach(&self) -> Reach {
        Reach::born_since(self.serial)
    }
}

/// Like [`open`], but a name may be an index, which counts from the root of the value.
pub(crate) fn reindex<T: PermType>(value: &T, names: &[AnyName]) -> T {
    Replacer::of_indices(&names, 0).run(value)
}

impl NameRule for &[AnyName] {
    fn replace(&self, name: AnyName) -> Replacement {
        let AnyName::Bound(index, _) = name else { return Ok(None) };
        Ok(self.iter().nth_back(index as usize).copied().filter(|&new| new != name))
    }
}

/// The name that each atom stands for. An index counts from the root of the value.
pub(crate) type NameTable = BTreeMap<AnyAtom, AnyName>;

impl NameRule for NameTable {
    fn replace(&self, name: AnyName) -> Replacement {
        let AnyName::Free(atom) = name else { return Ok(None) };
        Ok(self.get(&atom).copied())
    }

    /// It is asked at each `get` of a family. More atoms than this would fill the mask anyway.
    fn reach(&self) -> Reach {
        if self.len() > 64 { Reach::born_since(0) } else { Reach::atoms(self.keys().copied()) }
    }

    fn atoms(&self) -> Vec<AnyAtom> {
        self.keys().copied().collect()
    }

    fn atom_count(&self) -> usize {
        self.len()
    }
}

#[track_caller]
pub(crate) fn apply_table<T: PermType>(value: T, table: &NameTable) -> T {
    if table.is_empty() { value } else { Replacer::of_atoms(table, 0).run(&value) }
}

/// Changes no name.
pub struct Copier;

impl Mapper for Copier {
    const __KIND: MapperKind = MapperKind::Copying;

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
