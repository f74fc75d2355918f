use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Ty {
    #[var]
    Var(Name<Ty>, Name<Ty>),
}

// The sort survives the mistake, so this adds no error.
fn put(ty: &Ty, a: Atom<Ty>) -> Ty {
    ty.subst(a, ty)
}

fn main() {}
