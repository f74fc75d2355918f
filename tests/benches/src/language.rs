//! A small language with definitions, for the programs that stand for a compiler's passes.

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

#[derive(Clone, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub enum Expr {
    #[var]
    Var(Name),
    Num(i64),
    Add(Node<Expr>, Node<Expr>),
    App(Node<Expr>, Node<Expr>),
    Lam(Hint, #[binder] Node<Expr>),
    Let(Hint, Node<Expr>, #[binder] Node<Expr>),
}

pub fn var(name: impl Into<Name>) -> Node<Expr> {
    Node::new(Expr::Var(name.into()))
}

pub fn app(function: Node<Expr>, argument: Node<Expr>) -> Node<Expr> {
    Node::new(Expr::App(function, argument))
}

/// `let v0 = value(0) in let v1 = value(1) in …`, which ends with the last variable. Each value
/// must already lie under the definitions before it.
pub fn module(count: u32, mut value: impl FnMut(u32) -> Node<Expr>) -> Node<Expr> {
    let define = |rest, i| Node::new(Expr::Let(Hint::default(), value(i), rest));
    (0..count).rev().fold(var(Name::Bound(0)), define)
}

/// Definition `i` of a module in which each applies the one before to the one half-way up.
pub fn far_use(i: u32) -> Node<Expr> {
    match i {
        0 => var(Atom::named("g")),
        _ => app(var(Name::Bound(0)), var(Name::Bound(i - 1 - i / 2))),
    }
}
