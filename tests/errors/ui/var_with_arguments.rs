use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var(Name)]
    Var(Name),
}

fn main() {}
