//! The type checker, after Lean's kernel. Every term that it handles is locally closed.

mod equality;
mod infer;
mod levels;
mod literals;
mod recursors;
mod reduce;
mod spine;

use std::fmt;

use foldhash::HashMap;

use super::backends::{Backend, Shape};
use super::environment::Environment;

/// Why a term is ill typed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rejection(&'static str);

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl std::error::Error for Rejection {}

pub type Checked<T> = Result<T, Rejection>;

fn require(holds: bool, otherwise: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(Rejection(otherwise)) }
}

/// Checks that `ty` is a type, and that `value` has it. As in Lean, the caches start empty.
pub fn check<B: Backend>(
    env: &Environment<'_, B>,
    ty: &B::Term,
    value: Option<&B::Term>,
) -> Checked<()> {
    let mut checker = Checker {
        env,
        locals: HashMap::default(),
        types: Default::default(),
        instances: HashMap::default(),
        cores: HashMap::default(),
        normals: HashMap::default(),
        verdicts: HashMap::default(),
    };
    checker.sort_of(ty, Mode::Check)?;
    value.map_or(Ok(()), |value| checker.check_against(value, ty))
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Check,
    /// The term is known to be well typed.
    Trust,
}

type Cache<B> = HashMap<<B as Backend>::Term, <B as Backend>::Term>;

struct Checker<'a, B: Backend> {
    env: &'a Environment<'a, B>,
    /// The type of each free variable.
    locals: HashMap<B::Var, B::Term>,
    /// Inferred types, for each [`Mode`].
    types: [Cache<B>; 2],
    /// The value of each definition at the levels where it was unfolded.
    instances: Cache<B>,
    /// Weak head normal forms without δ.
    cores: Cache<B>,
    /// Weak head normal forms.
    normals: Cache<B>,
    /// Whether two terms are definitionally equal.
    verdicts: HashMap<(B::Term, B::Term), bool>,
}

impl<B: Backend> Checker<'_, B> {
    fn declare(&mut self, hint: B::Hint, ty: B::Term) -> (B::Var, B::Term) {
        let var = B::fresh(hint, self.locals.len() as u32);
        self.locals.insert(var, ty);
        (var, B::term(Shape::Free(var)))
    }
}
