use ln_runtime::prelude::*;

#[derive(PermType, Generate)]
struct Literal(#[ln(strategy = 0..9_u8)] String);

fn main() {}
