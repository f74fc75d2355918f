//! Solving one metavariable: the occurs and scope checks, and pruning.
//!
//! All terms here are locally closed.

use std::mem::take;

use foldhash::HashMap;

use super::holes::holes_in;
use super::pattern::{Flex, own_body};
use super::problem::{Problem, Refusal};
use super::table::{Details, Id, Solution, SolutionBody};
use super::{MetaScope, UnifyError};
use crate::atoms::{AnyAtom, Sort, take_serials};
use crate::binding::Context;
use crate::operations::{Occurrences, Support, copy};
use crate::terms::metavariable::{Argument, arguments, unknown, variables};
use crate::terms::pass::{Direction, Start, look, try_run};
use crate::terms::{Descent, Holds, Metavariable};
use crate::traversal::grow_stack;

/// Why a term cannot be a solution.
pub(super) enum Obstacle {
    Occurs,
    Escape(AnyAtom),
    /// It may yet become one, or some other may be.
    Stuck,
}

pub(super) enum Progress {
    Solved,
    Stuck,
    /// The user's reduction has solved a side in the meantime.
    Overtaken,
}

/// The names in the term that was last looked at. The unifier keeps the lists, for their room.
#[derive(Clone, Debug, Default)]
pub(super) struct Found {
    all: Support,
    metas: Vec<Id>,
    /// The other atoms, but for the arguments of the metavariable that is being solved.
    atoms: Vec<AnyAtom>,
    has_endless_atoms: bool,
}

impl<T: Holds<T> + Metavariable + PartialEq> Problem<'_, '_, T> {
    /// Solves one side as the other, if that needs no change to the other. It does not look inside
    /// the solutions there, and so takes no longer for a term that stands for a huge one.
    #[inline]
    pub(super) fn solve_as_it_stands(&mut self, terms: [&T; 2], ids: [Option<Id>; 2]) -> bool {
        // With a reduction, a metavariable that does not fit may yet drop out.
        let may_lower = self.reduce.is_none();
        let rank = |id: Id| self.unifier.table[id].rank;
        let attempts: &[_] = match ids {
            [Some(a), Some(b)] if a == b => return !T::__TAKES_ARGUMENTS,
            [Some(a), Some(b)] if rank(a) <= rank(b) => &[(0, false), (1, false), (0, may_lower)],
            [Some(_), Some(_)] => &[(1, false), (0, false), (1, may_lower)],
            [Some(_), None] => &[(0, may_lower)],
            _ => &[(1, may_lower)],
        };
        attempts.iter().any(|&(side, may_lower): &(usize, bool)| {
            let Some(flex) = ids[side].and_then(|id| self.flex(id, terms[side])) else {
                return false;
            };
            let body = |term: &T| own_body(&flex, term);
            self.assign(&flex, (terms[1 - side], ids[1 - side]), may_lower, body).is_ok()
        })
    }

    /// Solves one side as the other, pruning as needed.
    pub(super) fn solve(
        &mut self,
        [left, right]: [&T; 2],
        ids: [Option<Id>; 2],
    ) -> Result<Progress, Refusal<T>> {
        let is_overtaken =
            |this: &Self| ids.iter().flatten().any(|&id| this.unifier.table[id].solution.is_some());
        // Reducing one side may have solved the other.
        if is_overtaken(self) {
            return Ok(Progress::Overtaken);
        }
        if let [Some(id), Some(other)] = ids
            && id == other
        {
            if self.intersect(id, left, right).is_some() {
                return Ok(Progress::Solved);
            }
            return Ok(if is_overtaken(self) { Progress::Overtaken } else { Progress::Stuck });
        }
        for (id, side, other) in [(ids[0], left, right), (ids[1], right, left)] {
            let Some(mut flex) = id.and_then(|id| self.flex(id, side)) else { continue };
            flex.since = take_serials(1);
            let exposed = match self.reduce.is_some() && self.unifier.kinds.is_none() {
                true => self.expose(&flex, other, &mut HashMap::default()),
                false => self.expose(&flex, &self.unifier.fill(other), &mut HashMap::default()),
            };
            let Some(term) = exposed.ok().filter(|_| !is_overtaken(self)) else { continue };
            let Err(obstacle) = self.prune_and_assign(&flex, &term, |it| own_body(&flex, it))
            else {
                return Ok(Progress::Solved);
            };
            let meta = flex.spine.as_ref().map_or(side, |spine| &spine.term);
            let shown = || (self.explains.then(|| copy(meta)), self.shown(&term, &None));
            match obstacle {
                Obstacle::Occurs => {
                    let (meta, term) = shown();
                    return Err(UnifyError::Occurs { meta, term }.into());
                }
                Obstacle::Escape(atom) => {
                    let (meta, term) = shown();
                    return Err(UnifyError::Escape { meta, term, atom }.into());
                }
                Obstacle::Stuck => {}
            }
        }
        Ok(if is_overtaken(self) { Progress::Overtaken } else { Progress::Stuck })
    }

