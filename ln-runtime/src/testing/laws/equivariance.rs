//! Equivariance of a user's function.

use std::fmt::Debug;

use crate::operations::PermType;
use crate::testing::checking::agree;
use crate::testing::{Config, Generate, Law};

/// Checks that `function` commutes with permutations, on locally closed arguments: that it cares
/// which atoms are equal, but not what they are.
///
/// Take a tuple for several arguments, and return `bool` for a predicate. For other settings, or to
/// get the failure as a value, use [`Law::equivariance`].
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::assert_equivariant;
///
/// assert_equivariant(|(x, list): &(Atom, Vec<Atom>)| list.contains(x));
/// ```
///
/// ```should_panic
/// # use ln_runtime::prelude::*;
/// # use ln_runtime::testing::assert_equivariant;
/// assert_equivariant(|list: &Vec<Atom>| list.iter().min().copied());
/// ```
///
/// # Panics
/// With a shrunk counterexample, if it finds one.
#[track_caller]
pub fn assert_equivariant<A, B>(function: impl Fn(&A) -> B)
where
    A: Generate + PermType + Debug,
    B: PermType + PartialEq + Debug,
{
    Law::equivariance(function).assert(&Config::default());
}

impl<'a> Law<'a> {
    /// The law that [`assert_equivariant`] checks.
    #[must_use]
    pub fn equivariance<A, B, F>(function: F) -> Self
    where
        A: Generate + PermType + Debug,
        B: PermType + PartialEq + Debug,
        F: Fn(&A) -> B + 'a,
    {
        Self::new::<F>("equivariance", "p • f(t) = f(p • t)", move |case| {
            let t: A = case.under("t", 0)?;
            let result = function(&t);
            // An atom that the function brings in by itself has to be moved to show.
            case.learn(result.support().listed());
            let p = case.perm("p")?;
            agree(&result.permute(&p), &function(&t.permute(&p)))
        })
    }
}
