//! The library, from outside.

mod auto_traits;
mod bounds;
mod checker;
mod equiv;
mod examples;
mod explore;
mod fixpoint;
mod lemmas;
mod random;
mod reference;
mod syntax;
mod textbook;

use ln_runtime::prelude::*;
use pi_example::Model;

#[track_caller]
fn model(text: &str) -> Model {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

fn atoms<const N: usize>(spellings: [&str; N]) -> [Atom; N] {
    spellings.map(Atom::named)
}
