use ln_runtime::prelude::*;

struct Ty;

fn main() {
    let _ = Perm::swap(Atom::named("x"), Atom::named_of::<Ty>("a"));
}
