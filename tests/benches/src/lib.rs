//! Measures ln-runtime beside unbound, moniker and a hand-written kernel, and prints Markdown.
//!
//! ```sh
//! cargo run --release --manifest-path tests/benches/Cargo.toml -- --help
//! ```

mod calculus;
mod evaluators;
mod folding;
mod growth;
mod implementations;
mod language;
mod lean;
mod options;
mod processes;
mod sections;
mod shapes;
mod table;
mod timing;
mod tree;
mod unify;
mod workloads;

use std::io::{self, Write};

use anyhow::{Result, ensure};
use clap::Parser;
use peak_alloc::PeakAlloc;

use crate::options::{Options, Section};
use crate::sections::{
    checker, compile, evaluation, lean_memory, lean_storage, listing, memory, normalize,
    operations, passes, rewriting, scaling, searches, trees,
};

/// Runs the sections that the command line asks for.
///
/// # Errors
/// If a corpus cannot be read, cargo fails, or an implementation gives a wrong result.
pub fn run() -> Result<()> {
    let options = Options::parse();
    ensure!(!cfg!(debug_assertions), "a debug build gives useless timings: pass --release");
    for &section in options.sections() {
        // Counts of bytes are the same in every run.
        let is_exact = matches!(
            section,
            Section::Memory
                | Section::SearchMemory
                | Section::UnifyMemory
                | Section::LeanMemory
                | Section::Atoms
        );
        let tables = match &options.compare {
            Some(programs) => processes::ratios(section, &options, programs)?,
            None if is_exact || options.processes == 1 || processes::is_child() => {
                report(section, &options)?;
                continue;
            }
            None => processes::medians(section, &options)?,
        };
        io::stdout().write_all(tables.as_bytes())?;
    }
    Ok(())
}

/// Prints the figures of this one process.
fn report(section: Section, options: &Options) -> Result<()> {
    match section {
        Section::Normalize => normalize::report(options),
        Section::Trees => trees::report(options),
        Section::Evaluation => evaluation::report(options),
        Section::Searches => searches::report(options),
        Section::Passes => passes::report(options),
        Section::Rewriting => rewriting::report(options),
        Section::Unify => sections::unify::report(options),
        Section::Checker => checker::report(options),
        Section::Lean => sections::lean::report(options),
        Section::LeanStorage => lean_storage::report(options),
        Section::Listing => listing::report(options),
        Section::Operations => operations::report(options),
        Section::Scaling => scaling::report(options),
        Section::Memory
        | Section::SearchMemory
        | Section::UnifyMemory
        | Section::LeanMemory
        | Section::Atoms => memory::report_in_child(section, options),
        Section::Language => sections::language::report(options),
        Section::Compile => compile::report(options),
    }
}

/// Runs the memory sections that the command line asks for. `heap` must be the global allocator.
///
/// # Errors
/// If a corpus cannot be read, or an implementation gives a wrong result.
pub fn run_counted(heap: &PeakAlloc) -> Result<()> {
    let options = Options::parse();
    let sections = options.sections();
    if sections.contains(&Section::Memory) {
        memory::report_peaks(heap, &options)?;
    }
    if sections.contains(&Section::SearchMemory) {
        memory::report_searches(heap)?;
    }
    if sections.contains(&Section::UnifyMemory) {
        memory::report_permutations(heap)?;
    }
    if sections.contains(&Section::LeanMemory) {
        lean_memory::report(heap, &options)?;
    }
    if sections.contains(&Section::Atoms) {
        memory::report_atoms(heap)?;
        memory::report_nodes(heap)?;
    }
    Ok(())
}
