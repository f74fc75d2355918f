//! A normaliser for the untyped lambda calculus. `term.rs` has the syntax tree. Read `substitute.rs`
//! first, which is the simple way to normalise, and then `evaluate.rs`, which is the fast one.
//!
//! ```sh
//! cargo run --release --example lambda            # a demonstration
//! cargo run --release --example lambda -- FILE    # the normal form of each term in FILE
//! ```

mod decode;
mod evaluate;
mod lex;
mod parse;
mod steps;
mod substitute;
mod term;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use crate::decode::MAX_OUTPUT;
use crate::parse::MAX_BINDERS;
use crate::steps::{OutOfSteps, Steps};
use crate::substitute::Normaliser;

const DEFAULT_STEPS: u64 = 5_000_000;

const USAGE: &str = "usage: lambda [--substitute] [--steps N] [FILE]";

/// A generated file can earn one on every line.
const MAX_WARNINGS: usize = 20;

const HELP: &str = r"Prints the normal form of each term in FILE, one a line. With `-` it reads standard input,
and with no FILE it shows a demonstration.

A term is `x`, `\x.t`, `\x y.t`, `t u`, `(t)` or `let a = s; b = t in u`. Each is on a line of
its own, but a `let` may span lines. `--` starts a comment. `xy` is one name.
A file may have 16 MiB, 4,000,000 tokens and 250,000 levels of nesting. A term may have
500,000 distinct free names and 1,000,000 binders. So may a result, in up to 128 MiB.

--substitute  Normalise by substitution, in place of call-by-need evaluation.
--steps N     Stop at a term that takes more than N steps. A step visits or makes one node.";

const DEMONSTRATION: &str = r"
(\x.\y.x) y                                        -- the free y must not be captured
(\x.\y.y) ((\x.x x) (\x.x x))                      -- an argument that loops, but is not needed
(\x y z.x z (y z)) (\x y.x) (\x y.x)               -- S K K is the identity
(\m.\n.n m) (\f.\x.f (f x)) (\f.\x.f (f (f x)))    -- 2 to the power of 3
";

fn main() -> ExitCode {
    ExitCode::from(run(env::args_os().skip(1), io::stdin(), io::stdout(), io::stderr()))
}

enum Failure {
    Usage(String),
    Input(String),
    Output(io::Error),
}

/// The whole program. Gives its exit code.
fn run(
    arguments: impl Iterator<Item = OsString>,
    stdin: impl Read,
    stdout: impl Write,
    mut stderr: impl Write,
) -> u8 {
    let mut stdout = BufWriter::new(stdout);
    let outcome =
        Options::parse(arguments).and_then(|options| options.run(stdin, &mut stdout, &mut stderr));
    // The results before a failure come before its message.
    let flushed = stdout.flush().map_err(Failure::Output);
    let (code, message) = match flushed.and(outcome) {
        Ok(()) => return 0,
        // A reader such as `head` has seen all that it wants.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => return 0,
        Err(Failure::Output(error)) => (1, format!("cannot write the output: {error}")),
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, format!("{message}\n{USAGE}")),
    };
    // If this fails too, the exit code is all that is left to say it with.
    let _ = writeln!(stderr, "error: {message}");
    code
}

struct Options {
    file: Option<PathBuf>,
    steps: u64,
    substitute: bool,
    help: bool,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Self, Failure> {
        let mut options = Self { file: None, steps: DEFAULT_STEPS, substitute: false, help: false };
        while let Some(argument) = arguments.next() {
            match &*argument.to_string_lossy() {
                "-h" | "--help" => options.help = true,
                "--substitute" => options.substitute = true,
                "--steps" => {
                    let steps = arguments.next().and_then(|steps| steps.to_str()?.parse().ok());
                    let usage = || Failure::Usage("`--steps` needs a whole number".into());
                    options.steps = steps.ok_or_else(usage)?;
                }
                option if option.starts_with('-') && option != "-" => {
                    return Err(Failure::Usage(format!("unknown option `{option}`")));
                }
                file if options.file.is_some() => {
                    return Err(Failure::Usage(format!("`{file}` is a second file: give one")));
                }
                _ => options.file = Some(PathBuf::from(&argument)),
            }
        }
        Ok(options)
    }

    fn run(
        &self,
        stdin: impl Read,
        stdout: &mut impl Write,
        stderr: &mut impl Write,
    ) -> Result<(), Failure> {
        let steps = self.steps;
        if self.help {
            let default = format!("{:14}The default is {DEFAULT_STEPS}.", "");
            return writeln!(stdout, "{USAGE}\n\n{HELP}\n{default}").map_err(Failure::Output);
        }
        let (source, text) = self.read(stdin);
        let text =
            text.map_err(|error| Failure::Input(format!("cannot read {source}: {error}")))?;
        let (terms, warnings) =
            parse::parse(&text).map_err(|error| Failure::Input(format!("{source}:{error}")))?;
        for warning in warnings.iter().take(MAX_WARNINGS) {
            let _ = writeln!(stderr, "warning: {source}:{warning}");
        }
        if let more @ 1.. = warnings.len().saturating_sub(MAX_WARNINGS) {
            let _ = writeln!(stderr, "warning: {source} has {more} more like these");
        }
        if terms.is_empty() {
            let _ = writeln!(stderr, "warning: {source} holds no terms");
        }
        // Each result shows before the next term starts, unless there are so many that this is slow.
        let flushes = terms.len() <= 1000;
        for (position, term) in terms {
            if flushes {
                stdout.flush().map_err(Failure::Output)?;
            }
            let normal = if self.substitute {
                Normaliser::new(Steps(steps)).normal_form(&term)
            } else {
                evaluate::normal_form(&term, &mut Steps(steps))
            };
            let normal = normal.map_err(|OutOfSteps| {
                Failure::Input(format!(
                    "{source}:{position}: no normal form within {steps} steps (`--steps N` sets the limit)"
                ))
            })?;
            if normal.has_more_binders_than(MAX_BINDERS) {
                return Err(Failure::Input(format!(
                    "{source}:{position}: the normal form has more than the limit of {MAX_BINDERS} binders"
                )));
            }
            let normal = normal.text(MAX_OUTPUT).ok_or_else(|| {
                let limit = MAX_OUTPUT >> 20;
                Failure::Input(format!(
                    "{source}:{position}: the normal form is longer than the limit of {limit} MiB"
                ))
            })?;
            match self.file {
                Some(_) => writeln!(stdout, "{normal}"),
                None => writeln!(stdout, "{term}\n  ~> {normal}"),
            }
            .map_err(Failure::Output)?;
        }
        Ok(())
    }

    /// The input, and what to call it in a message.
    fn read(&self, stdin: impl Read) -> (String, io::Result<String>) {
        match &self.file {
            None => ("<demonstration>".into(), Ok(DEMONSTRATION.into())),
            Some(file) if file.as_os_str() == "-" => ("<stdin>".into(), decode::read(stdin)),
            Some(file) => (file.display().to_string(), fs::File::open(file).and_then(decode::read)),
        }
    }
}
