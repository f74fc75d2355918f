//! A graph gives the results that its tree gives.
//!
//! Generated terms share nothing, and are too small for a walk to remember their parts. So a graph
//! is grown from one: the term is put into its own leaves until it is tall, and that tall part goes
//! into several leaves, which lie under different binders.

use super::common::TreeSubject;
use crate::operations::copy;
use crate::testing::checking::{Verdict, require};
use crate::traversal::{Route, Summary};
use crate::{AnyAtom, AnyName, AtomKind, Context, Descent, InfiniteAtoms, Mapper, Visitor};

/// The number of subterms at which the shared part stops growing.
const LARGE: usize = 12;
const OCCURRENCES: usize = 3;

pub(super) fn graph_agrees<T: TreeSubject>(t: &T) -> Verdict {
    let mut has_nodes = HasNodes(false);
    t.visit_names(&mut has_nodes, 0);
    let Some(mark) = t.subterms().find(is_leaf).filter(|_| has_nodes.0) else { return Ok(()) };
    let graph = graph_from(t);
    let tree = graph.map_names(&mut Unshare, 0);
    let marked = |term: &T, is_due: bool| (is_due && *term != mark).then(|| copy(&mark));
    let by_depth =
        |term: &T, context: &mut Context| marked(term, is_leaf(term) && context.len() % 2 == 1);
    let by_spelling = |term: &T| marked(term, is_leaf(term) && uses_a_bound_x(term));
    let by_binder = |term: &T, context: &mut Context| {
        marked(term, is_leaf(term) && uses_a_bound_x(&context.open(term)))
    };
    let only_the_first = |term: &T| {
        let mut is_done = false;
        term.descend(|part| match marked(part, is_leaf(part)) {
            _ if is_done => Descent::Stop,
            None => Descent::Enter,
            Some(new) => {
                is_done = true;
                Descent::Replace(new)
            }
        })
    };
    let some_steps = |term: &T| {
        let result = term.rewrite_at_most(LARGE, |part| marked(part, is_leaf(part)));
        result.unwrap_or_else(|so_far| so_far.0)
    };
    type Pass<'p, T> = &'p dyn Fn(&T) -> T;
    let passes: [(&str, Pass<'_, T>); 6] = [
        ("transform_in, by depth", &|it| it.transform_in(&mut Context::new(), by_depth)),
        ("transform_in, by binder", &|it| it.transform_in(&mut Context::new(), by_binder)),
        ("rewrite_in, by binder", &|it| it.rewrite_in(&mut Context::new(), by_binder)),
        ("rewrite, by spelling", &|it| it.rewrite(by_spelling)),
        ("rewrite_at_most", &some_steps),
        ("descend, up to the first change", &only_the_first),
    ];
    passes.iter().try_for_each(|(name, pass)| {
        let (ours, theirs) = (pass(&graph), pass(&tree));
        // A hand-written `==`, as on bags, can take very long for a term so tall.
        require(format!("{ours:?}") == format!("{theirs:?}") || ours == theirs, || {
            format!("{name}, on {graph:?}\nas a graph: {ours:?}\nas a tree:  {theirs:?}")
        })
    })
}

fn graph_from<T: TreeSubject>(t: &T) -> T {
    let mut part = copy(t);
    for _ in 0..3 {
        if part.subterms().count() < LARGE {
            part = plugged(&part, 1, |_| copy(&part));
        }
    }
    // Where it can, the part uses the variable of the binder that it lies under.
    let loose = part.support().listed().first().map(|&atom| part.close(atom));
    let frame = plugged(t, 2, |_| copy(t));
    let using = plugged(&frame, OCCURRENCES, |context| {
        copy(loose.as_ref().filter(|_| !context.is_empty()).unwrap_or(&part))
    });
    if using.validate_scopes().is_ok() {
        using
    } else {
        plugged(&frame, OCCURRENCES, |_| copy(&part))
    }
}

/// `term`, with `part` for its last few leaves. Copies of a term share its nodes.
fn plugged<T: TreeSubject>(term: &T, count: usize, part: impl Fn(&Context) -> T) -> T {
    let mut left = term.subterms().filter(is_leaf).count();
    term.map_names(&mut Unshare, 0).transform_in(&mut Context::new(), |leaf: &T, context| {
        is_leaf(leaf).then_some(())?;
        left = left.saturating_sub(1);
        (left < count).then(|| part(context))
    })
}

/// It may have loose indices.
fn is_leaf<T: TreeSubject>(term: &T) -> bool {
    term.try_map_children_in(&mut Context::new(), |_: &T, _| Err(())).is_ok()
}

fn uses_a_bound_x<T: TreeSubject>(opened: &T) -> bool {
    let is_it = |atom: &AnyAtom| atom.kind() == AtomKind::Fresh && atom.to_string() == "x";
    opened.support().listed().iter().any(is_it)
}

/// A mapper from outside rebuilds each occurrence of a node.
struct Unshare;

impl Mapper for Unshare {
    fn name(&mut self, name: AnyName, _: u32) -> AnyName {
        name
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }
}

/// Only nodes can be shared.
struct HasNodes(bool);

impl Visitor for HasNodes {
    fn name(&mut self, _: AnyName, _: u32) {}

    fn infinite(&mut self, _: &InfiniteAtoms, _: u32) {}

    fn __route(&mut self, _: Summary, _: u32) -> Route<'_> {
        self.0 = true;
        Route::Skip
    }
}
