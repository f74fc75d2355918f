use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    Var(#[var] Name),
}

fn main() {}
