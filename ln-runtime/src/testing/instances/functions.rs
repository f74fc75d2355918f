//! Families and functions.

use std::mem::{replace, take};

use crate::atoms::{RawAtom, Symbol};
use crate::operations::{NameTable, Occurrences, apply_table, copy};
use crate::testing::{Families, Generate, Generator};
use crate::{AnyAtom, AnyName, Countable, Function, Mapper, Perm, PermType};

/// All three kinds, whose elements may use the binders around the family.
impl<T: Generate + PermType + Send + Sync> Generate for Countable<T> {
    fn generate(generator: &mut Generator) -> Option<Self> {
        let kinds = [Families::Periodic, Families::FiniteSupport, Families::All];
        let allowed = kinds.partition_point(|&kind| kind <= generator.families);
        let kind = generator.select(&kinds[..allowed]);
        let elements = |generator: &mut Generator| {
            let element = |generator: &mut Generator| generator.with_picks(Generator::value::<T>);
            // The first element counts as the others do.
            generator.size += 1;
            let first = element(generator)?;
            let others =
                generator.part::<Vec<T>, _>(|generator| generator.list_of::<T, _>(element))?;
            Some(std::iter::once(first).chain(others).unzip::<_, _, Vec<_>, Vec<_>>())
        };
        if kind == Families::Periodic {
            let (mut prefix, picks) = elements(generator)?;
            let start = generator.tape.pick(prefix.len() as u32) as usize;
            (!generator.is_listing() || is_shortest(picks.split_at(start))).then_some(())?;
            let cycle = prefix.split_off(start);
            return Some(Self::periodic(prefix, cycle));
        }
        let (elements, _) = declarable(generator, kind, elements)?;
        let first_number = (kind == Families::All).then(|| generator.select(&[0, 1]));
        Some(generated(elements, first_number))
    }
}

/// Whether no shorter prefix and cycle give the same sequence.
fn is_shortest((prefix, cycle): (&[Vec<u32>], &[Vec<u32>])) -> bool {
    let repeats_after = |shift| cycle.iter().cycle().skip(shift).zip(cycle).all(|(a, b)| a == b);
    prefix.last() != cycle.last() && !(1..cycle.len()).any(repeats_after)
}

/// Makes values whose atoms a generator of this kind can declare.
fn declarable<R>(
    generator: &mut Generator,
    kind: Families,
    make: impl FnOnce(&mut Generator) -> R,
) -> R {
    let outer = (generator.families, replace(&mut generator.in_generated_family, true));
    generator.families = kind.min(outer.0);
    let made = make(generator);
    (generator.families, generator.in_generated_family) = outer;
    made
}

/// A generated family of these elements. Given `first_number`, and an atom to vary, it goes on with
/// the numbered atoms from there.
fn generated<T: PermType + Send + Sync + 'static>(
    elements: Vec<T>,
    first_number: Option<u64>,
) -> Countable<T> {
    let mut stand_ins = StandIns(NameTable::new());
    let closed = elements.map_names(&mut stand_ins, 0);
    let Occurrences { finite, infinite, .. } = Occurrences::of(&closed);
    // One witness speaks of one sort.
    let can_vary = |atom: &AnyAtom| {
        !stand_ins.0.contains_key(atom) && infinite.iter().all(|atoms| atoms.sort() == atom.sort)
    };
    let varied = closed.iter().enumerate().find_map(|(position, element)| {
        Some((position, Occurrences::of(element).finite.listed().iter().copied().find(can_vary)?))
    });
    let count = closed.len() as u64;
    let family = match first_number.zip(varied) {
        Some((first, (position, atom))) => {
            // A nested family may hold any numbered atom, so each needs a witness.
            let first = if infinite.is_empty() { first } else { 0 };
            let witness = move |n: u64| n.checked_sub(first)?.checked_add(count);
            Countable::unbounded_in(atom.sort, finite.listed(), witness, move |k| {
                let Some(past) = k.checked_sub(count) else { return copy(&closed[k as usize]) };
                let numbered = AnyAtom { raw: RawAtom::numbered(first + past), ..atom };
                closed[position].permute(&Perm::swap(atom, numbered))
            })
        }
        // Counting ones gives a sequence with no period.
        None if infinite.is_empty() => Countable::from_fn_any(finite.listed(), move |k| {
            let position = if k < count { k } else { u64::from(k.count_ones()) % count };
            copy(&closed[position as usize])
        }),
        None => return Countable::periodic(Vec::new(), elements),
    };
    apply_table(family, &stand_ins.0)
}

/// Puts an atom for each loose index, since a generator's elements must be locally closed, and
/// notes the way back.
struct StandIns(NameTable);

impl Mapper for StandIns {
    fn name(&mut self, name: AnyName, depth: u32) -> AnyName {
        let AnyName::Bound(index, sort) = name else { return name };
        let Some(loose) = index.checked_sub(depth) else { return name };
        let atom = AnyAtom { raw: RawAtom::named(Symbol::new(&format!("#{loose}"))), sort };
        self.0.insert(atom, AnyName::Bound(loose, sort));
        atom.into()
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }
}

/// A table of a few cases, with a default.
impl<A, B> Generate for Function<A, B>
where
    A: Generate + PermType + PartialEq + Send + Sync,
    B: Generate + PermType + Send + Sync,
{
    fn generate(generator: &mut Generator) -> Option<Self> {
        // A function cannot be opened, so it sees no binders.
        let outer = (take(&mut generator.scope.inner), take(&mut generator.scope.levels));
        let table = declarable(generator, Families::FiniteSupport, Generator::value);
        (generator.scope.inner, generator.scope.levels) = outer;
        let table: (Vec<(A, B)>, B) = table?;
        Some(Self::new_any(Occurrences::of(&table).finite.listed(), move |argument| {
            let (cases, default) = &table;
            copy(cases.iter().find(|(case, _)| case == argument).map_or(default, |(_, it)| it))
        }))
    }
}
