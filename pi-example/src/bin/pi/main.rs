//! The command `pi`: step, run, explore and compare models in the π-calculus.

mod args;
mod dot;
mod output;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, StdoutLock, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{CommandFactory, Parser};
use pi_example::{Bisimilarity, Comparison, Configuration, Cutoff, Model, Verdict};

use crate::args::{Command, Format, Observer, VerdictFormat, explain};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

fn main() -> ExitCode {
    run(&Command::parse()).unwrap_or_else(|message| {
        note(&format!("pi: {message}\n"));
        ExitCode::FAILURE
    })
}

fn run(command: &Command) -> Result<ExitCode, String> {
    let limits = command.limits();
    let start = |model: &Model, observer: &Observer| match observer.env.clone() {
        Some(env) => Configuration { env, process: model.main().clone() },
        None => model.start(),
    };
    let cutoffs: Vec<Cutoff> = match command {
        Command::Step { input, observer } => {
            let model = read(&input.file)?;
            let start = start(&model, observer);
            write(|out| output::steps(out, &start, model.transitions(&start, limits)))?
        }
        Command::Trace { input, observer, seed, length } => {
            let model = read(&input.file)?;
            let start = start(&model, observer);
            write(|out| output::run(out, &start, model.run(&start, *seed, limits), *length))?
        }
        Command::Explore { input, format, .. } => {
            let (model, mut progress) = (read(&input.file)?, Progress::new());
            let space = model.explore_with_progress(limits, move |space| {
                let (states, edges) = (space.states().len(), space.edges().len());
                progress.show(|| format!("{states} states, {edges} transitions"));
            });
            write(|out| {
                match format {
                    Format::Text => output::text(out, &space),
                    Format::Dot => dot::write(out, &space),
                    Format::Json => output::json(out, &space),
                }?;
                Ok(space.cutoffs().collect())
            })?
        }
        Command::Equiv { first, second, weak, format, .. } => {
            if is_stdin(first) && is_stdin(second) {
                let message = "only one of the two models can come from standard input";
                Command::command().error(clap::error::ErrorKind::ArgumentConflict, message).exit();
            }
            let (a, b, mut progress) = (read(first)?, read(second)?, Progress::new());
            let kind = if *weak { Bisimilarity::Weak } else { Bisimilarity::Strong };
            let verdict = a.compare_with_progress(&b, kind, limits, move |so_far| {
                let Comparison { states: [a, b], pairs, .. } = so_far;
                progress.show(|| format!("{a} and {b} states, {pairs} pairs"));
            });
            let names = [name(first), name(second)];
            write(|out| match format {
                VerdictFormat::Text => output::verdict(out, &verdict, names, *weak, limits),
                VerdictFormat::Json => output::verdict_json(out, &verdict, *weak, limits),
            })?;
            return Ok(ExitCode::from(match verdict {
                Verdict::Equivalent => 0,
                Verdict::Different(_) => 3,
                Verdict::Unknown(_) => 4,
            }));
        }
    };
    for cutoff in cutoffs {
        note(&format!("pi: cut off: {}\n", explain(cutoff, limits)));
    }
    Ok(ExitCode::SUCCESS)
}

/// Unlike `eprint!`, it does not panic if standard error is closed.
fn note(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

fn read(path: &Path) -> Result<Model, String> {
    // One byte more than the limit is enough to be refused.
    let (name, mut bytes, most) = (name(path), Vec::new(), Model::MAX_BYTES as u64 + 1);
    let outcome = if is_stdin(path) {
        io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    outcome.map_err(|error| format!("cannot read {name}: {error}"))?;
    let model = Model::from_bytes(&bytes).map_err(|error| format!("{name}: {error}"))?;
    for warning in model.warnings() {
        note(&format!("pi: warning: {name}: {warning}\n"));
    }
    Ok(model)
}

/// Writes to standard output. A reader that has gone is no failure.
fn write<T: Default>(
    body: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<T>,
) -> Result<T, String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match body(&mut out).and_then(|result| out.flush().map(|()| result)) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(T::default()),
        outcome => outcome.map_err(|error| format!("cannot write the output: {error}")),
    }
}

/// A line on standard error, if that is a terminal. It is rubbed out when this is dropped.
struct Progress {
    shown_at: Option<Instant>,
    line: String,
}

impl Progress {
    fn new() -> Self {
        Self { shown_at: io::stderr().is_terminal().then(Instant::now), line: String::new() }
    }

    fn show(&mut self, line: impl FnOnce() -> String) {
        if self.shown_at.is_some_and(|at| at.elapsed() >= PROGRESS_INTERVAL) {
            (self.line, self.shown_at) = (line(), Some(Instant::now()));
            note(&format!("\r{}", self.line));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if !self.line.is_empty() {
            note(&format!("\r{}\r", " ".repeat(self.line.len())));
        }
    }
}
