use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
union Bits {
    number: u32,
    float: f32,
}

fn main() {}
