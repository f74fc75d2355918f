use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[binder(count = "two")] Box<Term>),
}

fn main() {}
