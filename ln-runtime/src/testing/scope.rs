//! Which names may stand in a place.

use std::collections::BTreeMap;
use std::ops::Range;

use super::choices::Tape;
use super::config::FreeAtoms;
use crate::atoms::{AnyAtom, AnyName, RawAtom, Sort, Symbol};

/// Values hold the first of these atoms, in each sort. Laws use the others too.
pub(super) fn pool() -> [RawAtom; 6] {
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|spelling| RawAtom::named(Symbol::new(spelling)));
    [a, b, c, RawAtom::numbered(1), d, RawAtom::numbered(0)]
}

/// The kind of the choices that stand for an index within the value, and for a loose one.
pub(super) struct Inner;
pub(super) struct Loose;

/// The binders around a place. One whose sort is not known takes that of its first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The binders within the value, the innermost last.
    pub(super) inner: Vec<Option<Sort>>,
    /// Where binders were taken out of `inner`, for a part that is copied under them and must not
    /// use them. The indices that it records still count them.
    pub(super) gap: Range<usize>,
    /// How many binders lie outside the value.
    pub(super) levels: u32,
    /// The known sorts of those, by loose index.
    pub(super) outer: BTreeMap<u32, Sort>,
    /// The sorts that were met, in order.
    pub(super) sorts: Vec<Sort>,
    pub(super) atoms: FreeAtoms,
    /// The free atoms, if they are not those of the pool.
    pub(super) given: Option<Vec<AnyAtom>>,
}

impl Scope {
    pub(super) fn meet(&mut self, sort: Sort) {
        if !self.sorts.contains(&sort) {
            self.sorts.push(sort);
        }
    }

    /// One of the sorts that were met, or else the default one.
    pub(super) fn any_sort(&mut self, tape: &mut Tape) -> Sort {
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
            (None, FreeAtoms::None) => 0,
            (None, FreeAtoms::Named) => 3,
            (None, FreeAtoms::All) => 4,
        };
        (0..count)
            .filter(move |&at| self.given.as_ref().is_none_or(|it| it[at as usize].sort == sort))
    }

    pub(super) fn atom(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyAtom> {
        self.meet(sort);
        let at = tape.among::<AnyAtom>(self.free(sort))? as usize;
        Some(self.given.as_ref().map_or_else(|| AnyAtom { raw: pool()[at], sort }, |it| it[at]))
    }

    pub(super) fn name(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyName> {
        const FREE: u32 = 0;
        const INNER: u32 = 1;
        const LOOSE: u32 = 2;

        self.meet(sort);
        let fits = |known: Option<&Sort>| known.is_none_or(|&known| known == sort);
        let binders = (0..).zip(self.inner.iter().rev());
        let inner = binders.filter(|(_, known)| fits(known.as_ref())).map(|(at, _)| at);
        let loose = (0..self.levels).filter(|index| fits(self.outer.get(index)));
        // One comes twice, since mistakes hide in the bound variables.
        let kinds = [FREE, INNER, INNER, LOOSE].into_iter().filter(|&kind| match kind {
            INNER => inner.clone().next().is_some(),
            LOOSE => loose.clone().next().is_some(),
            _ => self.free(sort).next().is_some(),
        });
        let depth = self.inner.len() as u32;
        match tape.any_of(kinds)? {
            INNER => {
                let index = tape.among::<Inner>(inner)?;
                let position = (depth - 1 - index) as usize;
                self.inner[position] = Some(sort);
                if position < self.gap.start {
                    tape.raise_last(self.gap.len() as u32);
                }
                Some(AnyName::Bound(index, sort))
            }
            LOOSE => {
                let index = tape.among::<Loose>(loose)?;
                self.outer.insert(index, sort);
                Some(AnyName::Bound(depth + index, sort))
            }
            _ => self.atom(sort, tape).map(AnyName::Free),
        }
    }
}
