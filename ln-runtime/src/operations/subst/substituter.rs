//! One substitution on its way through a term.

use std::any::type_name;
use std::fmt;

use super::Subst;
use super::value::{ValueRef, Variable};
use crate::atoms::{AnyAtom, AnyName, Name, Sort};
use crate::operations::{Rebuilding, copy};
use crate::traversal::{Fault, FreeAtoms, Memo, Positions, Reach, Summary, Survey};

/// A substitution in progress, as [`Subst::subst_names`] passes it down.
pub struct Substituter<'v, V> {
    /// The atom that each value replaces. Without atoms the values replace loose indices.
    atoms: Option<&'v Positions<'v>>,
    /// The loose index that each value replaces, if not all from 0 on.
    indices: Option<&'v [u32]>,
    values: &'v [ValueRef<'v, V>],
    reach: Reach,
    pub(crate) memo: Memo,
    fault: Option<Fault>,
}

impl<'v, V: Variable> Substituter<'v, V> {
    /// The value to put in place of a variable of `V` that lies under `depth` binders, or `None`
    /// if the variable stays.
    #[inline(never)]
    pub fn replace(&mut self, name: Name<V::Sort>, depth: u32) -> Option<V> {
        let value = self.value_for(name.into(), depth)?;
        self.memo.changes += 1;
        Some(copy(value.term))
    }

    #[track_caller]
    #[inline(always)]
    pub(crate) fn run<T: Subst<V>>(
        target: &T,
        atoms: Option<&[AnyAtom]>,
        values: &[ValueRef<'_, V>],
    ) -> T {
        Self::start(target, atoms, None, values)
    }

    /// Puts the values for these loose indices, which ascend, and leaves all others.
    #[track_caller]
    pub(crate) fn run_at<T: Subst<V>>(
        target: &T,
        indices: &[u32],
        values: &[ValueRef<'_, V>],
    ) -> T {
        Self::start(target, None, Some(indices), values)
    }

    #[track_caller]
    #[inline(always)]
    fn start<T: Subst<V>>(
        target: &T,
        atoms: Option<&[AnyAtom]>,
        indices: Option<&[u32]>,
        values: &[ValueRef<'_, V>],
    ) -> T {
        let (result, fault) = Self::attempt(target, atoms, indices, values);
        if let Some(fault) = fault {
            fault.raise();
        }
        result
    }

    /// The result means nothing if there is a fault.
    #[track_caller]
    #[inline(always)]
    pub(crate) fn attempt<T: Subst<V>>(
        target: &T,
        atoms: Option<&[AnyAtom]>,
        indices: Option<&[u32]>,
        values: &[ValueRef<'_, V>],
    ) -> (T, Option<Fault>) {
        for value in values {
            assert!(
                value.is_closed(),
                "the substituted value is not locally closed: open the binders around it first"
            );
        }
        let positions = atoms.map(Positions::new);
        let reach = positions.as_ref().map_or(Reach::indices(0), Positions::reach);
        let mut substitution = Substituter {
            atoms: positions.as_ref(),
            indices,
            values,
            reach,
            // The values are locally closed, so only an index means something else further down.
            memo: Memo::new(reach, atoms.is_some()),
            fault: None,
        };
        let result = substitution.rebuild(target, |target, by| target.subst_names(by, 0));
        (result, substitution.fault)
    }

    #[inline]
    pub(crate) fn misses(&self, node: Summary, depth: u32) -> bool {
        self.reach.misses(node, depth)
    }

    pub(crate) fn misses_noted(&mut self, noted: &FreeAtoms) -> bool {
        self.atoms.is_some_and(|atoms| self.memo.misses(atoms, noted))
    }

    /// A quick test that most names in a tree with no summaries pass: they stay as they are.
    #[inline(always)]
    pub(crate) fn passes_over<S>(&self, name: Name<S>, depth: u32) -> bool {
        match name {
            Name::Free(_) => self.atoms.is_none(),
            Name::Bound(index) => index < depth,
        }
    }

    pub(crate) fn changed_atoms(&self) -> &'v [AnyAtom] {
        self.atoms.map_or(&[], Positions::list)
    }

    /// The value that `name` is to be replaced with, whatever their sorts.
    #[inline(always)]
    fn lookup(&self, name: AnyName, depth: u32) -> Option<ValueRef<'v, V>> {
        match name {
            AnyName::Free(atom) => self.atoms?.last(atom.raw, atom.sort).map(|at| self.values[at]),
            AnyName::Bound(..) if self.atoms.is_some() => None,
            AnyName::Bound(index, _) => {
                let loose = index.checked_sub(depth)?;
                match self.indices {
                    None => self.values.iter().nth_back(loose as usize).copied(),
                    Some(indices) => position(indices, loose).map(|at| self.values[at]),
                }
            }
        }
    }

    /// The value that `name` is to be replaced with, if it has the right sort.
    #[inline(always)]
    pub(crate) fn value_for(&self, name: AnyName, depth: u32) -> Option<ValueRef<'v, V>> {
        self.lookup(name, depth).filter(|_| name.sort() == Sort::of::<V::Sort>())
    }

    /// What becomes of a name in a place that can hold nothing but a name.
    #[inline(never)]
    pub(crate) fn rename(&mut self, name: AnyName, depth: u32) -> AnyName {
        let Some(value) = self.lookup(name, depth) else { return name };
        let sort = Sort::of::<V::Sort>();
        if name.sort() != sort {
            self.fail(Fault::value_of_other_sort(name.sort(), sort));
        } else if let Some(variable) = value.term.as_name() {
            self.memo.changes += 1;
            return variable;
        } else {
            self.fail(Fault::not_a_variable(name, type_name::<V>()));
        }
        name
    }

    pub(crate) fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }
}

impl<V> Rebuilding for Substituter<'_, V> {
    #[inline(always)]
    fn memo(&mut self) -> &mut Memo {
        &mut self.memo
    }

    fn survey(&self) -> Option<Survey<'_>> {
        Some(Survey::new(self.atoms?, self.reach))
    }
}

/// Out of line, so that `instantiate` does not pay for it.
#[inline(never)]
fn position(indices: &[u32], index: u32) -> Option<usize> {
    indices.binary_search(&index).ok()
}

impl<V> fmt::Debug for Substituter<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Substituter")
            .field("atoms", &self.atoms.map(Positions::list))
            .finish_non_exhaustive()
    }
}
