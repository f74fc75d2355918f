//! The lambda calculus over `Node`.

use ln_runtime::prelude::*;

/// A term.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, PermType, LocallyNameless, Subst)]
pub enum Term {
    /// A variable.
    #[var]
    Var(Name),
    /// An abstraction.
    Lam(#[binder] Node<Term>),
    /// An application.
    App(Node<Term>, Node<Term>),
}

/// A free variable.
pub fn var(atom: Atom) -> Node<Term> {
    Node::new(Term::Var(Name::Free(atom)))
}

/// A bare index.
pub fn index(index: u32) -> Node<Term> {
    Node::new(Term::Var(Name::Bound(index)))
}

/// A binder around a body that is closed already.
pub fn binder(body: Node<Term>) -> Node<Term> {
    Node::new(Term::Lam(body))
}

/// `\atom. body`.
pub fn lam(atom: Atom, body: Node<Term>) -> Node<Term> {
    binder(body.close(atom))
}

/// An application.
pub fn app(function: Node<Term>, argument: Node<Term>) -> Node<Term> {
    Node::new(Term::App(function, argument))
}
