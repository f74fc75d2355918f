//! The lambda calculus with metavariables, written in a line.

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

pub struct Unknown;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Subterms)]
pub enum Term {
    #[var]
    Var(Name),
    #[meta]
    Hole(Name<Unknown>, Vec<Term>),
    Lam(Hint, #[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
    Let(Hint, Node<Term>, #[binder] Node<Term>),
}

pub fn var(x: &str) -> Term {
    Term::Var(Atom::named(x).into())
}

pub fn lam(x: &str, body: Term) -> Term {
    Term::Lam(Hint::new(x), Node::new(body).close(Atom::named(x)))
}

pub fn let_in(x: &str, value: Term, body: Term) -> Term {
    Term::Let(Hint::new(x), value.into(), Node::new(body).close(Atom::named(x)))
}

pub fn app(function: Term, argument: Term) -> Term {
    Term::App(function.into(), argument.into())
}

/// `?meta[x, y]`, for the arguments `"xy"`.
pub fn hole(meta: Atom<Unknown>, arguments: &str) -> Term {
    Term::Hole(meta.into(), arguments.chars().map(|x| var(&x.to_string())).collect())
}
