//! The laws of a locally nameless permutation type (Fig. 3 and §4 of the paper).

use std::fmt::Debug;

use super::common::{laws, new_atom};
use super::perm_type::{HashFn, perm_type_laws};
use crate::testing::checking::{Case, LEVELS, Subject, Verdict, assume, equal, require};
use crate::testing::{Generate, Law};
use crate::{AnyAtom, LocallyNameless, PermType, Sort};

/// The laws of `axiom_tests!(T)`.
pub fn locally_nameless_laws<T>(hash_fn: HashFn<T>) -> Vec<Law<'static>>
where
    T: Generate + LocallyNameless + PartialEq + Debug,
{
    let mut laws = perm_type_laws(hash_fn);
    laws.extend(laws! { [T]
        open_equivariant: "p • {i ▷ x}t = {i ▷ p • x}(p • t)",
        close_equivariant: "p • {i ◁ x}t = {i ◁ p • x}(p • t)",
        lc_equivariant: "lc(t) iff lc(p • t)",
        lc_at_equivariant: "lc_i(t) iff lc_i(p • t)",
        lcat_open: "lc_i({i ▷ x}t) iff lc_{i+1}(t)",
        lc_iff_lc_at: "lc(t) iff lc_0(t)",
        open_id: "if lc_i(t) and i ≤ i' then {i' ▷ x}t = t",
        open_supp: "if x # t and x ≠ y then x # {i ▷ y}t",
        close_id: "if x # t then {i ◁ x}t = t",
        close_supp: "if supp(t) is finite then x # {i ◁ x}t",
        close_open: "if x # t then {i ◁ x}{i ▷ x}t = t",
        open_close: "if lc_i(t) and i ≤ i' then {i' ▷ x}{i' ◁ x}t = t",
        technical_open_id: "if i ≠ j and {i ▷ x}{j ▷ y}t = {j ▷ y}t then {i ▷ x}t = t",
        technical_open_close:
            "if i ≠ j, x ≠ z and x # t then {i ▷ x}{j ▷ y}{j ◁ z}t = {j ▷ y}{j ◁ z}{i ▷ x}t",
    });
    laws
}

/// Any t, i and x that fit one another.
fn any_inputs<T: Subject>(case: &mut Case) -> Verdict<(T, u32, AnyAtom)> {
    let t = case.term("t")?;
    let (i, sort) = case.index("i")?;
    Ok((t, i, case.atom("x", sort)?))
}

/// The same, with x # t.
fn fresh_inputs<T: Subject>(case: &mut Case) -> Verdict<(T, u32, AnyAtom)> {
    case.keep_support_finite();
    let t: T = case.term("t")?;
    let ((i, sort), support) = (case.index("i")?, t.support());
    Ok((t, i, case.atom_where("x", sort, |x| !support.contains(x))?))
}

/// Any t, i' and x, with lc_i(t) for some i ≤ i'. The instance is the judge of that, so that an
/// `lc_at` which says yes too soon is held to its word.
fn closed_inputs<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict<(T, u32, AnyAtom)> {
    let t: T = case.term("t")?;
    let (i, _) = case.index_where("i", |i| t.lc_at(i))?;
    let (later, sort) = case.index_where("i'", |later| i <= later)?;
    Ok((t, later, case.atom("x", sort)?))
}

fn is_fresh(x: AnyAtom, value: &impl Subject) -> Verdict {
    let support = value.support();
    require(!support.contains(x), || format!("{value:?} has the support {support:?}"))
}

fn open_equivariant<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let ((t, i, x), p) = (any_inputs::<T>(case)?, case.perm("p")?);
    equal(&t.open_at(i, x).permute(&p), &t.permute(&p).open_at(i, x.permute(&p)))
}

fn close_equivariant<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let ((t, i, x), p) = (any_inputs::<T>(case)?, case.perm("p")?);
    equal(&t.close_at(i, x).permute(&p), &t.permute(&p).close_at(i, x.permute(&p)))
}

fn lc_equivariant<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let permuted = t.permute(&case.perm("p")?);
    equal(&t.lc_cofinite(), &permuted.lc_cofinite())?;
    equal(&t.lc(), &permuted.lc())
}

fn lc_at_equivariant<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let ((i, _), p) = (case.index("i")?, case.perm("p")?);
    equal(&t.lc_at(i), &t.permute(&p).lc_at(i))
}

fn lcat_open<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, i, x) = any_inputs::<T>(case)?;
    equal(&t.open_at(i, x).lc_at(i), &t.lc_at(i + 1))
}

fn lc_iff_lc_at<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let (cofinite, fast, at_0) = (t.lc_cofinite(), t.lc(), t.lc_at(0));
    require(cofinite == at_0 && fast == at_0, || {
        format!("lc_cofinite() is {cofinite}, lc() is {fast} and lc_at(0) is {at_0}")
    })
}

fn open_id<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, later, x) = closed_inputs::<T>(case)?;
    equal(&t.open_at(later, x), &t)
}

fn open_supp<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    case.keep_support_finite();
    let t: T = case.term("t")?;
    let (i, sort) = case.index("i")?;
    let y = case.atom("y", sort)?;
    let (sort, support) = (case.any_sort(), t.support());
    let x = case.atom_where("x", sort, |x| x != y && !support.contains(x))?;
    is_fresh(x, &t.open_at(i, y))
}

fn close_id<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, i, x) = fresh_inputs::<T>(case)?;
    equal(&t.close_at(i, x), &t)
}

fn close_supp<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    case.keep_support_finite();
    let (t, i, x) = any_inputs::<T>(case)?;
    assume(t.support().is_finite())?;
    is_fresh(x, &t.close_at(i, x))
}

fn close_open<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, i, x) = fresh_inputs::<T>(case)?;
    equal(&t.open_at(i, x).close_at(i, x), &t)
}

fn open_close<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, later, x) = closed_inputs::<T>(case)?;
    equal(&t.close_at(later, x).open_at(later, x), &t)
}

fn technical_open_id<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let (j, sort) = case.index("j")?;
    let opened = t.open_at(j, case.atom("y", sort)?);
    let is_unused = |i| {
        let sort = case.sort_of(i).unwrap_or(Sort::of::<()>());
        i != j && opened.open_at(i, new_atom("x", sort)) == opened
    };
    let unused: Vec<_> = (0..=LEVELS).map(is_unused).collect();
    let (i, sort) = case.index_where("i", |i| unused[i as usize])?;
    let x = case.atom_where("x", sort, |x| opened.open_at(i, x) == opened)?;
    equal(&t.open_at(i, x), &t)
}

fn technical_open_close<T: Subject + LocallyNameless>(case: &mut Case) -> Verdict {
    let (t, i, x) = fresh_inputs::<T>(case)?;
    let (j, sort) = case.index_where("j", |j| j != i)?;
    let (y, z) = (case.atom("y", sort)?, case.atom_where("z", sort, |z| z != x)?);
    let rename = |t: &T| t.close_at(j, z).open_at(j, y);
    equal(&rename(&t).open_at(i, x), &rename(&t.open_at(i, x)))
}
