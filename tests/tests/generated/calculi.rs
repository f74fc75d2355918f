//! Two typed calculi as a user declares them, and their terms as the plain evaluator takes them.

use std::fmt::Debug;

use ln_runtime::prelude::*;

use crate::de_bruijn::{self as plain, Sort};

pub trait Calculus: Generate + Debug {
    /// `binders` holds the sort of each binder around the term, the innermost last.
    fn lower(&self, binders: &mut Vec<Sort>) -> plain::Term;

    fn plain(&self) -> plain::Term {
        self.lower(&mut Vec::new())
    }

    fn is_well_typed(&self) -> bool {
        plain::type_of(&self.plain()).is_some()
    }
}

/// The library counts the binders of all sorts.
fn index<S>(name: Name<S>, sort: Sort, binders: &[Sort]) -> i32 {
    let Name::Bound(index) = name else { panic!("{name} is free") };
    binders.iter().rev().take(index as usize).filter(|&&other| other == sort).count() as i32
}

fn under<R>(sort: Sort, binders: &mut Vec<Sort>, lower: impl Fn(&mut Vec<Sort>) -> R) -> Box<R> {
    binders.push(sort);
    let lowered = lower(binders);
    binders.pop();
    Box::new(lowered)
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
pub enum Simple {
    Constant,
    Var(Name),
    Lam(Hint, SimpleTy, #[binder] Node<Simple>),
    App(Node<Simple>, Node<Simple>),
}

#[derive(Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Generate)]
pub enum SimpleTy {
    Base,
    Arrow(Node<SimpleTy>, Node<SimpleTy>),
}

impl Calculus for Simple {
    fn lower(&self, binders: &mut Vec<Sort>) -> plain::Term {
        match self {
            Self::Constant => plain::Term::Constant,
            Self::Var(name) => plain::Term::Var(index(*name, Sort::Terms, binders)),
            Self::Lam(_, ty, body) => {
                plain::Term::Lam(ty.lower(), under(Sort::Terms, binders, |it| body.lower(it)))
            }
            Self::App(f, a) => plain::Term::App(f.lower(binders).into(), a.lower(binders).into()),
        }
    }
}

impl SimpleTy {
    fn lower(&self) -> plain::Ty {
        match self {
            Self::Base => plain::Ty::Base,
            Self::Arrow(from, to) => plain::Ty::Arrow(from.lower().into(), to.lower().into()),
        }
    }
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
pub enum SystemF {
    Constant,
    Var(Name),
    Lam(Hint, Ty, #[binder] Node<SystemF>),
    App(Node<SystemF>, Node<SystemF>),
    TyLam(Hint<Ty>, #[binder] Node<SystemF>),
    TyApp(Node<SystemF>, Ty),
}

#[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
pub enum Ty {
    Base,
    Var(Name<Ty>),
    Arrow(Node<Ty>, Node<Ty>),
    All(Hint<Ty>, #[binder] Node<Ty>),
}

impl Calculus for SystemF {
    fn lower(&self, binders: &mut Vec<Sort>) -> plain::Term {
        match self {
            Self::Constant => plain::Term::Constant,
            Self::Var(name) => plain::Term::Var(index(*name, Sort::Terms, binders)),
            Self::Lam(_, ty, body) => plain::Term::Lam(
                ty.lower(binders),
                under(Sort::Terms, binders, |it| body.lower(it)),
            ),
            Self::App(f, a) => plain::Term::App(f.lower(binders).into(), a.lower(binders).into()),
            Self::TyLam(_, body) => {
                plain::Term::TyLam(under(Sort::Types, binders, |it| body.lower(it)))
            }
            Self::TyApp(f, ty) => plain::Term::TyApp(f.lower(binders).into(), ty.lower(binders)),
        }
    }
}

impl Ty {
    fn lower(&self, binders: &mut Vec<Sort>) -> plain::Ty {
        match self {
            Self::Base => plain::Ty::Base,
            Self::Var(name) => plain::Ty::Var(index(*name, Sort::Types, binders)),
            Self::Arrow(from, to) => {
                plain::Ty::Arrow(from.lower(binders).into(), to.lower(binders).into())
            }
            Self::All(_, body) => plain::Ty::All(under(Sort::Types, binders, |it| body.lower(it))),
        }
    }
}
