use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
struct Expr {
    #[var]
    kind: Node<Kind>,
}

#[derive(PermType, LocallyNameless, Subst)]
enum Kind {
    Var(Name),
}

fn main() {}
