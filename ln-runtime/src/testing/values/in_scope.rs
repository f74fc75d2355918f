//! Which names may stand in a place.

use std::collections::BTreeMap;
use std::ops::Range;

use super::shape::AllowedAtoms;
use crate::atoms::{AnyAtom, AnyName, RawAtom, Sort, Symbol};
use crate::testing::choices::{InnerIndex, LooseIndex, Tape};

/// Values hold the first of these atoms, in each sort. Laws use the others too.
pub(crate) fn pool() -> [RawAtom; 6] {
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|spelling| RawAtom::named(Symbol::new(spelling)));
    [a, b, c, RawAtom::numbered(1), d, RawAtom::numbered(0)]
}

/// The binders around a place. One whose sort is not known takes that of its first use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// The binders within the value, the innermost last.
    pub(crate) inner: Vec<Option<Sort>>,
    /// A part that is copied under new binders must not use them, so they are taken out of `inner`
    /// while it is made. This is where they were. The indices that it records must still count
    /// them, since they are back when its choices are replayed.
    pub(crate) gap: Range<usize>,
    /// How many binders lie outside the value.
    pub(crate) levels: u32,
    /// The known sorts of those, by loose index.
    pub(crate) outer: BTreeMap<u32, Sort>,
    /// The sorts that were met, in order.
    pub(crate) sorts: Vec<Sort>,
    pub(crate) atoms: AllowedAtoms,
    /// The free atoms, if they are not those of the pool.
    pub(crate) given: Option<Vec<AnyAtom>>,
}

impl Scope {
    pub(crate) fn meet(&mut self, sort: Sort) {
        if !self.sorts.contains(&sort) {
            self.sorts.push(sort);
        }
    }

    /// One of the sorts that were met, or else the default one.
    pub(crate) fn any_sort(&mut self, tape: &mut Tape) -> Sort {
        if self.sorts.is_empty() {
            self.meet(Sort::of::<()>());
        }
        self.sorts[tape.pick(self.sorts.len() as u32) as usize]
    }

    /// The free atoms of `sort`, as positions among the given ones or in the pool.
    #[inline]
    fn free(&self, sort: Sort) -> impl Iterator<Item = u32> + Clone {
        let count = match (&self.given, self.atoms) {
            (Some(given), _) => given.len() as u32,
            (None, AllowedAtoms::None) => 0,
            (None, AllowedAtoms::Named) => 3,
            (None, AllowedAtoms::All) => 4,
        };
        (0..count)
            .filter(move |&at| self.given.as_ref().is_none_or(|it| it[at as usize].sort == sort))
    }

    pub(crate) fn atom(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyAtom> {
        self.meet(sort);
        let at = tape.among::<AnyAtom>(self.free(sort))? as usize;
        Some(self.given.as_ref().map_or_else(|| AnyAtom { raw: pool()[at], sort }, |it| it[at]))
    }

    pub(crate) fn name(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyName> {
        const FREE: u32 = 0;
        const INNER: u32 = 1;
        const LOOSE: u32 = 2;

        self.meet(sort);
        let fits = |known: Option<&Sort>| known.is_none_or(|&known| known == sort);
        let binders = (0..).zip(self.inner.iter().rev());
        let inner = binders.filter(|(_, known)| fits(known.as_ref())).map(|(at, _)| at);
        let loose = (0..self.levels).filter(|index| fits(self.outer.get(index)));
        // `INNER` comes twice to make it likelier, since mistakes hide in the bound variables.
        let kinds = [FREE, INNER, INNER, LOOSE].into_iter().filter(|&kind| match kind {
            INNER => inner.clone().next().is_some(),
            LOOSE => loose.clone().next().is_some(),
            _ => self.free(sort).next().is_some(),
        });
        let depth = self.inner.len() as u32;
        match tape.any_of(kinds)? {
            INNER => {
                let index = tape.among::<InnerIndex>(inner)?;
                let position = (depth - 1 - index) as usize;
                self.inner[position] = Some(sort);
                if position < self.gap.start {
                    tape.raise_last(self.gap.len() as u32);
                }
                Some(AnyName::Bound(index, sort))
            }
            LOOSE => {
                let index = tape.among::<LooseIndex>(loose)?;
                self.outer.insert(index, sort);
                Some(AnyName::Bound(depth + index, sort))
            }
            _ => self.atom(sort, tape).map(AnyName::Free),
        }
    }
}
