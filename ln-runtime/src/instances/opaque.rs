//! Foreign data that holds no names.

use std::borrow::Borrow;
use std::fmt;
use std::ops::{Deref, DerefMut};

/// A value of another crate that holds no names, such as a label or a literal. Every operation
/// clones it. Unlike [`Ignore`](crate::Ignore), it counts for `==`, ordering and hashing.
///
/// It can stand anywhere: in a tuple, in a pattern, or as the key of a map. Where it is a whole
/// field, `#[ln(skip)]` does the same and keeps the type.
///
/// ```
/// use ln_runtime::Opaque;
/// use ln_runtime::prelude::*;
/// use std::net::Ipv4Addr;
///
/// let x = Atom::named("x");
/// let routes = |host| vec![(Opaque(host), Name::Free(x))].close(x);
/// assert_eq!(routes(Ipv4Addr::LOCALHOST), [(Opaque(Ipv4Addr::LOCALHOST), Name::Bound(0))]);
/// assert_ne!(routes(Ipv4Addr::LOCALHOST), routes(Ipv4Addr::BROADCAST));
/// ```
///
/// Its generated value is `T::default()`, since a foreign type cannot be given `Generate`. For
/// more values, derive on a struct of your own with a field `#[ln(skip, strategy = ...)]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Opaque<T>(pub T);

impl<T> Deref for Opaque<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Opaque<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

/// So that a map keyed by `Opaque<T>` can be asked with a `&T`.
impl<T> Borrow<T> for Opaque<T> {
    fn borrow(&self) -> &T {
        &self.0
    }
}

impl<T> From<T> for Opaque<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T: fmt::Display> fmt::Display for Opaque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
