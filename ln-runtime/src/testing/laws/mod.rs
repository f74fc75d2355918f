//! The laws. They reach the type under test only through methods that an instance can override.

mod common;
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
pub use self::perm_type::{HashFn, perm_type_laws};
pub use self::subst::subst_laws;
pub use self::subterms::subterms_laws;
