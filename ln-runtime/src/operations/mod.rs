//! Each trait, beside the walks of its provided methods.

mod any_atom;
mod canonical;
mod fresh_to_named;
mod locally_nameless;
mod loose;
pub(crate) mod mappers;
mod perm_type;
mod rebuilding;
mod replacer;
pub(crate) mod subst;
mod support;
mod validate;

pub use self::locally_nameless::LocallyNameless;
pub use self::perm_type::{NameFree, PermType, Swap};
pub use self::subst::{Subst, Substituter, Value, Variable};
pub use self::support::Support;
pub use self::validate::ScopeError;

pub(crate) use self::locally_nameless::*;
pub(crate) use self::loose::*;
pub(crate) use self::mappers::*;
pub(crate) use self::rebuilding::*;
pub(crate) use self::replacer::*;
pub(crate) use self::subst::*;
pub(crate) use self::support::*;
