//! Generated values, and generated tests of the laws. It needs the feature `testing`, which belongs
//! under `[dev-dependencies]`.
//!
//! | to | use |
//! |---|---|
//! | make values of a type | `#[cfg_attr(test, derive(Generate))]`, or [`Generate`](trait@Generate) by hand |
//! | test its laws | [`axiom_tests!`](crate::axiom_tests) |
//! | test properties of your language | the strategies [`closed`], [`locally_closed`] and [`loose`] |
//! | test them on well-typed terms | [`Terms::satisfying`] |
//! | try every small term | [`all_closed`] and [`all_locally_closed`] |
//! | test that a pass of yours captures no variable | [`assert_hygienic`], and [`Hygiene`] for a translation or a type checker |
//! | test that a function is equivariant | [`assert_equivariant`] |
//!
//! # The laws
//!
//! | for | tests |
//! |---|---|
//! | `PermType` (Fig. 2 of the paper) | `perm_id`, `perm_compose`, `supp_swap`, and `eq_hash`, which checks `==`, and `Hash` if the type has it |
//! | equivariance | `open_equivariant`, `close_equivariant`, `lc_equivariant`, `lc_at_equivariant` |
//! | `LocallyNameless` (Fig. 3) | `lcat_open`, `lc_iff_lc_at`, `open_id`, `open_supp`, `close_id`, `close_supp`, `close_open`, `open_close` |
//! | the technical lemmas (§4) | `technical_open_id`, `technical_open_close` |
//! | `Subst` | `subst_var`, `subst_fresh`, `subst_rename`, `subst_equivariant`, `subst_supp`, `subst_lc`, `subst_open`, `subst_intro`, `subst_compose`, `subst_simultaneous` |
//! | `Context` | `context_open`, `context_close`, `context_move` |
//! | `Env` | `env_instantiate`, `subst_with_table` |
//! | `Subterms` | `subterms_closed`, `transform_id`, `children_agree`, `transform_unfolds`, `rewrite_ends`, `zip_eq` |
//!
//! [`Law::statement`] gives each in full, and so does a [`Failure`].

// From the bottom up. Each uses only those before it, and the test in `layers.rs` holds that.
mod choices;

mod values;

mod listing;

mod instances;

mod satisfying;

mod checking;

mod laws;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

mod macros;

pub use ln_macros::Generate;
/// The release of proptest that the strategies are for, so that you need not depend on it yourself.
pub use proptest;

pub use self::checking::{Config, Failure, Law};
pub use self::laws::{Hygiene, assert_equivariant, assert_hygienic};
pub use self::listing::{AllTerms, all_closed, all_locally_closed};
pub use self::satisfying::Satisfying;
pub use self::values::{Families, Generate, Generator, Terms, closed, locally_closed, loose};
