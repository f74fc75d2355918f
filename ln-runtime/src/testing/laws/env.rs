//! The laws that hold `Env` and `subst_with` to substituting one variable at a time.

use std::fmt::Debug;

use super::subst::{Inputs, defined, subst_law_list};
use crate::testing::checking::{LEVELS, Subject, Verdict, agree};
use crate::testing::{Generate, Law};
use crate::{Env, Sort, Subst, Variable};

/// The laws of `axiom_tests!(T: Env<V>)`.
pub fn env_laws<T, V>() -> Vec<Law<'static>>
where
    T: Generate + Subst<V> + PartialEq + Debug,
    V: Generate + Variable + Subst<V> + PartialEq + Debug,
{
    subst_law_list::<T, V>(&[
        (
            "env_instantiate",
            "in the environment [w, v, u], instantiate(t) opens each index of the values' sort \
             with a new atom, and substitutes its value for that",
            env_instantiate::<T, V>,
        ),
        (
            "subst_with_table",
            "if supp(t) is finite then subst_with(t, {x: u, y: v}) = t[x := u, y := v]",
            subst_with_table::<T, V>,
        ),
    ])
}

fn env_instantiate<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    let mut t: T = inputs.case.under("t", LEVELS)?;
    let values = [inputs.value("u")?, inputs.value("v")?, inputs.value("w")?];
    let env: Env<&V> = values.iter().rev().collect();
    let at_once = defined(|| env.instantiate::<V, T, &V>(&t, |value| *value))?;
    for (index, value) in (0..).zip(&values) {
        if inputs.case.sort_of(index) == Some(Sort::of::<V::Sort>()) {
            let x = Inputs::<V>::new_atom("x");
            t = t.open_at(index, x).subst(x, value);
        }
    }
    agree(&at_once, &t)
}

fn subst_with_table<T: Subject + Subst<V>, V: Subject + Variable>(
    inputs: &mut Inputs<'_, V>,
) -> Verdict {
    inputs.case.keep_support_finite();
    let (t, x, u) = inputs.any::<T>()?;
    let pairs = [(x, u), (inputs.atom_where("y", |y| y != x)?, inputs.value("v")?)];
    let expected = defined(|| Subst::<V>::subst_many(&t, &pairs))?;
    let look_up = |atom| pairs.iter().find(|(key, _)| *key == atom).map(|(_, value)| value);
    agree(&Subst::<V>::subst_with(&t, look_up), &expected)
}
