//! Putting the solutions into a term.
//!
//! It opens no binder, so a solution that stands twice at the same indices is filled once.

use std::any::Any;

use foldhash::HashMap;

use super::Unifier;
use super::table::{Id, SolutionBody, Table};
use crate::atoms::AnyName;
use crate::binding::Context;
use crate::node::Node;
use crate::operations::{FreshAtoms, PermType, copy, reindex};
use crate::terms::metavariable::{arguments, instantiate, names, unknown};
use crate::terms::reuse::Sharing;
use crate::terms::walk::{Handler, Walk, or_copy};
use crate::terms::{Holds, Metavariable};
use crate::traversal::{Summary, grow_stack};

/// How many solutions are filled before they are remembered. Most terms have fewer.
const PATIENCE: usize = 16;

struct Fill<'u, T> {
    met: usize,
    unifier: &'u Unifier<T>,
    /// The filled solution of each metavariable, at each list of variables that it was met with.
    done: HashMap<(Id, Vec<AnyName>), T>,
    /// The same for the other kinds.
    others: HashMap<Id, Box<dyn Any>>,
}

impl<T: Holds<T> + Metavariable> Handler<T> for Fill<'_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        let new = term.__walk_parts(walk);
        let (term, table) = (new.as_ref().unwrap_or(term), &walk.handler.unifier.table);
        let Some((id, body)) = table.solved(term) else { return new };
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
        if !walk.handler.others.contains_key(&id) {
            let filled = or_copy(grow_stack(|| Self::other(walk, body)), body);
            walk.handler.others.insert(id, Box::new(filled));
        }
        walk.handler.others[&id].downcast_ref().map(copy)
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

impl<'w, T: Holds<T> + Metavariable + 'w> Walk<'w, Fill<'_, T>> {
    /// The solution of a metavariable at these names, filled in turn.
    fn filled(&mut self, id: Id, body: &T, names: Vec<AnyName>) -> T {
        let key = (id, names);
        if self.handler.met > PATIENCE
            && let Some(done) = self.handler.done.get(&key)
        {
            return copy(done);
        }
        self.handler.met += 1;
        let instance = (!key.1.is_empty()).then(|| reindex(body, &key.1));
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

/// A locally closed value with all solutions put in.
#[track_caller]
pub(super) fn fill<V: Holds<T>, T: Holds<T> + Metavariable>(unifier: &Unifier<T>, value: &V) -> V {
    let (done, others, mut context) = Default::default();
    let context: &mut Context = &mut context;
    let mut walk = Walk::new(Fill { met: 0, unifier, done, others }, context, Sharing::SameDepth);
    let new = value.__walk(&mut walk);
    walk.finish();
    or_copy(new, value)
}
