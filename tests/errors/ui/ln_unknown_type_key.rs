use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[ln(skip)]
enum Term {
    #[var]
    Var(Name),
}

fn main() {}
