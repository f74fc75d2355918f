//! A stored or-pattern is the list of its alternatives.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::atoms::AnyAtom;
use crate::binding::{Or, Pattern};
use crate::traversal::grow_stack;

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
        let misfit = |number, fault| {
            D::Error::custom(format_args!("alternative {number} of an or-pattern {fault}"))
        };
        // This comes first, since a few shared nodes can stand for more hints than could be listed.
        for (number, alternative) in stored.iter().enumerate() {
            let (hints, positions) =
                (alternative.pattern.binder_count(), alternative.positions.len());
            if hints != positions {
                return Err(misfit(
                    number,
                    format!("has {hints} hint(s), but {positions} position(s)"),
                ));
            }
        }
        let names = stored.first().map_or_else(Vec::new, |first| first.pattern.fresh_atoms_any());
        let alternatives = stored.into_iter().enumerate().map(|(number, alternative)| {
            let atoms = alternative.atoms(number == 0, &names).map_err(|it| misfit(number, it))?;
            Ok((alternative.pattern, atoms))
        });
        Self::new(alternatives.collect::<Result<Vec<_>, D::Error>>()?).map_err(D::Error::custom)
    }
}

impl<P: Pattern> Alternative<P, Vec<usize>> {
    /// The one of `names` that each hint stands for.
    fn atoms(&self, is_first: bool, names: &[AnyAtom]) -> Result<Vec<AnyAtom>, String> {
        let own = self.pattern.fresh_atoms_any();
        if is_first && !self.positions.iter().copied().eq(0..own.len()) {
            return Err("sets the order of the names, so its positions must be 0, 1, …".into());
        }
        let atoms =
            own.iter().zip(&self.positions).map(|(hint, &position)| match names.get(position) {
                Some(&name) if name.sort == hint.sort => Ok(name),
                Some(name) => Err(format!(
                    "binds `{hint}` at sort `{}`, where the first binds `{name}` at sort `{}`",
                    hint.sort, name.sort
                )),
                None => {
                    Err(format!("binds `{hint}` at position {position}, which the first lacks"))
                }
            });
        atoms.collect()
    }
}
