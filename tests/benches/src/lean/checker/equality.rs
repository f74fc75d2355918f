//! Definitional equality of two terms of one type.

use std::cmp::Ordering;
use std::ops::ControlFlow::{self, Break, Continue};

use super::reduce::Effort;
use super::spine::{arguments, head, head_constant, open};
use super::{Checked, Checker, levels};
use crate::lean::backends::{Backend, Shape};
use crate::lean::export::{Literal, Quantifier};

/// A verdict, or the two terms as far as they were reduced.
type Progress<T> = ControlFlow<bool, (T, T)>;

impl<B: Backend> Checker<'_, B> {
    pub(super) fn are_equal(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        if a == b {
            return Ok(true);
        }
        let pair = (a.clone(), b.clone());
        if let Some(&known) = self.verdicts.get(&pair) {
            return Ok(known);
        }
        let verdict = self.decide(a, b)?;
        self.verdicts.insert(pair, verdict);
        Ok(verdict)
    }

    fn decide(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        // A proof by `decide` is quicker to run than to unfold lazily.
        for (claim, truth) in [(a, b), (b, a)] {
            if self.is_true(truth) && !B::has_vars(claim) && self.whnf(claim)? == *truth {
                return Ok(true);
            }
        }
        let (a, b) = (self.whnf_core(a, Effort::Cheap)?, self.whnf_core(b, Effort::Cheap)?);
        if let Some(verdict) = self.without_reducing(&a, &b)? {
            return Ok(verdict);
        }
        let ty = self.type_of(&a)?;
        if self.is_proposition(&ty)? {
            let other = self.type_of(&b)?;
            return self.are_equal(&ty, &other);
        }
        let (a, b) = match self.unfold_lazily(a, b)? {
            Break(verdict) => return Ok(verdict),
            Continue(stuck) => stuck,
        };
        if self.are_same_neutral(&a, &b)? {
            return Ok(true);
        }
        let (left, right) = (self.whnf_core(&a, Effort::Full)?, self.whnf_core(&b, Effort::Full)?);
        if left != a || right != b {
            return self.are_equal(&left, &right);
        }
        Ok(self.are_same_application(&a, &b)?
            || self.is_expansion(&a, &b)?
            || self.is_expansion(&b, &a)?
            || self.are_units(&ty, &b)?)
    }

    fn without_reducing(&mut self, a: &B::Term, b: &B::Term) -> Checked<Option<bool>> {
        Ok(match (B::view(a), B::view(b)) {
            _ if a == b => Some(true),
            (Shape::Sort(a), Shape::Sort(b)) => Some(levels::are_equal::<B>(a, b)),
            (Shape::Literal(_), Shape::Literal(_)) => Some(false),
            (Shape::Binder(p, ..), Shape::Binder(q, ..)) if p == q => Some(self.binders(a, b)?),
            _ => None,
        })
    }

    fn binders(&mut self, mut a: &B::Term, mut b: &B::Term) -> Checked<bool> {
        let mut values = Vec::new();
        while let (Shape::Binder(p, hint, _, s, x), Shape::Binder(q, _, _, t, y)) =
            (B::view(a), B::view(b))
            && p == q
        {
            let domain = open::<B>(s, &values);
            if s != t && !self.are_equal(&domain, &open::<B>(t, &values))? {
                return Ok(false);
            }
            values.push(self.declare(hint, domain).1);
            (a, b) = (x, y);
        }
        self.are_equal(&open::<B>(a, &values), &open::<B>(b, &values))
    }

    /// Unfolds the higher side, until there is a verdict or neither head is a definition.
    fn unfold_lazily(&mut self, mut a: B::Term, mut b: B::Term) -> Checked<Progress<B::Term>> {
        loop {
            if let Some(verdict) = self.as_numbers(&a, &b)? {
                return Ok(Break(verdict));
            }
            match (self.height(&a), self.height(&b)) {
                (None, None) => return Ok(Continue((a, b))),
                (Some(_), None) if let Some(field) = self.reduce_projection(&b)? => b = field,
                (None, Some(_)) if let Some(field) = self.reduce_projection(&a)? => a = field,
                (left, right) => match left.cmp(&right) {
                    Ordering::Greater => a = self.step(a)?,
                    Ordering::Less => b = self.step(b)?,
                    Ordering::Equal if self.are_same_call(&a, &b)? => return Ok(Break(true)),
                    Ordering::Equal => (a, b) = (self.step(a)?, self.step(b)?),
                },
            }
            if let Some(verdict) = self.without_reducing(&a, &b)? {
                return Ok(Break(verdict));
            }
        }
    }

    fn step(&mut self, term: B::Term) -> Checked<B::Term> {
        self.unfold(&term).map_or(Ok(term), |value| self.whnf_core(&value, Effort::Cheap))
    }

    /// A projection out of an instance often gives the very definition on the other side.
    fn reduce_projection(&mut self, term: &B::Term) -> Checked<Option<B::Term>> {
        if !matches!(B::view(head::<B>(term)), Shape::Proj(..)) {
            return Ok(None);
        }
        Ok(Some(self.whnf_core(term, Effort::Full)?).filter(|reduced| reduced != term))
    }

    fn as_numbers(&mut self, a: &B::Term, b: &B::Term) -> Checked<Option<bool>> {
        if let Some(a) = self.number(a)
            && let Some(b) = self.number(b)
        {
            return Ok(Some(a == b));
        }
        if let Some(a) = self.predecessor(a)
            && let Some(b) = self.predecessor(b)
        {
            return self.are_equal(&a, &b).map(Some);
        }
        if let Some(a) = self.compute(a)? {
            return self.are_equal(&a, b).map(Some);
        }
        self.compute(b)?.map(|b| self.are_equal(a, &b)).transpose()
    }

    /// Whether both apply one constant to equal arguments.
    fn are_same_call(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        Ok(are_same_constant::<B>(head::<B>(a), head::<B>(b)) && self.are_same_arguments(a, b)?)
    }

    fn are_same_application(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        Ok(matches!((B::view(a), B::view(b)), (Shape::App(..), Shape::App(..)))
            && self.are_equal(head::<B>(a), head::<B>(b))?
            && self.are_same_arguments(a, b)?)
    }

    fn are_same_arguments(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        let (left, right) = (arguments::<B>(a), arguments::<B>(b));
        if left.len() != right.len() {
            return Ok(false);
        }
        for (a, b) in left.iter().zip(&right) {
            if !self.are_equal(a, b)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether both are one constant, or one field of structures that agree in it.
    fn are_same_neutral(&mut self, a: &B::Term, b: &B::Term) -> Checked<bool> {
        let (Shape::Proj(s, i, x), Shape::Proj(t, j, y)) = (B::view(a), B::view(b)) else {
            return Ok(are_same_constant::<B>(a, b));
        };
        if (s, i) != (t, j) {
            return Ok(false);
        }
        let (x, y) = (self.whnf_core(x, Effort::Cheap)?, self.whnf_core(y, Effort::Cheap)?);
        let (x, y) = match self.unfold_lazily(x, y)? {
            Break(verdict) => return Ok(verdict),
            Continue(stuck) => stuck,
        };
        // The other fields may be costly to compare, and do not matter.
        match (self.project(x.clone(), i)?, self.project(y.clone(), i)?) {
            (Some(x), Some(y)) => self.are_equal(&x, &y),
            _ => self.are_equal(&x, &y),
        }
    }

    /// Whether `long` is `short` by η for functions or structures, or `short` is its literal.
    fn is_expansion(&mut self, long: &B::Term, short: &B::Term) -> Checked<bool> {
        if let Shape::Literal(Literal::Str(text)) = B::view(short) {
            let spelled = self.string_as_constructor(text)?;
            return self.are_equal(long, &spelled);
        }
        if let Shape::Binder(Quantifier::Lam, ..) = B::view(long) {
            let ty = self.type_of(short)?;
            let ty = self.whnf(&ty)?;
            let Shape::Binder(Quantifier::Pi, hint, info, domain, _) = B::view(&ty) else {
                return Ok(false);
            };
            let body = B::term(Shape::App(short.clone(), B::term(Shape::Bound(0))));
            let lambda = Shape::Binder(Quantifier::Lam, hint, info, domain.clone(), body);
            return self.are_equal(long, &B::term(lambda));
        }
        let constructor = head_constant::<B>(long).and_then(|(name, _)| self.env.constructor(name));
        let Some((_, constructor)) = constructor.and_then(|it| self.env.structure(it.inductive))
        else {
            return Ok(false);
        };
        let parts = arguments::<B>(long);
        if parts.len() != constructor.params + constructor.fields {
            return Ok(false);
        }
        let (ty, other) = (self.type_of(long)?, self.type_of(short)?);
        if !self.are_equal(&ty, &other)? {
            return Ok(false);
        }
        for (field, index) in parts[constructor.params..].iter().zip(0..) {
            let projection = B::term(Shape::Proj(constructor.inductive, index, short.clone()));
            if !self.are_equal(field, &projection)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `ty` is a structure with no fields, and `other` has that type too.
    fn are_units(&mut self, ty: &B::Term, other: &B::Term) -> Checked<bool> {
        let ty = self.whnf(ty)?;
        let structure = head_constant::<B>(&ty).and_then(|(name, _)| self.env.structure(name));
        if structure.is_none_or(|(_, constructor)| constructor.fields > 0) {
            return Ok(false);
        }
        let other = self.type_of(other)?;
        self.are_equal(&ty, &other)
    }
}

fn are_same_constant<B: Backend>(a: &B::Term, b: &B::Term) -> bool {
    match (B::view(a), B::view(b)) {
        (Shape::Const(a, us), Shape::Const(b, vs)) => a == b && levels::all_equal::<B>(us, vs),
        _ => false,
    }
}
