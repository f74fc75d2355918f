//! Metavariables whose arguments let an equation determine their solution.

use std::cell::Cell;

use super::MetaScope;
use super::problem::Problem;
use super::table::{Id, SolutionBody};
use crate::atoms::{AnyAtom, Atom, RawAtom};
use crate::binding::Context;
use crate::node::Node;
use crate::operations::{Support, copy};
use crate::terms::metavariable::variables;
use crate::terms::pass::{Direction, Start, replacing, run};
use crate::terms::{Holds, Metavariable};

/// An unsolved metavariable whose arguments are variables outside its scope.
pub(super) struct Flex<T> {
    pub(super) id: Id,
    /// `None` if it has no arguments.
    pub(super) spine: Option<Box<Spine<T>>>,
    /// The atoms born since are bound inside the other side.
    pub(super) since: u64,
}

pub(super) struct Spine<T> {
    /// The metavariable, with its arguments reduced.
    pub(super) term: T,
    given: Vec<AnyAtom>,
    /// The same, with a new atom in each place of one that is repeated. A solution that mentioned
    /// that one could take it from either place.
    parameters: Support,
    repeated: Support,
}

impl<T> Flex<T> {
    pub(super) fn plain(id: Id) -> Self {
        Self { id, spine: None, since: u64::MAX }
    }

    pub(super) fn given(&self) -> &[AnyAtom] {
        self.spine.as_ref().map_or(&[], |spine| &spine.given)
    }

    pub(super) fn parameters(&self) -> &[AnyAtom] {
        self.spine.as_ref().map_or(&[], |spine| spine.parameters.listed())
    }

    pub(super) fn takes_once(&self, atom: AnyAtom) -> bool {
        self.spine.as_ref().is_some_and(|spine| spine.parameters.lists(atom))
    }

    pub(super) fn repeats(&self, atom: AnyAtom) -> bool {
        self.spine.as_ref().is_some_and(|spine| spine.repeated.lists(atom))
    }
}

impl<T: Holds<T> + Metavariable + PartialEq> Problem<'_, '_, T> {
    /// The metavariable `term`, if it is a pattern once its arguments are reduced.
    #[inline]
    pub(super) fn flex(&mut self, id: Id, term: &T) -> Option<Flex<T>> {
        if const { !T::__TAKES_ARGUMENTS } {
            return self.unifier.table[id].solution.is_none().then(|| Flex::plain(id));
        }
        let (flex, scope) = (self.at_variables(id, term)?, &self.unifier.table[id].scope);
        flex.given().iter().all(|&atom| !self.in_scope(scope, atom)).then_some(flex)
    }

    /// The same, but the variables may be in its scope.
    fn at_variables(&mut self, id: Id, term: &T) -> Option<Flex<T>> {
        let spine = match variables(term) {
            Some(none) if none.is_empty() => None,
            _ => Some(self.spine(term)?),
        };
        self.unifier.table[id].solution.is_none().then(|| Flex { spine, ..Flex::plain(id) })
    }

    fn spine(&mut self, term: &T) -> Option<Box<Spine<T>>> {
        let mut head = |argument: &T, _: &mut Context| {
            replacing(self.head(argument).unwrap_or(None).as_deref().map(copy))
        };
        let term = run(term, Start::In(&mut Context::new()), Direction::Children, &mut head);
        let given = variables(&term)?;
        let (mut parameters, mut repeated) = (Support::default(), Support::default());
        for &atom in &given {
            if parameters.lists(atom) { repeated.insert(atom) } else { parameters.insert(atom) }
        }
        if !repeated.is_empty() {
            let apart = |atom: AnyAtom| AnyAtom { raw: RawAtom::fresh(atom.raw.symbol()), ..atom };
            parameters =
                given.iter().map(|&it| if repeated.lists(it) { apart(it) } else { it }).collect();
        }
        Some(Box::new(Spine { term, given, parameters, repeated }))
    }

    /// `?m[xs] = ?m[ys]`: the solution can use only the places where the two agree.
    pub(super) fn intersect(&mut self, id: Id, left: &T, right: &T) -> Option<()> {
        let (ours, theirs) = (self.at_variables(id, left)?, self.at_variables(id, right)?);
        let (xs, ys, entry) = (ours.given(), theirs.given(), &self.unifier.table[id]);
        assert!(
            xs.iter().map(|x| x.sort).eq(ys.iter().map(|y| y.sort)),
            "the metavariable `{}` is used with arguments that differ in number or sort",
            entry.meta
        );
        if xs != ys {
            self.replace((&ours, left), entry.scope.clone(), &|at| xs[at] == ys[at], None);
        }
        Some(())
    }

    /// Solves `flex` as a new metavariable, with its arguments at the places that `keeps` accepts, and
    /// with the `raised` ones of another.
    pub(super) fn replace(
        &mut self,
        (flex, term): (&Flex<T>, &T),
        scope: MetaScope,
        keeps: &dyn Fn(usize) -> bool,
        raised: Option<(&T, &Support)>,
    ) {
        let new = Atom::from_raw(RawAtom::fresh(self.unifier.table[flex.id].meta.raw.symbol()));
        let (term, place) = (flex.spine.as_ref().map_or(term, |spine| &spine.term), Cell::new(0));
        let body = T::__select([term, raised.map_or(term, |it| it.0)], new, &|side, atom| {
            if side == 1 {
                return raised?.1.lists(atom).then_some(atom);
            }
            let at = place.replace(place.get() + 1);
            keeps(at).then(|| flex.parameters()[at])
        });
        let new = self.unifier.table.declare(new.into(), scope);
        self.unifier.table.outrank(new, flex.id);
        let atoms = raised.map_or(&[][..], |it| it.1.listed()).to_vec();
        self.record(flex, own_body(flex, &body), (&[new], atoms, false));
    }
}

#[inline]
pub(super) fn own_body<T: Holds<T>>(flex: &Flex<T>, term: &T) -> SolutionBody<T> {
    SolutionBody::Own(Node::new(if flex.spine.is_some() {
        term.close_many(flex.parameters())
    } else {
        copy(term)
    }))
}
