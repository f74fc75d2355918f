//! Terms inside patterns.

use std::ops::Deref;

use ln_macros::{LocallyNameless, PermType, Subst};

use super::{Pattern, Scopes};
use crate::atoms::AnyHint;
use crate::operations::{PermType, copy};

/// A term inside a pattern, such as an annotation or a default. It binds nothing, and lies outside
/// the pattern's own scope.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// // let x = x in x: only the last x is bound.
/// let x = Atom::named("x");
/// let binding = Bind::new((Hint::from(x), Embed(Name::Free(x))), &[x], Name::Free(x));
/// let (atoms, (_, Embed(definition)), body) = binding.unbind();
/// assert_eq!((definition, body), (Name::Free(x), Name::Free(atoms[0])));
/// ```
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    PermType,
    LocallyNameless,
    Subst,
)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Embed<T>(pub T);

impl<T: PermType> Pattern for Embed<T> {
    fn visit_hints<F: FnMut(AnyHint)>(&self, _: &mut F) {}

    fn map_scopes(&self, _: &mut Scopes<'_>) -> Self {
        copy(self)
    }
}

impl<T> Deref for Embed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> From<T> for Embed<T> {
    fn from(term: T) -> Self {
        Self(term)
    }
}
