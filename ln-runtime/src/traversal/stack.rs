//! Recursion of any depth.

use std::cell::Cell;

/// Room for the frames between two checks, in a debug build over a large enum.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;
/// A check holds this far from where it was made, in either direction.
const REACH: usize = 16 << 10;

thread_local! {
    /// The address at which the stack last proved to have room. Asking `stacker` at each node is
    /// a call that cannot be inlined.
    static CHECKED_AT: Cell<usize> = const { Cell::new(0) };
}

/// Runs `step`, on a new piece of stack if little is left of the current one.
///
/// The library's operations do this themselves. Wrap the body of a recursive function of your own
/// in it, and that function survives terms of any depth too.
///
/// It keeps 240 KiB free, which must hold the frames between two calls. On a thread with less stack
/// than that, every outermost call maps a new piece, which is slow.
///
/// ```
/// fn count(n: u32) -> u32 {
///     ln_runtime::grow_stack(|| if n == 0 { 0 } else { 1 + count(n - 1) })
/// }
/// assert_eq!(count(200_000), 200_000);
/// ```
#[inline]
pub fn grow_stack<R>(step: impl FnOnce() -> R) -> R {
    if has_room() { step() } else { make_room(step) }
}

#[inline(always)]
fn here() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// Whether the stack is known to have room. If not, go on inside [`make_room`].
#[inline(always)]
pub(crate) fn has_room() -> bool {
    here().wrapping_sub(CHECKED_AT.get()).wrapping_add(REACH) < 2 * REACH
}

/// Runs `step` on a stack that has room.
#[cold]
#[inline(never)]
pub(crate) fn make_room<R>(step: impl FnOnce() -> R) -> R {
    let checked = || {
        CHECKED_AT.set(here());
        step()
    };
    if stacker::remaining_stack().is_some_and(|room| room >= RED_ZONE) {
        return checked();
    }
    /// The segment's addresses may be given to another stack later.
    struct Uncheck;

    impl Drop for Uncheck {
        fn drop(&mut self) {
            CHECKED_AT.set(0);
        }
    }

    let _uncheck = Uncheck;
    stacker::grow(SEGMENT, checked)
}
