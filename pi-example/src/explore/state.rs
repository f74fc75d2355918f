//! The normal form by which states are told apart.

use std::rc::Rc;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use super::order::Sorter;
use super::parts::{Catalogue, Entry, Private, may_act};
use crate::model::Model;
use crate::names::{Atoms, FreeNames, atom, is_fixed, spare_names};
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
    private: Private,
    /// The parts as they were found, and what is known about each.
    found: Vec<Node<Process>>,
    known: Vec<Rc<Entry>>,
    sorter: Sorter,
    /// `_0`, `_1`, …, but for the fixed names: what `canonical` renames to.
    spare: Vec<Atom>,
    /// The renamable names of the last state in order, and those of them that had to change.
    order: Vec<Atom>,
    moves: HashMap<Atom, Atom>,
    /// For each definition, the calls that states hold. They share them, which makes `==` quick.
    calls: Vec<HashMap<Vec<Name>, Node<Process>>>,
}

impl<'m> Tidier<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let (private, found, known, sorter, spare, order, moves) = Default::default();
        let calls = vec![HashMap::default(); model.definitions.len()];
        let (fixed, catalogue) = (FreeNames::of(&model.main).listed, Catalogue::new(model));
        Self { fixed, catalogue, private, found, known, sorter, spare, order, moves, calls }
    }

    /// The state of `new private.process`.
    pub(super) fn tidy(
        &mut self,
        process: &Node<Process>,
        private: impl IntoIterator<Item = (Hint, Atom)>,
    ) -> State {
        self.private.clear();
        self.private.extend(private.into_iter().map(|(hint, atom)| (atom, hint)));
        self.split(process);
        let is_live = may_act(&self.known, &self.private);
        // A deadlock keeps its parts, since they show what went wrong, and nothing more can pile up.
        let is_stuck = !is_live.contains(&true);
        for ((found, known), is_live) in self.found.drain(..).zip(self.known.drain(..)).zip(is_live)
        {
            if is_live || is_stuck {
                // Of two equal parts, the one that was found has the writer's spellings.
                let Entry { part, outline } = &*known;
                let part = if found == part.process { found } else { part.process.clone() };
                self.sorter.push(part, outline);
            }
        }
        let mut names = self.sorter.sort(|name| self.private.contains_key(&name));

        // The free names go first, so that they are `_0`, `_1`, … without gaps.
        names.sort_by_key(|&(_, is_private)| is_private);
        if self.spare.len() < names.len() {
            let spare = spare_names(|name| self.fixed.contains(name));
            self.spare = spare.take(2 * names.len()).collect();
        }
        self.order.clear();
        self.order.extend(names.iter().map(|&(name, _)| name));
        self.moves.clear();
        let mut private = Vec::with_capacity(names.iter().filter(|name| name.1).count());
        for (&(old, is_private), &new) in names.iter().zip(&self.spare) {
            if old != new {
                self.moves.insert(old, new);
            }
            if is_private {
                private.push((self.private[&old], new));
            }
        }
        let mut parts = self.sorter.take();
        self.rename(&mut parts);
        State { private, parts }
    }

    /// The renaming that led to the last state.
    pub(super) fn renaming(&self) -> Perm {
        self.order.canonical(|atom| is_fixed(atom, &self.fixed)).1
    }

    /// A call is a flat list of names, so it is renamed without the cost of making a `Perm`.
    fn rename(&mut self, parts: &mut [Node<Process>]) {
        let (mut renaming, mut renamed) = (None, Vec::new());
        for part in parts {
            if let Process::Call(callee, names) = &**part {
                let moved = |&name| self.moves.get(&atom(name)).map_or(name, |&new| new.into());
                renamed.clear();
                renamed.extend(names.iter().map(moved));
                let calls = &mut self.calls[callee.0.index];
                *part = calls.get(&renamed).cloned().unwrap_or_else(|| {
                    let call = Node::new(Process::Call(callee.clone(), renamed.clone()));
                    calls.insert(renamed.clone(), call.clone());
                    call
                });
            } else if !self.moves.is_empty() {
                *part = part.permute(renaming.get_or_insert_with(|| self.renaming()));
            }
        }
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
