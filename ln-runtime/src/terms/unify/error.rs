//! Why unification gave no solution.

use std::error::Error;
use std::fmt;

use super::OtherTerm;
use crate::atoms::{AnyAtom, Sort};

/// Why two terms were not unified.
///
/// Its terms are locally closed, and have the solutions up to that point filled in. `Display` gives
/// the reason alone, since only you can print a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnifyError<T> {
    /// Two subterms have different heads.
    Clash {
        /// The one from the left side.
        left: T,
        /// The one from the right side.
        right: T,
    },
    /// A metavariable would have to contain itself.
    Occurs {
        /// The metavariable, with its arguments.
        meta: T,
        /// What it would have to equal.
        term: T,
    },
    /// A solution would have to mention an atom that is neither in its scope nor an argument.
    Escape {
        /// The metavariable, with its arguments.
        meta: T,
        /// What it would have to equal.
        term: T,
        /// The atom, which occurs in `term`.
        atom: AnyAtom,
    },
    /// An equation is outside the pattern fragment, so it may have no solution, or several. It may
    /// be worth another try when more is solved.
    Stuck {
        /// Its left side.
        left: T,
        /// Its right side.
        right: T,
    },
    /// The two values are of another type than `T`, and differ outside all their terms.
    Shape,
    /// An equation failed between terms of a kind from [`fresh_of`](crate::Unifier::fresh_of).
    OtherKind {
        /// The sort of that kind's metavariables.
        sort: Sort,
        /// Why it failed, with the terms of that kind.
        reason: Box<UnifyError<OtherTerm>>,
    },
}

impl<T> UnifyError<T> {
    pub(super) fn map<U>(self, map: impl Fn(T) -> U) -> UnifyError<U> {
        match self {
            Self::Clash { left, right } => UnifyError::Clash { left: map(left), right: map(right) },
            Self::Occurs { meta, term } => UnifyError::Occurs { meta: map(meta), term: map(term) },
            Self::Escape { meta, term, atom } => {
                UnifyError::Escape { meta: map(meta), term: map(term), atom }
            }
            Self::Stuck { left, right } => UnifyError::Stuck { left: map(left), right: map(right) },
            Self::Shape => UnifyError::Shape,
            Self::OtherKind { sort, reason } => UnifyError::OtherKind { sort, reason },
        }
    }
}

impl<T> fmt::Display for UnifyError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clash { .. } => f.write_str("two subterms have different heads"),
            Self::Occurs { .. } => f.write_str("a metavariable would have to contain itself"),
            Self::Escape { atom, .. } => write!(f, "`{atom}` would escape its scope"),
            Self::Stuck { .. } => f.write_str("an equation is outside the pattern fragment"),
            Self::Shape => f.write_str("the values differ outside their terms"),
            Self::OtherKind { sort, reason } => write!(f, "{reason}, among the terms for `{sort}`"),
        }
    }
}

impl<T: fmt::Debug> Error for UnifyError<T> {}

/// What a head reduction answers when it cannot go on until a metavariable is solved. See
/// [`Unifier::unify_with`](crate::Unifier::unify_with).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blocked;

impl fmt::Display for Blocked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("reduction waits for a metavariable")
    }
}

impl Error for Blocked {}
