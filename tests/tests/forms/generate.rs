//! Random named terms, with so few spellings that shadowing and duplicates are the rule.

use std::vec::IntoIter;

use proptest::prelude::*;

use crate::named::{Form, Pat, Scope, Term, Var};

pub const FORMS: &[Form] = &[
    Form::Lambda,
    Form::Count,
    Form::Arm,
    Form::LetStar,
    Form::LetRec,
    Form::AnnotatedRec,
    Form::Pi,
];

/// The choices that make up a test case. Those of spelling are kept apart, so that a change to one
/// leaves the shape of every term as it was.
#[derive(Clone, Debug)]
pub struct Source {
    pub forms: &'static [Form],
    shapes: IntoIter<u8>,
    spellings: IntoIter<u8>,
}

pub fn sources() -> impl Strategy<Value = Source> {
    let choices = |count| prop::collection::vec(any::<u8>(), count).prop_map(Vec::into_iter);
    (choices(250), choices(100)).prop_map(|(shapes, spellings)| Source {
        forms: FORMS,
        shapes,
        spellings,
    })
}

impl Source {
    pub fn choose(&mut self, options: usize) -> usize {
        usize::from(self.shapes.next().unwrap_or(0)) % options
    }

    /// The same choices, but for one of the first few spellings.
    pub fn neighbour(&mut self) -> Self {
        let place = self.choose(6);
        let mut neighbour = self.clone();
        neighbour.spellings.as_mut_slice()[place] ^= 1;
        neighbour
    }

    pub fn several<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.choose(4)).map(|_| item(self)).collect()
    }

    pub fn var(&mut self, is_type: bool) -> Var {
        let spelling = ["x", "x1", "x2", "y"][usize::from(self.spellings.next().unwrap_or(0)) % 4];
        Var { is_type, spelling: spelling.into() }
    }

    /// What may stand for `var`.
    pub fn value_for(&mut self, var: &Var) -> Term {
        if var.is_type { self.ty(2) } else { self.term(1) }
    }

    pub fn term(&mut self, depth: u32) -> Term {
        match self.choose(if depth == 0 { 3 } else { 9 }) {
            0 => Term::Var(self.var(false)),
            1 => Term::Tuple(self.several(|source| Term::Var(source.var(false)))),
            2 => Term::Tuple(vec![Term::Var(self.var(false)), self.ty(1)]),
            3 => Term::Tuple(self.several(|source| source.term(depth - 1))),
            _ => {
                let form = self.forms[self.choose(self.forms.len())];
                Term::Scope(self.scope(form, depth - 1))
            }
        }
    }

    fn ty(&mut self, depth: u32) -> Term {
        if depth == 0 || self.choose(3) < 2 {
            return Term::Var(self.var(true));
        }
        let (pattern, bodies) = (self.name(true), vec![self.ty(depth - 1), self.ty(depth - 1)]);
        Term::Scope(Scope { form: Form::Forall, through_bind: false, pattern, bodies })
    }

    pub fn scope(&mut self, form: Form, depth: u32) -> Scope {
        let names = |source: &mut Self| Pat::Group(source.several(|source| source.name(false)));
        let with_term =
            |left, source: &mut Self| Pat::Group(vec![left, Pat::Embed(source.term(depth).into())]);
        let entry = |source: &mut Self| with_term(source.name(false), source);
        let pattern = match form {
            Form::Lambda | Form::LetRec => names(self),
            Form::Count => Pat::Group([true, false, false].map(|sort| self.name(sort)).into()),
            Form::Arm | Form::Forall => self.pattern(3, depth),
            Form::LetStar => Pat::Telescope(self.several(entry)),
            Form::AnnotatedRec => Pat::Group(self.several(entry)),
            Form::Pi => Pat::Telescope(self.several(|source| with_term(names(source), source))),
        };
        let is_recursive = matches!(form, Form::LetRec | Form::AnnotatedRec);
        let definitions = if is_recursive { pattern.parts().len() } else { 0 };
        let bodies = (0..=definitions).map(|_| self.term(depth)).collect();
        Scope { form, through_bind: form != Form::Count && self.choose(2) == 1, pattern, bodies }
    }

    fn name(&mut self, is_type: bool) -> Pat {
        Pat::Var(self.var(is_type))
    }

    fn pattern(&mut self, nesting: u32, depth: u32) -> Pat {
        let part = |source: &mut Self| source.pattern(nesting - 1, depth);
        match self.choose([6, 10, 14, 24][nesting as usize]) {
            0 | 1 => self.name(false),
            2 => self.name(true),
            3..6 => Pat::Embed(self.term(depth.saturating_sub(1)).into()),
            choice => match choice % 4 {
                0 => Pat::Group(self.several(part)),
                1 => Pat::Telescope(self.several(part)),
                2 => Pat::Then([part(self), part(self)].into()),
                _ => Pat::Where([part(self), part(self)].into()),
            },
        }
    }
}
