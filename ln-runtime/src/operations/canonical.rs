//! Renaming free atoms to a canonical choice.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::atoms::{AnyAtom, AnyName, Perm, RawAtom, Symbol};
use crate::operations::{Occurrences, PermType};
use crate::traversal::{InfiniteAtoms, Route, Seen, Summary, Visitor};

const MAX_KEPT_TARGETS: usize = 1_000_000;

/// Finds an order of the free atoms that does not depend on which atoms they are.
#[derive(Default)]
struct FirstUses {
    /// The atoms met in ordered places. They come first.
    ordered: Occurrences,
    /// For the others, the numbers of the outermost unordered collections that hold them.
    places: HashMap<AnyAtom, Vec<u32>>,
    collections: u32,
    nesting: u32,
    seen: Seen,
}

impl Visitor for FirstUses {
    const __MINDS_ORDER: bool = true;

    fn name(&mut self, name: AnyName, depth: u32) {
        match name {
            AnyName::Free(atom) if self.nesting > 0 => {
                let places = self.places.entry(atom).or_default();
                if places.last() != Some(&self.collections) {
                    places.push(self.collections);
                }
            }
            _ => self.ordered.name(name, depth),
        }
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, depth: u32) {
        self.ordered.infinite(atoms, depth);
    }

    fn __unordered(&mut self, entering: bool) {
        if entering {
            self.collections += u32::from(self.nesting == 0);
            self.nesting += 1;
        } else {
            self.nesting -= 1;
        }
    }

    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        let place = if self.nesting == 0 { 0 } else { self.collections };
        if node.has_atoms() { Route::Once(&mut self.seen, place) } else { Route::Skip }
    }
}

#[track_caller]
pub(crate) fn renaming<T: PermType>(value: &T, mut keep: impl FnMut(AnyAtom) -> bool) -> Perm {
    let mut order = FirstUses::default();
    value.visit_names(&mut order, 0);
    let FirstUses { mut ordered, places, .. } = order;
    let mut rest: Vec<_> = places.into_iter().map(|(atom, places)| (places, atom)).collect();
    // Ties are symmetric, so any order within a sort will do; across sorts it must be fixed.
    rest.sort_unstable_by(|(p, a), (q, b)| (p, a.sort, a).cmp(&(q, b.sort, b)));
    rest.into_iter().for_each(|(_, atom)| ordered.finite.insert(atom));

    let (mut moves, mut next, mut kept_targets) =
        (Vec::with_capacity(ordered.finite.listed().len()), 0, 0);
    for &atom in ordered.finite.listed() {
        if keep(atom) || ordered.among_infinite(atom) {
            continue;
        }
        let target = loop {
            let target = AnyAtom { raw: target(next), sort: atom.sort };
            next += 1;
            if !keep(target) {
                break target;
            }
            kept_targets += 1;
            assert!(
                kept_targets < MAX_KEPT_TARGETS,
                "`keep` leaves none of `_0`, `_1`, … to rename `{atom}` to: keep only the atoms that you mean, or use `name_fresh_atoms`"
            );
        };
        moves.extend((atom != target).then_some((atom, target)));
    }
    Perm::extending(moves).expect("distinct atoms get distinct targets")
}

/// The atom `_k`. The first few are spelled only once, since a search asks for them in each state.
fn target(k: usize) -> RawAtom {
    fn spelled(k: usize) -> RawAtom {
        RawAtom::named(Symbol::new(&format!("_{k}")))
    }
    static FIRST: LazyLock<[RawAtom; 64]> = LazyLock::new(|| std::array::from_fn(spelled));
    FIRST.get(k).copied().unwrap_or_else(|| spelled(k))
}
