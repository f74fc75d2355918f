use ln_runtime::prelude::*;

#[derive(Clone)]
struct Span(usize);

#[derive(PermType, Generate)]
struct Located(Name, #[ln(skip)] Span);

fn main() {}
