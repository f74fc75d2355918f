//! Making a type scheme: `fill` closes the metavariables that it meets, and so needs no second pass.

use foldhash::HashMap;

use super::fill::fill_and_close;
use super::holes::holes_in;
use super::table::Table;
use super::{MetaScope, Unifier};
use crate::atoms::{AnyAtom, AnyName, Hint, RawAtom, Sort};
use crate::binding::Bind;
use crate::operations::{PermType, Support};
use crate::terms::pass::expect_closed;
use crate::terms::{Holds, Metavariable};
use crate::traversal::{Fault, Mapper, under};

impl<T: Holds<T> + Metavariable + PartialEq> Unifier<T> {
    /// The type scheme of `value`: it is [filled](Self::fill), and closed over each unsolved
    /// metavariable whose scope does not lie within `outer`.
    ///
    /// Those are the ones that were made inside a `let`, and have met nothing from outside. The first
    /// that occurs gets the innermost binder, and so the last hint. Metavariables of
    /// [other kinds](Self::fresh_of) stay free, and so do the variables in an equation that
    /// [was stuck](Self::unify_partly). To bind other kinds, or in another order, use [`Bind::many`].
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use ln_runtime::{MetaScope, Subterms, Unifier};
    ///
    /// #[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
    /// enum Ty { #[meta] Hole(Name<Ty>), Fun(Box<Ty>, Box<Ty>) }
    ///
    /// let mut unifier = Unifier::<Ty>::new();
    /// let (outer, inner) = (MetaScope::now(), MetaScope::now());
    /// let (a, b) = (unifier.fresh("a", &outer), unifier.fresh("b", &inner));
    /// let ty = Ty::Fun(Ty::Hole(a.into()).into(), Ty::Hole(b.into()).into());
    /// assert_eq!(unifier.generalise(&ty, &outer), Bind::many(&[b], ty));
    /// ```
    ///
    /// It costs about what `fill` and `close_many` do, and saves a pass if metavariables take no arguments.
    ///
    /// # Panics
    /// Where `fill` does, and if a generated family has infinitely many metavariables. If those share their
    /// sort with the variables, it panics at any atom of that sort in a generated family of terms.
    #[must_use]
    #[track_caller]
    pub fn generalise<V: Holds<T>>(
        &self,
        value: &V,
        outer: &MetaScope,
    ) -> Bind<Vec<Hint<T::Unknown>>, V> {
        expect_closed(value);
        // A solution may drop arguments, and holes are told from variables only by where they stand.
        let filled = (T::__TAKES_ARGUMENTS || T::__shares_its_sort()).then(|| self.fill(value));
        let value = filled.as_ref().unwrap_or(value);
        let mut quantifier = Quantifier {
            table: &self.table,
            outer,
            holes: if T::__shares_its_sort() { Some(holes_in(value)) } else { None },
            indices: HashMap::default(),
            has_closed: false,
        };
        let body = fill_and_close(self, value, Some(&mut quantifier));
        let mut hints = vec![Hint::default(); quantifier.indices.len()];
        for (atom, &index) in &quantifier.indices {
            hints[quantifier.indices.len() - 1 - index as usize] = Hint::from_symbol(atom.symbol());
        }
        Bind::from_closed(hints, body)
    }
}

/// Turns the metavariables that are to be generalised into indices.
pub(super) struct Quantifier<'u, T> {
    table: &'u Table<T>,
    outer: &'u MetaScope,
    /// The atoms that are metavariables, if not all of their sort are.
    holes: Option<Support>,
    /// Counted from the root of the value.
    indices: HashMap<RawAtom, u32>,
    has_closed: bool,
}

impl<T: Metavariable> Quantifier<'_, T> {
    /// A name or a generated family under `depth` binders, closed, unless that changes nothing.
    #[inline]
    pub(super) fn close<V: PermType>(&mut self, names: &V, depth: u32) -> Result<Option<V>, Fault> {
        // A family asks beforehand which atoms will change.
        if const { !V::__IS_SHALLOW } {
            let support = names.support();
            if support.has_all(Sort::of::<T::Unknown>()) {
                return Err(Fault::endless_metavariables());
            }
            support.listed().iter().for_each(|&atom| _ = self.index(atom));
        }
        self.has_closed = false;
        let closed = names.map_names(self, depth);
        Ok(self.has_closed.then_some(closed))
    }

    #[inline]
    fn index(&mut self, atom: AnyAtom) -> Option<u32> {
        if atom.sort != Sort::of::<T::Unknown>() {
            return None;
        }
        let is_inner = match self.table.find(atom).map(|id| &self.table[id]) {
            Some(entry) => entry.solution.is_none() && !entry.scope.is_subset(self.outer),
            None => !self.table.is_binder(atom) && !MetaScope::all().is_subset(self.outer),
        };
        let is_own = is_inner && self.holes.as_ref().is_none_or(|holes| holes.lists(atom));
        let next = self.indices.len() as u32;
        is_own.then(|| *self.indices.entry(atom.raw).or_insert(next))
    }
}

impl<T: Metavariable> Mapper for Quantifier<'_, T> {
    #[inline(always)]
    fn name(&mut self, name: AnyName, depth: u32) -> AnyName {
        let AnyName::Free(atom) = name else { return name };
        let Some(index) = self.index(atom) else { return name };
        self.has_closed = true;
        AnyName::Bound(under(depth, index as usize), atom.sort)
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.indices.keys().map(|&raw| AnyAtom { raw, sort: Sort::of::<T::Unknown>() }).collect()
    }
}
