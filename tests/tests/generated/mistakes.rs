//! Well-typed terms show the usual mistakes of an evaluator, as a failure of type preservation.

use std::cell::Cell;

use ln_runtime::testing::closed;
use ln_runtime::testing::proptest::strategy::Strategy;

use crate::calculi::{Calculus, Simple, SystemF};
use crate::de_bruijn::Slip::{self, *};
use crate::de_bruijn::{Binder, Evaluator, Mistake, Sort, type_of};
use crate::samples;

fn slips(binders: &[Binder]) -> Vec<Slip> {
    let each = |slip: fn(Binder) -> Slip| binders.iter().copied().map(slip);
    let mut slips = vec![ShiftMovesNone, ShiftMovesAll, ShiftMissesCutOff];
    slips.extend(each(ShiftKeepsCutOff).chain([SubstReplacesNone, SubstReplacesAll]));
    slips.extend(each(SubstKeepsValue).chain(each(SubstKeepsIndex)));
    slips.extend([BetaDoesNotShift, BetaDoesNotShiftBack]);
    slips
}

pub fn in_simple() -> Vec<Mistake> {
    slips(&[Binder::Lam]).into_iter().map(|slip| (Sort::Terms, slip)).collect()
}

pub fn in_system_f() -> Vec<Mistake> {
    let mut mistakes = in_simple();
    mistakes.push((Sort::Terms, SubstKeepsValue(Binder::TyLam)));
    mistakes.extend(slips(&[Binder::TyLam, Binder::All]).into_iter().map(|it| (Sort::Types, it)));
    mistakes
}

/// In how many of the cases each mistake shows. The evaluator without one must pass them all.
pub fn finds<C: Calculus>(cases: impl Iterator<Item = C>, mistakes: &[Mistake]) -> Vec<usize> {
    let mut finds = vec![0; mistakes.len()];
    for term in cases.map(|term| term.plain()).filter(|term| type_of(term).is_some()) {
        assert!(Evaluator(None).preserves_the_type_of(&term), "{term:?}");
        for (&mistake, count) in mistakes.iter().zip(&mut finds) {
            *count += usize::from(!Evaluator(Some(mistake)).preserves_the_type_of(&term));
        }
    }
    finds
}

/// Well-typed terms. `calls` counts those of the type checker.
pub fn well_typed<C: Calculus>(calls: &Cell<usize>) -> impl Strategy<Value = C> {
    closed::<C>().satisfying(|term| {
        calls.set(calls.get() + 1);
        term.is_well_typed()
    })
}
