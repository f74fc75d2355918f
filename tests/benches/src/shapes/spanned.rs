//! A tree with spans and lists of arguments.

use ln_runtime::prelude::*;

use super::Span;
use crate::calculus::{Calculus, View};

pub type Ptr = Node<Term>;

#[derive(Clone, PartialEq, PermType, LocallyNameless, Subst)]
pub enum Term {
    #[var]
    Var(Name, Ignore<Span>),
    Lam(#[binder] Node<Term>, Ignore<Span>),
    App(Node<Term>, Vec<Node<Term>>, Ignore<Span>),
}

impl Calculus for Ptr {
    super::operations!();

    fn var(atom: &Atom) -> Self {
        Self::new(Term::Var(Name::Free(*atom), Ignore::default()))
    }

    fn lam(atom: Atom, body: Self) -> Self {
        Self::new(Term::Lam(body.close(atom), Ignore::default()))
    }

    fn app(function: Self, argument: Self) -> Self {
        Self::new(Term::App(function, vec![argument], Ignore::default()))
    }

    fn view(&self) -> View<'_, Self> {
        match &**self {
            Term::Var(..) => View::Var,
            Term::Lam(body, _) => View::Lam(body),
            Term::App(function, arguments, _) => View::App(function, &arguments[0]),
        }
    }
}
