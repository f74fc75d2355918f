//! What can be wrong with a program, and how to say it.

use std::fmt;

use ln_runtime::UnifyError;
use ln_runtime::prelude::*;

use crate::decode::{MAX_OUTPUT, SHOWN_NAME, shortened};
use crate::print::sentence;
use crate::term::Term;

/// A place in the text, in bytes.
pub type Offset = usize;

/// A message shows this many characters of the line on each side of its place.
const AROUND: usize = 60;

pub struct Error {
    at: Offset,
    fault: Box<Fault>,
}

pub enum Fault {
    Syntax(String),
    Unbound(Name),
    NotAFunction(Term),
    UnwantedFunction(Term),
    Mismatch { wanted: Term, found: Term, reason: String, parts: Vec<Term> },
    Ambiguous { wanted: Term, found: Term },
    Unsolved { value: Term, of: Term },
    UnsolvedType(Term),
    OutOfSteps,
    NoNormalForm,
    TooLong,
}

impl Fault {
    pub fn at(self, at: Offset) -> Error {
        Error { at, fault: self.into() }
    }

    pub fn mismatch(wanted: Term, found: Term, why: UnifyError<Term>) -> Self {
        let (reason, parts) = match why {
            UnifyError::Clash { left, right } if left != wanted || right != found => {
                (": {} is not {}", vec![left, right])
            }
            UnifyError::Occurs { meta, term } => {
                (": {} would have to be {}, which contains it", vec![meta, term])
            }
            UnifyError::Escape { meta, term, atom } => {
                let variable = atom.downcast().map(|x| Term::Var(x.into()));
                let reason = ": {} would have to be {}, but {} is not in its scope";
                (reason, [meta, term].into_iter().chain(variable).collect())
            }
            _ => ("", Vec::new()),
        };
        Self::Mismatch { wanted, found, reason: reason.into(), parts }
    }
}

impl Error {
    pub fn terms_mut(&mut self) -> Vec<&mut Term> {
        match &mut *self.fault {
            Fault::NotAFunction(of) | Fault::UnwantedFunction(of) | Fault::UnsolvedType(of) => {
                vec![of]
            }
            Fault::Mismatch { wanted, found, parts, .. } => {
                [wanted, found].into_iter().chain(parts).collect()
            }
            Fault::Ambiguous { wanted, found } => vec![wanted, found],
            Fault::Unsolved { value, of } => vec![value, of],
            Fault::Syntax(_)
            | Fault::Unbound(_)
            | Fault::OutOfSteps
            | Fault::NoNormalForm
            | Fault::TooLong => Vec::new(),
        }
    }

    /// `line:column: message`, then the line and a caret. Both count from 1, and columns count
    /// characters.
    pub fn describe(&self, text: &str) -> String {
        let (before, after) = text.split_at(self.at);
        let before: String = excerpt(before.chars().rev()).chars().rev().collect();
        let (line, indent) = (before.clone() + &excerpt(after.chars()), before.chars().count());
        format!("{}: {}\n  {line}\n  {:indent$}^", position(text, self.at), self.fault, "")
    }
}

/// A tab would move the caret, and other control characters would drive the terminal.
fn excerpt(characters: impl Iterator<Item = char>) -> String {
    let line = characters.take_while(|&c| c != '\n').take(AROUND);
    line.map(|c| if c.is_control() { ' ' } else { c }).collect()
}

pub fn position(text: &str, at: Offset) -> String {
    let column = text[..at].chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{}:{column}", text[..at].matches('\n').count() + 1)
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MISMATCH: &str = "expected type {}, found type {}";
        const LIMIT: &str = "takes too many steps (`--steps N` sets the limit)";
        f.write_str(&match self {
            Self::Syntax(message) => message.clone(),
            Self::Unbound(name) => {
                format!("`{}` is not in scope", shortened(&name.to_string(), SHOWN_NAME))
            }
            Self::NotAFunction(of) => sentence("expected a function to apply, found type {}", [of]),
            Self::UnwantedFunction(of) => sentence("expected type {}, found a function", [of]),
            Self::Mismatch { wanted, found, reason, parts } => {
                sentence(&format!("{MISMATCH}{reason}"), [wanted, found].into_iter().chain(parts))
            }
            Self::Ambiguous { wanted, found } => {
                let reason = "this does not determine the holes, so they stay unsolved";
                sentence(&format!("{MISMATCH}: {reason}"), [wanted, found])
            }
            Self::Unsolved { value: Term::Hole(..), of } => {
                sentence("unsolved hole of type {}", [of])
            }
            Self::Unsolved { value, of } => {
                sentence("unsolved hole of type {}: only {} is known of it", [of, value])
            }
            Self::UnsolvedType(of) => sentence("unsolved hole in the type of this term, {}", [of]),
            Self::OutOfSteps => format!("checking the program up to here {LIMIT}"),
            Self::TooLong => {
                format!("the normal form is longer than the limit of {} MiB", MAX_OUTPUT >> 20)
            }
            Self::NoNormalForm => format!("finding the normal form {LIMIT}"),
        })
    }
}
