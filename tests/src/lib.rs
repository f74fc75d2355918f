//! Tests that use the library from outside, and what they share.

pub mod lambda;
pub mod work;

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// Checks `property` on `cases` values, the same ones at each run.
#[track_caller]
pub fn check<S: Strategy>(cases: u32, values: S, property: impl Fn(S::Value) -> TestCaseResult)
where
    S::Value: Debug,
{
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&values, property) {
        panic!("{failure}");
    }
}

/// What a panic said, and where.
#[derive(Debug)]
pub struct Panic {
    /// Its message.
    pub message: String,
    /// The file that it blames.
    pub file: String,
    /// The line that it blames.
    pub line: u32,
}

/// Runs `action`, which must panic.
#[track_caller]
pub fn panic_of<R>(action: impl FnOnce() -> R) -> Panic {
    thread_local!(static PLACE: Cell<(String, u32)> = const { Cell::new((String::new(), 0)) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PLACE.set(
                info.location().map(|at| (at.file().to_owned(), at.line())).unwrap_or_default(),
            );
            report(info);
        }));
    });
    let Err(payload) = panic::catch_unwind(AssertUnwindSafe(action)) else {
        panic!("expected a panic")
    };
    let message = payload
        .downcast_ref::<String>()
        .cloned()
        .or_else(|| payload.downcast_ref::<&str>().map(|&text| text.to_owned()));
    let (file, line) = PLACE.take();
    Panic { message: message.unwrap_or_default(), file, line }
}

/// Asserts that the expression panics with a message that holds each of the words.
#[macro_export]
macro_rules! assert_panics {
    ($action:expr, $($words:expr),+) => {{
        let panic = $crate::panic_of(|| $action);
        $(assert!(panic.message.contains($words), "{panic:?} does not mention {:?}", $words);)+
    }};
}

/// Runs `action` on a thread with 2 MiB of stack.
pub fn on_small_stack(action: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, action);
        thread
            .expect("a thread starts")
            .join()
            .unwrap_or_else(|payload| panic::resume_unwind(payload));
    });
}

/// The hash of a value under std's hasher with fixed keys.
pub fn hash_of(value: &impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}

/// Each Rust block of the manual runs as a test.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }

    pages! {
        readme "../../README.md"
        architecture "../../docs/architecture.md"
        binding "../../docs/binding.md"
        countable "../../docs/countable.md"
        how_to "../../docs/how-to.md"
        long_modules "../../docs/long-modules.md"
        migration "../../docs/migration.md"
        paper "../../docs/paper.md"
        performance "../../docs/performance.md"
        pi "../../docs/pi.md"
        printing "../../docs/printing.md"
        serde "../../docs/serde.md"
        testing "../../docs/testing.md"
        tutorial "../../docs/tutorial.md"
    }
}
