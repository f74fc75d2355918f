//! Recursors and quotients applied to constructors.

use super::spine::{apply, arguments, at_levels, beta, head_constant};
use super::{Checked, Checker};
use crate::lean::backends::{Backend, Shape};
use crate::lean::export::{Literal, NameId, Recursor, Role};

impl<B: Backend> Checker<'_, B> {
    /// One step of `term`, whose head is the constant `name`.
    pub(super) fn eliminate(
        &mut self,
        name: NameId,
        levels: &[B::Level],
        term: &B::Term,
    ) -> Checked<Option<B::Term>> {
        let Some(constant) = self.env.get(name) else { return Ok(None) };
        let recursor = match &constant.role {
            Role::Recursor(recursor) => recursor,
            Role::QuotElim { major } => return self.lift(&arguments::<B>(term), *major),
            _ => return Ok(None),
        };
        let given = arguments::<B>(term);
        let Some([major, rest @ ..]) = given.get(recursor.prefix + recursor.indices..) else {
            return Ok(None);
        };
        let major = self.as_constructor(recursor, major)?;
        Ok(head_constant::<B>(&major).and_then(|(name, _)| {
            let rule = recursor.constructors.iter().position(|&each| each == name)?;
            let parts = arguments::<B>(&major);
            let fields = parts.get(self.env.constructor(name)?.params..)?;
            let rule = at_levels::<B>(constant, &constant.rules[rule], levels);
            Some(beta::<B>(&rule, &[&given[..recursor.prefix], fields, rest].concat()))
        }))
    }

    /// Brings a major premise into the form of a constructor, as far as that is possible.
    fn as_constructor(&mut self, recursor: &Recursor, major: &B::Term) -> Checked<B::Term> {
        let only = match recursor.constructors[..] {
            [name] => self.env.constructor(name).map(|constructor| (name, constructor)),
            _ => None,
        };
        if recursor.has_k
            && let Some((name, constructor)) = only
        {
            let ty = self.type_of(major)?;
            let ty = self.whnf(&ty)?;
            if let Some(canonical) = self.constructor_at(name, &ty)
                && constructor.fields == 0
            {
                let found = self.type_of(&canonical)?;
                if self.are_equal(&ty, &found)? {
                    return Ok(canonical);
                }
            }
        }

        let major = self.whnf(major)?;
        match B::view(&major) {
            Shape::Literal(Literal::Nat(number)) => return self.number_as_constructor(number),
            Shape::Literal(Literal::Str(text)) => return self.string_as_constructor(text),
            _ => {}
        }

        if let Some((name, constructor)) = only
            && self.env.structure(constructor.inductive).is_some()
            && head_constant::<B>(&major).is_none_or(|(found, _)| found != name)
        {
            let ty = self.type_of(&major)?;
            let ty = self.whnf(&ty)?;
            if let Some(function) = self.constructor_at(name, &ty)
                && !self.is_proposition(&ty)?
            {
                let field = |at| B::term(Shape::Proj(constructor.inductive, at, major.clone()));
                let fields = Vec::from_iter((0..constructor.fields as u32).map(field));
                return Ok(apply::<B>(function, &fields));
            }
        }
        Ok(major)
    }

    /// The constructor `name` with the levels and parameters of `ty`, if it belongs to that type.
    fn constructor_at(&self, name: NameId, ty: &B::Term) -> Option<B::Term> {
        let constructor = self.env.constructor(name)?;
        let (_, levels) = head_constant::<B>(ty).filter(|it| it.0 == constructor.inductive)?;
        let function = B::term(Shape::Const(name, levels.into()));
        Some(apply::<B>(function, arguments::<B>(ty).get(..constructor.params)?))
    }

    /// In both `Quot.lift` and `Quot.ind`, the function is the fourth argument.
    fn lift(&mut self, given: &[B::Term], major: usize) -> Checked<Option<B::Term>> {
        let Some([quotient, rest @ ..]) = given.get(major..) else { return Ok(None) };
        let quotient = self.whnf(quotient)?;
        let maker = head_constant::<B>(&quotient).and_then(|(name, _)| self.env.get(name));
        Ok(match (maker.map(|maker| &maker.role), &arguments::<B>(&quotient)[..]) {
            (Some(Role::QuotMk), [_, _, element]) => {
                Some(apply::<B>(B::term(Shape::App(given[3].clone(), element.clone())), rest))
            }
            _ => None,
        })
    }
}
