use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
}

#[derive(PermType, LocallyNameless, Pattern)]
struct Param(Hint, Term);

fn main() {}
