use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
#[ln(bound = T: PermType)]
struct Wrapper<T>(T);

fn main() {}
