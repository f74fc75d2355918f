//! What the output of `derive(Generate)` and the test macros calls.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::laws::HashFn;
use super::{Config, Generate, Generator, Law};
use crate::__private::{Lacking, Probe};

pub use super::instances::{Via, under_hints};
pub use super::laws::{
    context_laws, env_laws, locally_nameless_laws, perm_type_laws, subst_laws, subterms_laws,
};

#[track_caller]
pub fn assert_law(laws: &[Law<'_>], name: &str, config: &Config) {
    let law = laws.iter().find(|law| law.name() == name);
    law.expect("`axiom_tests!` names only laws that exist").assert(config);
}

/// What a skipped or ignored field needs if its type is not `Generate`.
#[diagnostic::on_unimplemented(
    message = "values of `{Self}` cannot be generated",
    label = "needs `Generate` or `Default`",
    note = "mark the field `#[ln(strategy = ...)]`, with a proptest strategy for its type"
)]
pub trait HasDefault {
    fn default() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> HasDefault for T {
    fn default() -> Self {
        Default::default()
    }
}

impl<T: Generate> Probe<T> {
    /// `U` is `T` again. Written out at the call, it gives an error a place to point to.
    pub fn decoration<U: Generate>(&self, generator: &mut Generator) -> Option<U> {
        generator.value()
    }
}

impl<T: Hash> Probe<T> {
    pub fn hash_fn(&self) -> HashFn<T> {
        Some(|value| {
            let mut hasher = DefaultHasher::new();
            value.hash(&mut hasher);
            hasher.finish()
        })
    }
}

impl<T> Lacking<T> {
    pub fn decoration<U: HasDefault>(&self, _: &mut Generator) -> Option<U> {
        Some(U::default())
    }

    pub fn hash_fn(&self) -> HashFn<T> {
        None
    }
}
