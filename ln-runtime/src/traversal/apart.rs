//! Keeping the code that drops our tables out of a user's crate.
//!
//! The compiler writes a struct's drop code anew in each part of each crate that drops one, even if
//! nothing in it is generic. For a struct of hash tables that is thousands of lines.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

/// A `T` that is dropped by one function of this crate.
#[derive(Clone, Debug, Default)]
pub(crate) struct Apart<T: Clear>(ManuallyDrop<T>);

/// Implemented by [`dropped_apart`].
pub(crate) trait Clear {
    fn clear_apart(&mut self);
}

/// Lets a type be [`Apart`]. Its default value is never dropped, and so must own no memory.
macro_rules! dropped_apart {
    ($type:ty) => {
        impl $crate::traversal::Clear for $type {
            #[inline(never)]
            fn clear_apart(&mut self) {
                *self = Self::default();
            }
        }
    };
}

pub(crate) use dropped_apart;

impl<T: Clear> Apart<T> {
    #[inline]
    pub(crate) fn new(value: T) -> Self {
        Self(ManuallyDrop::new(value))
    }
}

impl<T: Clear> Drop for Apart<T> {
    #[inline]
    fn drop(&mut self) {
        self.0.clear_apart();
    }
}

impl<T: Clear> Deref for Apart<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Clear> DerefMut for Apart<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
