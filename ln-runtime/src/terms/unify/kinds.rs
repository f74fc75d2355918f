//! Metavariables of other types than the unifier's own, such as rows beside types.
//!
//! They take no arguments, and their terms are not reduced. They share the table, and with it the
//! scopes and the occurs check.

use std::any::{Any, TypeId, type_name};
use std::fmt;
use std::sync::Arc;

use super::problem::{Around, Equated, Problem, opened};
use super::solve::Obstacle;
use super::table::{Id, SolutionBody, Table};
use super::{OtherTerm, Unifier, UnifyError};
use crate::atoms::{AnyAtom, Sort};
use crate::operations::copy;
use crate::terms::metavariable::unknown;
use crate::terms::zip::{Mismatch, Zipped};
use crate::terms::{Holds, Metavariable};
use crate::traversal::grow_stack;

/// The other kinds that a unifier has made metavariables of. The lists run side by side.
pub(super) struct Kinds<T> {
    pub(super) types: Vec<TypeId>,
    pub(super) calls: Vec<Kind<T>>,
}

pub(super) struct Kind<T> {
    pub(super) sort: Sort,
    meta: fn(&dyn Any) -> Option<AnyAtom>,
    pub(super) equate: Equate<T>,
}

type Equate<T> = fn(&mut Problem<'_, '_, T>, &dyn Any, &dyn Any, Around<'_>) -> Equated<T>;

/// The types of the kinds, if there are any.
#[inline]
pub(super) fn types_of<T>(kinds: &Option<Arc<Kinds<T>>>) -> &[TypeId] {
    kinds.as_deref().map_or(&[], |kinds| &kinds.types)
}

impl<T> fmt::Debug for Kinds<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.calls.iter().map(|kind| kind.sort)).finish()
    }
}

impl<T> Table<T> {
    /// The solution of `meta`, if it has one of type `K`.
    fn other_solution<K: Send + Sync + 'static>(&self, meta: AnyAtom) -> Option<Arc<K>> {
        let SolutionBody::Other(body) = &self.solution(meta)?.body else { return None };
        body.shared()
    }
}

impl<T: Holds<T> + Metavariable + PartialEq> Unifier<T> {
    #[track_caller]
    pub(super) fn add_kind<K>(&mut self)
    where
        K: Holds<T> + Metavariable + PartialEq + Send + Sync + 'static,
    {
        let (sort, known) = (Sort::of::<K::Unknown>(), self.kinds.as_deref());
        if known.is_some_and(|known| known.types.contains(&TypeId::of::<K>())) {
            return;
        }
        let name = type_name::<K>();
        assert!(
            !K::__TAKES_ARGUMENTS,
            "the metavariables of `{name}` take arguments, which only the unifier's own may"
        );
        assert!(
            !self.solves(sort) && !K::__shares_its_sort(),
            "the metavariables of `{name}` need a sort of their own, but `{sort}` is in use"
        );
        let kind = Kind {
            sort,
            meta: |term| unknown(term.downcast_ref::<K>()?),
            equate: |problem, left, right, around| {
                let [left, right] =
                    [left, right].map(|it| it.downcast_ref::<K>().expect("its kind"));
                problem.equate_other(left, right, around)
            },
        };
        let types = known.iter().flat_map(|it| &it.types).copied().chain([TypeId::of::<K>()]);
        let calls = known.iter().flat_map(|it| &it.calls).map(|it| Kind { ..*it }).chain([kind]);
        self.kinds = Some(Arc::new(Kinds { types: types.collect(), calls: calls.collect() }));
    }

    pub(super) fn resolve_other<K: Metavariable + Send + Sync + 'static>(
        &self,
        term: &K,
    ) -> Option<Arc<K>> {
        let next = |term: &K| self.table.other_solution::<K>(unknown(term)?);
        std::iter::successors(next(term), |term| next(term)).last()
    }
}

