use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    #[binder]
    Lam(Box<Term>),
}

fn main() {}
