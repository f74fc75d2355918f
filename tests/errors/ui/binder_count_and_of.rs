use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam(Vec<Hint>, #[binder(count = 1, of = 0)] Box<Term>),
}

fn main() {}
