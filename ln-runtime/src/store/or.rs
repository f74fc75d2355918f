//! A stored or-pattern is the list of its alternatives.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::node_lists;
use crate::atoms::{AnyAtom, Atom};
use crate::binding::{Or, OrPositions, Pattern};
use crate::traversal::grow_stack;

/// An error in an or-pattern of more hints than this numbers the names. To find a spelling may take a
/// walk through the whole graph.
const MOST_SPELLED: usize = 256;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Alternative<P, Positions> {
    pattern: P,
    positions: Positions,
}

impl<P: Serialize> Serialize for Or<P> {
    fn serialize<Z: Serializer>(&self, serializer: Z) -> Result<Z::Ok, Z::Error> {
        let stored =
            self.alternatives().map(|(pattern, positions)| Alternative { pattern, positions });
        grow_stack(|| serializer.collect_seq(stored))
    }
}

/// Alternatives that bind different names are an error.
impl<'de, P: Deserialize<'de> + Pattern> Deserialize<'de> for Or<P> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored: Vec<Alternative<P, Vec<usize>>> =
            grow_stack(|| Vec::deserialize(deserializer))?;
        // This comes first, since a few shared nodes can stand for more hints than could be listed.
        for (number, alternative) in stored.iter().enumerate() {
            let (hints, positions) =
                (alternative.pattern.binder_count(), alternative.positions.len());
            if hints != positions {
                let fault = format!("has {hints} hint(s), but {positions} position(s)");
                return Err(D::Error::custom(misfit(number, &fault)));
            }
        }
        let check = |atoms_for: fn(&P) -> Vec<AnyAtom>| {
            positions(stored.iter().map(|it| (atoms_for(&it.pattern), &*it.positions)).collect())
        };
        let positions = check(unspelled_atoms).or_else(|fault| {
            if stored.iter().map(|it| it.positions.len()).sum::<usize>() <= MOST_SPELLED {
                check(P::fresh_atoms_any)
            } else {
                Err(format!("{fault} (the names are numbered from 0 in each alternative)"))
            }
        });
        let patterns = stored.into_iter().map(|it| it.pattern).collect();
        Ok(Self::from_parts(patterns, positions.map_err(D::Error::custom)?))
    }
}

fn unspelled_atoms(pattern: &impl Pattern) -> Vec<AnyAtom> {
    let sorts = node_lists::sorts_of(&|sorts| pattern.__add_sorts(sorts));
    (0..).zip(sorts).map(|(number, sort)| AnyAtom { sort, ..Atom::nth(number).into() }).collect()
}

fn misfit(number: usize, fault: &str) -> String {
    format!("alternative {number} of an or-pattern {fault}")
}

/// Checks the stored positions. Each alternative comes with an atom for each of its hints.
fn positions(stored: Vec<(Vec<AnyAtom>, &[usize])>) -> Result<OrPositions, String> {
    let (names, order) = stored.first().map_or((&[][..], &[][..]), |first| (&first.0, first.1));
    if !order.iter().copied().eq(0..names.len()) {
        return Err(misfit(0, "sets the order of the names, so its positions must be 0, 1, …"));
    }
    let lists = stored.iter().enumerate().map(|(number, (own, positions))| {
        let atoms = own.iter().zip(*positions).map(|(hint, &position)| match names.get(position) {
            Some(&name) if name.sort == hint.sort => Ok(name),
            Some(name) => Err(format!(
                "binds `{hint}` at sort `{}`, where the first binds `{name}` at sort `{}`",
                hint.sort, name.sort
            )),
            None => Err(format!("binds `{hint}` at position {position}, which the first lacks")),
        });
        atoms.collect::<Result<_, _>>().map_err(|fault| misfit(number, &fault))
    });
    OrPositions::of(&lists.collect::<Result<Vec<_>, _>>()?).map_err(|mismatch| mismatch.to_string())
}
