//! Timing within one process, on a noisy machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;

/// One run: it prepares its input, times the work alone, and checks the result.
pub type Trial<'a> = Box<dyn FnMut() -> Result<Duration> + 'a>;

#[derive(Args, Clone, Copy)]
pub struct Repeat {
    /// In each process, repeat a measurement until it has had this many milliseconds
    #[arg(long, default_value_t = 100)]
    pub millis: u64,

    /// In each process, run a measurement at least this often. With --millis 0 it is exact
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    pub runs: u32,
}

impl Repeat {
    /// The median time of each trial, in seconds.
    ///
    /// The trial that has had the least time goes next, so that all meet the same noise.
    pub fn medians<'a>(self, trials: impl IntoIterator<Item = Trial<'a>>) -> Result<Vec<f64>> {
        let budget = Duration::from_millis(self.millis);
        let start = |trial| Progress { trial, spent: Duration::ZERO, times: Vec::new() };
        let mut all: Vec<_> = trials.into_iter().map(start).collect();
        while let Some(next) = all
            .iter_mut()
            .filter(|each| each.times.len() < self.runs as usize || each.spent < budget)
            .min_by_key(|each| each.spent)
        {
            let (spent, measured) = timed(&mut next.trial);
            next.times.push(measured?.as_secs_f64());
            next.spent += spent;
        }
        Ok(all.iter_mut().map(|each| median(&mut each.times)).collect())
    }

    /// The same, with `None` in the place of each trial that is missing.
    pub fn medians_of_some<'a>(
        self,
        trials: impl IntoIterator<Item = Option<Trial<'a>>>,
    ) -> Result<Vec<Option<f64>>> {
        let trials = Vec::from_iter(trials);
        let present: Vec<_> = trials.iter().map(Option::is_some).collect();
        let mut times = self.medians(trials.into_iter().flatten())?.into_iter();
        Ok(present.into_iter().map(|present| if present { times.next() } else { None }).collect())
    }
}

struct Progress<'a> {
    trial: Trial<'a>,
    spent: Duration,
    times: Vec<f64>,
}

/// Leaves `figures` sorted. There must be some.
pub fn median(figures: &mut [f64]) -> f64 {
    figures.sort_by(f64::total_cmp);
    f64::midpoint(figures[(figures.len() - 1) / 2], figures[figures.len() / 2])
}

/// Times `work`. Dropping its result is not counted.
pub fn timed<R>(work: impl FnOnce() -> R) -> (Duration, R) {
    let start = Instant::now();
    let result = black_box(black_box(work)());
    (start.elapsed(), result)
}
