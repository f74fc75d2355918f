use ln_runtime::Subterms;
use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subterms)]
#[subterms]
struct Block(Name);

fn main() {}
