//! Substitution into a family.
//!
//! A variable only edits a generated family's table. Any other value has to be kept, so it makes a
//! new generator around the old family.

use std::any::type_name;

use super::generated::Generated;
use super::source::{Maker, Source};
use super::{Countable, FamilyKind};
use crate::atoms::{AnyAtom, AnyName, RawAtom};
use crate::node::Node;
use crate::operations::{
    Keeper, KeptValue, Occurrences, PermType, Subst, Substituter, Value, ValueRef, Variable, copy,
};
use crate::traversal::Fault;

/// A family whose elements are those of `inner`, with a value in each hole.
pub(super) struct Substituted<T> {
    inner: Generated<T>,
    holes: Vec<AnyAtom>,
    values: Vec<KeptValue>,
    fill: fn(&T, &[AnyAtom], &[KeptValue]) -> T,
}

impl<T: PermType> Substituted<T> {
    pub(super) fn get(&self, k: u64) -> T {
        (self.fill)(&self.inner.get(k), &self.holes, &self.values)
    }
}

fn fill<V: Variable, T: Subst<V>>(element: &T, holes: &[AnyAtom], values: &[KeptValue]) -> T {
    let restore = |kept| {
        V::__keeper().and_then(|keeper| (keeper.restore)(kept)).expect("kept by the keeper of `V`")
    };
    let values: Vec<ValueRef<'_, V>> = values.iter().map(|kept| restore(kept).__parts()).collect();
    Substituter::for_atoms(element, holes, &values, None)
}

impl<V: Variable, T: Subst<V>> Subst<V> for Countable<T> {
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
        let generated = match &self.0 {
            FamilyKind::Periodic(periodic) => {
                return Self(FamilyKind::Periodic(periodic.subst_names(substitution, depth)));
            }
            FamilyKind::Generated(generated) => generated,
        };
        let (mut names, mut terms) = (Vec::new(), Vec::new());
        let asked = generated.asked(
            substitution,
            |walk| walk.changed_atoms().to_vec(),
            |walk| Some(&mut walk.memo),
        );
        for (atom, name) in generated.entries(&asked) {
            match substitution
                .value_for(name, depth)
                .filter(|value| value.term().as_name().is_none())
            {
                Some(value) => terms.push((atom, value)),
                None => names.push((atom, substitution.rename(name, depth))),
            }
        }
        if terms.is_empty() {
            return generated.with(names).into();
        }
        let Some(keeper) = V::__keeper() else {
            substitution.memo.fail(Fault::cannot_keep(type_name::<V>()));
            return self.clone();
        };
        substitution.memo.changes += 1;
        wrap(generated, &names, &terms, &keeper).into()
    }
}

/// The family in which atoms of the source of `old` stand for these names and these terms.
fn wrap<V: Variable, T: Subst<V>>(
    old: &Generated<T>,
    names: &[(AnyAtom, AnyName)],
    terms: &[(AnyAtom, ValueRef<'_, V>)],
    keeper: &Keeper<V>,
) -> Generated<T> {
    let stand_in =
        |atom: AnyAtom| AnyAtom { raw: RawAtom::fresh(atom.raw.symbol()), sort: atom.sort };
    let (mut inner_table, mut outer_table) = (Vec::new(), Vec::new());
    let mut atoms = Occurrences::default();
    for &(atom, name) in names {
        // A generator's elements are locally closed, so an index waits in the new family's table.
        let shown = match name {
            AnyName::Free(now) => now,
            AnyName::Bound(..) => stand_in(atom),
        };
        inner_table.push((atom, AnyName::Free(shown)));
        outer_table.push((shown, name));
        atoms.finite.insert(shown);
    }
    let (mut holes, mut values) = (Vec::new(), Vec::new());
    for &(atom, value) in terms {
        let hole = stand_in(atom);
        let node = value.node().cloned().unwrap_or_else(|| Node::new(copy(value.term())));
        node.visit_names(&mut atoms, 0);
        inner_table.push((atom, AnyName::Free(hole)));
        holes.push(hole);
        values.push((keeper.keep)(node));
    }
    let inner = old.with(inner_table);
    inner.infinite().for_each(|rest| rest.add_to(&mut atoms.infinite));
    let maker = Maker::Substituted(Substituted { inner, holes, values, fill: fill::<V, T> });
    Generated::new(Source::new(atoms.finite, &atoms.infinite, maker)).with(outer_table)
}
