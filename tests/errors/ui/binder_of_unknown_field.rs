use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Lam { params: Vec<Hint>, #[binder(of = names)] body: Box<Term> },
}

fn main() {}
