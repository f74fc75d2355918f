use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[ln(crate = 3)]
enum Term {
    #[var]
    Var(Name),
}

fn main() {}
