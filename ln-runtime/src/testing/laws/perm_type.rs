//! The laws of a permutation type (Fig. 2 of the paper).

use std::fmt::Debug;

use super::common::{laws, new_atom};
use crate::atoms::RawAtom;
use crate::operations::Occurrences;
use crate::testing::checking::{Case, Subject, Verdict, assume, equal, require};
use crate::testing::{Generate, Law};
use crate::{AnyAtom, Perm, PermType, Sort};

/// The hash of a value, if its type has one.
pub type HashFn<T> = Option<fn(&T) -> u64>;

/// The numbers of atoms that a value with finite support is taken not to hold.
const FAR: std::ops::Range<u64> = 1000..1 << 16;

/// The laws of `axiom_tests!(T: PermType)`.
pub fn perm_type_laws<T>(hash_fn: HashFn<T>) -> Vec<Law<'static>>
where
    T: Generate + PermType + PartialEq + Debug,
{
    let mut laws = laws! { [T]
        perm_id: "id • t = t",
        perm_compose: "(p ∘ q) • t = p • (q • t)",
        supp_swap: "a ∈ supp(t) iff (a b) • t ≠ t for infinitely many b",
    };
    let statement = match hash_fn {
        Some(_) => "t = t; if t = u then u = t and hash(t) = hash(u)",
        None => "t = t; if t = u then u = t (the type has no `Hash`)",
    };
    laws.push(Law::new::<T>("eq_hash", statement, move |case| eq_hash(case, hash_fn)));
    laws
}

fn perm_id<T: Subject>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    equal(&t.permute(&Perm::identity()), &t)
}

fn perm_compose<T: Subject>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let (p, q) = (case.perm("p")?, case.perm("q")?);
    equal(&t.permute(&p.compose(&q)), &t.permute(&q).permute(&p))
}

fn supp_swap<T: Subject>(case: &mut Case) -> Verdict {
    let t: T = case.term("t")?;
    let support = t.support();
    for sort in case.sorts() {
        let others = typical_atoms(&t, sort);
        for a in case.atoms(sort) {
            let moves = others.iter().find(|&&b| t.permute(&Perm::swap(a, b)) != t);
            require(support.contains(a) == moves.is_some(), || {
                let found = match moves {
                    Some(b) => format!("swapping it with {b:?} changes t"),
                    None => format!("swapping it with any of {others:?} leaves t as it is"),
                };
                format!("supp(t) = {support:?}, but for a = {a:?}, {found}")
            })?;
        }
    }
    Ok(())
}

/// Atoms that each stand for infinitely many: a new one, an even and an odd numbered one, and
/// one of those that `value` claims to hold without end.
fn typical_atoms<T: Subject>(value: &T, sort: Sort) -> Vec<AnyAtom> {
    let held = Occurrences::of(value);
    let numbered = FAR.map(|n| AnyAtom { raw: RawAtom::numbered(n), sort });
    let mut far = numbered.filter(|&atom| !held.finite.lists(atom));
    let mut atoms = vec![new_atom("b", sort)];
    atoms.extend(far.by_ref().take(2));
    if held.infinite.iter().any(|atoms| atoms.sort() == sort) {
        atoms.extend(far.find(|&atom| held.among_infinite(atom)));
    }
    atoms
}

fn eq_hash<T: Subject>(case: &mut Case, hash_fn: HashFn<T>) -> Verdict {
    case.keep_choices();
    let t: T = case.term("t")?;
    #[expect(clippy::eq_op, reason = "the instance may be wrong")]
    require(t == t, || "t ≠ t".to_owned())?;
    let mut others = case.lookalikes::<T>();
    let p = case.perm("p")?;
    others.push(t.permute(&p).permute(&p.inverse()));
    for u in &others {
        let (forth, back) = (t == *u, *u == t);
        require(forth == back, || {
            format!("t == u is {forth} and u == t is {back}, for u = {u:?}")
        })?;
        let hashes_differ = forth && hash_fn.is_some_and(|hash_fn| hash_fn(&t) != hash_fn(u));
        require(!hashes_differ, || format!("t = u, but their hashes differ, for u = {u:?}"))?;
    }
    assume(others.contains(&t))
}
