//! Heap use, as a counting allocator sees it.

use std::hint::black_box;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use ln_runtime::Atom;
use peak_alloc::PeakAlloc;

use crate::calculus::Calculus;
use crate::implementations::{add_ratios, dispatch};
use crate::options::{Options, Section, name};
use crate::table::Table;
use crate::workloads::{Workload, normalize_all};

/// Hands `section` to the program that has the counting allocator.
pub fn report_in_child(section: Section, options: &Options) -> Result<()> {
    let status = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--bin", "ln-bench-heap"])
        .args(["--manifest-path", env!("CARGO_MANIFEST_PATH"), "--", &name(&section)])
        .args(options.selection())
        .status()
        .context("cannot start cargo")?;
    ensure!(status.success(), "ln-bench-heap failed ({status})");
    Ok(())
}

pub fn report_peaks(heap: &PeakAlloc, options: &Options) -> Result<()> {
    let implementations = options.implementations();
    let mut table = Table::new(implementations);
    for workload in &options.workloads()? {
        let peaks =
            implementations.iter().map(|&each| dispatch!(each, peak(heap, workload)).context(each));
        table.column(&workload.name, peaks.collect::<Result<Vec<_>>>()?);
    }
    add_ratios(&mut table);
    table.print(
        "Peak memory",
        "KiB asked of the allocator at the peak of building and normalising the terms.",
    )?;
    Ok(())
}

fn peak<T: Calculus>(heap: &PeakAlloc, workload: &Workload) -> Result<f64> {
    let (bytes, outcome) = peak_during(heap, || normalize_all(&workload.build::<T>()));
    workload.check(&outcome)?;
    Ok(bytes / 1024.0)
}

pub fn report_atoms(heap: &PeakAlloc) -> Result<()> {
    let counts = [1, 1_000_000, 100_000_000];
    let mut peaks = Vec::new();
    // The first atom of a spelling interns it.
    let mut last = Atom::fresh("x");
    for count in counts {
        let (bytes, distinct) = peak_during(heap, || {
            (0..count).all(|_| std::mem::replace(&mut last, black_box(Atom::fresh("x"))) != last)
        });
        ensure!(distinct, "two fresh atoms are equal");
        peaks.push(bytes);
    }
    let mut table = Table::new(counts.map(|count| format!("{count} more")));
    table.column("bytes", peaks);
    table.print(
        "Fresh atoms",
        "The peak growth of the heap while making fresh atoms, after the first.",
    )?;
    Ok(())
}

/// The most bytes that `work` holds at once.
fn peak_during<R>(heap: &PeakAlloc, work: impl FnOnce() -> R) -> (f64, R) {
    heap.reset_peak_usage();
    let before = heap.current_usage();
    let result = work();
    ((heap.peak_usage() - before) as f64, result)
}
