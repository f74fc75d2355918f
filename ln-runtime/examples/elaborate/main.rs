//! A dependent type checker that fills holes.
//!
//! One step past `dependent`: types are compared by unification, under binders and up to reduction.
//! The library does that, so here is no arithmetic on indices, no case for each pair of forms and no
//! unifier. Read `term.rs`, `check.rs`, `reduce.rs` and `waiting.rs`; the other files read, print
//! and keep to the limits.
//!
//! ```sh
//! cargo run --release --example elaborate            # checks sample.txt
//! cargo run --release --example elaborate -- FILE    # the normal form of FILE, and its type
//! ```

mod check;
#[path = "../lambda/decode.rs"]
mod decode;
mod error;
mod holes;
mod lex;
mod parse;
mod print;
mod reduce;
mod steps;
mod term;
#[cfg(test)]
mod tests;
mod waiting;

use std::ffi::OsString;
use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

use crate::error::Fault;

const STEPS: usize = 20_000_000;

const SAMPLE: &str = include_str!("sample.txt");

const USAGE: &str = "usage: elaborate [--steps N] [FILE]";

const HELP: &str = r"Checks the term in FILE, and prints its normal form and then its type. With `-` it reads
standard input, and with no FILE it shows a sample.

    U   x   _   (t)   t u   \x y. t   λx. t   A -> B   A → B
    (x y : A)(z : B) -> C   let x : A = t; u

`U` is the type of types. `_` is a hole, or an unused binder. Comments are `-- …` and `{- … -}`.
A file may have 16 MiB, 4,000,000 tokens and 250,000 levels of nesting, and a result 128 MiB.
Each `let` is a level.

--steps N  Give up after N steps. Steps count the heads that are looked at and the terms that
           are made, so they limit memory too. A term in a copy of over 10,000 counts as three.
           The default is";

fn main() -> ExitCode {
    let written = run(env::args_os().skip(1), io::stdin()).and_then(|output| {
        match writeln!(io::stdout(), "{output}") {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err((1, format!("cannot write the output: {error}")))
            }
            _ => Ok(()),
        }
    });
    let Err((status, message)) = written else { return ExitCode::SUCCESS };
    let _ = writeln!(io::stderr(), "error: {message}");
    status.into()
}

/// The output, or an exit status and a message.
fn run(
    mut arguments: impl Iterator<Item = OsString>,
    stdin: impl Read,
) -> Result<String, (u8, String)> {
    let (mut file, mut steps) = (None, STEPS);
    let misuse = |message: &str| (2, format!("{message}\n{USAGE}"));
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(format!("{USAGE}\n\n{HELP} {STEPS}.")),
            "--steps" => {
                let number = arguments.next().and_then(|it| it.to_str()?.parse().ok());
                steps = number.ok_or_else(|| misuse("`--steps` takes a number"))?;
            }
            word if file.is_some() || (word.starts_with('-') && word != "-") => {
                return Err(misuse(&format!("unexpected argument `{word}`")));
            }
            _ => file = Some(argument.clone()),
        }
    }
    let mut shown = String::new();
    let (source, read) = match file {
        None => {
            shown = format!("{SAMPLE}\n-- Its normal form and its type:\n");
            ("sample.txt".into(), Ok(SAMPLE.into()))
        }
        Some(file) if file == "-" => ("<stdin>".into(), decode::read(stdin)),
        Some(file) => {
            let read = fs::File::open(&file).and_then(decode::read);
            (file.display().to_string(), read)
        }
    };
    let text = read.map_err(|error| (1, format!("cannot read {source}: {error}")))?;
    let [term, of] = answer(&text, steps).map_err(|message| (1, format!("{source}:{message}")))?;
    Ok(format!("{shown}{term}\n{of}"))
}

/// The normal form of a program and its type, or a message that starts with a line and a column.
fn answer(text: &str, steps: usize) -> Result<[String; 2], String> {
    let printed = parse::parse(text).and_then(|program| {
        let typed = check::elaborate(&program, steps)?;
        let too_long = || Fault::TooLong.at(program.result().at);
        let print = |term| print::text(term, decode::MAX_OUTPUT).ok_or_else(too_long);
        Ok([print(&typed.term)?, print(&typed.of)?])
    });
    printed.map_err(|error| error.describe(text))
}
