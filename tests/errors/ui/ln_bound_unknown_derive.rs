use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[ln(bound(Clone = "T: Clone"))]
struct Wrapper<T>(T);

fn main() {}
