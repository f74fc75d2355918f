use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
struct Block(#[ln(via = Lists, skip)] Vec<Name>);

fn main() {}
