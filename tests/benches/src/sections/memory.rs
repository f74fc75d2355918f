//! Heap use, as a counting allocator sees it.

use std::hint::black_box;
use std::process::Command;
use std::{panic, thread};

use anyhow::{Context, Result, ensure};
use ln_runtime::{Atom, Interner, Node, PermType};
use peak_alloc::PeakAlloc;

use super::searches;
use crate::calculus::Calculus;
use crate::growth::{grouped, is_linear};
use crate::implementations::{add_ratios, dispatch};
use crate::options::{Options, Section};
use crate::table::Table;
use crate::unify::{Ena, Engine, Ours, search};
use crate::workloads::{Workload, normalize_all};

/// Hands `section` to the program that has the counting allocator.
pub fn report_in_child(section: Section, options: &Options) -> Result<()> {
    let status = Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--release", "--bin", "ln-bench-heap"])
        .args(["--manifest-path", env!("CARGO_MANIFEST_PATH"), "--"])
        .args(options.arguments(section))
        .status()
        .context("cannot start cargo")?;
    ensure!(status.success(), "ln-bench-heap failed ({status})");
    Ok(())
}

pub fn report_peaks(heap: &PeakAlloc, options: &Options) -> Result<()> {
    let implementations = options.implementations();
    let mut table = Table::new(implementations);
    for workload in &options.workloads()? {
        let peaks = implementations.iter().map(|&each| {
            let measure = || dispatch!(each, peak(heap, workload)).context(each);
            options.includes(each, workload).then(measure).transpose()
        });
        table.column(&workload.name, peaks.collect::<Result<Vec<_>>>()?);
    }
    add_ratios(&mut table);
    table.print(
        "Memory while normalising",
        "KiB asked of the allocator at the peak of building and normalising the terms.",
    )?;
    Ok(())
}

fn peak<T: Calculus>(heap: &PeakAlloc, workload: &Workload) -> Result<f64> {
    on_new_thread(|| {
        let (bytes, outcome) = peak_during(heap, || normalize_all(&workload.build::<T>()));
        workload.check(&outcome).map(|()| bytes / 1024.0)
    })
}

pub fn report_searches(heap: &PeakAlloc) -> Result<()> {
    let programs = searches::programs();
    let mut table = Table::new(programs.iter().map(|program| &program.title));
    let mut goes_on = vec![true; programs.len()];
    for size in searches::SIZES {
        let mut peaks = vec![None; programs.len()];
        for (at, program) in programs.iter().enumerate() {
            if goes_on[at] {
                let (bytes, time) = on_new_thread(|| Ok(peak_during(heap, || program.run(size))))?;
                (goes_on[at], peaks[at]) = (is_linear(time?, size), Some(bytes / 1024.0));
            }
        }
        table.column(&grouped(size), peaks);
    }
    table.growth();
    let caption =
        "KiB asked of the allocator at the peak, with the input and the check of the result.";
    table.print("Memory while seeking atoms", caption)?;
    Ok(())
}

pub fn report_permutations(heap: &PeakAlloc) -> Result<()> {
    let mut table = Table::new([Ena::NAME, Ours::NAME]);
    for size in [7, 8] {
        let [ena, ours] = [search::run::<Ena>, search::run::<Ours>].map(|run| {
            on_new_thread(|| {
                let (bytes, outcome) = peak_during(heap, || run(size));
                outcome.map(|_| bytes / 1024.0)
            })
        });
        table.column(&format!("permutations of {size}"), [ena?, ours?]);
    }
    table.ratio(Ours::NAME, Ena::NAME);
    let caption = "KiB asked of the allocator at the peak of listing them by trial and rollback.";
    table.print("Memory while backtracking", caption)?;
    Ok(())
}

/// A new thread has no spare nodes from an earlier measurement.
fn on_new_thread<R: Send>(measure: impl FnOnce() -> Result<R> + Send) -> Result<R> {
    thread::scope(|scope| {
        let measuring = thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, measure)?;
        measuring.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

pub fn report_atoms(heap: &PeakAlloc) -> Result<()> {
    let counts = [1, 1_000_000, 100_000_000];
    let mut peaks = Vec::new();
    let mut last = Atom::fresh("x");
    for count in counts {
        let (bytes, distinct) = peak_during(heap, || {
            (0..count).all(|_| std::mem::replace(&mut last, black_box(Atom::fresh("x"))) != last)
        });
        ensure!(distinct, "two fresh atoms are equal");
        peaks.push(bytes);
    }
    let mut table = Table::new(counts.map(|count| format!("{count} atom(s)")));
    table.column("bytes", peaks);
    table.print("Fresh atoms", "The peak growth of the heap while making fresh atoms.")?;
    Ok(())
}

pub fn report_nodes(heap: &PeakAlloc) -> Result<()> {
    #[derive(PartialEq, Eq, Hash, PermType)]
    struct Link(Option<Node<Link>>);

    let mut table = Table::new(["a node", "an interned node"]);
    for count in [10_000, 100_000] {
        let held = |make: &mut dyn FnMut(Link) -> Node<Link>| {
            let before = heap.current_usage();
            let _chain = (0..count).fold(None, |rest, _| Some(make(Link(rest))));
            (heap.current_usage() - before) as f64 / f64::from(count) - size_of::<Link>() as f64
        };
        let plain = on_new_thread(|| Ok(held(&mut Node::new)))?;
        let interned = on_new_thread(|| {
            let mut interner = Interner::new();
            Ok(held(&mut |link| interner.intern(link)))
        })?;
        table.column(&grouped(count), [plain, interned]);
    }
    table.print("Nodes", "Bytes for each of n nodes, beside its value.")?;
    Ok(())
}

/// The most bytes that `work` holds at once.
pub fn peak_during<R>(heap: &PeakAlloc, work: impl FnOnce() -> R) -> (f64, R) {
    heap.reset_peak_usage();
    let before = heap.current_usage();
    let result = work();
    ((heap.peak_usage() - before) as f64, result)
}
