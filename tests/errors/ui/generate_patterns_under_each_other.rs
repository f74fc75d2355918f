use ln_runtime::prelude::*;

#[derive(PermType, Generate)]
struct Knot {
    #[binder(of = right)]
    left: Vec<(Hint, Embed<Name>)>,
    #[binder(of = left)]
    right: Vec<(Hint, Embed<Name>)>,
}

fn main() {
    let _ = ln_runtime::testing::locally_closed::<Knot>();
}
