use ln_runtime::prelude::*;

struct Span(u32);

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    At(Span, Box<Term>),
}

fn main() {}
