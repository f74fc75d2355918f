//! Generated definitions to infer the types of.

use std::time::Duration;

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::infer::{Expr, Inference};
use super::{Ena, Engine};
use crate::timing::timed;

const SEED: u64 = 1978;

/// In characters. Without a limit, the types double from one definition to the next.
const LONGEST_TYPE: usize = 120;

/// One definition in so many has a type error.
const ILL_TYPED: usize = 50;

const PRIMITIVES: usize = Inference::<Ena>::PRIMITIVES;

pub struct Program {
    definitions: Vec<Expr>,
    /// What `ena` infers for each.
    types: Vec<Option<String>>,
}

impl Program {
    /// Random functions, each of which may use those before it. Most candidates have no type, and
    /// are drawn again at the same size.
    pub fn generate(count: usize) -> Self {
        let (mut definitions, mut types) = (Vec::new(), Vec::new());
        let mut inference = Inference::<Ena>::new();
        let mut generator = Generator { rng: Rng::with_seed(SEED), globals: PRIMITIVES };
        while definitions.len() < count {
            let candidate = generator.function(0, 6 + definitions.len() % 11);
            let found = inference.define(&candidate).map(|global| inference.show(global));
            let wants_error = (definitions.len() + 1).is_multiple_of(ILL_TYPED);
            if found.as_ref().map_or(wants_error, |it| !wants_error && it.len() <= LONGEST_TYPE) {
                generator.globals += usize::from(found.is_some());
                definitions.push(candidate);
                types.push(found);
            } else if found.is_some() {
                inference.forget_last();
            }
        }
        Self { definitions, types }
    }

    /// Times the inference, and then checks each type.
    pub fn run<E: Engine>(&self) -> Result<Duration> {
        let mut inference = Inference::<E>::new();
        // A wrong verdict ends the run, since it shifts the numbers of the later globals.
        let define = |(definition, expected): (_, &Option<_>)| {
            Some(inference.define(definition)).filter(|it| it.is_some() == expected.is_some())
        };
        let pairs = self.definitions.iter().zip(&self.types);
        let (time, globals) = timed(|| Vec::from_iter(pairs.map_while(define)));
        for (at, expected) in self.types.iter().enumerate() {
            ensure!(at < globals.len(), "{} has the wrong verdict on definition {at}", E::NAME);
            let found = globals[at].map(|global| inference.show(global));
            ensure!(found == *expected, "{} infers {found:?}, and not {expected:?}", E::NAME);
        }
        Ok(time)
    }
}

struct Generator {
    rng: Rng,
    globals: usize,
}

impl Generator {
    /// An expression with `size` leaves, under `locals` binders.
    fn expr(&mut self, locals: usize, size: usize) -> Expr {
        if size == 1 {
            return match self.rng.u8(..8) {
                0 => Expr::Int,
                1 => self.global(),
                _ => self.local(locals),
            };
        }
        let part = self.rng.usize(1..size);
        match self.rng.u8(..8) {
            0 => self.function(locals, size),
            1 | 2 => {
                let value = self.function(locals, part);
                Expr::Let(value.into(), self.expr(locals + 1, size - part).into())
            }
            choice => {
                let head = if choice < 5 { self.local(locals) } else { self.global() };
                let sizes = [part - 1, size - part].into_iter().filter(|&size| size > 0);
                sizes.fold(head, |head, size| {
                    Expr::Apply(head.into(), self.expr(locals, size).into())
                })
            }
        }
    }

    fn function(&mut self, locals: usize, size: usize) -> Expr {
        let parameters = self.rng.usize(1..=2);
        let body = self.expr(locals + parameters, size);
        (0..parameters).fold(body, |body, _| Expr::Lambda(body.into()))
    }

    fn local(&mut self, locals: usize) -> Expr {
        Expr::Local(self.rng.usize(..locals))
    }

    fn global(&mut self) -> Expr {
        let among = if self.rng.bool() { PRIMITIVES } else { self.globals };
        Expr::Global(self.rng.usize(..among))
    }
}
