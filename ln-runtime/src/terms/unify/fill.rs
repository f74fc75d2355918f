//! Putting the solutions into a term.

use foldhash::HashMap;

use super::table::{Solution, Table};
use crate::atoms::{AnyAtom, Sort};
use crate::binding::Context;
use crate::operations::{PermType, copy};
use crate::terms::metavariable::{arguments, instantiate, unknown, variables};
use crate::terms::reuse::Sharing;
use crate::terms::walk::{Handler, Walk, or_copy};
use crate::terms::{Holds, Metavariable};
use crate::traversal::{Summary, grow_stack};

struct Fill<'t, T> {
    table: &'t Table<T>,
    /// The filled solution of each metavariable, at each list of variables that it was met with.
    done: HashMap<(AnyAtom, Vec<AnyAtom>), T>,
}

impl<T: Holds<T> + Metavariable> Handler<T> for Fill<'_, T> {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        let new = term.__walk_parts(walk);
        let term = new.as_ref().unwrap_or(term);
        let Some((meta, solution)) = walk.handler.table.solved(term) else { return new };
        let Solution { parameters, .. } = solution;
        if parameters.is_empty() {
            return Some(walk.filled(meta, solution, Vec::new()));
        }
        let opened = walk.context.open(term);
        let filled = match variables(&opened) {
            Some(atoms) => walk.filled(meta, solution, atoms),
            // The arguments are filled already, so they go in last.
            None => {
                let body = walk.filled(meta, solution, parameters.clone()).close_many(parameters);
                instantiate(&opened, &body)
            }
        };
        Some(walk.context.close(&filled))
    }

    fn skips(&self, node: Summary) -> bool {
        !node.has_atoms()
    }

    fn skips_family(&mut self, family: &impl PermType) -> bool {
        let support = family.support();
        !support.has_all(Sort::of::<T::Unknown>())
            && support.listed().iter().all(|&atom| self.table.solution(atom).is_none())
    }
}

impl<'w, T: Holds<T> + Metavariable + 'w> Walk<'w, Fill<'_, T>> {
    /// The solution of `meta` at these atoms, filled in turn.
    fn filled(&mut self, meta: AnyAtom, solution: &Solution<T>, atoms: Vec<AnyAtom>) -> T {
        let key = (meta, atoms);
        if let Some(done) = self.handler.done.get(&key) {
            return copy(done);
        }
        let opened = T::open_many(&solution.body, &key.1);
        // The atoms of the binders around the metavariable must stay atoms in there.
        let around = std::mem::take(self.context);
        let filled = grow_stack(|| self.term(&opened)).unwrap_or(opened);
        *self.context = around;
        copy(self.handler.done.entry(key).or_insert(filled))
    }
}

impl<T: Holds<T> + Metavariable> Table<T> {
    /// The metavariable that `term` is and its solution, if it has one.
    pub(super) fn solved(&self, term: &T) -> Option<(AnyAtom, &Solution<T>)> {
        let meta = unknown(term)?;
        let solution = self.solution(meta)?;
        assert!(
            solution.takes(&arguments(term)),
            "the metavariable `{meta}` is used with arguments that differ in number or sort"
        );
        Some((meta, solution))
    }

    /// The solution of a locally closed metavariable, at its arguments.
    pub(super) fn expand(&self, term: &T) -> Option<T> {
        Some(instantiate(term, &*self.solved(term)?.1.body))
    }

    /// A locally closed value with all solutions put in.
    #[track_caller]
    pub(super) fn fill<V: Holds<T>>(&self, value: &V) -> V {
        let (fill, mut context) = (Fill { table: self, done: HashMap::default() }, Context::new());
        let mut walk = Walk::new(fill, &mut context, Sharing::SameDepth);
        let new = value.__walk(&mut walk);
        walk.finish();
        or_copy(new, value)
    }
}
