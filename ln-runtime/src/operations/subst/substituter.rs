//! One substitution on its way through a term.

use std::any::type_name;
use std::fmt;

use super::Subst;
use super::value::{ValueRef, Variable};
use crate::atoms::{AnyAtom, AnyName, Name, RawAtom, Sort};
use crate::operations::{Faults, Rebuilding, copy};
use crate::traversal::{Fault, Memo, Positions, Reach, WalkState, WantedAtoms};

/// The variables that the values of a substitution replace.
#[derive(Clone, Copy)]
pub(crate) enum Targets<'a> {
    /// The loose indices from 0 on, for which the last value comes first.
    Innermost,
    /// These loose indices, which ascend.
    Indices(&'a [u32]),
    Atoms(&'a Positions<'a>),
}

/// A substitution in progress, as [`Subst::subst_names`] passes it down.
pub struct Substituter<'v, V> {
    targets: Targets<'v>,
    values: &'v [ValueRef<'v, V>],
    pub(crate) memo: Memo,
}

impl<'v, V: Variable> Substituter<'v, V> {
    /// The value to put in place of a variable of `V` that lies under `depth` binders, or `None`
    /// if the variable stays.
    #[inline(never)]
    pub fn replace(&mut self, name: Name<V::Sort>, depth: u32) -> Option<V> {
        let value = self.lookup(name, depth)?;
        self.memo.changes += 1;
        Some(copy(value.term()))
    }

    #[track_caller]
    #[inline(always)]
    pub(crate) fn new(targets: Targets<'v>, values: &'v [ValueRef<'v, V>]) -> Self {
        for value in values {
            assert!(
                value.is_closed(),
                "the substituted value is not locally closed: open the binders around it first"
            );
        }
        // The values are locally closed, so only an index means something else further down.
        let memo = match targets {
            Targets::Atoms(atoms) => Memo::new(atoms.reach(), true),
            _ => Memo::new(Reach::indices(0), false),
        };
        Self { targets, values, memo }
    }

    #[track_caller]
    #[inline(always)]
    pub(crate) fn run<T: Subst<V>>(&mut self, target: &T, faults: Faults<'_>) -> T {
        self.rebuild(target, faults, |by| target.subst_names(by, 0))
    }

    /// Puts each value for its atom.
    #[track_caller]
    pub(crate) fn for_atoms<T: Subst<V>>(
        target: &T,
        atoms: &[AnyAtom],
        values: &[ValueRef<'_, V>],
        faults: Faults<'_>,
    ) -> T {
        Substituter::new(Targets::Atoms(&Positions::new(atoms)), values).run(target, faults)
    }

    /// A quick test that most names in a tree with no summaries pass: they stay as they are.
    #[inline(always)]
    pub(crate) fn passes_over<S>(&self, name: Name<S>, depth: u32) -> bool {
        match name {
            Name::Free(_) => !matches!(self.targets, Targets::Atoms(_)),
            Name::Bound(index) => index < depth,
        }
    }

    pub(crate) fn changed_atoms(&self) -> &'v [AnyAtom] {
        if let Targets::Atoms(atoms) = self.targets { atoms.list() } else { &[] }
    }

    /// The value for a variable of `V`.
    #[inline(always)]
    pub(crate) fn lookup<S: 'static>(&self, name: Name<S>, depth: u32) -> Option<ValueRef<'v, V>> {
        match name {
            Name::Free(atom) => self.at_atom(atom.raw, Sort::of::<S>()),
            Name::Bound(index) => self.at_index(index, depth),
        }
    }

    /// The value that `name` is to be replaced with, whatever their sorts.
    #[inline(always)]
    fn lookup_any(&self, name: AnyName, depth: u32) -> Option<ValueRef<'v, V>> {
        match name {
            AnyName::Free(atom) => self.at_atom(atom.raw, atom.sort),
            AnyName::Bound(index, _) => self.at_index(index, depth),
        }
    }

    #[inline(always)]
    fn at_atom(&self, raw: RawAtom, sort: Sort) -> Option<ValueRef<'v, V>> {
        let Targets::Atoms(atoms) = self.targets else { return None };
        self.values.get(atoms.last(raw, sort)?).copied()
    }

    #[inline(always)]
    fn at_index(&self, index: u32, depth: u32) -> Option<ValueRef<'v, V>> {
        let loose = index.checked_sub(depth)?;
        let position = match self.targets {
            Targets::Innermost => self.values.len().wrapping_sub(loose as usize + 1),
            _ => position(&self.targets, loose)?,
        };
        self.values.get(position).copied()
    }

    /// The value that `name` is to be replaced with, if it has the right sort.
    pub(crate) fn value_for(&self, name: AnyName, depth: u32) -> Option<ValueRef<'v, V>> {
        self.lookup_any(name, depth).filter(|_| name.sort() == Sort::of::<V::Sort>())
    }

    /// What becomes of a name in a place that can hold nothing but a name.
    #[inline(never)]
    pub(crate) fn rename(&mut self, name: AnyName, depth: u32) -> AnyName {
        let Some(value) = self.lookup_any(name, depth) else { return name };
        let sort = Sort::of::<V::Sort>();
        if name.sort() != sort {
            self.memo.fail(Fault::value_of_other_sort(name.sort(), sort));
        } else if let Some(variable) = value.term().as_name() {
            self.memo.changes += 1;
            return variable;
        } else {
            self.memo.fail(Fault::not_a_variable(name, type_name::<V>()));
        }
        name
    }
}

impl<V> Rebuilding for Substituter<'_, V> {
    #[inline(always)]
    fn state(&mut self) -> WalkState<'_> {
        let sought: Option<&dyn WantedAtoms> = match self.targets {
            Targets::Atoms(atoms) => Some(atoms),
            _ => None,
        };
        (&mut self.memo, sought)
    }
}

/// Out of line, so that `instantiate` does not pay for it.
#[inline(never)]
fn position(targets: &Targets<'_>, index: u32) -> Option<usize> {
    let Targets::Indices(indices) = targets else { return None };
    indices.binary_search(&index).ok()
}

impl<V> fmt::Debug for Substituter<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let atoms =
            if let Targets::Atoms(atoms) = self.targets { Some(atoms.list()) } else { None };
        f.debug_struct("Substituter").field("atoms", &atoms).finish_non_exhaustive()
    }
}
