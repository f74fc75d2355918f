//! A node, and what is worked out when it is made.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use foldhash::fast::FixedState;

use super::level::Level;
use super::mix;
use crate::lean::export::{BinderInfo, Literal, NameId, Quantifier};

#[derive(Clone)]
pub struct Term(Arc<Inner>);

struct Inner {
    hash: u32,
    /// The range of loose indices, above the two flags.
    facts: u32,
    kind: Kind,
}

const HAS_VARS: u32 = 1;
const HAS_PARAMS: u32 = 2;
const FLAGS: u32 = HAS_VARS | HAS_PARAMS;
const ONE_INDEX: u32 = FLAGS + 1;

pub enum Kind {
    Bound(u32),
    Free(u32),
    Sort(Level),
    Const(NameId, Box<[Level]>),
    App(Term, Term),
    Binder(Quantifier, NameId, BinderInfo, Term, Term),
    Let(NameId, Term, Term, Term),
    Proj(NameId, u32, Term),
    Literal(Arc<Literal>),
}

impl Term {
    /// Inlined, it has only the arm for the caller's kind.
    #[inline(always)]
    pub fn new(kind: Kind) -> Self {
        let join = |a: u32, b: u32| a.max(b) | (a | b) & FLAGS;
        let under = |body: &Self| body.0.facts - if body.range() > 0 { ONE_INDEX } else { 0 };
        let params = |level: &Level| if level.has_params() { HAS_PARAMS } else { 0 };
        let (hash, facts) = match &kind {
            Kind::Bound(index) => (mix(0, *index, 0), (index + 1) * ONE_INDEX),
            Kind::Free(var) => (mix(1, *var, 0), HAS_VARS),
            Kind::Sort(level) => (mix(2, level.hash(), 0), params(level)),
            Kind::Const(name, levels) => {
                levels.iter().fold((mix(3, *name, 0), 0), |(hash, facts), level| {
                    (mix(3, hash, level.hash()), facts | params(level))
                })
            }
            Kind::App(Self(f), Self(a)) => (mix(4, f.hash, a.hash), join(f.facts, a.facts)),
            Kind::Binder(quantifier, _, _, Self(ty), body) => {
                (mix(5 + *quantifier as u32, ty.hash, body.0.hash), join(ty.facts, under(body)))
            }
            Kind::Let(_, Self(ty), Self(value), body) => (
                mix(7, mix(7, ty.hash, value.hash), body.0.hash),
                join(join(ty.facts, value.facts), under(body)),
            ),
            Kind::Proj(_, index, Self(of)) => (mix(8, *index, of.hash), of.facts),
            Kind::Literal(literal) => (FixedState::default().hash_one(literal) as u32, 0),
        };
        Self(Arc::new(Inner { hash, facts, kind }))
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn digest(&self) -> u32 {
        self.0.hash
    }

    /// One more than the greatest loose index.
    pub fn range(&self) -> u32 {
        self.0.facts / ONE_INDEX
    }

    pub fn has_vars(&self) -> bool {
        self.0.facts & HAS_VARS != 0
    }

    pub fn has_params(&self) -> bool {
        self.0.facts & HAS_PARAMS != 0
    }

    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// The node with each child replaced, or `None` if `child` gives that for all. `child` is told
    /// how many binders of this node lie around it.
    #[inline(always)]
    pub fn map(&self, mut child: impl FnMut(&Self, u32) -> Option<Self>) -> Option<Self> {
        let or = |new: Option<Self>, old: &Self| new.unwrap_or_else(|| old.clone());
        match self.kind() {
            Kind::App(function, argument) => match (child(function, 0), child(argument, 0)) {
                (None, None) => None,
                (f, a) => Some(Self::new(Kind::App(or(f, function), or(a, argument)))),
            },
            Kind::Binder(kind, hint, info, ty, body) => match (child(ty, 0), child(body, 1)) {
                (None, None) => None,
                (t, b) => {
                    Some(Self::new(Kind::Binder(*kind, *hint, *info, or(t, ty), or(b, body))))
                }
            },
            Kind::Let(hint, ty, value, body) => {
                match (child(ty, 0), child(value, 0), child(body, 1)) {
                    (None, None, None) => None,
                    (t, v, b) => {
                        Some(Self::new(Kind::Let(*hint, or(t, ty), or(v, value), or(b, body))))
                    }
                }
            }
            Kind::Proj(name, index, of) => {
                Some(Self::new(Kind::Proj(*name, *index, child(of, 0)?)))
            }
            _ => None,
        }
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u32(self.0.hash);
    }
}
