//! What can be wrong with a program, and how to say it.

use std::fmt;

use ln_runtime::prelude::*;
use ln_runtime::{Subterms, UnifyError};

use crate::print::sentence;
use crate::term::Term;

/// A place in the text, in bytes.
pub type Offset = usize;

/// It derives `Subterms`, so that one call fills the solved holes in all its terms.
#[derive(PermType, LocallyNameless, Subterms)]
pub struct Error {
    at: Offset,
    fault: Node<Fault>,
}

#[derive(PermType, LocallyNameless, Subterms)]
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
    /// `line:column: message`. Both count from 1, and columns count characters.
    pub fn describe(&self, text: &str) -> String {
        format!("{}: {}", position(text, self.at), *self.fault)
    }
}

pub fn position(text: &str, at: Offset) -> String {
    let lines: Vec<_> = text[..at].split('\n').collect();
    format!("{}:{}", lines.len(), lines[lines.len() - 1].chars().count() + 1)
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MISMATCH: &str = "expected type {}, found type {}";
        const LIMIT: &str = "takes too many steps (`--steps N` sets the limit)";
        f.write_str(&match self {
            Self::Syntax(message) => message.clone(),
            Self::Unbound(name) => format!("`{name}` is not in scope"),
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
            Self::NoNormalForm => format!("finding the normal form {LIMIT}"),
        })
    }
}
