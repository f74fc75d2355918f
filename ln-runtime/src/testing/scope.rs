//! Which names may stand in a place.

use std::collections::BTreeMap;

use super::choices::Tape;
use super::config::FreeAtoms;
use crate::atoms::{AnyAtom, AnyName, RawAtom, Sort, Symbol};

/// Values hold the first of these atoms, in each sort. Laws use the others too.
pub(super) fn pool() -> [RawAtom; 6] {
    let [a, b, c, d] = ["a", "b", "c", "d"].map(|spelling| RawAtom::named(Symbol::new(spelling)));
    [a, b, c, RawAtom::numbered(1), d, RawAtom::numbered(0)]
}

/// The kind of the choices that stand for an index within the value, and for a loose one.
struct Inner;
pub(super) struct Loose;

/// The binders around a place. One whose sort is not known takes that of its first use.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// The binders within the value, the innermost last.
    pub(super) inner: Vec<Option<Sort>>,
    /// How many binders lie outside the value.
    pub(super) levels: u32,
    /// The known sorts of those, by loose index.
    pub(super) outer: BTreeMap<u32, Sort>,
    /// The sorts that were met, in order.
    pub(super) sorts: Vec<Sort>,
    pub(super) atoms: FreeAtoms,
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

    pub(super) fn atom(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyAtom> {
        self.meet(sort);
        let in_pool: &[u32] = match self.atoms {
            FreeAtoms::None => return None,
            FreeAtoms::Named => &[0, 1, 2],
            FreeAtoms::All => &[0, 1, 2, 3],
        };
        Some(AnyAtom { raw: pool()[tape.among::<AnyAtom>(in_pool) as usize], sort })
    }

    pub(super) fn name(&mut self, sort: Sort, tape: &mut Tape) -> Option<AnyName> {
        const FREE: u32 = 0;
        const INNER: u32 = 1;
        const LOOSE: u32 = 2;

        self.meet(sort);
        let fits = |known: Option<Sort>| known.is_none_or(|known| known == sort);
        let binders = (0..).zip(self.inner.iter().rev());
        let inner: Vec<_> = binders.filter(|(_, known)| fits(**known)).map(|(at, _)| at).collect();
        let loose: Vec<_> =
            (0..self.levels).filter(|index| fits(self.outer.get(index).copied())).collect();
        let mut kinds = Vec::from_iter((self.atoms != FreeAtoms::None).then_some(FREE));
        // Twice, since mistakes hide in the bound variables.
        kinds.extend([INNER; 2].into_iter().filter(|_| !inner.is_empty()));
        kinds.extend((!loose.is_empty()).then_some(LOOSE));
        let simplest = *kinds.first()?;
        let kind = tape.draw(
            |rng| kinds[rng.below(kinds.len() as u32) as usize],
            |kind| if kinds.contains(&kind) { kind } else { simplest },
        );
        let depth = self.inner.len() as u32;
        match kind {
            INNER => {
                let index = tape.among::<Inner>(&inner);
                self.inner[(depth - 1 - index) as usize] = Some(sort);
                Some(AnyName::Bound(index, sort))
            }
            LOOSE => {
                let index = tape.among::<Loose>(&loose);
                self.outer.insert(index, sort);
                Some(AnyName::Bound(depth + index, sort))
            }
            _ => self.atom(sort, tape).map(AnyName::Free),
        }
    }
}
