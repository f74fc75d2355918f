//! An export as plain tables, from which each back end builds its own terms.

use std::sync::Arc;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

/// A position in [`Export::names`]. A constant is known by that of its name.
pub type NameId = u32;

/// Each entry of a table refers to earlier ones, by position.
pub struct Export {
    pub name: String,
    pub names: Vec<String>,
    pub levels: Vec<LevelEntry>,
    pub terms: Vec<TermEntry>,
    pub declarations: Vec<Declaration<usize, NameId>>,
}

pub enum LevelEntry {
    Zero,
    Succ(usize),
    Max(usize, usize),
    IMax(usize, usize),
    Param(NameId),
}

pub enum TermEntry {
    Bound(u32),
    Sort(usize),
    Const(NameId, Vec<usize>),
    App(usize, usize),
    Binder(Quantifier, NameId, BinderInfo, usize, usize),
    Let(NameId, usize, usize, usize),
    Proj(NameId, u32, usize),
    Literal(Arc<Literal>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Lam,
    Pi,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum BinderInfo {
    Default,
    Implicit,
    StrictImplicit,
    InstImplicit,
}

#[derive(PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Literal {
    Nat(BigUint),
    Str(String),
}

/// A constant, with terms of type `T` and universe parameters of type `P`.
pub struct Declaration<T, P> {
    pub name: NameId,
    pub params: Vec<P>,
    pub ty: T,
    /// What must have the type `ty`.
    pub value: Option<T>,
    /// For a recursor, the right-hand side for each of [`Recursor::constructors`].
    pub rules: Vec<T>,
    pub role: Role,
}

#[derive(Clone)]
pub enum Role {
    /// It never reduces.
    Inert,
    /// Of two definitions, the higher is unfolded first.
    Definition {
        height: u64,
    },
    Inductive {
        params: usize,
        indices: usize,
        constructors: Vec<NameId>,
        is_recursive: bool,
    },
    Constructor(Constructor),
    Recursor(Recursor),
    QuotMk,
    /// `Quot.lift` or `Quot.ind`, with the position of the quotient among its arguments.
    QuotElim {
        major: usize,
    },
}

#[derive(Clone, Copy)]
pub struct Constructor {
    pub inductive: NameId,
    pub params: usize,
    pub fields: usize,
}

#[derive(Clone)]
pub struct Recursor {
    /// The number of parameters, motives and minor premises.
    pub prefix: usize,
    pub indices: usize,
    pub constructors: Vec<NameId>,
    pub has_k: bool,
}

impl Export {
    /// A constant that is used and not declared. An export that has one cannot be checked.
    pub fn missing(&self) -> Option<&str> {
        let mut is_declared = vec![false; self.names.len()];
        for declaration in &self.declarations {
            is_declared[declaration.name as usize] = true;
        }
        let used = self.terms.iter().filter_map(|term| match term {
            TermEntry::Const(name, _) | TermEntry::Proj(name, ..) => Some(name),
            _ => None,
        });
        let listed = self.declarations.iter().flat_map(|each| match &each.role {
            Role::Inductive { constructors, .. } => &constructors[..],
            Role::Recursor(recursor) => &recursor.constructors,
            _ => &[],
        });
        let missing = used.chain(listed).find(|&&name| !is_declared[name as usize])?;
        Some(&self.names[*missing as usize])
    }
}
