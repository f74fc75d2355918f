//! The laws. They reach the type under test only through methods that an instance can override.

mod context;
mod env;
mod equivariance;
mod hygiene;
mod locally_nameless;
mod perm_type;
mod sharing;
mod subst;
mod subterms;

pub use self::context::context_laws;
pub use self::env::env_laws;
pub use self::equivariance::assert_equivariant;
pub use self::hygiene::{Hygiene, assert_hygienic};
pub use self::locally_nameless::locally_nameless_laws;
pub use self::perm_type::{Digest, perm_type_laws};
pub use self::subst::subst_laws;
pub use self::subterms::subterms_laws;

use crate::atoms::{RawAtom, Symbol};
use crate::{AnyAtom, Sort};

/// An atom that no value holds. A fresh one would print differently in each run.
fn unseen(spelling: &str, sort: Sort) -> AnyAtom {
    AnyAtom { raw: RawAtom::named(Symbol::new(&format!("{spelling}#new"))), sort }
}

/// Lists laws about the first of the types, each named after the function that tries it.
macro_rules! laws {
    (@one [$subject:ty $(, $other:ty)?] $name:ident $statement:literal) => {
        $crate::testing::Law::new::<$subject>(
            stringify!($name),
            $statement,
            // One type for all laws, so that `Law::new` is compiled once.
            $name::<$subject $(, $other)?> as fn(&mut $crate::testing::case::Case) -> _,
        )
    };
    ($types:tt $($name:ident: $statement:literal,)*) => {
        vec![$(laws!(@one $types $name $statement)),*]
    };
}

use laws;
