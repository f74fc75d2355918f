//! A back end that counts the calls to another, so that the timed runs need not.

use std::cell::Cell;
use std::marker::PhantomData;

use super::{Backend, LevelShape, Owned, Shape, View};
use crate::lean::export::NameId;

pub struct Counted<B>(PhantomData<B>);

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Calls {
    pub fresh: u64,
    pub level: u64,
    pub term: u64,
    pub view: u64,
    pub instantiate: u64,
    pub close: u64,
    pub subst_levels: u64,
    pub has_vars: u64,
}

thread_local!(static CALLS: Cell<Calls> = Cell::default());

/// The calls on this thread since it last asked.
pub fn take_calls() -> Calls {
    CALLS.take()
}

fn count(counter: impl FnOnce(&mut Calls) -> &mut u64) {
    let mut calls = CALLS.get();
    *counter(&mut calls) += 1;
    CALLS.set(calls);
}

fn recast<A, B, T, L, Ls, Lit>(shape: Shape<A, T, L, Ls, Lit>) -> Shape<B, T, L, Ls, Lit>
where
    A: Backend,
    B: Backend<Var = A::Var, Hint = A::Hint>,
{
    match shape {
        Shape::Bound(index) => Shape::Bound(index),
        Shape::Free(var) => Shape::Free(var),
        Shape::Sort(level) => Shape::Sort(level),
        Shape::Const(name, levels) => Shape::Const(name, levels),
        Shape::App(function, argument) => Shape::App(function, argument),
        Shape::Binder(kind, hint, info, ty, body) => Shape::Binder(kind, hint, info, ty, body),
        Shape::Let(hint, ty, value, body) => Shape::Let(hint, ty, value, body),
        Shape::Proj(name, index, of) => Shape::Proj(name, index, of),
        Shape::Literal(literal) => Shape::Literal(literal),
    }
}

impl<B: Backend> Backend for Counted<B> {
    type Term = B::Term;
    type Level = B::Level;
    type Var = B::Var;
    type Param = B::Param;
    type Hint = B::Hint;

    fn hint(id: NameId, spelling: &str) -> B::Hint {
        B::hint(id, spelling)
    }

    fn param(id: NameId, spelling: &str) -> B::Param {
        B::param(id, spelling)
    }

    fn fresh(hint: B::Hint, serial: u32) -> B::Var {
        count(|calls| &mut calls.fresh);
        B::fresh(hint, serial)
    }

    fn level(shape: LevelShape<B::Level, B::Param>) -> B::Level {
        count(|calls| &mut calls.level);
        B::level(shape)
    }

    fn view_level(level: &B::Level) -> LevelShape<&B::Level, B::Param> {
        count(|calls| &mut calls.view);
        B::view_level(level)
    }

    fn term(shape: Owned<Self>) -> B::Term {
        count(|calls| &mut calls.term);
        B::term(recast(shape))
    }

    fn view(term: &B::Term) -> View<'_, Self> {
        count(|calls| &mut calls.view);
        recast(B::view(term))
    }

    fn address(term: &B::Term) -> usize {
        B::address(term)
    }

    fn instantiate(body: &B::Term, values: &[B::Term]) -> B::Term {
        count(|calls| &mut calls.instantiate);
        B::instantiate(body, values)
    }

    fn close(term: &B::Term, vars: &[B::Var]) -> B::Term {
        count(|calls| &mut calls.close);
        B::close(term, vars)
    }

    fn subst_levels(term: &B::Term, pairs: &[(B::Param, B::Level)]) -> B::Term {
        count(|calls| &mut calls.subst_levels);
        B::subst_levels(term, pairs)
    }

    fn has_vars(term: &B::Term) -> bool {
        count(|calls| &mut calls.has_vars);
        B::has_vars(term)
    }

    fn intern(roots: &[B::Term]) -> (Vec<B::Term>, impl Send + use<B>) {
        B::intern(roots)
    }
}
