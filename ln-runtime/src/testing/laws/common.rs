//! What several groups of laws use.

use crate::atoms::{RawAtom, Symbol};
use crate::testing::checking::Subject;
use crate::{AnyAtom, Sort, Subterms};

/// What the laws of `Subterms` ask of the type under test.
pub(super) trait TreeSubject: Subject + Subterms<Term = Self> {}

impl<T: Subject + Subterms<Term = T>> TreeSubject for T {}

/// An atom that no value holds. A fresh one would print differently in each run.
pub(super) fn new_atom(spelling: &str, sort: Sort) -> AnyAtom {
    AnyAtom { raw: RawAtom::named(Symbol::new(&format!("{spelling}#new"))), sort }
}

/// Lists laws about the first of the types, each named after the function that tries it.
macro_rules! laws {
    (@one [$subject:ty $(, $other:ty)?] $name:ident $statement:literal) => {
        $crate::testing::Law::new::<$subject>(
            stringify!($name),
            $statement,
            // One type for all laws, so that `Law::new` is compiled once.
            $name::<$subject $(, $other)?> as fn(&mut $crate::testing::checking::Case) -> _,
        )
    };
    ($types:tt $($name:ident: $statement:literal,)*) => {
        vec![$(laws!(@one $types $name $statement)),*]
    };
}

pub(super) use laws;
