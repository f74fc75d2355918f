use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[binder(2)] Box<Term>),
}

fn main() {}
