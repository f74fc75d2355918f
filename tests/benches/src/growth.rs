//! How the cost of a program grows with the size of its input.

use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::table::Table;
use crate::timing::{Repeat, Trial, timed};

/// No linear program takes this long for each unit of size. One that does would take hours at the
/// larger sizes, so they get a dash.
const TOO_SLOW: Duration = Duration::from_micros(20);

/// For a size, it builds an input, times the work alone, and checks the result.
pub struct Program {
    pub title: String,
    run: Box<dyn Fn(u32) -> Result<Duration> + Sync>,
}

impl Program {
    pub fn new(title: &str, run: impl Fn(u32) -> Result<Duration> + Sync + 'static) -> Self {
        Self { title: title.to_owned(), run: Box::new(run) }
    }

    pub fn run(&self, size: u32) -> Result<Duration> {
        (self.run)(size).with_context(|| format!("{}, at size {size}", self.title))
    }
}

/// A row of milliseconds for each program, and a column for each size.
pub fn milliseconds(repeat: Repeat, programs: &[Program], sizes: &[u32]) -> Result<Table> {
    let mut table = Table::new(programs.iter().map(|program| &program.title));
    let mut goes_on = vec![true; programs.len()];
    for &size in sizes {
        let trials = programs.iter().zip(&goes_on).map(|(program, goes_on)| {
            goes_on.then(|| Box::new(move || program.run(size)) as Trial)
        });
        let times = repeat.medians_of_some(trials)?;
        let is_quick = |seconds| is_linear(Duration::from_secs_f64(seconds), size);
        goes_on = times.iter().map(|time| time.is_some_and(is_quick)).collect();
        table.column(&grouped(size), times.into_iter().map(|seconds| Some(seconds? * 1e3)));
    }
    table.growth();
    Ok(table)
}

pub fn is_linear(time: Duration, size: u32) -> bool {
    time < TOO_SLOW * size
}

/// With commas between the thousands.
pub fn grouped(size: u32) -> String {
    match size {
        ..1000 => size.to_string(),
        _ => format!("{},{:03}", grouped(size / 1000), size % 1000),
    }
}

/// Times `work`, and then asks whether its result is right.
pub fn checked<R>(work: impl FnOnce() -> R, is_right: impl FnOnce(R) -> bool) -> Result<Duration> {
    let (time, result) = timed(work);
    ensure!(is_right(result), "wrong result");
    Ok(time)
}
