use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Block(Telescope<Term>),
}

fn main() {}
