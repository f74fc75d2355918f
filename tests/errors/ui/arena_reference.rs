use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term<'a> {
    #[var]
    Var(Name),
    Lam(#[binder] &'a Term<'a>),
}

fn main() {}
