use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless)]
struct Channel(Name);

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    Send(Channel),
}

fn main() {}
