use ln_runtime::prelude::*;

#[derive(Debug, PartialEq, PermType, LocallyNameless)]
struct Term(Name);

fn main() {
    ln_runtime::axioms!(Term);
}
