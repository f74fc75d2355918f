//! Putting the solutions into a term.
//!
//! It opens no binder, so a solution that stands twice at the same indices is filled once.

use std::any::Any;

use foldhash::HashMap;

use super::Unifier;
use super::generalise::Quantifier;
use super::table::{Id, SolutionBody, Table};
use crate::atoms::AnyName;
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
    /// The filled solution of each metavariable, at each [place](Walk::place) and list of variables that it
    /// was met with.
    done: HashMap<(Id, usize, Vec<AnyName>), T>,
    /// The same for the other kinds.
    others: HashMap<(Id, usize), Box<dyn Any>>,
}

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
        let key = (id, walk.place());
        if !walk.handler.others.contains_key(&key) {
            let filled = or_copy(grow_stack(|| Self::other(walk, body)), body);
            walk.handler.others.insert(key, Box::new(filled));
        }
        walk.handler.others[&key].downcast_ref().map(copy)
    }

    #[inline]
    fn names<V: PermType>(walk: &mut Walk<'_, Self>, names: &V) -> Option<V> {
        let quantifier = walk.handler.quantifier.as_mut()?;
        let closed = quantifier.close(names, walk.context.len() as u32);
        walk.or_fail(closed)?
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

impl<'w, T: Holds<T> + Metavariable + 'w> Walk<'w, Fill<'_, '_, T>> {
    /// The depth of binders, if results depend on it.
    #[inline]
    fn place(&self) -> usize {
        if self.handler.quantifier.is_some() { self.context.len() } else { 0 }
    }

    /// The solution of a metavariable at these names, filled in turn.
    fn filled(&mut self, id: Id, body: &T, names: Vec<AnyName>) -> T {
        let key = (id, self.place(), names);
        if self.handler.met > PATIENCE
            && let Some(done) = self.handler.done.get(&key)
        {
            return copy(done);
        }
        self.handler.met += 1;
        let instance = (!key.2.is_empty()).then(|| reindex(body, &key.2));
        let filled = grow_stack(|| self.term(instance.as_ref().unwrap_or(body)));
        let filled = or_copy(filled.or(instance), body);
        if self.handler.met > PATIENCE {
            self.handler.done.insert(key, copy(&filled));
        }
        filled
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
