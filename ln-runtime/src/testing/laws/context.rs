//! The laws that hold `Context` to opening and closing one binder at a time.

use std::fmt::Debug;

use super::common::laws;
use crate::atoms::{RawAtom, Symbol};
use crate::testing::checking::{Case, LEVELS, Subject, Verdict, equal};
use crate::testing::{Generate, Law};
use crate::{AnyAtom, Context, LocallyNameless};

/// The laws of `axiom_tests!(T: Context)`.
pub fn context_laws<T>() -> Vec<Law<'static>>
where
    T: Generate + LocallyNameless + PartialEq + Debug,
{
    laws! { [T]
        context_open: "in the context of distinct [z, y, x], open(t) = {2 ▷ z}{1 ▷ y}{0 ▷ x}t",
        context_close: "in the context [z, y, x], close(t) = {2 ◁ z}{1 ◁ y}{0 ◁ x}t",
        context_move: "if x, y, z, w are fresh, then open in [z, y, x] and close in [z, y, x, w] \
                       give {3 ◁ z}{2 ◁ y}{1 ◁ x}{2 ▷ z}{1 ▷ y}{0 ▷ x}t",
    }
}

/// A term, and an atom for each of its loose indices from 0 on. The atoms may occur in the
/// term.
fn inputs<T: Subject>(case: &mut Case, may_repeat: bool) -> Verdict<(T, Vec<AnyAtom>)> {
    let t = case.under("t", LEVELS)?;
    let mut atoms = Vec::new();
    for (index, name) in (0..LEVELS).zip(["x", "y", "z"]) {
        let sort = case.sort_of(index).unwrap_or_else(|| case.any_sort());
        atoms.push(case.atom_where(name, sort, |atom| may_repeat || !atoms.contains(&atom))?);
    }
    Ok((t, atoms))
}

fn context_of(atoms: &[AnyAtom]) -> Context {
    atoms.iter().rev().copied().collect()
}

/// Applies `step` for each atom in turn, with its index counted from `first`.
fn in_turn<T>(t: T, first: u32, atoms: &[AnyAtom], step: fn(&T, u32, AnyAtom) -> T) -> T {
    (first..).zip(atoms).fold(t, |t, (index, &atom)| step(&t, index, atom))
}

fn context_open<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, atoms) = inputs::<T>(case, false)?;
    equal(&context_of(&atoms).open(&t), &in_turn(t, 0, &atoms, T::open_at))
}

fn context_close<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, atoms) = inputs::<T>(case, true)?;
    equal(&context_of(&atoms).close(&t), &in_turn(t, 0, &atoms, T::close_at))
}

fn context_move<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, mut atoms) = inputs::<T>(case, true)?;
    let fresh = |atom| AnyAtom { raw: RawAtom::fresh(Symbol::DEFAULT), ..atom };
    atoms.iter_mut().rev().for_each(|atom| *atom = fresh(*atom));
    let mut context = context_of(&atoms);
    let opened = context.open(&t);
    let moved = context.under(&[fresh(atoms[0])], |context| context.close(&opened));
    equal(&moved, &in_turn(in_turn(t, 0, &atoms, T::open_at), 1, &atoms, T::close_at))
}
