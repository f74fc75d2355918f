//! Every small term, terms that pass a predicate, and the mistakes that those find.

mod all_terms;
mod calculi;
mod de_bruijn;
mod mistakes;
mod satisfying;

use ln_runtime::testing::proptest::strategy::{Strategy, ValueTree};
use ln_runtime::testing::proptest::test_runner::{Config, RngSeed, TestRunner};

fn runner(seed: u64) -> TestRunner {
    let rng_seed = RngSeed::Fixed(seed);
    TestRunner::new(Config { rng_seed, failure_persistence: None, ..Config::default() })
}

/// The values that a strategy gives under this seed.
fn samples<S: Strategy>(strategy: S, seed: u64) -> impl Iterator<Item = S::Value> {
    let mut runner = runner(seed);
    std::iter::repeat_with(move || strategy.new_tree(&mut runner).unwrap().current())
}
