use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Sum(Box<dyn Fn(u64) -> Term>),
}

fn main() {}
