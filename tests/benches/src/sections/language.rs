//! What a whole language costs to compile, over this library and over moniker.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::compile::scratch_package;
use crate::options::Options;
use crate::table::Table;
use crate::timing::{Trial, timed};

const SOURCES: [&str; 2] = ["ours", "moniker"];

pub fn report(options: &Options) -> Result<()> {
    let package = &scratch_package("language", "moniker = \"0.5\"")?;
    let mut table = Table::new(["ln", "moniker"]);
    for (profile, folder) in [("release", "release"), ("dev", "debug")] {
        let mut sizes = Vec::new();
        // This also builds the dependencies, outside the timing.
        for source in SOURCES {
            build(package, profile, source)?;
            let program = package.join("target").join(folder).join("language");
            let output = Command::new(&program).output()?;
            ensure!(
                output.status.success() && output.stdout == b"1 and 0 free variables\n",
                "`{source}` is wrong"
            );
            sizes.push(fs::metadata(program)?.len() as f64 / 1024.0);
        }
        let trials =
            SOURCES.map(|source| Box::new(move || build(package, profile, source)) as Trial);
        table.column(&format!("{folder}, s"), options.repeat.medians(trials)?);
        table.column(&format!("{folder}, KiB"), sizes);
    }
    table.ratio("ln", "moniker");
    let caption = "Seconds to rebuild a language of 13 derived types, in one job and without incremental \
        compilation,\nand the size of its program.";
    Ok(table.print("Compiling a language", caption)?)
}

fn build(package: &Path, profile: &str, source: &str) -> Result<Duration> {
    let main = format!(
        r#"
        #![allow(warnings)]
        #[path = "../../../language/{source}.rs"] mod language;
        #[path = "../../../language/driver.rs"] mod driver;
        fn main() {{ driver::main() }}
        "#
    );
    fs::write(package.join("src/main.rs"), main)?;
    let mut cargo = Command::new(env!("CARGO"));
    // With one job, the time on the clock is that of the CPU.
    cargo.args(["build", "--offline", "--color=never", "--jobs=1", "--profile", profile]);
    let (time, output) =
        timed(|| cargo.current_dir(package).env("CARGO_INCREMENTAL", "0").output());
    let output = output.context("cannot start cargo")?;
    let log = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success() && log.contains("Compiling language"), "no new build:\n{log}");
    Ok(time)
}
