//! How many values are tried, and how large.

use std::env;
use std::str::FromStr;

use crate::testing::values::{Families, Shape};

/// How a [`Law`](crate::testing::Law) is checked.
///
/// The environment variables `LN_SEED` and `LN_CASES` override the seed and the number of cases.
///
/// ```
/// use ln_runtime::testing::Config;
///
/// let thorough = Config::default().cases(10_000).size(100).seed(7);
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Config {
    pub(super) cases: u32,
    pub(super) seed: u64,
    pub(super) shape: Shape,
}

impl Default for Config {
    fn default() -> Self {
        Self { cases: 256, seed: 0, shape: Shape::default() }
    }
}

impl Config {
    /// Checks this many random inputs that meet the law's premise, after as many of the smallest
    /// terms, but at least 64 and at most 100,000 of those. The default is 256. A check of hygiene on generated terms tries twenty
    /// times as many.
    ///
    /// # Panics
    /// If `cases` is 0.
    #[track_caller]
    pub fn cases(self, cases: u32) -> Self {
        assert!(cases > 0, "a law needs at least one case: with none it could not fail");
        Self { cases, ..self }
    }

    /// The same seed gives the same inputs. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Bounds each value, as [`Terms::size`](crate::testing::Terms::size) does. The default is 32.
    pub fn size(self, size: u32) -> Self {
        Self { shape: Shape { size, ..self.shape }, ..self }
    }

    /// Generates only these families.
    pub fn families(self, families: Families) -> Self {
        Self { shape: Shape { families, ..self.shape }, ..self }
    }

    pub(super) fn with_environment(self) -> Self {
        self.seed(variable("LN_SEED").unwrap_or(self.seed))
            .cases(variable("LN_CASES").unwrap_or(self.cases))
    }
}

fn variable<N: FromStr<Err: std::fmt::Display>>(name: &str) -> Option<N> {
    let text = env::var_os(name).filter(|text| !text.is_empty())?;
    let number = text.to_string_lossy().trim().parse();
    Some(number.unwrap_or_else(|why| panic!("{name} must be a whole number, not {text:?}: {why}")))
}
