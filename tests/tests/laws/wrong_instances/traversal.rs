//! A hand-written traversal, on which the library builds the operations.

use std::hash::{Hash, Hasher};

use ln_runtime::prelude::*;
use ln_runtime::testing::Generator;
use ln_runtime::{Mapper, Substituter, Variable, Visitor};

use self::Term::{App, Lam, Var};
use super::Mistake::*;
use super::makes;

#[derive(Clone, Debug)]
pub enum Term {
    App(Box<Term>, Box<Term>),
    Lam(Hint, Box<Term>),
    Var(Name),
}

impl Generate for Term {
    fn generate(generator: &mut Generator) -> Option<Self> {
        generator.one_of(&[
            |g| Some(App(g.value()?, g.value()?)),
            |g| Some(Lam(g.value()?, g.under(1)?)),
            |g| Some(Var(g.value()?)),
        ])
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Var(ours), Var(theirs)) => ours == theirs,
            (Lam(_, ours), Lam(_, theirs)) => ours == theirs,
            (App(f, a), App(g, b)) => f == g && a == b,
            (Lam(..), Var(_)) => makes(EqualityIsOneWay),
            _ => false,
        }
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Var(name) => name.hash(state),
            Lam(hint, body) if makes(HashSeesSpelling) => (hint.to_string(), body).hash(state),
            Lam(_, body) => body.hash(state),
            App(f, a) => (f, a).hash(state),
        }
    }
}

impl PermType for Term {
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
        match self {
            Var(name) => name.visit_names(visitor, depth),
            Lam(_, body) if makes(VisitKeepsDepth) => body.visit_names(visitor, depth),
            Lam(_, body) => body.visit_names(visitor, depth + 1),
            App(f, _) if makes(VisitMissesField) => f.visit_names(visitor, depth),
            App(f, a) => [f, a].iter().for_each(|part| part.visit_names(visitor, depth)),
        }
    }

    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
        match self {
            Var(name) => Var(name.map_names(mapper, depth)),
            Lam(hint, body) if makes(MapKeepsDepth) => Lam(*hint, body.map_names(mapper, depth)),
            Lam(hint, body) => Lam(*hint, body.map_names(mapper, depth + 1)),
            App(f, a) if makes(MapMissesField) => App(f.map_names(mapper, depth), a.clone()),
            App(f, a) => {
                let (f, a) = (f.map_names(mapper, depth), a.map_names(mapper, depth));
                if makes(MapExchangesFields) { App(a, f) } else { App(f, a) }
            }
        }
    }
}

impl LocallyNameless for Term {
    fn lc_cofinite(&self) -> bool {
        match self {
            Var(name) => name.lc_cofinite(),
            Lam(_, body) if makes(CofiniteDoesNotOpen) => body.lc_cofinite(),
            Lam(_, body) => body.unbind().1.lc_cofinite(),
            App(f, a) => f.lc_cofinite() && a.lc_cofinite(),
        }
    }
}

impl Variable for Term {
    type Sort = ();

    fn as_name(&self) -> Option<ln_runtime::AnyName> {
        if let Var(name) = self { Some((*name).into()) } else { None }
    }
}

impl Subst for Term {
    fn subst_names(&self, by: &mut Substituter<'_, Self>, depth: u32) -> Self {
        match self {
            Var(name) if makes(SubstOnlyRenames) => Var(name.subst_names(by, depth)),
            Var(name) => by.replace(*name, depth).unwrap_or(Var(*name)),
            Lam(hint, body) if makes(SubstKeepsDepth) => Lam(*hint, body.subst_names(by, depth)),
            Lam(hint, body) => Lam(*hint, body.subst_names(by, depth + 1)),
            App(f, a) if makes(SubstMissesField) => App(f.subst_names(by, depth), a.clone()),
            App(f, a) => App(f.subst_names(by, depth), a.subst_names(by, depth)),
        }
    }
}
