//! Figures from separate processes. Repeating within one hides the luck of its memory layout.
//!
//! Each child prints Markdown, and the parent merges the tables cell by cell.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::options::{Options, Section};
use crate::table::{aligned, rounded};
use crate::timing::median;

/// Set in a child. It is no flag, since `--compare` starts programs that may not know it.
const CHILD: &str = "LN_BENCH_CHILD";

pub fn is_child() -> bool {
    env::var_os(CHILD).is_some()
}

/// The tables of `section`, with the median and range of each figure.
pub fn medians(section: Section, options: &Options) -> Result<String> {
    let program = env::current_exe()?;
    let reports = (0..options.processes).map(|_| report(&program, section, options));
    merge(&reports.collect::<Result<Vec<_>>>()?, summary)
}

/// The tables of `section`, with the figures of `new` as a multiple of those of `old`.
pub fn ratios(section: Section, options: &Options, programs: &[PathBuf]) -> Result<String> {
    let turns = programs.iter().cycle().take(2 * options.processes as usize);
    let reports = turns.map(|program| report(program, section, options));
    merge(&reports.collect::<Result<Vec<_>>>()?, |figures| {
        let ratio = |pair: &[f64]| if pair[0] == pair[1] { 1.0 } else { pair[1] / pair[0] };
        summary(figures.chunks(2).map(ratio).collect())
    })
}

fn report(program: &Path, section: Section, options: &Options) -> Result<String> {
    let mut command = Command::new(program);
    command.args(options.arguments(section)).env(CHILD, "1").stderr(Stdio::inherit());
    let output = command.output().with_context(|| format!("cannot start {}", program.display()))?;
    ensure!(output.status.success(), "{} failed ({})", program.display(), output.status);
    Ok(String::from_utf8(output.stdout)?)
}

fn summary(mut figures: Vec<f64>) -> String {
    let middle = rounded(median(&mut figures));
    format!("{middle} ({}–{})", rounded(figures[0]), rounded(figures[figures.len() - 1]))
}

/// The first report, with `combine` of all reports' figures in each cell. A cell that some report
/// lacks becomes a dash.
fn merge(reports: &[String], combine: impl Fn(Vec<f64>) -> String) -> Result<String> {
    let reports: Vec<Vec<_>> = reports.iter().map(|text| text.split("\n\n").collect()).collect();
    let first = &reports[0];
    ensure!(reports.iter().all(|each| each.len() == first.len()), "the runs gave other tables");
    let mut paragraphs = Vec::new();
    for (at, &paragraph) in first.iter().enumerate() {
        if !paragraph.starts_with('|') {
            paragraphs.push(paragraph.to_owned());
            continue;
        }
        let tables: Vec<_> = reports.iter().map(|report| cells(report[at])).collect();
        let mut merged = tables[0].clone();
        for (row, line) in merged.iter_mut().enumerate().skip(1) {
            for (column, cell) in line.iter_mut().enumerate().skip(1) {
                let figure = |table: &Vec<Vec<String>>| table.get(row)?.get(column)?.parse().ok();
                let figures: Option<_> = tables.iter().map(figure).collect();
                *cell = figures.map_or("-".to_owned(), &combine);
            }
        }
        paragraphs.push(aligned(&merged));
    }
    Ok(paragraphs.join("\n\n"))
}

/// The inverse of [`aligned`].
fn cells(table: &str) -> Vec<Vec<String>> {
    let lines = table.lines().filter(|line| !line.starts_with("|-"));
    lines.map(|line| line.trim_matches('|').split('|').map(|c| c.trim().into()).collect()).collect()
}

#[test]
fn each_cell_gets_its_median_and_range() {
    let report = |a, b| format!("## T\n\n| | a | b |\n|-|-:|-:|\n| 10 | {a} | {b} |\n\n");
    let merged = merge(&[report("9", "1"), report("1", "-"), report("2", "1")], summary).unwrap();
    let table = merged.strip_prefix("## T\n\n").unwrap().trim_end();
    assert_eq!(cells(table), [["", "a", "b"], ["10", "2.00 (1.00–9.00)", "-"]]);
}
