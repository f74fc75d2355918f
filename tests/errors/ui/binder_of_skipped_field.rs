use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(#[ln(skip)] Vec<Hint>, #[binder(of = 0)] Box<Term>),
}

fn main() {}
