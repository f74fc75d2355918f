//! What the derives' output needs to know of the names that a field lies under.

use std::ops::Range;

use super::{BinderSorts, Container, Lacking, Ordered, PlainBinders, Probe, under};
use crate::operations::copy;
use crate::{AnyHint, Hint, Mapper, Pattern, PermType, Scopes, Visitor};

/// Stands for a pattern that binds the same names.
#[derive(Clone)]
pub struct Hints(pub(crate) Vec<AnyHint>);

impl PermType for Hints {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {}

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        self.clone()
    }
}

impl Pattern for Hints {
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        self.0.iter().copied().for_each(visit);
    }

    fn map_scopes(&self, _: &mut Scopes<'_>) -> Self {
        unreachable!("the derives only count these hints and read their sorts")
    }
}

pub fn hints_of<P: Pattern>(pattern: &P) -> Hints {
    let mut hints = Vec::new();
    pattern.visit_hints(&mut |hint| hints.push(hint));
    Hints(hints)
}

/// [`hints_of`], for a foreign container.
pub fn hints_via<Tag: 'static, C>(patterns: &C) -> Hints
where
    C: Container<Tag, Item: Pattern> + Ordered<Tag>,
{
    let mut hints = Vec::new();
    patterns.visit_hints(&mut |hint| hints.push(hint));
    Hints(hints)
}

impl<S: 'static> Probe<Hint<S>> {
    pub fn hint(&self) -> Option<AnyHint> {
        Some(Hint::<S>::default().into())
    }
}

impl<T> Lacking<T> {
    pub fn hint(&self) -> Option<AnyHint> {
        None
    }
}

/// The hints of one of a variant's plain binders, which have these `counts`, if it has any.
pub fn hints_beside(counts: &[usize], position: usize, siblings: &[Option<AnyHint>]) -> Hints {
    Hints(PlainBinders::new(counts, siblings).hints(position).collect())
}

/// Tells a visitor that it goes under the `count` names of a pattern.
pub fn enter<P>(
    visitor: &mut impl Visitor,
    (depth, count): (u32, usize),
    pattern: &P,
    add_sorts: fn(&P, &mut BinderSorts),
) {
    visitor.__binders(depth..under(depth, count), &|sorts| add_sorts(pattern, sorts));
}

pub fn leave(visitor: &mut impl Visitor, depth: u32) {
    visitor.__binders(depth..depth, &|_| ());
}

/// How many hints of the pattern lie before this point.
pub fn hints_passed(scopes: &Scopes<'_>) -> usize {
    scopes.hints_passed()
}

/// Opens or closes a part of a pattern that lies under the hints at these positions.
pub fn in_scope<T: PermType>(scopes: &Scopes<'_>, hints: Range<usize>, part: &T) -> T {
    scopes.apply(hints, part)
}

/// [`in_scope`], for a foreign container.
pub fn in_scope_via<Tag: 'static, C>(scopes: &Scopes<'_>, hints: Range<usize>, part: &C) -> C
where
    C: Container<Tag, Key: PermType, Item: PermType>,
{
    part.finish(part.rebuild(|key, item| (copy(key), scopes.apply(hints.clone(), item))))
}
