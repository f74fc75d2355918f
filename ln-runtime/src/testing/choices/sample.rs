//! Values from a user's proptest strategy.
//!
//! Such a strategy makes its own choices, which we can neither see nor edit. So we keep its seed
//! and the steps by which it has shrunk, and repeat both to get the value again.

use std::any::type_name;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{self, RngAlgorithm, TestRng, TestRunner};

use super::rng::Rng;

/// A value from a proptest strategy, which shrinks in its own way.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sample {
    pub(super) seed: u64,
    /// For each `simplify`, how many times `complicate` followed.
    pub(super) steps: Vec<u32>,
    pub(super) is_simplest: bool,
}

impl Sample {
    /// The value that `strategy` gives after these steps, or `None` if it cannot take them.
    pub(crate) fn value<T>(&mut self, strategy: impl Strategy<Value = T>) -> Option<T> {
        let mut rng = Rng(self.seed);
        let seed = [rng.next(), rng.next()].map(u64::to_le_bytes);
        let rng = TestRng::from_seed(RngAlgorithm::XorShift, seed.as_flattened());
        let mut runner = TestRunner::new_with_rng(test_runner::Config::default(), rng);
        let mut tree = strategy.new_tree(&mut runner).unwrap_or_else(|reason| {
            panic!("the strategy for `{}` gave up: {reason}", type_name::<T>())
        });
        for &complications in &self.steps {
            (tree.simplify() && (0..complications).all(|_| tree.complicate())).then_some(())?;
        }
        let value = tree.current();
        self.is_simplest = !tree.simplify();
        Some(value)
    }
}
