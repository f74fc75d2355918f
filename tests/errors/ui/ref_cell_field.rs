use std::cell::RefCell;
use std::rc::Rc;

use ln_runtime::prelude::*;

#[derive(PermType, LocallyNameless, Subst)]
enum Ty {
    #[var]
    Var(Name),
    Meta(Rc<RefCell<Option<Ty>>>),
}

fn main() {}
