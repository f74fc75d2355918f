//! Lean's terms on ln-runtime.

use std::ptr;
use std::sync::Arc;

use ln_runtime::Interner;
use ln_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Backend, LevelShape, Owned, Shape, View};
use crate::lean::export::{BinderInfo, Literal, NameId, Quantifier};

#[derive(Clone, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Serialize, Deserialize)]
pub enum Level {
    #[var]
    Param(Name<Level>),
    Zero,
    Succ(Node<Level>),
    Max(Node<Level>, Node<Level>),
    IMax(Node<Level>, Node<Level>),
}

#[derive(Clone, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Serialize, Deserialize)]
pub enum Expr {
    #[var]
    Var(Name),
    Sort(Node<Level>),
    Const(NameId, Box<[Node<Level>]>),
    App(Node<Expr>, Node<Expr>),
    Lam(Hint, Ignore<BinderInfo>, Node<Expr>, #[binder] Node<Expr>),
    Pi(Hint, Ignore<BinderInfo>, Node<Expr>, #[binder] Node<Expr>),
    Let(Hint, Node<Expr>, Node<Expr>, #[binder] Node<Expr>),
    Proj(NameId, u32, Node<Expr>),
    Literal(#[ln(skip)] Arc<Literal>),
}

const _: () = assert!(size_of::<Expr>() <= 40);

pub struct Ours;

impl Backend for Ours {
    type Term = Node<Expr>;
    type Level = Node<Level>;
    type Var = Atom;
    type Param = Atom<Level>;
    type Hint = Hint;

    fn hint(_: NameId, spelling: &str) -> Hint {
        Atom::named(spelling).into()
    }

    fn param(_: NameId, spelling: &str) -> Atom<Level> {
        Atom::named_of::<Level>(spelling)
    }

    fn fresh(hint: Hint, _: u32) -> Atom {
        hint.fresh()
    }

    fn level(shape: LevelShape<Node<Level>, Atom<Level>>) -> Node<Level> {
        Node::new(match shape {
            LevelShape::Zero => Level::Zero,
            LevelShape::Succ(level) => Level::Succ(level),
            LevelShape::Max(left, right) => Level::Max(left, right),
            LevelShape::IMax(left, right) => Level::IMax(left, right),
            LevelShape::Param(atom) => Level::Param(atom.into()),
        })
    }

    #[inline]
    fn view_level(level: &Node<Level>) -> LevelShape<&Node<Level>, Atom<Level>> {
        match &**level {
            Level::Zero => LevelShape::Zero,
            Level::Succ(level) => LevelShape::Succ(level),
            Level::Max(left, right) => LevelShape::Max(left, right),
            Level::IMax(left, right) => LevelShape::IMax(left, right),
            Level::Param(Name::Free(atom)) => LevelShape::Param(*atom),
            Level::Param(Name::Bound(_)) => unreachable!("nothing binds a universe parameter"),
        }
    }

    #[inline]
    fn term(shape: Owned<Self>) -> Node<Expr> {
        Node::new(match shape {
            Shape::Bound(index) => Expr::Var(Name::Bound(index)),
            Shape::Free(atom) => Expr::Var(atom.into()),
            Shape::Sort(level) => Expr::Sort(level),
            Shape::Const(name, levels) => Expr::Const(name, levels),
            Shape::App(function, argument) => Expr::App(function, argument),
            Shape::Binder(Quantifier::Lam, hint, info, ty, body) => {
                Expr::Lam(hint, Ignore(info), ty, body)
            }
            Shape::Binder(Quantifier::Pi, hint, info, ty, body) => {
                Expr::Pi(hint, Ignore(info), ty, body)
            }
            Shape::Let(hint, ty, value, body) => Expr::Let(hint, ty, value, body),
            Shape::Proj(name, index, of) => Expr::Proj(name, index, of),
            Shape::Literal(literal) => Expr::Literal(literal),
        })
    }

    #[inline]
    fn view(term: &Node<Expr>) -> View<'_, Self> {
        match &**term {
            Expr::Var(Name::Bound(index)) => Shape::Bound(*index),
            Expr::Var(Name::Free(atom)) => Shape::Free(*atom),
            Expr::Sort(level) => Shape::Sort(level),
            Expr::Const(name, levels) => Shape::Const(*name, levels),
            Expr::App(function, argument) => Shape::App(function, argument),
            Expr::Lam(hint, info, ty, body) => {
                Shape::Binder(Quantifier::Lam, *hint, info.0, ty, body)
            }
            Expr::Pi(hint, info, ty, body) => {
                Shape::Binder(Quantifier::Pi, *hint, info.0, ty, body)
            }
            Expr::Let(hint, ty, value, body) => Shape::Let(*hint, ty, value, body),
            Expr::Proj(name, index, of) => Shape::Proj(*name, *index, of),
            Expr::Literal(literal) => Shape::Literal(literal),
        }
    }

    fn address(term: &Node<Expr>) -> usize {
        ptr::from_ref::<Expr>(term).addr()
    }

    fn instantiate(body: &Node<Expr>, values: &[Node<Expr>]) -> Node<Expr> {
        Subst::<Expr>::instantiate_many(body, values)
    }

    fn close(term: &Node<Expr>, vars: &[Atom]) -> Node<Expr> {
        term.close_many(vars)
    }

    fn subst_levels(term: &Node<Expr>, pairs: &[(Atom<Level>, Node<Level>)]) -> Node<Expr> {
        Subst::<Level>::subst_many(term, pairs)
    }

    fn has_vars(term: &Node<Expr>) -> bool {
        term.has_free_atoms_of::<()>()
    }

    fn intern(roots: &[Node<Expr>]) -> (Vec<Node<Expr>>, impl Send + use<>) {
        let mut interner = Interner::new();
        (roots.iter().map(|root| interner.intern_all(root)).collect(), interner)
    }
}