    /// Solves a metavariable of another kind as `term`, which may be the metavariable `alias`.
    pub(super) fn solve_other<K: Holds<T>>(
        &mut self,
        id: Id,
        alias: Option<Id>,
        term: &K,
        body: impl Fn(&K) -> SolutionBody<T>,
    ) -> Result<(), Obstacle> {
        let may_lower = self.reduce.is_none() || alias.is_some();
        if self.assign(&Flex::plain(id), (term, alias), may_lower, &body).is_ok() {
            return Ok(());
        }
        let flex = Flex { since: take_serials(1), ..Flex::plain(id) };
        let exposed =
            self.expose_children(&flex, &self.unifier.fill(term), &mut HashMap::default())?;
        self.prune_and_assign(&flex, &exposed, body)
    }

    pub(super) fn in_scope(&self, scope: &MetaScope, atom: AnyAtom) -> bool {
        scope.contains(atom) && !self.is_local(atom)
    }

    fn may_mention(&self, flex: &Flex<T>, atom: AnyAtom) -> bool {
        self.in_scope(&self.unifier.table[flex.id].scope, atom)
            || flex.takes_once(atom)
            || flex.repeats(atom)
            || atom.raw.birth() > flex.since
    }

    /// Lists the names in `term`, and checks all but the scopes of its metavariables.
    fn scan<V: Holds<T>>(&mut self, flex: &Flex<T>, term: &V) -> Result<(), Obstacle> {
        let holes = T::__shares_its_sort().then(|| holes_in(term));
        let Occurrences { finite: all, infinite, .. } =
            Occurrences::into(take(&mut self.unifier.found.all), term);
        self.unifier.found.metas.clear();
        self.unifier.found.atoms.clear();
        let mut outcome = Ok(());
        for &atom in all.listed() {
            let is_variable =
                |holes: &Support| atom.sort == Sort::of::<T::Unknown>() && !holes.lists(atom);
            if self.unifier.solves(atom.sort)
                && !self.is_local(atom)
                && !holes.as_ref().is_some_and(is_variable)
            {
                let id = self.unifier.table.id(atom);
                self.unifier.found.metas.push(id);
            } else if !self.may_mention(flex, atom) {
                return Err(Obstacle::Escape(atom));
            } else if flex.repeats(atom) {
                outcome = Err(Obstacle::Stuck);
            } else if !flex.takes_once(atom) {
                self.unifier.found.atoms.push(atom);
            }
        }
        let (table, found) = (&mut self.unifier.table, &mut self.unifier.found);
        (found.all, found.has_endless_atoms) = (all, !infinite.is_empty());
        if table.uses.lead(&found.metas, flex.id) {
            return Err(Obstacle::Occurs);
        }
        let fits = infinite.iter().all(|atoms| table[flex.id].scope.has_numbered(atoms.sort()));
        if fits { outcome } else { Err(Obstacle::Stuck) }
    }

    /// Whether the metavariables of the last [`scan`](Self::scan) lie within the scope of `flex`.
    fn found_fit(&self, flex: &Flex<T>) -> bool {
        let table = &self.unifier.table;
        self.unifier.found.metas.iter().all(|&id| table[id].scope.is_subset(&table[flex.id].scope))
    }

