use ln_runtime::prelude::*;

#[derive(PermType, Subst)]
struct Pair(Name, Name);

fn main() {}
