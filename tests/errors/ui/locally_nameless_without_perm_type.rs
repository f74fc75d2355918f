use ln_runtime::prelude::*;

#[derive(LocallyNameless)]
enum Term {
    Var(Name),
    Lam(#[binder] Box<Term>),
}

fn main() {}
