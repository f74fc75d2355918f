//! Solving one metavariable: the pattern condition, the occurs and scope checks, and pruning.
//!
//! All terms here are locally closed.

use foldhash::HashMap;

use super::equate::Problem;
use super::table::Solution;
use super::{MetaScope, UnifyError};
use crate::atoms::{AnyAtom, Atom, RawAtom, take_serials};
use crate::binding::Context;
use crate::node::Node;
use crate::operations::{Occurrences, Support, copy};
use crate::terms::metavariable::{Argument, Pick, arguments, variables};
use crate::terms::pass::{Order, replacing, run, try_run};
use crate::terms::{Descent, Holds, Metavariable};
use crate::traversal::grow_stack;

/// An unsolved metavariable whose arguments are distinct variables outside its scope. Only then
/// does an equation determine its solution.
struct Flex<T> {
    term: T,
    meta: AnyAtom,
    scope: MetaScope,
    parameters: Support,
    /// The atoms born since are bound inside the other side.
    since: u64,
}

/// Why a term cannot be a solution.
enum Obstacle {
    Occurs,
    Escape(AnyAtom),
    /// It may yet become one, or some other may be.
    Stuck,
}

impl<T: Holds<T> + Metavariable + PartialEq> Problem<'_, '_, T> {
    /// Solves one side as the other, if that needs no change to the other. It does not look inside
    /// the solutions there, and so takes no longer for a term that stands for a huge one.
    pub(super) fn solve_as_it_stands(&mut self, left: &T, right: &T) -> bool {
        let rank = |term| self.meta(term).map(|meta| self.unifier.table.rank(meta));
        let sides = if rank(left) <= rank(right) { [left, right] } else { [right, left] };
        [sides, [sides[1], sides[0]]].into_iter().any(|[side, term]| {
            self.flex(side).is_some_and(|flex| self.assign(&flex, term).is_ok())
        })
    }

    /// Solves one side as the other, pruning as needed. `false` means that it is stuck.
    pub(super) fn solve(&mut self, left: &T, right: &T) -> Result<bool, Box<UnifyError<T>>> {
        if self.meta(left) == self.meta(right) {
            return Ok(self.intersect(left, right).is_some());
        }
        for (side, other) in [(left, right), (right, left)] {
            let before = self.unifier.snapshot();
            let Some(flex) = self.flex(side) else { continue };
            let (term, outcome) = match self.expose(&flex, other, &mut HashMap::default()) {
                Ok(term) => {
                    let outcome = self
                        .prune_all(&flex, &term)
                        .and_then(|()| self.assign(&flex, &self.unifier.table.fill(&term)));
                    (term, outcome)
                }
                Err(obstacle) => (copy(other), Err(obstacle)),
            };
            let Err(obstacle) = outcome else { return Ok(true) };
            self.rollback(before);
            let (meta, term) = (flex.term, self.unifier.table.fill(&term));
            match obstacle {
                Obstacle::Occurs => return Err(UnifyError::Occurs { meta, term }.into()),
                Obstacle::Escape(atom) => {
                    return Err(UnifyError::Escape { meta, term, atom }.into());
                }
                Obstacle::Stuck => {}
            }
        }
        Ok(false)
    }

    /// `?m[xs] = ?m[ys]`: the solution can use only the places where the two agree.
    fn intersect(&mut self, left: &T, right: &T) -> Option<()> {
        let (ours, theirs) = (self.flex(left)?, self.flex(right)?);
        let (xs, ys) = (ours.parameters.listed(), theirs.parameters.listed());
        assert!(
            xs.iter().map(|x| x.sort).eq(ys.iter().map(|y| y.sort)),
            "the metavariable `{}` is used with arguments that differ in number or sort",
            ours.meta
        );
        let same: Support = xs.iter().zip(ys).filter(|(x, y)| x == y).map(|(&x, _)| x).collect();
        if same.listed().len() < xs.len() {
            let pick = |side, it: Argument| side == 0 && it.atom().is_some_and(|x| same.lists(x));
            self.replace(&ours, &ours.term, ours.scope.clone(), &pick);
        }
        Some(())
    }

    /// `term`, if it is a pattern once its arguments are reduced.
    fn flex(&mut self, term: &T) -> Option<Flex<T>> {
        let meta = self.meta(term)?;
        let mut head = |argument: &T, _: &mut Context| {
            replacing(self.head(argument).unwrap_or(None).as_deref().map(copy))
        };
        let term = run(term, Some(&mut Context::new()), Order::Children, &mut head);
        let (atoms, scope) = (variables(&term)?, self.unifier.table.scope(meta).clone());
        let parameters: Support = atoms.iter().copied().collect();
        let is_pattern = parameters.listed().len() == atoms.len()
            && atoms.iter().all(|&atom| !self.in_scope(&scope, atom))
            && self.unifier.table.solution(meta).is_none();
        is_pattern.then(|| Flex { term, meta, scope, parameters, since: take_serials(1) })
    }

    fn in_scope(&self, scope: &MetaScope, atom: AnyAtom) -> bool {
        scope.contains(atom) && !self.is_local(atom)
    }

    fn may_mention(&self, flex: &Flex<T>, atom: AnyAtom) -> bool {
        self.in_scope(&flex.scope, atom)
            || flex.parameters.lists(atom)
            || atom.raw.birth() > flex.since
    }

