//! Weak head normal forms: β, δ, ζ and projections.

use super::spine::{apply, arguments, at_levels, beta, head, head_constant, open};
use super::{Checked, Checker};
use crate::lean::backends::{Backend, Shape};
use crate::lean::export::{Literal, Quantifier, Role};

/// Whether definitions are unfolded in the structure of a projection.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Full,
    Cheap,
}

impl<B: Backend> Checker<'_, B> {
    pub(super) fn whnf(&mut self, term: &B::Term) -> Checked<B::Term> {
        if let Shape::Free(_) | Shape::Sort(_) | Shape::Binder(..) | Shape::Literal(_) =
            B::view(term)
        {
            return Ok(term.clone());
        }
        if let Some(known) = self.normals.get(term) {
            return Ok(known.clone());
        }
        let mut current = self.whnf_core(term, Effort::Full)?;
        let normal = loop {
            if let Some(value) = self.compute(&current)? {
                break value;
            }
            match self.unfold(&current) {
                Some(next) => current = self.whnf_core(&next, Effort::Full)?,
                None => break current,
            }
        };
        self.normals.insert(term.clone(), normal.clone());
        Ok(normal)
    }

    /// Reduces the head without unfolding it.
    pub(super) fn whnf_core(&mut self, term: &B::Term, effort: Effort) -> Checked<B::Term> {
        let shape = B::view(term);
        if !matches!(shape, Shape::App(..) | Shape::Let(..) | Shape::Proj(..)) {
            return Ok(term.clone());
        }
        if let Some(known) = self.cores.get(term) {
            return Ok(known.clone());
        }
        let next = match shape {
            Shape::Let(..) => Some(zeta::<B>(term)),
            Shape::Proj(_, index, of) => {
                let of = match effort {
                    Effort::Full => self.whnf(of)?,
                    Effort::Cheap => self.whnf_core(of, effort)?,
                };
                self.project(of, index)?
            }
            _ => self.step_application(term, effort)?,
        };
        let Some(next) = next else { return Ok(term.clone()) };
        let normal = self.whnf_core(&next, effort)?;
        if effort == Effort::Full {
            self.cores.insert(term.clone(), normal.clone());
        }
        Ok(normal)
    }

    fn step_application(&mut self, term: &B::Term, effort: Effort) -> Checked<Option<B::Term>> {
        let before = head::<B>(term);
        let function = self.whnf_core(before, effort)?;
        if function != *before || matches!(B::view(before), Shape::Binder(Quantifier::Lam, ..)) {
            return Ok(Some(beta::<B>(&function, &arguments::<B>(term))));
        }
        match B::view(before) {
            Shape::Const(name, levels) => self.eliminate(name, levels, term),
            _ => Ok(None),
        }
    }

    /// The field of `of`, if that is a constructor with its arguments.
    pub(super) fn project(&mut self, mut of: B::Term, index: u32) -> Checked<Option<B::Term>> {
        if let Shape::Literal(Literal::Str(text)) = B::view(&of) {
            of = self.string_as_constructor(text)?;
        }
        let constructor = head_constant::<B>(&of).and_then(|(name, _)| self.env.constructor(name));
        Ok(constructor.and_then(|constructor| {
            arguments::<B>(&of).into_iter().nth(constructor.params + index as usize)
        }))
    }

    /// The height of the definition at the head of `term`, if there is one.
    pub(super) fn height(&self, term: &B::Term) -> Option<u64> {
        match self.env.get(head_constant::<B>(term)?.0)?.role {
            Role::Definition { height } => Some(height),
            _ => None,
        }
    }

    /// Replaces a definition at the head by its value.
    pub(super) fn unfold(&mut self, term: &B::Term) -> Option<B::Term> {
        let function = head::<B>(term);
        let Shape::Const(name, levels) = B::view(function) else { return None };
        let constant = self.env.get(name)?;
        let (Role::Definition { .. }, Some(value)) = (&constant.role, &constant.value) else {
            return None;
        };
        let value = match levels {
            [] => value,
            _ => (self.instances.entry(function.clone()))
                .or_insert_with(|| at_levels::<B>(constant, value, levels)),
        };
        Some(apply::<B>(value.clone(), &arguments::<B>(term)))
    }
}

fn zeta<B: Backend>(mut term: &B::Term) -> B::Term {
    let mut values = Vec::new();
    while let Shape::Let(_, _, value, body) = B::view(term) {
        values.push(open::<B>(value, &values));
        term = body;
    }
    open::<B>(term, &values)
}
