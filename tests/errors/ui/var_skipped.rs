use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    Var(#[var] #[ln(skip)] Name),
}

fn main() {}
