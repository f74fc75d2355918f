//! The spellings of binders.

use std::fmt;
use std::marker::PhantomData;

use crate::atoms::{AnyAtom, Atom, RawAtom, Sort, Symbol, sorted_traits};

/// How a binder of sort `S` was spelled. It equals every other hint, so `==` stays
/// alpha-equivalence.
///
/// Keep one beside a `#[binder]` field to print terms as they were written. In a
/// [`Pattern`](crate::Pattern), each hint binds one name. The default is spelled `x`.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let hint = Hint::new("width");
/// assert_eq!(hint, Hint::from(Atom::named("height")));
/// assert_eq!(hint.fresh().to_string(), "width");
/// ```
pub struct Hint<S = ()> {
    symbol: Symbol,
    sort: PhantomData<fn() -> S>,
}

sorted_traits!(Hint, |_hint| 0_u8);

impl Hint {
    /// A hint with this spelling.
    #[must_use]
    pub fn new(spelling: &str) -> Self {
        Self::new_of(spelling)
    }

    /// [`new`](Self::new), for the sort `S`.
    #[must_use]
    pub fn new_of<S>(spelling: &str) -> Hint<S> {
        Hint::from_symbol(Symbol::new(spelling))
    }
}

impl<S> Hint<S> {
    pub(crate) fn from_symbol(symbol: Symbol) -> Self {
        Self { symbol, sort: PhantomData }
    }

    /// An atom never seen before, with this spelling.
    #[must_use]
    pub fn fresh(self) -> Atom<S> {
        Atom::from_raw(RawAtom::fresh(self.symbol))
    }
}

impl<S> Default for Hint<S> {
    fn default() -> Self {
        Self::from_symbol(Symbol::DEFAULT)
    }
}

/// Takes the atom's spelling. That of a numbered atom is `x`.
impl<S> From<Atom<S>> for Hint<S> {
    fn from(atom: Atom<S>) -> Self {
        Self::from_symbol(atom.raw.symbol())
    }
}

impl<S> fmt::Debug for Hint<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol.with_text(|text| write!(f, "Hint({text:?})"))
    }
}

impl<S> fmt::Display for Hint<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol.with_text(|text| f.pad(text))
    }
}

/// A [`Hint`] of any sort, as a [`Pattern`](crate::Pattern) lists it.
#[derive(Clone, Copy)]
pub struct AnyHint {
    symbol: Symbol,
    sort: Sort,
}

impl AnyHint {
    pub(crate) fn symbol(self) -> Symbol {
        self.symbol
    }

    /// The same spelling, with a mark that nothing shows, or with none.
    pub(crate) fn marked(self, number: Option<u64>) -> Self {
        let symbol = number.map_or(self.symbol.unmarked(), |number| self.symbol.marked(number));
        Self { symbol, ..self }
    }

    /// The sort of the name that it binds.
    #[must_use]
    pub fn sort(self) -> Sort {
        self.sort
    }

    /// An atom never seen before, with this spelling and sort.
    #[must_use]
    pub fn fresh(self) -> AnyAtom {
        AnyAtom { raw: RawAtom::fresh(self.symbol), sort: self.sort }
    }
}

impl<S: 'static> From<Hint<S>> for AnyHint {
    fn from(hint: Hint<S>) -> Self {
        Self { symbol: hint.symbol, sort: Sort::of::<S>() }
    }
}

impl fmt::Debug for AnyHint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol.with_text(|text| write!(f, "Hint({text:?}: {})", self.sort))
    }
}

impl fmt::Display for AnyHint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.symbol.with_text(|text| f.pad(text))
    }
}