    /// Whether `term` can stand in the solution of `flex` as it is.
    fn admits<V: Holds<T>>(&mut self, flex: &Flex<T>, term: &V) -> bool {
        self.scan(flex, term).is_ok() && self.found_fit(flex)
    }

    /// Solves `flex` as `term`, which may be the metavariable `alias`. If it `may_lower`, the
    /// metavariables in `term` are sure to stay there, unless they are arguments of others.
    #[inline]
    fn assign<V: Holds<T>>(
        &mut self,
        flex: &Flex<T>,
        (term, alias): (&V, Option<Id>),
        may_lower: bool,
        body: impl Fn(&V) -> SolutionBody<T>,
    ) -> Result<(), Obstacle> {
        self.scan(flex, term)?;
        let (table, found) = (&self.unifier.table, &self.unifier.found);
        // The user's reduction may have solved it in the meantime.
        if table[flex.id].solution.is_some() {
            return Err(Obstacle::Stuck);
        }
        let is_doubtful = found.has_endless_atoms
            || T::__TAKES_ARGUMENTS && found.metas.len() > 1 && self.has_meta_in_arguments(term);
        if !self.found_fit(flex) {
            let scope = table[flex.id].scope.clone();
            // An atom that `flex` takes as an argument would have to become one of the other too.
            let visible: Vec<_> =
                flex.given().iter().filter(|&&atom| !self.is_local(atom)).collect();
            let must_stay = |own: &MetaScope| visible.iter().any(|&&atom| own.contains(atom));
            let (table, found) = (&mut self.unifier.table, &self.unifier.found);
            if !may_lower || is_doubtful || !table.lower(&found.metas, &scope, must_stay) {
                return Err(Obstacle::Stuck);
            }
        }
        alias.inspect(|&alias| self.unifier.table.outrank(alias, flex.id));
        let (metas, atoms) =
            (take(&mut self.unifier.found.metas), take(&mut self.unifier.found.atoms));
        self.record(flex, body(term), (&metas, atoms, is_doubtful));
        self.unifier.found.metas = metas;
        Ok(())
    }

    /// The last three are the metavariables of the body and its [`Details`].
    #[inline]
    pub(super) fn record(
        &mut self,
        flex: &Flex<T>,
        body: SolutionBody<T>,
        (metas, atoms, is_doubtful): (&[Id], Vec<AnyAtom>, bool),
    ) {
        let details = (flex.spine.is_some() || !atoms.is_empty() || is_doubtful).then(|| {
            let parameters = flex.parameters().iter().map(|atom| atom.sort).collect();
            Box::new(Details { parameters, atoms, is_doubtful })
        });
        self.unifier.table.solve(flex.id, Solution { body, details }, metas);
    }

    fn has_meta_in_arguments<V: Holds<T>>(&self, term: &V) -> bool {
        let mut is_found = false;
        look(term, &mut Context::new(), Direction::Down, &mut |part: &T, _| {
            let Some(own) = unknown(part) else { return Descent::Enter };
            let is_other = |&atom: &AnyAtom| atom != own && self.unifier.solves(atom.sort);
            is_found = Occurrences::of(part).finite.listed().iter().any(is_other);
            if is_found { Descent::Stop } else { Descent::Skip }
        });
        is_found
    }

    /// `term`, reduced so far that whatever stands in the way will never go by itself. `done` has the
    /// result for the identity of each head so far.
    fn expose(
        &mut self,
        flex: &Flex<T>,
        term: &T,
        done: &mut HashMap<usize, T>,
    ) -> Result<T, Obstacle> {
        if self.reduce.is_none() || self.admits(flex, term) {
            return Ok(copy(term));
        }
        let head = self.head(term).map_err(|_| Obstacle::Stuck)?;
        let identity = head.as_deref().map(|head| self.identity(head));
        if let Some(earlier) = identity.and_then(|identity| done.get(&identity)) {
            return Ok(copy(earlier));
        }
        let exposed = self.expose_children(flex, head.as_deref().unwrap_or(term), done)?;
        done.extend(identity.map(|identity| (identity, copy(&exposed))));
        Ok(exposed)
    }

