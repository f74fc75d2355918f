use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Set(std::collections::BTreeSet<Name>),
}

fn main() {}
