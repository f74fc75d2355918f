//! Rebuilding a sequence only if one of its items changes.

use super::walk::or_copy;
use crate::operations::PermType;
use crate::traversal::Call;

/// Gives what replaces an item, if anything does.
pub type ItemStep<'s, 'a, T> = &'s mut dyn Call<&'a T, Option<T>>;

/// The new items of a sequence, of which one is known to change. Call it with each old item in turn.
pub(crate) struct Changes<'s, 'a, T> {
    /// How many more come before the first that changes.
    before: usize,
    first: Option<T>,
    step: ItemStep<'s, 'a, T>,
}

impl<'s, 'a, T> Changes<'s, 'a, T> {
    /// Takes `step` on the items up to the first that it changes.
    #[inline]
    pub(crate) fn find(
        items: impl Iterator<Item = &'a T>,
        step: ItemStep<'s, 'a, T>,
    ) -> Option<Self> {
        let mut before = 0;
        #[allow(clippy::explicit_counter_loop, reason = "an adapter is compiled for each type")]
        for item in items {
            if let first @ Some(_) = step.call(item) {
                return Some(Self { before, first, step });
            }
            before += 1;
        }
        None
    }
}

impl<'a, T: PermType> Call<&'a T, T> for Changes<'_, 'a, T> {
    #[inline]
    fn call(&mut self, item: &'a T) -> T {
        let new = if self.before > 0 {
            self.before -= 1;
            None
        } else if self.first.is_some() {
            self.first.take()
        } else {
            self.step.call(item)
        };
        or_copy(new, item)
    }
}
