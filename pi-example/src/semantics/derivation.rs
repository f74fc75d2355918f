//! The rules that justify a transition.

use std::fmt;

use ln_runtime::prelude::*;

/// A rule of the transition system. `Display` gives its name in the paper's style.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PermType)]
#[non_exhaustive]
pub enum Rule {
    /// An output prefix fires.
    Out,
    /// An input prefix fires.
    Inp,
    /// A step under a restriction, whose name it does not show.
    Res,
    /// An output extrudes the name of a restriction.
    Open,
    /// The branch of a sum with this number steps.
    Sum(u64),
    /// The left part steps alone.
    ParL,
    /// The right part steps alone.
    ParR,
    /// The left part sends a free name to the right.
    CommL,
    /// The right part sends a free name to the left.
    CommR,
    /// The left part sends a private name to the right.
    CloseL,
    /// The right part sends a private name to the left.
    CloseR,
    /// One copy of a replicated process steps.
    Rep,
    /// One copy sends a free name to another.
    RepComm,
    /// One copy sends a private name to another.
    RepClose,
    /// A step under a match that holds.
    Match,
    /// A step under a mismatch that holds.
    Mismatch,
    /// The body of a definition steps.
    Call,
    /// A τ prefix fires.
    Tau,
}

impl Rule {
    /// How many transitions the rule has as premises.
    #[must_use]
    pub fn premises(self) -> usize {
        match self {
            Self::Out | Self::Inp | Self::Tau => 0,
            Self::CommL | Self::CommR | Self::RepComm => 2,
            Self::CloseL | Self::CloseR | Self::RepClose => 2,
            _ => 1,
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Out => "Out",
            Self::Inp => "Inp",
            Self::Res => "Res",
            Self::Open => "Open",
            Self::Sum(k) => return write!(f, "Sum[{k}]"),
            Self::ParL => "Par-L",
            Self::ParR => "Par-R",
            Self::CommL => "Comm-L",
            Self::CommR => "Comm-R",
            Self::CloseL => "Close-L",
            Self::CloseR => "Close-R",
            Self::Rep => "Rep",
            Self::RepComm => "Rep-Comm",
            Self::RepClose => "Rep-Close",
            Self::Match => "Match",
            Self::Mismatch => "Mismatch",
            Self::Call => "Call",
            Self::Tau => "Tau",
        })
    }
}

/// The tree of rules that proves a transition. It prints as `Res(Comm-L(Out, Par-R(Inp)))`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
pub struct Derivation(pub(super) Vec<Rule>);

impl Derivation {
    /// The rules from the conclusion up. Each is followed by the derivations of its
    /// [premises](Rule::premises), from left to right.
    #[must_use]
    pub fn rules(&self) -> &[Rule] {
        &self.0
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = Vec::new();
        for rule in &self.0 {
            write!(f, "{rule}")?;
            match rule.premises() {
                0 => {}
                1 => pending.push(")"),
                _ => pending.extend([")", ", "]),
            }
            if rule.premises() > 0 {
                f.write_str("(")?;
                continue;
            }
            while let Some(text) = pending.pop() {
                f.write_str(text)?;
                if text == ", " {
                    break;
                }
            }
        }
        Ok(())
    }
}
