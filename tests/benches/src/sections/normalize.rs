//! The time to normalise each workload.

use anyhow::{Context, Result};

use crate::calculus::Calculus;
use crate::implementations::{Implementation, add_ratios, dispatch};
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};
use crate::workloads::{Workload, normalize_all};

pub fn report(options: &Options) -> Result<()> {
    let implementations = options.implementations();
    let mut table = Table::new(implementations);
    let mut counts = Vec::new();
    for workload in &options.workloads()? {
        let trials = implementations.iter().map(|&each| {
            options.includes(each, workload).then(|| dispatch!(each, trial(each, workload)))
        });
        let times = options.repeat.medians_of_some(trials)?;
        table.column(&workload.name, times.into_iter().map(|seconds| Some(seconds? * 1e3)));
        counts.push(format!("{} {}", workload.name, workload.steps));
    }
    add_ratios(&mut table);
    let caption = format!(
        "Milliseconds to normalise. All share one normaliser, which reduces the leftmost outermost \
         redex.\nSubstitutions: {}.",
        counts.join(", ")
    );
    table.print("Normalising by substitution", &caption)?;
    Ok(())
}

pub fn trial<T: Calculus>(implementation: Implementation, workload: &Workload) -> Trial<'_> {
    let terms = workload.build::<T>();
    // Once is enough, and more would fill a profile with the check.
    let mut checked = false;
    Box::new(move || {
        let (time, outcome) = timed(|| normalize_all(&terms));
        if !std::mem::replace(&mut checked, true) {
            workload.check(&outcome).context(implementation)?;
        }
        Ok(time)
    })
}
