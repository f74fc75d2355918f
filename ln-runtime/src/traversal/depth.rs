//! The limit on how many binders a name may lie under.

use std::cell::Cell;

/// The limit.
pub(crate) const MAX_DEPTH: u32 = u32::MAX / 2;
pub(crate) const TOO_DEEP: &str = "a name lies under 2^31 binders or more";

thread_local! {
    /// Inside [`within_depth`], whether the limit has been passed.
    static PASSED: Cell<Option<bool>> = const { Cell::new(None) };
}

/// The depth under `count` more binders.
#[inline]
pub fn under(depth: u32, count: usize) -> u32 {
    let sum = u64::from(depth).saturating_add(count as u64);
    if sum <= MAX_DEPTH.into() { sum as u32 } else { too_deep() }
}

/// Panics, or inside [`within_depth`] gives the greatest depth.
#[cold]
pub(crate) fn too_deep() -> u32 {
    assert!(PASSED.get().is_some(), "{TOO_DEEP}");
    PASSED.set(Some(true));
    MAX_DEPTH
}

/// The result of `walk`, or `None` where it would panic at the limit. This is for stored data, in which
/// a few shared nodes can stand for a pattern of any size.
pub(crate) fn within_depth<R>(walk: impl FnOnce() -> R) -> Option<R> {
    struct Restore(Option<bool>);

    impl Drop for Restore {
        fn drop(&mut self) {
            PASSED.set(self.0);
        }
    }

    let _restore = Restore(PASSED.replace(Some(false)));
    Some(walk()).filter(|_| PASSED.get() == Some(false))
}
