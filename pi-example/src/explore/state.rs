//! The normal form by which states are told apart.

use std::rc::Rc;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use super::order::Sorter;
use super::parts::{Catalogue, Part, may_act};
use crate::model::Model;
use crate::names::{Atoms, FreeNames, is_fixed};
use crate::process::Process;

/// `new private.(parts[0] | parts[1] | …)`, with the restrictions left open. So a step rebuilds only
/// the parts that it changes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
pub(super) struct State {
    pub(super) parts: Vec<Node<Process>>,
    pub(super) private: Vec<(Hint, Atom)>,
}

impl State {
    pub(super) fn is_private(&self, name: Atom) -> bool {
        self.private.iter().any(|&(_, atom)| atom == name)
    }

    pub(super) fn free_names(&self) -> FreeNames {
        let mut names = FreeNames::of(&self.parts);
        names.listed.retain(|&name| !self.is_private(name));
        names
    }

    pub(super) fn process(&self) -> Process {
        (*Process::restrict_as(&self.private, &Process::par_all(&self.parts))).clone()
    }
}

/// It keeps its buffers from one state to the next.
pub(super) struct Tidier<'m> {
    /// The free names of the start. They, and the numbered channels, are never renamed.
    pub(super) fixed: Atoms,
    catalogue: Catalogue<'m>,
    private: HashMap<Atom, Hint>,
    /// The parts as they were found, and what is known about each.
    found: Vec<Node<Process>>,
    known: Vec<Rc<Part>>,
    sorter: Sorter,
}

impl<'m> Tidier<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let (private, found, known, sorter) = Default::default();
        let (fixed, catalogue) = (FreeNames::of(&model.main).listed, Catalogue::new(model));
        Self { fixed, catalogue, private, found, known, sorter }
    }

    /// The state of `new private.process`, and the renaming that leads to it.
    pub(super) fn tidy(
        &mut self,
        process: &Node<Process>,
        private: impl IntoIterator<Item = (Hint, Atom)>,
    ) -> (State, Perm) {
        self.private.clear();
        self.private.extend(private.into_iter().map(|(hint, atom)| (atom, hint)));
        self.split(process);
        let is_live = may_act(&self.known, |name| self.private.contains_key(&name));
        // A deadlock keeps its parts, since they show what went wrong, and nothing more can pile up.
        let is_stuck = !is_live.contains(&true);
        for ((found, known), is_live) in self.found.drain(..).zip(self.known.drain(..)).zip(is_live)
        {
            if is_live || is_stuck {
                // Of two equal parts, the one that was found has the writer's spellings.
                let part = if found == known.process { found } else { known.process.clone() };
                self.sorter.push(part, &self.fixed);
            }
        }
        let mut names = self.sorter.sort(|name| self.private.contains_key(&name));

        // The free names go first, so that they are `_0`, `_1`, … without gaps.
        names.sort_by_key(|&(_, is_private)| is_private);
        let (renamed, renaming) = names.canonical(|atom| is_fixed(atom, &self.fixed));
        let free = names.partition_point(|&(_, is_private)| !is_private);
        let private = names.iter().zip(renamed).skip(free);
        let private = private.map(|((old, _), (new, _))| (self.private[old], new)).collect();
        (State { private, parts: self.sorter.take().permute(&renaming) }, renaming)
    }

    /// How many subterms it has looked at since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.sorter.work)
    }

    /// Notes the parallel parts of `process`, and the restrictions around them.
    fn split(&mut self, process: &Node<Process>) {
        grow_stack(|| match &**process {
            Process::Par(left, right) => {
                self.split(left);
                self.split(right);
            }
            Process::New(hint, body) => {
                let (atoms, body) = Process::unrestrict(*hint, body);
                self.private.extend(atoms.into_iter().map(|atom| (atom, atom.into())));
                self.split(&body);
            }
            Process::Match(a, b, body) if a == b => self.split(body),
            Process::Mismatch(a, b, body) if a != b => self.split(body),
            Process::Nil | Process::Match(..) | Process::Mismatch(..) => {}
            _ => {
                if let Process::Call(callee, names) = &**process
                    && let Some(body) = self.catalogue.expand(callee, names)
                {
                    self.sorter.work += 1;
                    return self.split(&body);
                }
                self.known.push(self.catalogue.look_up(process, &self.fixed));
                self.found.push(process.clone());
            }
        });
    }
}
