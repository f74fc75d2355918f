//! Recursion of any depth.

use std::cell::Cell;
use std::mem::ManuallyDrop;

#[cfg(not(test))]
use stacker::remaining_stack;

#[cfg(test)]
use self::tests::remaining_stack;
use super::Call;

/// Room for the frames between two checks, in a debug build over a large enum.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;
/// A check holds this far from where it was made, in either direction.
const REACH: usize = 16 << 10;
/// How deep a walk goes on a stack of unknown or small size before it moves to a segment. Mapping
/// one costs as much as hundreds of small operations.
const LOAN: usize = 48 << 10;
/// A stack that is known to have less than this left lends nothing.
const LEAST_TO_LEND: usize = 48 << 10;

/// What is known of the stack that the thread is on.
#[derive(Clone, Copy)]
enum Stack {
    /// It has never shown a whole red zone.
    Doubtful,
    /// It is doubtful, and a walk has been using it from this address down.
    LentAt(usize),
    /// It has shown a whole red zone, so a walk may have frames that need one.
    Roomy,
}

thread_local! {
    /// The address at which the stack last proved to have room. Asking `stacker` at each node is
    /// a call that cannot be inlined.
    /// It is kept as `REACH` less that address, which spares each node two instructions.
    static BIAS: Cell<usize> = const { Cell::new(REACH) };
    static STACK: Cell<Stack> = const { Cell::new(Stack::Doubtful) };
}

/// Runs `step`, on a new piece of stack if little is left of the current one.
///
/// The library's operations do this themselves. Wrap the body of a recursive function of your own
/// in it, and that function survives terms of any depth too.
///
/// It keeps 240 KiB free, which must hold the frames between two calls. A thread that never had so
/// much, or whose size the platform does not tell, starts on its own stack all the same, so that
/// small calls stay quick. There it keeps 32 KiB free if the size is known, and else trusts that
/// 96 KiB are left.
///
/// The stack grows on Windows, and elsewhere on all common processors. On wasm32 only the stack in
/// linear memory grows, and the engine's own limit on nested calls remains.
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

/// A number that no other running thread has.
#[inline(always)]
pub(crate) fn this_thread() -> usize {
    BIAS.with(|bias| std::ptr::from_ref(bias).addr())
}

#[inline]
fn set_checked_at(address: usize) {
    BIAS.set(REACH.wrapping_sub(address));
}

/// [`grow_stack`], unless a constant says that there is no need. Then no closure is compiled either.
macro_rules! grow_stack_unless {
    ($is_safe:expr, $body:expr) => {
        if const { $is_safe } { $body } else { $crate::grow_stack(|| $body) }
    };
}

pub(crate) use grow_stack_unless;

#[inline(always)]
fn here() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

/// Whether the stack is known to have room. If not, go on inside [`make_room`].
#[inline(always)]
pub(crate) fn has_room() -> bool {
    here().wrapping_add(BIAS.get()) < 2 * REACH
}

/// Runs `step` on a stack that has room.
#[cold]
#[inline]
pub(crate) fn make_room<R>(step: impl FnOnce() -> R) -> R {
    // The step is always run, and nothing panics once there is a result. So no code need be compiled
    // that drops either.
    let mut task = Task::Due(ManuallyDrop::new(step));
    with_room(&mut task);
    let Task::Done(result) = task else { unreachable!() };
    ManuallyDrop::into_inner(result)
}

enum Task<F, R> {
    Due(ManuallyDrop<F>),
    Running,
    Done(ManuallyDrop<R>),
}

impl<F: FnOnce() -> R, R> Call<(), ()> for Task<F, R> {
    #[cold]
    #[inline]
    fn call(&mut self, (): ()) {
        if let Self::Due(step) = std::mem::replace(self, Self::Running) {
            *self = Self::Done(ManuallyDrop::new(ManuallyDrop::into_inner(step)()));
        }
    }
}

