//! The tests that need `Generate`, which only this crate's own tests derive.

mod figure4;

use ln_runtime::axiom_tests;
use ln_runtime::prelude::*;
use ln_runtime::testing::Generator;

use crate::{Action, Callee, Configuration, Environment, Model, Process, Trace};

impl Generate for Callee {
    fn generate(_: &mut Generator) -> Option<Self> {
        let model: Model = "A = nil  A".parse().ok()?;
        Some(model.definitions[0].callee.clone())
    }
}

impl Generate for Environment {
    fn generate(generator: &mut Generator) -> Option<Self> {
        let base = if generator.value()? { Self::numbered() } else { Self::default() };
        Some(base.with(generator.value::<Vec<Atom>>()?))
    }
}

axiom_tests!(Process);
axiom_tests!(mod actions for Action: PermType);
axiom_tests!(mod traces for Trace: PermType);
axiom_tests!(mod configurations for Configuration: PermType);
