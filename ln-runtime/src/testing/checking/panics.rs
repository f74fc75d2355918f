//! Catching the panics of the code under test.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
    static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

pub(crate) struct Panic {
    pub(crate) message: String,
    /// Empty if another hook has taken the place of ours.
    pub(crate) place: String,
}

/// Runs `run`. A panic in it is not printed, as shrinking may cause hundreds. Every other panic
/// still goes to the hook that was there before.
pub(crate) fn catch<R>(run: impl FnOnce() -> R) -> Result<R, Panic> {
    let (mut run, mut result) = (Some(run), None);
    catch_any(&mut || {
        if let Some(run) = run.take() {
            result = Some(run());
        }
    })?;
    let Some(result) = result else { unreachable!() };
    Ok(result)
}

/// Not generic, to keep the laws quick to compile.
fn catch_any(run: &mut dyn FnMut()) -> Result<(), Panic> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| match info.location() {
            Some(place) if CATCHING.get() => PLACE.set(format!(" at {place}")),
            _ => earlier(info),
        }));
    });
    let outer = CATCHING.replace(true);
    // All that `run` touched is thrown away, but for the record of its choices.
    let result = panic::catch_unwind(AssertUnwindSafe(run));
    CATCHING.set(outer);
    result.map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
        Panic { message: text.unwrap_or("(no message)").to_owned(), place: PLACE.take() }
    })
}
