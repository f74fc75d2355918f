use ln_runtime::prelude::*;

fn main() {
    let x = Atom::named("x");
    let _ = Bind::one(x, Name::Free(x)).body;
}
