use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    LetRec { #[binder(of = defs)] defs: Vec<(Hint, Embed<Term>)> },
}

fn main() {}
