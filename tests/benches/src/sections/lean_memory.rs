//! The heap that Lean's terms take.

use anyhow::{Context, Result, ensure};
use peak_alloc::PeakAlloc;

use super::memory::peak_during;
use crate::lean::Export;
use crate::lean::backends::{Backend, Choice, with_backend};
use crate::lean::environment::Environment;
use crate::lean::runs::{check_all, on_deep_stack};
use crate::lean::size::Size;
use crate::options::Options;
use crate::table::Table;

pub fn report(heap: &PeakAlloc, options: &Options) -> Result<()> {
    let exports = options.exports()?;
    let table = |measure: &(dyn Fn(Choice, &Export) -> Result<Option<f64>> + Sync)| {
        let mut table = Table::new(options.backends());
        for export in &exports {
            let figures = options
                .backends()
                .iter()
                .map(|&choice| on_deep_stack(|| measure(choice, export)).context(choice));
            let figures = figures.collect::<Result<Vec<_>>>().context(export.name.clone())?;
            table.column(&export.name, figures);
        }
        table.ratio(Choice::Ours, Choice::Kernel);
        anyhow::Ok(table)
    };
    table(&|choice, export| with_backend!(choice, after_checking(heap, export)).map(Some))?.print(
        "Lean's terms after checking",
        "Bytes for each distinct expression, with its share of the levels. An export that cannot \
         be checked is only built.",
    )?;
    table(&|choice, export| with_backend!(choice, interned(heap, export)).map(Some))?.print(
        "Lean's terms when interned",
        "Bytes for each distinct expression that remains, with the table.",
    )?;
    table(&|choice, export| with_backend!(choice, peak(heap, export)))?.print(
        "Memory while checking Lean",
        "KiB asked of the allocator at the peak, beyond the environment.",
    )?;
    Ok(())
}

/// What is held only after `make`, for each node below the roots that it gives.
fn bytes_a_node<B: Backend, Kept>(
    heap: &PeakAlloc,
    export: &Export,
    make: impl FnOnce() -> Result<(Vec<B::Term>, Kept)>,
) -> Result<f64> {
    // The spellings of names stay for the whole process. The export holds those of the kernel.
    on_deep_stack(|| Ok(Environment::<B>::new(export).constants.len()))?;
    let before = heap.current_usage();
    let (roots, _kept) = make()?;
    let bytes = heap.current_usage() - before - roots.capacity() * size_of::<B::Term>();
    Ok(bytes as f64 / Size::of::<B>(&roots).nodes as f64)
}

fn after_checking<B: Backend>(heap: &PeakAlloc, export: &Export) -> Result<f64> {
    // The thread takes its spare nodes with it when it ends.
    bytes_a_node::<B, _>(heap, export, || {
        on_deep_stack(|| {
            let env = Environment::<B>::new(export);
            if export.gap().is_none() {
                check_all(&env, 1)?;
            }
            Ok((env.roots(), ()))
        })
    })
}

fn interned<B: Backend>(heap: &PeakAlloc, export: &Export) -> Result<f64> {
    bytes_a_node::<B, _>(heap, export, || {
        on_deep_stack(|| {
            let roots = Environment::<B>::new(export).roots();
            let (shared, table) = B::intern(&roots);
            ensure!(shared == roots, "interning changes a term");
            Ok((shared, table))
        })
    })
}

fn peak<B: Backend>(heap: &PeakAlloc, export: &Export) -> Result<Option<f64>> {
    if export.gap().is_some() {
        return Ok(None);
    }
    let env = Environment::<B>::new(export);
    let (bytes, outcome) = peak_during(heap, || check_all(&env, 1));
    outcome.map(|()| Some(bytes / 1024.0))
}