/// The same, for a step without a result.
#[inline(never)]
pub(crate) fn with_room(step: &mut dyn Call<(), ()>) {
    let (stays, _restore) = claim(here());
    if stays {
        return step.call(());
    }
    stacker::grow(SEGMENT, || {
        set_checked_at(here());
        step.call(());
    });
}

/// Whether a step at this address may stay on the current stack, and what to undo after the step.
fn claim(at: usize) -> (bool, Option<Restore>) {
    let room = remaining_stack();
    if room.is_some_and(|room| room >= RED_ZONE) {
        set_checked_at(at);
        STACK.set(Stack::Roomy);
        return (true, None);
    }
    let (checked_at, stack) = (REACH.wrapping_sub(BIAS.get()), STACK.get());
    let loan = match (stack, room) {
        (Stack::Roomy, Some(_)) | (_, Some(..LEAST_TO_LEND)) => None,
        (Stack::LentAt(start), _) => (start.abs_diff(at) < LOAN).then_some(start),
        _ => Some(at),
    };
    let Some(start) = loan else {
        STACK.set(Stack::Roomy);
        return (false, Some(Restore { checked_at, stack }));
    };
    set_checked_at(at);
    STACK.set(Stack::LentAt(start));
    // On an unknown stack only the shallower check outlives the loan. A walk that began within reach
    // of a check holds no loan, and would else creep down from one short loan to the next.
    let checked_at = if room.is_some() { at } else { checked_at.max(at) };
    (true, Some(Restore { checked_at, stack }))
}

/// Ends a loan, or the use of a segment, whose addresses may be given to another stack later.
struct Restore {
    checked_at: usize,
    stack: Stack,
}

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        set_checked_at(self.checked_at);
        STACK.set(self.stack);
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::*;

    thread_local!(static HIDDEN_FROM: Cell<usize> = const { Cell::new(0) });

    const THREAD: usize = 1 << 20;

    /// How far down the thread's own stack the caller is, or `None` on a segment.
    fn depth() -> Option<usize> {
        HIDDEN_FROM.get().checked_sub(here()).filter(|&depth| depth < THREAD - (64 << 10))
    }

    /// As on a platform that tells the size of segments only.
    pub(super) fn remaining_stack() -> Option<usize> {
        stacker::remaining_stack().filter(|_| depth().is_none())
    }

    fn on_unknown_stack(action: fn()) {
        let thread = std::thread::Builder::new().stack_size(THREAD).spawn(move || {
            HIDDEN_FROM.set(here());
            black_box(action)();
        });
        thread.unwrap().join().unwrap();
    }

    #[test]
    fn small_steps_stay_on_an_unknown_stack_wherever_they_begin() {
        fn descend(levels: u32) {
            let frame = black_box([0_u8; 4096]);
            assert!(grow_stack(|| grow_stack(depth)).is_some());
            if levels > 0 {
                descend(levels - 1);
            }
            black_box(&frame);
        }
        on_unknown_stack(|| descend(50));
    }

    #[test]
    fn a_deep_walk_takes_little_of_an_unknown_stack() {
        /// The most that it took. Each level first visits a leaf, whose loan ends at once.
        fn comb(levels: u32) -> usize {
            let leaf = grow_stack(depth).unwrap_or(0);
            if levels == 0 { leaf } else { leaf.max(grow_stack(|| comb(levels - 1))) }
        }
        on_unknown_stack(|| {
            for _ in 0..3 {
                assert!((LOAN..96 << 10).contains(&comb(50_000)));
            }
        });
    }

    #[test]
    fn a_panic_ends_the_loan_and_the_segment() {
        fn fail_on_a_segment() {
            assert!(depth().is_some());
            grow_stack(black_box(fail_on_a_segment));
            black_box(());
        }
        on_unknown_stack(|| {
            assert!(std::panic::catch_unwind(fail_on_a_segment).is_err());
            assert!(matches!(STACK.get(), Stack::Doubtful));
        });
    }
}
