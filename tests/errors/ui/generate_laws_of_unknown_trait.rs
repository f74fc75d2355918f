ln_runtime::axiom_tests!(ln_runtime::Name: Clone);

fn main() {}
