//! Recursion of any depth.

/// Room for the frames between two checks, in a debug build over a large enum.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs `step`, on a new piece of stack if little is left of the current one.
///
/// The library's operations do this themselves. Wrap the body of a recursive function of your own
/// in it, and that function survives terms of any depth too.
///
/// ```
/// fn count(n: u32) -> u32 {
///     ln_runtime::grow_stack(|| if n == 0 { 0 } else { 1 + count(n - 1) })
/// }
/// assert_eq!(count(200_000), 200_000);
/// ```
#[inline]
pub fn grow_stack<R>(step: impl FnOnce() -> R) -> R {
    if stacker::remaining_stack().is_some_and(|room| room >= RED_ZONE) {
        step()
    } else {
        on_new_segment(step)
    }
}

#[cold]
#[inline(never)]
fn on_new_segment<R>(step: impl FnOnce() -> R) -> R {
    stacker::grow(SEGMENT, step)
}
