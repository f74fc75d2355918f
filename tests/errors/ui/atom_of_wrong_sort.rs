use ln_runtime::prelude::*;

struct Ty;

#[derive(PermType, LocallyNameless, Subst)]
enum Term {
    #[var]
    Var(Name),
}

fn main() {
    let value = Term::Var(Atom::named("y").into());
    let _ = value.subst(Atom::named_of::<Ty>("a"), &value);
}