impl<T: Metavariable> Unifier<T> {
    /// Whether the atoms of this sort are metavariables.
    #[inline]
    pub(super) fn solves(&self, sort: Sort) -> bool {
        sort == Sort::of::<T::Unknown>()
            || self.kinds.iter().flat_map(|it| &it.calls).any(|it| it.sort == sort)
    }

    /// The solved metavariable of another kind that `term` is, with its solution.
    pub(super) fn solved_other<K: 'static>(&self, term: &K) -> Option<(Id, &K)> {
        let kinds = self.kinds.as_deref()?;
        let kind = &kinds.calls[kinds.types.iter().position(|&it| it == TypeId::of::<K>())?];
        let id = self.table.find((kind.meta)(term)?)?;
        let SolutionBody::Other(body) = &self.table[id].solution.as_ref()?.body else {
            return None;
        };
        Some((id, body.downcast_ref()?))
    }
}

impl<T: Holds<T> + Metavariable + PartialEq> Problem<'_, '_, T> {
    fn equate_other<K>(&mut self, left: &K, right: &K, around: Around<'_>) -> Equated<T>
    where
        K: Holds<T> + Metavariable + PartialEq + Send + Sync + 'static,
    {
        let [ours, theirs] = [left, right].map(|side| self.unifier.resolve_other(side));
        let (left, right) = (ours.as_deref().unwrap_or(left), theirs.as_deref().unwrap_or(right));
        let addresses = [left, right].map(|side| std::ptr::from_ref(side).addr());
        if self.is_known(addresses, Sort::of::<K::Unknown>()) {
            return Ok(());
        }
        let reason = match [left, right].map(|side| unknown(side).filter(|&it| !self.is_local(it)))
        {
            [None, None] => {
                let kinds = self.unifier.kinds.clone();
                match Zipped::among((left, right), false, types_of(&kinds)) {
                    Ok(zipped) if !zipped.is_guess => {
                        return grow_stack(|| self.each_pair(&zipped, around));
                    }
                    Err(Mismatch::Heads) => UnifyError::Clash { left, right },
                    _ => UnifyError::Stuck { left, right },
                }
            }
            [ours, theirs] if ours == theirs => return Ok(()),
            metas => {
                let [ours, theirs] = metas.map(|it| it.map(|meta| self.unifier.table.id(meta)));
                let rank = |id: Id| self.unifier.table[id].rank;
                let (id, alias, meta, term) = match (ours, theirs) {
                    (Some(id), _) if theirs.is_none_or(|it| rank(id) <= rank(it)) => {
                        (id, theirs, left, right)
                    }
                    _ => (theirs.expect("one is a metavariable"), ours, right, left),
                };
                let solution = opened(term, &around).unwrap_or_else(|| copy(term));
                let body = |term: &K| SolutionBody::Other(OtherTerm::new(copy(term)));
                match self.solve_other(id, alias, &solution, body) {
                    Ok(()) => return Ok(()),
                    Err(Obstacle::Stuck) => UnifyError::Stuck { left, right },
                    Err(Obstacle::Occurs) => UnifyError::Occurs { meta, term },
                    Err(Obstacle::Escape(atom)) => UnifyError::Escape { meta, term, atom },
                }
            }
        };
        let is_stuck = matches!(reason, UnifyError::Stuck { .. });
        if is_stuck && self.stuck_kind.is_some() {
            return Ok(());
        }
        // `try_unify` drops these terms.
        let shown = |term| self.shown(term, &around).map_or(OtherTerm::new(()), OtherTerm::new);
        let (sort, reason) = (Sort::of::<K::Unknown>(), reason.map(shown).into());
        let refusal = UnifyError::OtherKind { sort, reason }.into();
        if !is_stuck {
            return Err(refusal);
        }
        // The nearest term around the equation is postponed in its place.
        self.stuck_kind = Some(refusal);
        Ok(())
    }
}
