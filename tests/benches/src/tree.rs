//! Lambda terms that belong to no implementation: the inputs, and the expected results.

use fastrand::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    /// A de Bruijn index. A loose one stands for an atom that the caller supplies.
    Var(usize),
    Lam(Box<Tree>),
    App(Box<Tree>, Box<Tree>),
}

impl Tree {
    pub fn lam(body: Self) -> Self {
        Self::Lam(Box::new(body))
    }

    pub fn app(function: Self, argument: Self) -> Self {
        Self::App(Box::new(function), Box::new(argument))
    }

    /// A term of exactly `size` nodes, rich in redexes, whose loose indices are below `scope`.
    pub fn random(rng: &mut Rng, size: usize, scope: usize) -> Self {
        if size == 1 {
            return Self::Var(rng.usize(..scope));
        }
        if size < 4 || rng.u8(..10) < 3 {
            return Self::lam(Self::random(rng, size - 1, scope + 1));
        }
        let left = rng.usize(2..size - 1);
        let function = if rng.bool() {
            Self::lam(Self::random(rng, left - 1, scope + 1))
        } else {
            Self::random(rng, left, scope)
        };
        Self::app(function, Self::random(rng, size - 1 - left, scope))
    }
}
