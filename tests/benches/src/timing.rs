//! Timing on a noisy machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;

/// One run: it prepares its input, times the work alone, and checks the result.
pub type Trial<'a> = Box<dyn FnMut() -> Result<Duration> + 'a>;

#[derive(Args, Clone, Copy)]
pub struct Repeat {
    /// Repeat each measurement until it has had this many milliseconds
    #[arg(long, default_value_t = 500)]
    millis: u64,

    /// Run each measurement at least this often. With --millis 0 it is exact, as `perf stat` needs
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

impl Repeat {
    pub fn at_least(self, runs: u32) -> Self {
        Self { runs: self.runs.max(runs), ..self }
    }

    /// The least time of each trial, in seconds: noise only ever adds.
    ///
    /// The trial that has had the least time goes next, so that all meet the same noise.
    pub fn minima<'a>(self, trials: impl IntoIterator<Item = Trial<'a>>) -> Result<Vec<f64>> {
        let budget = Duration::from_millis(self.millis);
        let start = |trial| Progress { trial, runs: 0, spent: Duration::ZERO, best: Duration::MAX };
        let mut all: Vec<_> = trials.into_iter().map(start).collect();
        while let Some(next) = all
            .iter_mut()
            .filter(|each| each.runs < self.runs || each.spent < budget)
            .min_by_key(|each| each.spent)
        {
            let (spent, measured) = timed(&mut next.trial);
            next.best = next.best.min(measured?);
            next.spent += spent;
            next.runs += 1;
        }
        Ok(all.iter().map(|each| each.best.as_secs_f64()).collect())
    }

    /// The method, as a sentence for a table's caption.
    pub fn method(self) -> String {
        let Self { millis, runs } = self;
        format!("Each is the minimum of interleaved runs that fill {millis} ms (at least {runs}).")
    }
}

struct Progress<'a> {
    trial: Trial<'a>,
    runs: u32,
    spent: Duration,
    best: Duration,
}

/// Times `work`. Dropping its result is not counted.
pub fn timed<R>(work: impl FnOnce() -> R) -> (Duration, R) {
    let start = Instant::now();
    let result = black_box(black_box(work)());
    (start.elapsed(), result)
}
