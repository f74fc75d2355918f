//! Seeded property tests that can say how often they met their interesting case.

use std::cell::Cell;

use proptest::prelude::*;

/// Runs `property` on `cases` inputs, and shrinks one on which it panics. It returns whether the
/// input was a telling one, and at least `telling` of them must be.
#[track_caller]
pub fn check<S: Strategy>(
    cases: u32,
    telling: u32,
    inputs: S,
    property: impl Fn(S::Value) -> bool,
) {
    let count = Cell::new(0);
    ln_tests::check(cases, inputs, |input| {
        count.set(count.get() + u32::from(property(input)));
        Ok(())
    });
    assert!(count.get() >= telling, "only {} of {cases} inputs were telling", count.get());
}
