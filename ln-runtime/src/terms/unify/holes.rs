//! Telling metavariables from variables, in a tree where the two have one sort.

use crate::atoms::Sort;
use crate::binding::Context;
use crate::operations::{PermType, Support};
use crate::terms::metavariable::unknown;
use crate::terms::reuse::Sharing;
use crate::terms::walk::{Handler, Walk};
use crate::terms::{Holds, Metavariable};
use crate::traversal::Summary;

struct Holes(Support);

impl<T: Holds<T> + Metavariable> Handler<T> for Holes {
    fn term<'w>(walk: &mut Walk<'w, Self>, term: &T) -> Option<T>
    where
        T: 'w,
    {
        unknown(term).inspect(|&atom| walk.handler.0.insert(atom));
        term.__walk_parts(walk)
    }

    fn skips(&self, node: Summary) -> bool {
        !node.has_atoms()
    }

    fn skips_family(&mut self, family: &impl PermType) -> bool {
        let (support, sort) = (family.support(), Sort::of::<T::Unknown>());
        !support.has_all(sort) && support.listed().iter().all(|atom| atom.sort != sort)
    }
}

/// The atoms that stand for metavariables.
#[track_caller]
pub(super) fn holes_in<V: Holds<T>, T: Holds<T> + Metavariable>(term: &V) -> Support {
    let mut context = Context::new();
    let mut walk = Walk::new(Holes(Support::default()), &mut context, Sharing::SameDepth);
    term.__walk(&mut walk);
    walk.finish().0
}
