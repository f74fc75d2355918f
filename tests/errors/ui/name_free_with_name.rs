use ln_runtime::prelude::*;

#[derive(PermType, NameFree)]
struct Label(String, Name);

fn main() {}
