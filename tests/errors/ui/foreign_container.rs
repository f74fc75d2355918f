use std::collections::BinaryHeap;

use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Choice(BinaryHeap<Term>),
}

fn main() {}
