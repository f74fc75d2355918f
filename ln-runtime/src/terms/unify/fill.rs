//! Putting the solutions into a term.
//!
//! It opens no binder, so a solution that stands twice at the same indices is filled once.

use std::any::Any;

use foldhash::HashMap;

use super::Unifier;
use super::generalise::Quantifier;
use super::table::{Id, SolutionBody, Table};
use crate::atoms::AnyName;
use crate::binding::Looks;
use crate::node::Node;
use crate::operations::{FreshAtoms, PermType, copy, reindex};
use crate::terms::metavariable::{arguments, instantiate, names, unknown};
use crate::terms::reuse::Sharing;
use crate::terms::walk::{Handler, Walk, or_copy};
use crate::terms::{Holds, Metavariable};
use crate::traversal::{Fault, Summary, grow_stack};

/// How many solutions are filled before they are remembered. Most terms have fewer.
const PATIENCE: usize = 16;

struct Fill<'u, 'q, T> {
    met: usize,
    unifier: &'u Unifier<T>,
    quantifier: Option<&'u mut Quantifier<'q, T>>,
    done: Fillings<T>,
    /// The same for the other kinds.
    others: Fillings<Box<dyn Any>>,
}

/// The filled solution of each metavariable, at each list of variables that it was met with. One in which
/// something was closed serves only at its depth of binders.
type Fillings<V> = HashMap<(Id, Vec<AnyName>, Option<usize>), V>;

impl<T: Holds<T> + Metavariable> Handler<T> for Fill<'_, '_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        let Some((id, body)) = walk.handler.unifier.table.solved(term) else {
            return term.__walk_parts(walk);
        };
        let new = if const { T::__TAKES_ARGUMENTS } { term.__walk_parts(walk) } else { None };
        let term = new.as_ref().unwrap_or(term);
        if let Some(names) = names(term) {
            return Some(walk.filled(id, body, names));
        }
        // The arguments are filled already, so they go in last.
        let own =
            arguments(term).into_iter().rev().zip(0..).map(|(it, at)| AnyName::Bound(at, it.sort));
        let mut own = Vec::from_iter(own);
        own.reverse();
        let (body, around) = (walk.filled(id, body, own), FreshAtoms::around(term));
        Some(around.close(&instantiate(&around.open(term), &body)))
    }

    fn other<'w, U: Holds<T> + 'static>(walk: &mut Walk<'w, Self>, value: &U) -> Option<U>
    where
        T: 'w,
    {
        let Some((id, body)) = walk.handler.unifier.solved_other(value) else {
            return value.__walk_parts(walk);
        };
        let fill = |walk: &mut Walk<'w, Self>, _: &[AnyName]| -> Box<dyn Any> {
            Box::new(or_copy(grow_stack(|| Self::other(walk, body)), body))
        };
        let copied = |filled: &Box<dyn Any>| filled.downcast_ref().map(copy);
        walk.once(|it| &mut it.others, (id, Vec::new()), fill, copied)
    }

    #[inline]
    fn names<V: PermType>(walk: &mut Walk<'_, Self>, names: &V) -> Option<V> {
        let depth = walk.depth() as u32;
        let closed = walk.handler.quantifier.as_mut()?.close(names, depth);
        let closed = walk.or_fail(closed)??;
        walk.context.0.watch.add(Looks::LENGTH);
        Some(closed)
    }

    fn skips(&self, node: Summary) -> bool {
        !node.has_atoms()
    }

    fn skips_family(&mut self, family: &impl PermType) -> bool {
        let (support, unifier) = (family.support(), self.unifier);
        !support.endless_sorts().iter().any(|&sort| unifier.solves(sort))
            && support.listed().iter().all(|&atom| unifier.table.solution(atom).is_none())
    }
}

impl<'w, 'u, 'q, T: Holds<T> + Metavariable + 'w> Walk<'w, Fill<'u, 'q, T>> {
    /// The solution of a metavariable at these names, filled in turn.
    fn filled(&mut self, id: Id, body: &T, names: Vec<AnyName>) -> T {
        let fill = |walk: &mut Self, names: &[AnyName]| {
            let instance = (!names.is_empty()).then(|| reindex(body, names));
            let filled = grow_stack(|| walk.term(instance.as_ref().unwrap_or(body)));
            or_copy(filled.or(instance), body)
        };
        self.handler.met += 1;
        if self.handler.met <= PATIENCE {
            return fill(self, &names);
        }
        self.once(|it| &mut it.done, (id, names), fill, copy)
    }

    /// A `copy` of what `fill` gives, or gave before, for a metavariable at these names.
    fn once<V, R>(
        &mut self,
        done: for<'a> fn(&'a mut Fill<'u, 'q, T>) -> &'a mut Fillings<V>,
        (id, names): (Id, Vec<AnyName>),
        fill: impl FnOnce(&mut Self, &[AnyName]) -> V,
        copy: impl FnOnce(&V) -> R,
    ) -> R {
        let (mut key, depth) = ((id, names, None), self.depth());
        for (place, looks) in [(None, Looks::NONE), (Some(depth), Looks::LENGTH)] {
            key.2 = place;
            if let Some(filled) = done(&mut self.handler).get(&key) {
                self.context.0.watch.add(looks);
                return copy(filled);
            }
        }
        let earlier = self.context.0.watch.restart();
        let filled = fill(self, &key.1);
        key.2 = self.context.0.watch.resume(earlier, depth as u32).counted.then_some(depth);
        copy(done(&mut self.handler).entry(key).or_insert(filled))
    }
}

impl<T: Holds<T> + Metavariable> Table<T> {
    /// The solution of the metavariable `term`, whose id this is, and its number of parameters.
    #[inline]
    pub(super) fn body(&self, id: Id, term: &T) -> Option<(&Node<T>, usize)> {
        let solution = self[id].solution.as_ref()?;
        let SolutionBody::Own(body) = &solution.body else { return None };
        if const { !T::__TAKES_ARGUMENTS } {
            return Some((body, 0));
        }
        assert!(
            arguments(term).iter().map(|it| &it.sort).eq(solution.parameters()),
            "the metavariable `{}` is used with arguments that differ in number or sort",
            self[id].meta
        );
        Some((body, solution.parameters().len()))
    }

    /// The metavariable that `term` is and its solution, if it has one.
    #[inline]
    pub(super) fn solved(&self, term: &T) -> Option<(Id, &T)> {
        let id = self.find(unknown(term)?)?;
        Some((id, self.body(id, term)?.0))
    }

    /// The solution of a locally closed metavariable, at its arguments.
    pub(super) fn expand(&self, term: &T) -> Option<T> {
        Some(instantiate(term, self.solved(term)?.1))
    }
}

/// A locally closed value with all solutions put in. With a `quantifier`, no solved metavariable in it
/// may have arguments.
#[track_caller]
pub(super) fn fill_and_close<V: Holds<T>, T: Holds<T> + Metavariable>(
    unifier: &Unifier<T>,
    value: &V,
    quantifier: Option<&mut Quantifier<'_, T>>,
) -> V {
    let (done, others, mut context) = Default::default();
    let fill = Fill { met: 0, unifier, quantifier, done, others };
    let mut walk = Walk::new(fill, &mut context, Sharing::SameDepth);
    let new = value.__walk(&mut walk);
    Fault::raise_if(&walk.fault);
    or_copy(new, value)
}
