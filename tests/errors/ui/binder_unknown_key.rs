use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[binder(arity = 2)] Box<Term>),
}

fn main() {}
