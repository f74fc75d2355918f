//! Checked terms.

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

/// The sort of holes.
pub struct Unknown;

/// The sort of the names that `let` defines.
pub struct Definition;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
#[cfg_attr(test, derive(Generate))]
pub enum Term {
    #[var]
    Var(Name),
    /// Its arguments are the variables that were in scope where it was written.
    #[meta]
    Hole(Name<Unknown>, Vec<Term>),
    /// Its value lies in a table, and its arguments are the variables that the value uses. So it
    /// keeps its meaning outside its `let`, and terms need no `let` of their own.
    Defined(Name<Definition>, Vec<Term>),
    Universe,
    Pi(Hint, Node<Term>, #[binder] Node<Term>),
    Lam(Hint, #[binder] Node<Term>),
    App(Node<Term>, Vec<Node<Term>>),
}

pub fn vars(atoms: &[Atom]) -> Vec<Term> {
    atoms.iter().map(|&x| Term::Var(x.into())).collect()
}

pub fn pi(x: Atom, from: Term, to: Term) -> Term {
    Term::Pi(x.into(), from.into(), Node::new(to).close(x))
}

pub fn lam(x: Atom, body: Term) -> Term {
    Term::Lam(x.into(), Node::new(body).close(x))
}
