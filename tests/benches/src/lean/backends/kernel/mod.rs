//! Lean's technique, by hand: each node knows its hash, its loose indices and its sorts of names.

mod equality;
mod level;
mod replace;
mod term;

use foldhash::{HashMap, HashSet};

use self::level::{Level, LevelKind};
use self::replace::replace;
use self::term::{Kind, Term};
use super::{Backend, LevelShape, Owned, Shape, View};
use crate::lean::export::NameId;

/// A walk meets this many nodes before it starts a table, which a small term would not repay.
const UNREMEMBERED: u32 = 16;

/// One folded multiplication, as foldhash makes.
fn mix(tag: u32, left: u32, right: u32) -> u32 {
    let pair = (u64::from(left) << 32 | u64::from(right)) ^ 0x243f_6a88_85a3_08d3;
    let product = u128::from(pair) * u128::from(0x9e37_79b9_7f4a_7c15 ^ u64::from(tag) << 8);
    let folded = product as u64 ^ (product >> 64) as u64;
    (folded ^ folded >> 32) as u32
}

pub struct Kernel;

impl Backend for Kernel {
    type Term = Term;
    type Level = Level;
    type Var = u32;
    type Param = NameId;
    type Hint = NameId;

    fn hint(id: NameId, _: &str) -> NameId {
        id
    }

    fn param(id: NameId, _: &str) -> NameId {
        id
    }

    fn fresh(_: NameId, serial: u32) -> u32 {
        serial
    }

    fn level(shape: LevelShape<Level, NameId>) -> Level {
        Level::new(match shape {
            LevelShape::Zero => LevelKind::Zero,
            LevelShape::Succ(level) => LevelKind::Succ(level),
            LevelShape::Max(left, right) => LevelKind::Max(left, right),
            LevelShape::IMax(left, right) => LevelKind::IMax(left, right),
            LevelShape::Param(name) => LevelKind::Param(name),
        })
    }

    #[inline]
    fn view_level(level: &Level) -> LevelShape<&Level, NameId> {
        match level.kind() {
            LevelKind::Zero => LevelShape::Zero,
            LevelKind::Succ(level) => LevelShape::Succ(level),
            LevelKind::Max(left, right) => LevelShape::Max(left, right),
            LevelKind::IMax(left, right) => LevelShape::IMax(left, right),
            LevelKind::Param(name) => LevelShape::Param(*name),
        }
    }

    #[inline]
    fn term(shape: Owned<Self>) -> Term {
        Term::new(match shape {
            Shape::Bound(index) => Kind::Bound(index),
            Shape::Free(var) => Kind::Free(var),
            Shape::Sort(level) => Kind::Sort(level),
            Shape::Const(name, levels) => Kind::Const(name, levels),
            Shape::App(function, argument) => Kind::App(function, argument),
            Shape::Binder(kind, hint, info, ty, body) => Kind::Binder(kind, hint, info, ty, body),
            Shape::Let(hint, ty, value, body) => Kind::Let(hint, ty, value, body),
            Shape::Proj(name, index, of) => Kind::Proj(name, index, of),
            Shape::Literal(literal) => Kind::Literal(literal),
        })
    }

    #[inline]
    fn view(term: &Term) -> View<'_, Self> {
        match term.kind() {
            Kind::Bound(index) => Shape::Bound(*index),
            Kind::Free(var) => Shape::Free(*var),
            Kind::Sort(level) => Shape::Sort(level),
            Kind::Const(name, levels) => Shape::Const(*name, levels),
            Kind::App(function, argument) => Shape::App(function, argument),
            Kind::Binder(kind, hint, info, ty, body) => {
                Shape::Binder(*kind, *hint, *info, ty, body)
            }
            Kind::Let(hint, ty, value, body) => Shape::Let(*hint, ty, value, body),
            Kind::Proj(name, index, of) => Shape::Proj(*name, *index, of),
            Kind::Literal(literal) => Shape::Literal(literal),
        }
    }

    fn address(term: &Term) -> usize {
        term.address()
    }

    fn instantiate(body: &Term, values: &[Term]) -> Term {
        let may_change = |term: &Term, depth| term.range() > depth;
        replace(body, may_change, |leaf, depth| match *leaf.kind() {
            Kind::Bound(index) => Some(values[values.len() - 1 - (index - depth) as usize].clone()),
            _ => None,
        })
    }

    fn close(term: &Term, vars: &[u32]) -> Term {
        let may_change = |term: &Term, _| term.has_vars();
        replace(term, may_change, |leaf, depth| {
            let Kind::Free(var) = leaf.kind() else { return None };
            let index = vars.iter().rev().position(|each| each == var)?;
            Some(Term::new(Kind::Bound(depth + index as u32)))
        })
    }

    fn subst_levels(term: &Term, pairs: &[(NameId, Level)]) -> Term {
        replace::everywhere(term, Term::has_params, |leaf| match leaf.kind() {
            Kind::Sort(level) => Some(Term::new(Kind::Sort(level.subst(pairs)?))),
            Kind::Const(name, levels) => {
                let (first, new) = levels
                    .iter()
                    .enumerate()
                    .find_map(|(at, old)| Some((at, old.subst(pairs)?)))?;
                let rest = levels[first + 1..].iter().map(|old| old.subst_or_keep(pairs));
                let levels = levels[..first].iter().cloned().chain([new]).chain(rest);
                Some(Term::new(Kind::Const(*name, levels.collect())))
            }
            _ => None,
        })
    }

    fn has_vars(term: &Term) -> bool {
        term.has_vars()
    }

    fn intern(roots: &[Term]) -> (Vec<Term>, impl Send + use<>) {
        let (mut table, mut done) = Default::default();
        (roots.iter().map(|root| intern(root, &mut table, &mut done)).collect(), table)
    }
}

/// `done` has the result for each address that was met.
fn intern(term: &Term, table: &mut HashSet<Term>, done: &mut HashMap<usize, Term>) -> Term {
    if let Some(known) = done.get(&term.address()) {
        return known.clone();
    }
    let rebuilt = term.map(|child, _| {
        Some(intern(child, table, done)).filter(|new| new.address() != child.address())
    });
    let rebuilt = rebuilt.unwrap_or_else(|| term.clone());
    let shared = table.get(&rebuilt).cloned().unwrap_or(rebuilt);
    table.insert(shared.clone());
    done.insert(term.address(), shared.clone());
    shared
}
