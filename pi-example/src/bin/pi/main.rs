//! The command `pi`: step, run and explore models in the π-calculus.

mod args;
mod output;

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::Parser;
use pi_example::{Configuration, Cutoff, Limits, Model, StateSpace};

use crate::args::{Command, Format, Observer, explain};

const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);

fn main() -> ExitCode {
    let command = Command::parse();
    let model = match read(&command.input().file) {
        Ok(model) => model,
        Err(message) => return fail(&message),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    match run(&command, &model, &mut out).and_then(|cutoffs| out.flush().map(|()| cutoffs)) {
        Ok(cutoffs) => {
            for cutoff in cutoffs {
                note(&format!("pi: cut off: {}\n", explain(cutoff, command.limits())));
            }
            ExitCode::SUCCESS
        }
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => fail(&format!("cannot write the output: {error}")),
    }
}

/// Unlike `eprint!`, it does not panic if standard error is closed.
fn note(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}

fn fail(message: &str) -> ExitCode {
    note(&format!("pi: {message}\n"));
    ExitCode::FAILURE
}

fn read(path: &Path) -> Result<Model, String> {
    // One byte more than the limit is enough to be refused.
    let (mut bytes, most) = (Vec::new(), Model::MAX_BYTES as u64 + 1);
    let (name, outcome) = if path == Path::new("-") {
        ("standard input".to_owned(), io::stdin().take(most).read_to_end(&mut bytes))
    } else {
        let outcome = File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes));
        (path.display().to_string(), outcome)
    };
    outcome.map_err(|error| format!("cannot read {name}: {error}"))?;
    let model = Model::from_bytes(&bytes).map_err(|error| format!("{name}: {error}"))?;
    for warning in model.warnings() {
        note(&format!("pi: warning: {name}: {warning}\n"));
    }
    Ok(model)
}

/// Writes the result of the command, and gives the limits that it reached.
fn run(command: &Command, model: &Model, out: &mut impl Write) -> io::Result<Vec<Cutoff>> {
    let limits = command.limits();
    let start = |observer: &Observer| match observer.env.clone() {
        Some(env) => Configuration { env, process: model.main().clone() },
        None => model.start(),
    };
    match command {
        Command::Step { observer, .. } => {
            let start = start(observer);
            output::steps(out, &start, model.transitions(&start, limits))
        }
        Command::Trace { observer, seed, length, .. } => {
            let start = start(observer);
            output::run(out, &start, model.run(&start, *seed, limits), *length)
        }
        Command::Explore { format, .. } => {
            let space = explore(model, limits);
            match format {
                Format::Text => output::text(out, &space),
                Format::Dot => output::dot(out, &space),
                Format::Json => output::json(out, &space),
            }?;
            Ok(space.cutoffs().collect())
        }
    }
}

fn explore(model: &Model, limits: Limits) -> StateSpace {
    if !io::stderr().is_terminal() {
        return model.explore(limits);
    }
    let (mut shown_at, mut line) = (Instant::now(), String::new());
    let space = model.explore_with_progress(limits, |space| {
        if shown_at.elapsed() >= PROGRESS_INTERVAL {
            line = format!("{} states, {} transitions", space.states().len(), space.edges().len());
            note(&format!("\r{line}"));
            shown_at = Instant::now();
        }
    });
    if !line.is_empty() {
        note(&format!("\r{}\r", " ".repeat(line.len())));
    }
    space
}
