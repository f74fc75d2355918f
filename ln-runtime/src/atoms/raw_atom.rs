//! An atom without its sort.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::atoms::Symbol;

/// How an atom was made. Atoms of different kinds are never equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AtomKind {
    /// By [`Atom::named`](crate::Atom::named): the spelling is its identity.
    Named,
    /// By [`Atom::fresh`](crate::Atom::fresh), or by unbinding: the spelling is only a hint.
    Fresh,
    /// By [`Atom::nth`](crate::Atom::nth), with this number.
    Numbered(u64),
}

/// `id` is a serial number for a fresh atom, the number of a numbered one, and a hash of the
/// spelling for a named one, so its low bits are well spread for all three.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RawAtom {
    id: u64,
    symbol: Symbol,
}

/// Only atoms of different kinds can share an `id`.
impl Hash for RawAtom {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

const FRESH: u8 = 0x10;
const NUMBERED: u8 = 0x20;

/// Takes `count` serial numbers that nobody else gets, and returns the first. It is never 0.
///
/// At a billion a second the counter lasts five centuries.
#[inline]
pub(crate) fn take_serials(count: u64) -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(count, Ordering::Relaxed)
}

impl RawAtom {
    /// Few atoms share it.
    #[inline]
    pub(crate) fn number(self) -> u64 {
        self.id
    }

    #[inline]
    pub(crate) fn named(symbol: Symbol) -> Self {
        Self { id: symbol.hashed(), symbol }
    }

    #[inline]
    pub(crate) fn fresh(symbol: Symbol) -> Self {
        Self::with_serial(take_serials(1), symbol)
    }

    #[inline]
    pub(crate) fn with_serial(id: u64, symbol: Symbol) -> Self {
        Self { id, symbol: symbol.unmarked().with_flags(FRESH) }
    }

    #[inline]
    pub(crate) fn numbered(id: u64) -> Self {
        Self { id, symbol: Symbol::DEFAULT.with_flags(NUMBERED) }
    }

    #[inline]
    pub(crate) fn kind(self) -> AtomKind {
        match self.symbol.flags() {
            FRESH => AtomKind::Fresh,
            NUMBERED => AtomKind::Numbered(self.id),
            _ => AtomKind::Named,
        }
    }

    #[inline]
    pub(crate) fn is_numbered(self) -> bool {
        self.symbol.flags() == NUMBERED
    }

    /// Whether it is in the paper's Even.
    pub(crate) fn is_even(self) -> bool {
        self.is_numbered() && self.id.is_multiple_of(2)
    }

    /// The spelling, without the number of a numbered atom.
    #[inline]
    pub(crate) fn symbol(self) -> Symbol {
        self.symbol.with_flags(0)
    }

    /// A number whose remainders are well spread over the atoms of a term.
    ///
    /// A fresh atom goes by its spelling. Its serial number depends on what other threads do, and
    /// the cost of a search must not. Fresh atoms are told apart by their [`Self::birth`].
    #[inline]
    pub(crate) fn spread(self) -> u32 {
        if self.symbol.flags() == FRESH { self.symbol.spread() } else { self.id as u32 }
    }

    /// When the atom was made. Named and numbered atoms have always existed.
    #[inline]
    pub(crate) fn birth(self) -> u64 {
        if self.symbol.flags() == FRESH { self.id } else { 0 }
    }
}

impl fmt::Display for RawAtom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            AtomKind::Numbered(number) => f.pad(&format!("x{number}")),
            _ => self.symbol.with_text(|text| f.pad(text)),
        }
    }
}

impl fmt::Debug for RawAtom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            AtomKind::Named => write!(f, "{self}"),
            AtomKind::Fresh => write!(f, "{self}#{}", self.id),
            AtomKind::Numbered(number) => write!(f, "nth({number})"),
        }
    }
}
