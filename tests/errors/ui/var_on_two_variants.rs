use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    #[var]
    Meta(Name),
}

fn main() {}
