//! Runs the checker over a whole export.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use anyhow::{Context, Result, ensure};

use super::Export;
use super::backends::counted::{Calls, Counted, take_calls};
use super::backends::{Backend, Choice, with_backend};
use super::checker::{Checked, check};
use super::environment::Environment;

/// The checker and the baseline recurse as deep as the terms are.
fn deep_thread() -> thread::Builder {
    thread::Builder::new().stack_size(512 << 20)
}

pub fn on_deep_stack<R: Send>(work: impl FnOnce() -> Result<R> + Send) -> Result<R> {
    thread::scope(|scope| joined(deep_thread().spawn_scoped(scope, work)?))
}

fn joined<R>(thread: thread::ScopedJoinHandle<'_, R>) -> R {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

/// Checks every declaration, on this thread and `threads - 1` others.
#[inline(never)] // so that a profiler can collect here alone
pub fn check_all<B: Backend>(env: &Environment<'_, B>, threads: usize) -> Result<()> {
    let next = AtomicUsize::new(0);
    let work = || {
        while let Some(constant) = env.constants.get(next.fetch_add(1, Ordering::Relaxed)) {
            check(env, &constant.ty, constant.value.as_ref())
                .with_context(|| format!("{} is rejected", env.spelling(constant.name)))?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let others = (1..threads).map(|_| deep_thread().spawn_scoped(scope, work));
        let others = others.collect::<Result<Vec<_>, _>>()?;
        work()?;
        others.into_iter().try_for_each(joined)
    })
}

/// What a back end does on an export.
pub struct Conduct {
    /// While accepting every declaration.
    pub calls: Calls,
    /// On each value with the type of another.
    swaps: Vec<Checked<()>>,
    calls_on_swaps: Calls,
}

impl Conduct {
    /// The conduct of all `backends`, or an error if they differ or accept too much.
    pub fn agreed(export: &Export, backends: &[Choice]) -> Result<Self> {
        let of = |choice| with_backend!(choice, observe(export)).context(choice);
        let (&first, others) = backends.split_first().context("there is no back end")?;
        let conduct = of(first)?;
        for &other in others {
            let theirs = of(other)?;
            ensure!(conduct.swaps == theirs.swaps, "{first} and {other} differ on swapped types");
            let calls = [&conduct, &theirs].map(|each| (each.calls, each.calls_on_swaps));
            ensure!(calls[0] == calls[1], "{first} and {other} make other calls: {calls:?}");
        }
        let (rejected, all) = conduct.rejected_swaps();
        ensure!(all < 2 || 2 * rejected > all, "only {rejected} of {all} swaps are rejected");
        Ok(conduct)
    }

    /// How many were rejected, and of how many.
    pub fn rejected_swaps(&self) -> (usize, usize) {
        (self.swaps.iter().filter(|verdict| verdict.is_err()).count(), self.swaps.len())
    }
}

fn observe<B: Backend>(export: &Export) -> Result<Conduct> {
    let env = Environment::<Counted<B>>::new(export);
    take_calls();
    check_all(&env, 1)?;
    let calls = take_calls();
    // Neighbours tend to have similar types, which are the hardest to tell apart.
    let valued = Vec::from_iter(env.constants.iter().filter(|each| each.value.is_some()));
    let pairs = valued.iter().zip(valued.iter().cycle().skip(1));
    let swaps = pairs.map(|(own, other)| check(&env, &other.ty, own.value.as_ref())).collect();
    Ok(Conduct { calls, swaps, calls_on_swaps: take_calls() })
}