    fn expose_children<V: Holds<T>>(
        &mut self,
        flex: &Flex<T>,
        value: &V,
        done: &mut HashMap<usize, T>,
    ) -> Result<V, Obstacle> {
        try_run(value, Start::at(value), Direction::Children, |child, _| {
            grow_stack(|| self.expose(flex, child, done)).map(Some)
        })
    }

    /// `term` has been exposed. If this fails, it has changed nothing.
    fn prune_and_assign<V: Holds<T>>(
        &mut self,
        flex: &Flex<T>,
        term: &V,
        body: impl Fn(&V) -> SolutionBody<T>,
    ) -> Result<(), Obstacle> {
        let before = self.unifier.snapshot();
        let outcome = self.prune_all(flex, term).and_then(|()| {
            // Filling costs all that the term stands for, and is needed only where something was pruned.
            self.assign(flex, (term, None), true, &body)
                .or_else(|_| self.assign(flex, (&self.unifier.fill(term), None), true, &body))
        });
        outcome.inspect_err(|_| self.rollback(before))
    }

    /// Makes each metavariable in `term` fit into the solution of `flex`.
    fn prune_all<V: Holds<T>>(&mut self, flex: &Flex<T>, term: &V) -> Result<(), Obstacle> {
        let mut outcome = Ok(());
        look(term, &mut Context::new(), Direction::Down, &mut |part: &T, context| {
            let Some(id) = self.meta(part) else { return Descent::Enter };
            outcome = self.prune(flex, id, &context.open(part));
            if outcome.is_ok() { Descent::Skip } else { Descent::Stop }
        });
        outcome
    }

    fn prune(&mut self, flex: &Flex<T>, id: Id, inner: &T) -> Result<(), Obstacle> {
        if self.admits(flex, inner) {
            return Ok(());
        }
        if let Some(solution) = self.unifier.table.expand(inner) {
            // It was pruned at an earlier occurrence.
            return self.prune_all(flex, &solution);
        }
        // An argument that is no variable may make a redex, which drops a part of the solution.
        let may_shrink = self.reduce.is_some() && variables(inner).is_none();
        if id == flex.id {
            // Eta takes a lambda away with an argument that it binds, as in `?m[x] = \y. f ?m[y]`.
            let mut atoms = arguments(inner).into_iter().filter_map(Argument::atom);
            let has_eta = self.reduce.as_ref().is_some_and(|it| it.expand.is_some());
            let may_contract = has_eta && atoms.any(|it| it.raw.birth() > flex.since);
            return Err(if may_shrink || may_contract {
                Obstacle::Stuck
            } else {
                Obstacle::Occurs
            });
        }
        let own = self.unifier.table[id].scope.clone();
        let is_narrow = own.is_subset(&self.unifier.table[flex.id].scope);
        let scope = own.intersection(&self.unifier.table[flex.id].scope);
        // An atom that `flex` takes as an argument must become an argument of this one too.
        let raised: Support =
            flex.given().iter().copied().filter(|&it| self.in_scope(&own, it)).collect();
        let atoms = arguments(inner).into_iter().filter_map(Argument::atom);
        let pruned: Support = atoms.filter(|&atom| !self.may_mention(flex, atom)).collect();
        if may_shrink && !is_narrow || raised.listed().iter().any(|&atom| flex.repeats(atom)) {
            return Err(Obstacle::Stuck);
        }
        if raised.is_empty() && pruned.is_empty() {
            self.unifier.table.narrow(id, scope);
            // What is wrong inside an argument would vanish if the solution dropped that argument.
            return if self.admits(flex, inner) { Ok(()) } else { Err(Obstacle::Stuck) };
        }
        let pattern = self.flex(id, inner).ok_or(Obstacle::Stuck)?;
        let raised = flex.spine.as_ref().map(|spine| (&spine.term, &raised));
        self.replace((&pattern, inner), scope, &|at| !pruned.lists(pattern.given()[at]), raised);
        Ok(())
    }
}
