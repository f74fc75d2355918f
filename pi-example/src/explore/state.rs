//! The normal form by which states are told apart.

use std::rc::Rc;

use foldhash::HashMap;
use ln_runtime::prelude::*;
use ln_runtime::{AnyName, Mapper};

use super::order::Sorter;
use super::parts::{Catalogue, Entry, Part, Private, may_act};
use crate::model::Model;
use crate::names::{Atoms, FreeNames, is_fixed, spare_names};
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
    /// The renamable names of the last state, in order.
    order: Vec<Atom>,
    renamer: Renamer,
}

impl<'m> Tidier<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let (private, found, known, sorter, spare, order, renamer) = Default::default();
        let (fixed, catalogue) = (FreeNames::of(&model.main).listed, Catalogue::new(model));
        Self { fixed, catalogue, private, found, known, sorter, spare, order, renamer }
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
        let mut kept = Vec::with_capacity(is_live.len());
        kept.extend((0..is_live.len()).filter(|&at| is_live[at] || is_stuck));
        kept.iter().for_each(|&at| self.sorter.push(&self.known[at].outline));
        let mut names = self.sorter.sort(|name| self.private.contains_key(&name));

        // The free names go first, so that they are `_0`, `_1`, … without gaps.
        names.sort_by_key(|&(_, is_private)| is_private);
        if self.spare.len() < names.len() {
            let spare = spare_names(|name| self.fixed.contains(name));
            self.spare = spare.take(2 * names.len()).collect();
        }
        self.order.clear();
        self.order.extend(names.iter().map(|&(name, _)| name));
        self.renamer.moves.clear();
        let mut private = Vec::with_capacity(names.iter().filter(|name| name.1).count());
        for (&(old, is_private), &new) in names.iter().zip(&self.spare) {
            if old != new {
                self.renamer.moves.insert(old, new);
            }
            if is_private {
                private.push((self.private[&old], new));
            }
        }
        let sorted = self.sorter.take().map(|number| kept[number]);
        let parts = sorted.map(|at| self.renamer.part(&self.found[at], &self.known[at])).collect();
        self.found.clear();
        self.known.clear();
        State { private, parts }
    }

    /// The renaming that led to the last state.
    pub(super) fn renaming(&self) -> Perm {
        self.order.canonical(|atom| is_fixed(atom, &self.fixed)).1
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

/// Renames the parts of a state. Most states need no `Perm`, which would cost more to make than to use.
#[derive(Default)]
struct Renamer {
    moves: HashMap<Atom, Atom>,
    uses: Vec<Atom>,
    /// The parts with no binders, by their shape and their names. States share them.
    shared: HashMap<usize, HashMap<Vec<Atom>, Node<Process>>>,
}

impl Renamer {
    fn part(&mut self, found: &Node<Process>, known: &Entry) -> Node<Process> {
        let Entry { part: Part { process, .. }, outline, shape } = known;
        self.uses.clear();
        self.uses.extend(outline.uses.iter().map(|name| self.moves.get(name).unwrap_or(name)));
        if outline.has_hints {
            // Of two equal parts, the one that was found has the writer's spellings.
            let part = if found == process { found } else { process };
            return if self.uses == outline.uses { part.clone() } else { part.map_names(self, 0) };
        }
        if let Some(part) = self.shared.get(shape).and_then(|parts| parts.get(&self.uses)) {
            return part.clone();
        }
        let part =
            if self.uses == outline.uses { process.clone() } else { process.map_names(self, 0) };
        self.shared.entry(*shape).or_default().insert(self.uses.clone(), part.clone());
        part
    }
}

impl Mapper for Renamer {
    fn name(&mut self, name: AnyName, _depth: u32) -> AnyName {
        let old: Option<Atom> = name.downcast().and_then(Name::atom);
        old.and_then(|old| self.moves.get(&old)).map_or(name, |&new| new.into())
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.moves.keys().map(|&old| old.into()).collect()
    }
}
