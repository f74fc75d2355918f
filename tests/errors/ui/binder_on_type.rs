use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[binder]
struct Scope(Name);

fn main() {}
