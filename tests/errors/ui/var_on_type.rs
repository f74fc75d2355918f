use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[var]
struct Var(Name);

fn main() {}
