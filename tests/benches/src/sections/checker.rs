//! The example `elaborate`, as a whole program, on files of many definitions.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::growth::grouped;
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};

const PRELUDE: &str = r"let Nat : U = (N : U) -> (N -> N) -> N -> N;
let id : (A : U) -> A -> A = \A x. x;
let T0 : U = Nat;
let f0 : T0 -> T0 = \n. n;
";

/// Writes the line number `i`, which uses the one number `far`.
type Line = fn(u32, u32) -> String;

const FILES: [(&str, Line); 2] = [
    ("functions", |i, far| format!(r"let f{i} : Nat -> Nat = \n. f{far} (id _ (f{} n));", i - 1)),
    ("aliases of types", |i, far| format!("let T{i} : _ = T{far}; let f{i} : T{i} -> _ = f{far};")),
];

pub fn report(options: &Options) -> Result<()> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let target = here.join("target/checker");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--release", "-p", "ln-runtime", "--example", "elaborate"]);
    let status = cargo.arg("--target-dir").arg(&target).current_dir(here.join("../..")).status();
    ensure!(status.context("cannot start cargo")?.success(), "cannot build `elaborate`");

    let mut table = Table::new(FILES.map(|(title, _)| title));
    for count in [1_000, 10_000, 100_000] {
        let mut trials: Vec<Trial> = Vec::new();
        for (number, (_, definitions)) in FILES.into_iter().enumerate() {
            let mut text = PRELUDE.to_owned();
            (1..=count).try_for_each(|i| writeln!(text, "{}", definitions(i, i / 2)))?;
            let file = target.join(format!("input-{number}.txt"));
            fs::write(&file, text + "U")?;
            let mut elaborate = Command::new(target.join("release/examples/elaborate"));
            elaborate.arg(file);
            trials.push(Box::new(move || {
                let (time, output) = timed(|| elaborate.output());
                let output = output.context("cannot start `elaborate`")?;
                ensure!(output.stdout == b"U\nU\n", "{}", String::from_utf8_lossy(&output.stderr));
                Ok(time)
            }));
        }
        table.column(&grouped(count), options.repeat.medians(trials)?.iter().map(|s| s * 1e3));
    }
    table.growth();
    let caption = "Milliseconds for `elaborate` to read and check n lines of definitions. Each line has a \
        hole, and uses the line half-way up.";
    table.print("A dependent checker", caption)?;
    Ok(())
}
