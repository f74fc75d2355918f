//! moniker, over `Rc`. It derives no substitution, so a beta step unbinds and then substitutes by
//! hand, as its examples do.

// moniker's derive puts its impl inside a constant.
#![allow(non_local_definitions)]

use std::rc::Rc;

use moniker::{Binder, BoundTerm, FreeVar, Scope, Var};

use crate::calculus::{Calculus, View};

pub type Ptr = Rc<Expr>;

/// The derive fixes the type of spellings to `String`.
type Atom = FreeVar<String>;

#[derive(Clone, Debug, BoundTerm)]
pub enum Expr {
    Var(Var<String>),
    Lam(Scope<Binder<String>, Ptr>),
    App(Ptr, Ptr),
}

fn subst(term: &Ptr, atom: &Atom, value: &Ptr) -> Ptr {
    match &**term {
        Expr::Var(Var::Free(found)) if found == atom => value.clone(),
        Expr::Var(_) => term.clone(),
        Expr::Lam(Scope { unsafe_pattern, unsafe_body }) => Rc::new(Expr::Lam(Scope {
            unsafe_pattern: unsafe_pattern.clone(),
            unsafe_body: subst(unsafe_body, atom, value),
        })),
        Expr::App(left, right) => Ptr::app(subst(left, atom, value), subst(right, atom, value)),
    }
}

impl Calculus for Ptr {
    type Atom = Atom;
    type Scope = Scope<Binder<String>, Self>;

    /// Unnamed, which spares moniker a `String` at each copy of a variable.
    fn fresh() -> Atom {
        FreeVar::fresh_unnamed()
    }

    fn var(atom: &Atom) -> Self {
        Rc::new(Expr::Var(Var::Free(atom.clone())))
    }

    fn lam(atom: Atom, body: Self) -> Self {
        Rc::new(Expr::Lam(Scope::new(Binder(atom), body)))
    }

    fn app(function: Self, argument: Self) -> Self {
        Rc::new(Expr::App(function, argument))
    }

    fn view(&self) -> View<'_, Self> {
        match &**self {
            Expr::Var(_) => View::Var,
            Expr::Lam(scope) => View::Lam(scope),
            Expr::App(function, argument) => View::App(function, argument),
        }
    }

    fn atom(&self) -> Option<Atom> {
        if let Expr::Var(Var::Free(atom)) = &**self { Some(atom.clone()) } else { None }
    }

    fn unbind(scope: &Self::Scope) -> (Atom, Self) {
        let (Binder(atom), body) = scope.clone().unbind();
        (atom, body)
    }

    fn instantiate(scope: &Self::Scope, argument: &Self) -> Self {
        let (atom, body) = Self::unbind(scope);
        subst(&body, &atom, argument)
    }

    fn support_size(&self) -> usize {
        self.free_vars().len()
    }

    fn alpha_eq(&self, other: &Self) -> bool {
        self.term_eq(other)
    }
}
