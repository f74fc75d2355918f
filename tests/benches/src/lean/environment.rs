//! The declarations of an export, in the terms of one back end.

use foldhash::HashMap;

use super::backends::{Backend, LevelShape, Shape};
use super::export::{Constructor, Declaration, Export, LevelEntry, NameId, Role, TermEntry};

pub type Constant<B> = Declaration<<B as Backend>::Term, <B as Backend>::Param>;

pub struct Environment<'a, B: Backend> {
    pub constants: Vec<Constant<B>>,
    names: &'a [String],
    /// For each name, where its constant is.
    positions: Vec<Option<usize>>,
    by_spelling: HashMap<&'a str, NameId>,
}

impl<'a, B: Backend> Environment<'a, B> {
    /// The terms are shared just as in the export.
    pub fn new(export: &'a Export) -> Self {
        let spelling = |name: NameId| export.names[name as usize].as_str();
        let param = |name| B::param(name, spelling(name));
        let hint = |name| B::hint(name, spelling(name));

        let mut levels: Vec<B::Level> = Vec::with_capacity(export.levels.len());
        for entry in &export.levels {
            let level = |at: usize| levels[at].clone();
            levels.push(B::level(match *entry {
                LevelEntry::Zero => LevelShape::Zero,
                LevelEntry::Succ(of) => LevelShape::Succ(level(of)),
                LevelEntry::Max(left, right) => LevelShape::Max(level(left), level(right)),
                LevelEntry::IMax(left, right) => LevelShape::IMax(level(left), level(right)),
                LevelEntry::Param(name) => LevelShape::Param(param(name)),
            }));
        }

        let mut terms: Vec<B::Term> = Vec::with_capacity(export.terms.len());
        for entry in &export.terms {
            let term = |at: usize| terms[at].clone();
            terms.push(B::term(match *entry {
                TermEntry::Bound(index) => Shape::Bound(index),
                TermEntry::Sort(level) => Shape::Sort(levels[level].clone()),
                TermEntry::Const(name, ref list) => {
                    Shape::Const(name, list.iter().map(|&at| levels[at].clone()).collect())
                }
                TermEntry::App(function, argument) => Shape::App(term(function), term(argument)),
                TermEntry::Binder(quantifier, name, info, ty, body) => {
                    Shape::Binder(quantifier, hint(name), info, term(ty), term(body))
                }
                TermEntry::Let(name, ty, value, body) => {
                    Shape::Let(hint(name), term(ty), term(value), term(body))
                }
                TermEntry::Proj(name, index, of) => Shape::Proj(name, index, term(of)),
                TermEntry::Literal(ref literal) => Shape::Literal(literal.clone()),
            }));
        }

        let term = |at: usize| terms[at].clone();
        let constants = Vec::from_iter(export.declarations.iter().map(|each| Declaration {
            name: each.name,
            params: each.params.iter().copied().map(param).collect(),
            ty: term(each.ty),
            value: each.value.map(term),
            rules: each.rules.iter().copied().map(term).collect(),
            role: each.role.clone(),
        }));
        let mut positions = vec![None; export.names.len()];
        for (at, constant) in constants.iter().enumerate() {
            positions[constant.name as usize] = Some(at);
        }
        let by_spelling = constants.iter().map(|each| (spelling(each.name), each.name)).collect();
        Self { constants, names: &export.names, positions, by_spelling }
    }

    pub fn get(&self, name: NameId) -> Option<&Constant<B>> {
        Some(&self.constants[self.positions[name as usize]?])
    }

    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.by_spelling.get(spelling).copied()
    }

    pub fn spelling(&self, name: NameId) -> &'a str {
        &self.names[name as usize]
    }

    pub fn constructor(&self, name: NameId) -> Option<Constructor> {
        match self.get(name)?.role {
            Role::Constructor(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// The one constructor of `inductive`, if it has no indices and is not recursive.
    pub fn structure(&self, inductive: NameId) -> Option<(NameId, Constructor)> {
        match &self.get(inductive)?.role {
            Role::Inductive { indices: 0, is_recursive: false, constructors, .. } => {
                let &[only] = &constructors[..] else { return None };
                Some((only, self.constructor(only)?))
            }
            _ => None,
        }
    }

    /// Every type, value and rule.
    pub fn roots(&self) -> Vec<B::Term> {
        let terms = self
            .constants
            .iter()
            .flat_map(|each| [&each.ty].into_iter().chain(&each.value).chain(&each.rules));
        terms.cloned().collect()
    }
}
