//! Universe levels. They are small, so their walks keep no table.

use std::sync::Arc;

use super::mix;
use crate::lean::export::NameId;

/// `Arc` compares addresses first, and then the derived `==` compares hashes.
#[derive(Clone, PartialEq, Eq)]
pub struct Level(Arc<Inner>);

#[derive(PartialEq, Eq)]
struct Inner {
    hash: u32,
    has_params: bool,
    kind: LevelKind,
}

#[derive(PartialEq, Eq)]
pub enum LevelKind {
    Zero,
    Succ(Level),
    Max(Level, Level),
    IMax(Level, Level),
    Param(NameId),
}

impl Level {
    pub fn new(kind: LevelKind) -> Self {
        let pair = |tag, a: &Self, b: &Self| {
            (mix(tag, a.hash(), b.hash()), a.has_params() || b.has_params())
        };
        let (hash, has_params) = match &kind {
            LevelKind::Zero => (0, false),
            LevelKind::Succ(level) => pair(1, level, level),
            LevelKind::Max(left, right) => pair(2, left, right),
            LevelKind::IMax(left, right) => pair(3, left, right),
            LevelKind::Param(name) => (mix(4, *name, 0), true),
        };
        Self(Arc::new(Inner { hash, has_params, kind }))
    }

    pub fn kind(&self) -> &LevelKind {
        &self.0.kind
    }

    pub fn hash(&self) -> u32 {
        self.0.hash
    }

    pub fn has_params(&self) -> bool {
        self.0.has_params
    }

    /// `None` if nothing changes.
    pub fn subst(&self, pairs: &[(NameId, Self)]) -> Option<Self> {
        if !self.has_params() {
            return None;
        }
        let both = |make: fn(Self, Self) -> LevelKind, left: &Self, right: &Self| {
            Some(match left.subst(pairs) {
                Some(left) => make(left, right.subst_or_keep(pairs)),
                None => right.subst(pairs).map(|right| make(left.clone(), right))?,
            })
        };
        Some(Self::new(match self.kind() {
            LevelKind::Zero => return None,
            LevelKind::Succ(level) => LevelKind::Succ(level.subst(pairs)?),
            LevelKind::Max(left, right) => both(LevelKind::Max, left, right)?,
            LevelKind::IMax(left, right) => both(LevelKind::IMax, left, right)?,
            LevelKind::Param(name) => {
                let (_, value) = pairs.iter().find(|(param, _)| param == name)?;
                return (value != self).then(|| value.clone());
            }
        }))
    }

    pub fn subst_or_keep(&self, pairs: &[(NameId, Self)]) -> Self {
        self.subst(pairs).unwrap_or_else(|| self.clone())
    }
}
