//! Well-typed terms show the usual mistakes of an evaluator, as a failure of type preservation.

use std::cell::Cell;

use ln_runtime::testing::closed;

use crate::calculi::{Calculus, Simple, SystemF};
use crate::de_bruijn::Slip::{self, *};
use crate::de_bruijn::{Binder, Evaluator, Mistake, Sort, Term, Ty, type_of};
use crate::samples;

fn slips(binders: &[Binder]) -> Vec<Slip> {
    let each = |slip: fn(Binder) -> Slip| binders.iter().copied().map(slip);
    let mut slips = vec![ShiftMovesNone, ShiftMovesAll, ShiftMissesCutOff];
    slips.extend(each(ShiftKeepsCutOff).chain([SubstReplacesNone, SubstReplacesAll]));
    slips.extend(each(SubstKeepsValue).chain(each(SubstKeepsIndex)));
    slips.extend([BetaDoesNotShift, BetaDoesNotShiftBack]);
    slips
}

fn in_simple() -> Vec<Mistake> {
    slips(&[Binder::Lam]).into_iter().map(|slip| (Sort::Terms, slip)).collect()
}

fn in_system_f() -> Vec<Mistake> {
    let mut mistakes = in_simple();
    mistakes.push((Sort::Terms, SubstKeepsValue(Binder::TyLam)));
    mistakes.extend(slips(&[Binder::TyLam, Binder::All]).into_iter().map(|it| (Sort::Types, it)));
    mistakes
}

/// In how many of the cases each mistake shows. The evaluator without one must pass them all.
fn finds<C: Calculus>(cases: impl Iterator<Item = C>, mistakes: &[Mistake]) -> Vec<usize> {
    let mut finds = vec![0; mistakes.len()];
    for term in cases.map(|term| term.plain()).filter(|term| type_of(term).is_some()) {
        assert!(Evaluator(None).preserves_the_type_of(&term), "{term:?}");
        for (&mistake, count) in mistakes.iter().zip(&mut finds) {
            *count += usize::from(!Evaluator(Some(mistake)).preserves_the_type_of(&term));
        }
    }
    finds
}

/// The mistakes that none of `cases` well-typed terms shows. It prints how many cases each takes,
/// and with `LN_CASES` set, that is the table of `docs/testing.md`.
fn missed<C: Calculus>(cases: usize, mistakes: &[Mistake]) -> Vec<Mistake> {
    let cases = std::env::var("LN_CASES").map_or(cases, |count| count.parse().unwrap());
    let (calls, mut each) = (Cell::new(0), Vec::new());
    let well_typed = closed::<C>().satisfying(|term| {
        calls.set(calls.get() + 1);
        term.is_well_typed()
    });
    let grown = samples(well_typed, 1).take(cases).inspect(|_| each.push(calls.take()));
    let grown = finds(grown, mistakes);
    let random = finds(samples(closed::<C>(), 1).take(10 * cases), mistakes);

    let most = each.iter().max().unwrap();
    println!("calls for a case: {} on average, {most} at most", each.iter().sum::<usize>() / cases);
    assert!(*most <= 200);
    let once_in = |cases: usize, finds: usize| match finds {
        0 => format!("none in {cases}"),
        _ => cases.div_ceil(finds).to_string(),
    };
    for ((mistake, &grown), &random) in mistakes.iter().zip(&grown).zip(&random) {
        println!("| {mistake:?} | {} | {} |", once_in(cases, grown), once_in(10 * cases, random));
    }
    mistakes.iter().zip(grown).filter(|&(_, finds)| finds == 0).map(|(&it, _)| it).collect()
}

#[test]
fn each_mistake_shows_in_the_simply_typed_calculus() {
    assert_eq!(missed::<Simple>(40, &in_simple()), []);
}

#[test]
fn all_but_the_hardest_show_soon_in_system_f() {
    let hard = [ShiftMissesCutOff, SubstKeepsValue(Binder::Lam), SubstKeepsValue(Binder::TyLam)];
    let missed = missed::<SystemF>(100, &in_system_f());
    assert!(
        missed.iter().all(|(sort, it)| *sort == Sort::Terms && hard.contains(it)),
        "{missed:?}"
    );
}

/// So each row of the table is a mistake that preservation can show.
#[test]
fn the_hardest_mistake_breaks_preservation() {
    // /\a. (\f : a -> a. /\b. f) (\x : a. x)
    let (a, x) = (|| Ty::Var(0), || Box::new(Term::Var(0)));
    let function = Term::Lam(Ty::Arrow(a().into(), a().into()), Term::TyLam(x()).into());
    let term = Term::TyLam(Term::App(function.into(), Term::Lam(a(), x()).into()).into());
    assert!(type_of(&term).is_some() && Evaluator(None).preserves_the_type_of(&term));
    let mistake = (Sort::Terms, SubstKeepsValue(Binder::TyLam));
    assert!(!Evaluator(Some(mistake)).preserves_the_type_of(&term));
}
