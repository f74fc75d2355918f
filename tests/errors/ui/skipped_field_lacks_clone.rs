use ln_runtime::prelude::*;

struct Span(u32);

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
    At(#[ln(skip)] Span),
}

fn main() {}
