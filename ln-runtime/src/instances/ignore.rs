//! Data that is carried along and never looked at.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use crate::terms::metavariable::{Argument, Arguments, Instantiation, Pick};

/// Data such as a span or a comment: cloned by every operation, and invisible to `==`, ordering
/// and hashing. Names inside it are not seen.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let x = Atom::named("x");
/// let located = (Name::Free(x), Ignore(10..12));
/// assert_eq!(located, (Name::Free(x), Ignore(0..0)));
/// assert_eq!(*located.close(x).1, 10..12);
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Ignore<T>(pub T);

impl<T> PartialEq for Ignore<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Ignore<T> {}

impl<T> PartialOrd for Ignore<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Ignore<T> {
    fn cmp(&self, _: &Self) -> Ordering {
        Ordering::Equal
    }
}

impl<T> Hash for Ignore<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> Deref for Ignore<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Ignore<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> From<T> for Ignore<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T, D: Clone> Arguments<T> for Ignore<D> {
    fn list(&self, _: &mut Vec<Argument>) {}

    fn instantiate(&self, body: T, _: &mut Instantiation) -> T {
        body
    }

    fn select(pair: [&Self; 2], _: Pick<'_>) -> Self {
        pair[0].clone()
    }
}
