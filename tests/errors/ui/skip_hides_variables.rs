// The warning must stay one, since programs that deny warnings compiled without it.
#![deny(warnings, deprecated)]
#![allow(dead_code)]

use std::collections::BinaryHeap;

use ln_runtime::prelude::*;

mod own {
    #[derive(Clone)]
    pub struct Name;
}

#[derive(Clone, PermType, LocallyNameless, Subst)]
enum Term {
    Itself(#[ln(skip)] BinaryHeap<Node<Term>>),
    Names(#[ln(skip)] Vec<(own::Name, Name)>),
    Nodes(#[ln(skip)] Option<Node<Vec<Atom>>>),
    Meant(#[ln(skip_names)] Node<Term>),
    OwnName(#[ln(skip)] own::Name),
    Primitive(#[ln(skip)] fn(&Term) -> Term),
}

// Only a case that fails to compile has its messages compared.
fn main() {
    let () = 1;
}
