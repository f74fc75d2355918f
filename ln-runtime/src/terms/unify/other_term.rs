//! A term whose type is not the unifier's own.

use std::any::Any;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// A term in a [`UnifyError::OtherKind`](crate::UnifyError::OtherKind), such as a row. Its type is
/// one that you gave to [`fresh_of`](crate::Unifier::fresh_of).
// It never changes, so a panic cannot leave it half changed.
pub struct OtherTerm(AssertUnwindSafe<Arc<dyn Comparable>>);

trait Comparable: Any + Send + Sync {
    fn equals(&self, other: &OtherTerm) -> bool;
}

impl<K: PartialEq + Any + Send + Sync> Comparable for K {
    fn equals(&self, other: &OtherTerm) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl OtherTerm {
    /// The term, if it is a `K`.
    #[must_use]
    pub fn downcast_ref<K: 'static>(&self) -> Option<&K> {
        (&**self.0 as &dyn Any).downcast_ref()
    }

    pub(super) fn new<K: PartialEq + Any + Send + Sync>(term: K) -> Self {
        Self(AssertUnwindSafe(Arc::new(term)))
    }

    pub(super) fn shared<K: Any + Send + Sync>(&self) -> Option<Arc<K>> {
        (Arc::clone(&self.0) as Arc<dyn Any + Send + Sync>).downcast().ok()
    }
}

impl Clone for OtherTerm {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(Arc::clone(&self.0)))
    }
}

impl PartialEq for OtherTerm {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.equals(other)
    }
}

impl Eq for OtherTerm {}

impl fmt::Debug for OtherTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OtherTerm").finish_non_exhaustive()
    }
}
