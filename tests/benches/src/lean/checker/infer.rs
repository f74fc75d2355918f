//! The type of a term.

use super::spine::{arguments, at_levels, head, head_constant, open};
use super::{Checked, Checker, Mode, Rejection, levels, require};
use crate::lean::backends::{Backend, LevelShape, Shape};
use crate::lean::export::{Literal, NameId, Quantifier, Role};

impl<B: Backend> Checker<'_, B> {
    pub(super) fn type_of(&mut self, term: &B::Term) -> Checked<B::Term> {
        self.infer(term, Mode::Trust)
    }

    pub(super) fn check_against(&mut self, term: &B::Term, expected: &B::Term) -> Checked<()> {
        let found = self.infer(term, Mode::Check)?;
        require(self.are_equal(&found, expected)?, "a term has the wrong type")
    }

    pub(super) fn sort_of(&mut self, ty: &B::Term, mode: Mode) -> Checked<B::Level> {
        let sort = self.infer(ty, mode)?;
        match B::view(&self.whnf(&sort)?) {
            Shape::Sort(level) => Ok(level.clone()),
            _ => Err(Rejection("expected a type")),
        }
    }

    pub(super) fn is_proposition(&mut self, ty: &B::Term) -> Checked<bool> {
        Ok(levels::is_zero::<B>(&self.sort_of(ty, Mode::Trust)?))
    }

    fn infer(&mut self, term: &B::Term, mode: Mode) -> Checked<B::Term> {
        let shape = B::view(term);
        if let Shape::Free(var) = shape {
            return Ok(self.locals[&var].clone());
        }
        if let Some(known) = self.types[mode as usize].get(term) {
            return Ok(known.clone());
        }
        let ty = match shape {
            Shape::Bound(_) | Shape::Free(_) => unreachable!("the reader refuses loose indices"),
            Shape::Sort(level) => B::term(Shape::Sort(B::level(LevelShape::Succ(level.clone())))),
            Shape::Const(name, levels) => self.infer_constant(name, levels)?,
            Shape::App(..) => self.infer_application(term, mode)?,
            Shape::Binder(Quantifier::Lam, ..) => self.infer_lambda(term, mode)?,
            Shape::Binder(Quantifier::Pi, ..) => self.infer_pi(term, mode)?,
            Shape::Let(..) => self.infer_let(term, mode)?,
            Shape::Proj(name, index, of) => self.infer_projection(name, index, of, mode)?,
            Shape::Literal(Literal::Nat(_)) => self.builtin("Nat")?,
            Shape::Literal(Literal::Str(_)) => self.builtin("String")?,
        };
        self.types[mode as usize].insert(term.clone(), ty.clone());
        Ok(ty)
    }

    fn infer_constant(&self, name: NameId, levels: &[B::Level]) -> Checked<B::Term> {
        let constant = self.env.get(name).ok_or(Rejection("unknown constant"))?;
        require(constant.params.len() == levels.len(), "wrong number of universe levels")?;
        Ok(at_levels::<B>(constant, &constant.ty, levels))
    }

    fn infer_application(&mut self, term: &B::Term, mode: Mode) -> Checked<B::Term> {
        let arguments = arguments::<B>(term);
        let mut ty = self.infer(head::<B>(term), mode)?;
        // The arguments from here on are not yet put into `ty`.
        let mut pending = 0;
        for (at, argument) in arguments.iter().enumerate() {
            if !matches!(B::view(&ty), Shape::Binder(Quantifier::Pi, ..)) {
                ty = self.whnf(&open::<B>(&ty, &arguments[pending..at]))?;
                pending = at;
            }
            let (domain, body) = pi::<B>(&ty)?;
            if mode == Mode::Check {
                self.check_against(argument, &open::<B>(domain, &arguments[pending..at]))?;
            }
            ty = body.clone();
        }
        Ok(open::<B>(&ty, &arguments[pending..]))
    }

    fn infer_lambda(&mut self, mut term: &B::Term, mode: Mode) -> Checked<B::Term> {
        let (mut binders, mut vars, mut values) = (Vec::new(), Vec::new(), Vec::new());
        while let Shape::Binder(Quantifier::Lam, hint, info, domain, body) = B::view(term) {
            let opened = open::<B>(domain, &values);
            if mode == Mode::Check {
                self.sort_of(&opened, mode)?;
            }
            let (var, value) = self.declare(hint, opened);
            binders.push((hint, info, domain));
            vars.push(var);
            values.push(value);
            term = body;
        }
        let ty = B::close(&self.infer(&open::<B>(term, &values), mode)?, &vars);
        Ok(binders.into_iter().rfold(ty, |body, (hint, info, domain)| {
            B::term(Shape::Binder(Quantifier::Pi, hint, info, domain.clone(), body))
        }))
    }

    fn infer_pi(&mut self, mut term: &B::Term, mode: Mode) -> Checked<B::Term> {
        let (mut levels, mut values) = (Vec::new(), Vec::new());
        while let Shape::Binder(Quantifier::Pi, hint, _, domain, body) = B::view(term) {
            let domain = open::<B>(domain, &values);
            levels.push(self.sort_of(&domain, mode)?);
            values.push(self.declare(hint, domain).1);
            term = body;
        }
        let last = self.sort_of(&open::<B>(term, &values), mode)?;
        let level = levels.into_iter().rfold(last, |right, left| {
            let is_right = left == right || levels::is_zero::<B>(&right);
            if is_right { right } else { B::level(LevelShape::IMax(left, right)) }
        });
        Ok(B::term(Shape::Sort(level)))
    }

    fn infer_let(&mut self, mut term: &B::Term, mode: Mode) -> Checked<B::Term> {
        let mut values = Vec::new();
        while let Shape::Let(_, ty, value, body) = B::view(term) {
            let value = open::<B>(value, &values);
            if mode == Mode::Check {
                let ty = open::<B>(ty, &values);
                self.sort_of(&ty, mode)?;
                self.check_against(&value, &ty)?;
            }
            values.push(value);
            term = body;
        }
        self.infer(&open::<B>(term, &values), mode)
    }

    fn infer_projection(
        &mut self,
        name: NameId,
        index: u32,
        of: &B::Term,
        mode: Mode,
    ) -> Checked<B::Term> {
        const INVALID: Rejection = Rejection("invalid projection");
        let whole = self.infer(of, mode)?;
        let whole = self.whnf(&whole)?;
        let (_, levels) = head_constant::<B>(&whole).filter(|it| it.0 == name).ok_or(INVALID)?;
        let Role::Inductive { params, constructors, .. } = &self.env.get(name).ok_or(INVALID)?.role
        else {
            return Err(INVALID);
        };
        let &[constructor] = &constructors[..] else { return Err(INVALID) };
        let arguments = arguments::<B>(&whole);
        let params = arguments.get(..*params).ok_or(INVALID)?.iter().cloned();
        let fields = (0..index).map(|field| B::term(Shape::Proj(name, field, of.clone())));

        let mut ty = self.infer_constant(constructor, levels)?;
        let mut pending = Vec::new();
        for value in params.chain(fields) {
            ty = pi::<B>(&self.expose_pi(ty, &mut pending)?)?.1.clone();
            pending.push(value);
        }
        let ty = self.expose_pi(ty, &mut pending)?;
        let field = open::<B>(pi::<B>(&ty)?.0, &pending);
        if mode == Mode::Check && self.is_proposition(&whole)? {
            require(self.is_proposition(&field)?, "data is projected out of a proof")?;
        }
        Ok(field)
    }

    /// Reduces `ty` unless it is a function type already. That uses up the `pending` values.
    fn expose_pi(&mut self, ty: B::Term, pending: &mut Vec<B::Term>) -> Checked<B::Term> {
        if pi::<B>(&ty).is_ok() {
            return Ok(ty);
        }
        self.whnf(&open::<B>(&ty, &std::mem::take(pending)))
    }
}

fn pi<B: Backend>(ty: &B::Term) -> Checked<(&B::Term, &B::Term)> {
    match B::view(ty) {
        Shape::Binder(Quantifier::Pi, _, _, domain, body) => Ok((domain, body)),
        _ => Err(Rejection("expected a function")),
    }
}