    /// The metavariables in `term`, if it can stand in the solution of `flex` as it is.
    fn admit(&self, flex: &Flex<T>, term: &T) -> Result<Vec<AnyAtom>, Obstacle> {
        let (found, table) = (Occurrences::of(term), &self.unifier.table);
        let (metas, atoms): (Vec<_>, Vec<_>) =
            found.finite.listed().iter().partition(|&&atom| self.is_meta(atom));
        if let Some(&atom) = atoms.iter().find(|&&atom| !self.may_mention(flex, atom)) {
            return Err(Obstacle::Escape(atom));
        }
        if table.leads(&metas, flex.meta) {
            return Err(Obstacle::Occurs);
        }
        let fits = metas.iter().all(|&meta| table.scope(meta).is_subset(&flex.scope))
            && found.infinite.iter().all(|atoms| flex.scope.has_numbered(atoms.sort()));
        if fits { Ok(metas) } else { Err(Obstacle::Stuck) }
    }

    fn assign(&mut self, flex: &Flex<T>, term: &T) -> Result<(), Obstacle> {
        let uses = self.admit(flex, term)?;
        // The user's reduction may have solved it in the meantime.
        if self.unifier.table.solution(flex.meta).is_some() {
            return Err(Obstacle::Stuck);
        }
        self.record(flex, term, uses);
        Ok(())
    }

    fn record(&mut self, flex: &Flex<T>, term: &T, uses: Vec<AnyAtom>) {
        if let Some(alias) = self.meta(term) {
            self.unifier.table.outrank(alias, flex.meta);
        }
        let parameters = flex.parameters.listed().to_vec();
        let body = Node::new(term.close_many(&parameters));
        self.unifier.table.solve(flex.meta, Solution { body, parameters, uses });
    }

    /// `term`, filled and reduced so far that whatever stands in the way will never go by itself.
    /// `done` has the result for the address of each head so far.
    fn expose(
        &mut self,
        flex: &Flex<T>,
        term: &T,
        done: &mut HashMap<usize, T>,
    ) -> Result<T, Obstacle> {
        if self.reduce.is_none() {
            return Ok(self.unifier.table.fill(term));
        }
        if self.admit(flex, term).is_ok() {
            return Ok(copy(term));
        }
        let head = self.head(term).map_err(|_| Obstacle::Stuck)?;
        let address = head.as_deref().map(|head| std::ptr::from_ref(head).addr());
        if let Some(earlier) = address.and_then(|address| done.get(&address)) {
            return Ok(copy(earlier));
        }
        let exposed =
            try_run(head.as_deref().unwrap_or(term), None, Order::Children, |child, _| {
                grow_stack(|| self.expose(flex, child, done)).map(Some)
            })?;
        done.extend(address.map(|address| (address, copy(&exposed))));
        Ok(exposed)
    }

    /// Makes each metavariable in `term` fit into the solution of `flex`.
    fn prune_all(&mut self, flex: &Flex<T>, term: &T) -> Result<(), Obstacle> {
        let mut outcome = Ok(());
        run(term, Some(&mut Context::new()), Order::Down, &mut |part: &T, context| {
            if self.meta(part).is_none() {
                return Descent::Enter;
            }
            outcome = self.prune(flex, &context.open(part));
            if outcome.is_ok() { Descent::Skip } else { Descent::Stop }
        });
        outcome
    }

    fn prune(&mut self, flex: &Flex<T>, inner: &T) -> Result<(), Obstacle> {
        if self.admit(flex, inner).is_ok() {
            return Ok(());
        }
        if let Some(solution) = self.unifier.table.expand(inner) {
            // It was pruned at an earlier occurrence.
            return self.prune_all(flex, &solution);
        }
        let meta = self.meta(inner).expect("only metavariables are pruned");
        if meta == flex.meta {
            // Reduction can make an instance at other arguments smaller than the solution.
            let may_shrink = self.reduce.is_some() && variables(inner).is_none();
            return Err(if may_shrink { Obstacle::Stuck } else { Obstacle::Occurs });
        }
        let own = self.unifier.table.scope(meta).clone();
        let scope = own.intersection(&flex.scope);
        // An atom that `flex` takes as an argument must become an argument of this one too.
        let raised = |atom| self.in_scope(&own, atom);
        let raised: Support =
            flex.parameters.listed().iter().copied().filter(|&it| raised(it)).collect();
        let atoms = arguments(inner).into_iter().filter_map(Argument::atom);
        let pruned: Support = atoms.filter(|&atom| !self.may_mention(flex, atom)).collect();
        if raised.is_empty() && pruned.is_empty() {
            self.unifier.table.narrow(meta, scope);
            // What is wrong inside an argument would vanish if the solution dropped that argument.
            return self.admit(flex, inner).map(drop).map_err(|_| Obstacle::Stuck);
        }
        let inner = self.flex(inner).ok_or(Obstacle::Stuck)?;
        let pick = |side, argument: Argument| {
            argument
                .atom()
                .is_some_and(|it| if side == 0 { !pruned.lists(it) } else { raised.lists(it) })
        };
        self.replace(&inner, &flex.term, scope, &pick);
        Ok(())
    }

    /// Solves `flex` as a new metavariable, with some of its own arguments and some of `other`'s.
    fn replace(&mut self, flex: &Flex<T>, other: &T, scope: MetaScope, pick: Pick<'_>) {
        let new = Atom::from_raw(RawAtom::fresh(flex.meta.raw.symbol()));
        self.unifier.table.declare(new.into(), scope);
        self.record(flex, &T::__select([&flex.term, other], new, pick), vec![new.into()]);
    }
}
