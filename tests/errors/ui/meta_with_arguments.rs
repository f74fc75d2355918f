use ln_runtime::Subterms;
use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subterms)]
enum Ty {
    #[meta(sort)]
    Hole(Name),
}

fn main() {}
