//! A language whose nodes count how often they are rebuilt, and programs that scale badly.

use std::cell::Cell;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

thread_local!(static REBUILT: Cell<usize> = const { Cell::new(0) });

#[derive(Debug, PartialEq)]
pub struct Tick;

impl Clone for Tick {
    fn clone(&self) -> Self {
        REBUILT.set(REBUILT.get() + 1);
        Tick
    }
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
pub enum Term {
    #[var]
    Var(Name),
    Num(usize),
    App(#[ln(skip)] Tick, Node<Term>, Node<Term>),
    Let(#[ln(skip)] Tick, Hint, Node<Term>, #[binder] Node<Term>),
}

pub fn app(function: impl Into<Node<Term>>, argument: impl Into<Node<Term>>) -> Term {
    Term::App(Tick, function.into(), argument.into())
}

pub fn index(index: usize) -> Term {
    Term::Var(Name::Bound(index as u32))
}

/// `let v0 = 0 in ... let vi = v(i-1) v(i/2) in ... vn`.
pub fn far_uses(n: usize) -> Term {
    let value = |i| if i == 0 { Term::Num(0) } else { app(index(0), index(i - 1 - i / 2)) };
    let define = |body: Term, i| Term::Let(Tick, Hint::default(), value(i).into(), body.into());
    (0..=n).rev().fold(index(0), define)
}

/// Asserts that `work` rebuilds at most twelve times as many nodes at ten times the size.
#[track_caller]
pub fn assert_linear(work: impl Fn(usize)) {
    let [small, large] = [200, 2000].map(|n| {
        let before = REBUILT.get();
        work(n);
        REBUILT.get() - before
    });
    assert!(small > 0 && large <= 12 * small, "{small} nodes, then {large}");
}
