//! A tree with a type parameter.

use ln_runtime::prelude::*;

use crate::calculus::{Calculus, View};

pub type Ptr = Node<Term<i64>>;

#[derive(Clone, PartialEq, PermType, LocallyNameless, Subst)]
pub enum Term<L> {
    #[var]
    Var(Name),
    Literal(L),
    Lam(#[binder] Node<Self>),
    App(Node<Self>, Node<Self>),
}

impl Calculus for Ptr {
    super::operations!();

    fn var(atom: &Atom) -> Self {
        Self::new(Term::Var(Name::Free(*atom)))
    }

    fn lam(atom: Atom, body: Self) -> Self {
        Self::new(Term::Lam(body.close(atom)))
    }

    fn app(function: Self, argument: Self) -> Self {
        Self::new(Term::App(function, argument))
    }

    fn view(&self) -> View<'_, Self> {
        match &**self {
            Term::Var(_) | Term::Literal(_) => View::Var,
            Term::Lam(body) => View::Lam(body),
            Term::App(function, argument) => View::App(function, argument),
        }
    }
}
