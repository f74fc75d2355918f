use ln_runtime::Subterms;
use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subterms)]
enum Ty {
    #[meta]
    Hole(Name),
    #[meta]
    Other(Name),
}

fn main() {}
