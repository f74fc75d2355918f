use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[subst]
enum Term {
    #[var]
    Var(Name),
}

fn main() {}
