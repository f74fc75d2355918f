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
    /// Why the export is too incomplete to be checked, if it is.
    pub fn gap(&self) -> Option<String> {
        let mut roles = vec![None; self.names.len()];
        for declaration in &self.declarations {
            roles[declaration.name as usize] = Some(&declaration.role);
        }
        let undeclared = |&name: &NameId| {
            let name = name as usize;
            roles[name].is_none().then(|| format!("it does not declare {}", self.names[name]))
        };
        let in_terms = self.terms.iter().find_map(|term| match term {
            TermEntry::Const(name, _) => undeclared(name),
            TermEntry::Proj(name, ..) => match roles[*name as usize] {
                Some(Role::Inductive { constructors, .. }) if constructors.is_empty() => {
                    Some(format!("it lacks the constructor of {}", self.names[*name as usize]))
                }
                _ => undeclared(name),
            },
            _ => None,
        });
        let mut listed = self.declarations.iter().flat_map(|each| match &each.role {
            Role::Inductive { constructors, .. } => &constructors[..],
            Role::Recursor(recursor) => &recursor.constructors,
            _ => &[],
        });
        in_terms.or_else(|| listed.find_map(undeclared))
    }
}
