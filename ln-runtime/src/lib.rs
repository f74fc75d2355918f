//! Variable binding for your own syntax trees.

#![cfg_attr(docsrs, feature(doc_cfg))]

// The derives name this crate by its path, here as elsewhere.
extern crate self as ln_runtime;

// From the bottom up: atoms and permutations,
mod atom;
mod hint;
mod ignore;
mod name;
mod perm;
mod raw_atom;
mod sort;
mod symbol;

// the traversal,
mod infinite;
mod perm_type;
mod sharing;
mod stack;
mod summary;
mod walk;

// the operations,
mod canonical;
mod fault;
mod locally_nameless;
mod positions;
mod rewrite;
mod subst;
mod support;

// and the containers and tools.
mod atom_set;
mod countable;
mod function;
mod instances;
mod interner;
mod namer;
mod node;
mod pattern;
#[cfg(feature = "serde")]
mod serialize;
#[cfg(feature = "testing")]
pub mod testing;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

pub use ln_macros::{LocallyNameless, Pattern, PermType, Subst};

pub use crate::atom::{AnyAtom, Atom};
pub use crate::atom_set::AtomSet;
pub use crate::countable::{Comparison, Countable};
pub use crate::function::Function;
pub use crate::hint::{AnyHint, Hint};
pub use crate::ignore::Ignore;
pub use crate::infinite::InfiniteAtoms;
pub use crate::interner::Interner;
pub use crate::locally_nameless::LocallyNameless;
pub use crate::name::{AnyName, Name};
pub use crate::namer::{Binder, NameScope, Namer};
pub use crate::node::Node;
pub use crate::pattern::{Bind, Embed, Pattern, PatternMismatch, Scopes, Telescope};
pub use crate::perm::Perm;
pub use crate::perm_type::{NameFree, PermType, Swap};
pub use crate::raw_atom::AtomKind;
pub use crate::sort::Sort;
pub use crate::stack::grow_stack;
pub use crate::subst::{Subst, Substitution, Value, Variable};
pub use crate::support::Support;
#[cfg(feature = "testing")]
#[doc(inline)]
pub use crate::testing::Generate;
pub use crate::walk::{Mapper, Visitor};

/// What a language needs: `use ln_runtime::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "testing")]
    #[doc(no_inline)]
    pub use crate::Generate;
    #[doc(no_inline)]
    pub use crate::{
        AnyAtom, Atom, AtomSet, Bind, Countable, Embed, Hint, Ignore, LocallyNameless, Name,
        NameFree, NameScope, Namer, Node, Pattern, Perm, PermType, Subst, Support, Swap, Telescope,
    };
}
