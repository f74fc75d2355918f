use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[binder] #[binder] Box<Term>),
}

fn main() {}
