use ln_runtime::prelude::*;

#[derive(PermType)]
struct Label(String);

#[derive(PermType, Generate)]
enum Term {
    Var(Name),
    Field(Box<Term>, Label),
}

fn main() {}
