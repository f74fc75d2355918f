//! Looking into solved holes, a piece at a time.
//!
//! `Unifier::fill` gives the whole term, which no limit on steps can stop. For `\x.` written n times
//! there are n holes, each of which fills to n holes of n arguments.

use std::collections::{HashMap, HashSet};

use ln_runtime::prelude::*;

use crate::print::SHOWN;
use crate::reduce::Holes;
use crate::steps::{OutOfSteps, Steps, map_children};
use crate::term::{Term, Unknown, vars};

/// `term`, filled as far as a message shows it.
pub fn filled_for_message(holes: &Holes, term: &Term) -> Term {
    fn fill(
        holes: &Holes,
        term: &Term,
        room: &mut usize,
        steps: &mut Steps,
    ) -> Result<Term, OutOfSteps> {
        let Some(less) = room.checked_sub(1) else { return Ok(term.clone()) };
        *room = less;
        let term = steps.resolve(holes, term)?.map_or_else(|| steps.copy(term), Ok)?;
        map_children(steps, &term, less + 1, |steps, child| fill(holes, child, room, steps))
    }
    fill(holes, term, &mut (2 * SHOWN), &mut Steps(2_000_000)).unwrap_or_else(|_| term.clone())
}

/// A search for an unsolved hole. It looks at each solution and each shared node once.
#[derive(Default)]
pub struct Search {
    holes: HashSet<Name<Unknown>>,
    /// By address. It holds each node, so that no other gets the address.
    nodes: HashMap<*const Term, Node<Term>>,
}

impl Search {
    pub fn finds_unsolved(
        &mut self,
        holes: &Holes,
        term: &Term,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        let mut pending = vec![Node::new(term.clone())];
        while let Some(node) = pending.pop() {
            steps.spend(1)?;
            if self.nodes.insert(&raw const *node, node.clone()).is_some() {
                continue;
            }
            match &*node {
                Term::Var(_) | Term::Universe => {}
                Term::Pi(_, from, to) => pending.extend([from.clone(), to.clone()]),
                Term::Lam(_, body) => pending.push(body.clone()),
                Term::App(function, arguments) => {
                    pending.extend(arguments.iter().chain([function]).cloned())
                }
                Term::Hole(_, arguments) | Term::Defined(_, arguments) => {
                    let others = arguments.iter().filter(|it| !matches!(it, Term::Var(_)));
                    pending.extend(others.cloned().map(Node::new));
                }
            }
            if let Term::Hole(name, arguments) = &*node
                && self.holes.insert(*name)
            {
                let atoms = Vec::from_iter(arguments.iter().map(|_| Atom::fresh("x")));
                let Some(solution) = steps.resolve(holes, &Term::Hole(*name, vars(&atoms)))? else {
                    return Ok(true);
                };
                pending.push(solution.into());
            }
        }
        Ok(false)
    }
}
