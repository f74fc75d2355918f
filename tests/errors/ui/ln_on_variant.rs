use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    #[ln(skip)]
    Text(String),
}

fn main() {}
