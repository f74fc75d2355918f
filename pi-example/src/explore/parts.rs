//! What is known about a single parallel part: which call it equals, and what it waits for.

use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use ln_runtime::prelude::*;

use super::order::Outline;
use crate::model::Model;
use crate::names::{Atoms, FreeNames, is_fixed};
use crate::process::{Callee, Process};
use crate::semantics::Port;

/// The subterms to look at in unfolding one call, or in finding what one part waits for.
const MAX_WORK: usize = 10_000;
/// Parts that hold fresh atoms never come again, so the cache is emptied when it has this many.
const MAX_RECENT: usize = 1 << 12;

/// The restricted names of a state, with their spellings.
pub(super) type Private = IndexMap<Atom, Hint, RandomState>;

#[derive(PermType)]
pub(super) struct Part {
    /// The first part that was met of those that differ from this one only by unfolding a call.
    pub(super) process: Node<Process>,
    pub(super) names: Vec<Atom>,
    /// Where it waits for a partner, or `None` if it may be able to step alone.
    pub(super) ports: Option<Vec<Port>>,
}

/// A part in the names with which it was found.
pub(super) struct Entry {
    pub(super) part: Part,
    pub(super) outline: Outline,
    /// The same for parts that differ only in their renamable names.
    pub(super) shape: usize,
}

pub(super) struct Catalogue<'m> {
    model: &'m Model,
    /// For each definition, the subterms that lie outside all prefixes, sums and replications, with
    /// calls unfolded. It saturates where there is no end to them.
    sizes: Vec<Option<usize>>,
    /// By the unfolded part, up to renaming.
    shapes: IndexMap<Node<Process>, Part, RandomState>,
    recent: HashMap<Node<Process>, Rc<Entry>>,
}

impl<'m> Catalogue<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        let (shapes, recent) = Default::default();
        Self { model, sizes: vec![None; model.definitions.len()], shapes, recent }
    }

    /// The body of a call that is no part by itself: it stands for another call, or for several
    /// parts, a restriction or a match.
    pub(super) fn expand(&mut self, callee: &Callee, names: &[Name]) -> Option<Node<Process>> {
        let body = &self.model.definition(callee, names).body;
        let is_compound = **body == Process::Nil || self.size_of_call(callee, names) > 1;
        (is_compound && self.size_of_call(callee, names) <= MAX_WORK)
            .then(|| self.model.unfold(callee, names))
    }

    fn size_of_call(&mut self, callee: &Callee, names: &[Name]) -> usize {
        let index = callee.0.index;
        self.sizes[index].unwrap_or_else(|| {
            self.sizes[index] = Some(usize::MAX);
            let size = self.size(&self.model.definition(callee, names).body);
            *self.sizes[index].insert(size)
        })
    }

    fn size(&mut self, process: &Process) -> usize {
        let inside = grow_stack(|| match process {
            Process::Par(left, right) => self.size(left).saturating_add(self.size(right)),
            Process::New(_, p) | Process::Match(_, _, p) | Process::Mismatch(_, _, p) => {
                self.size(p)
            }
            Process::Call(callee, names) => self.size_of_call(callee, names),
            _ => 0,
        });
        inside.saturating_add(1)
    }

    pub(super) fn look_up(&mut self, process: &Node<Process>, fixed: &Atoms) -> Rc<Entry> {
        if let Some(part) = self.recent.get(process) {
            return Rc::clone(part);
        }
        let unfolded = match &**process {
            Process::Call(callee, names) => self.model.unfold(callee, names),
            _ => process.clone(),
        };
        let (shape, renaming) = unfolded.canonical(|atom| is_fixed(atom, fixed));
        let entry = self.shapes.entry(shape);
        let shape = entry.index();
        let part = entry.or_insert_with_key(|shape| {
            let names = Vec::from_iter(FreeNames::of(shape).listed);
            // A call with an argument that it never uses cannot stand for calls with another.
            let is_exact = FreeNames::of(process).listed.len() == names.len();
            let process = if is_exact { process.permute(&renaming) } else { shape.clone() };
            Part { ports: self.model.ports(&process, MAX_WORK), process, names }
        });
        let part = part.permute(&renaming.inverse());
        let part = Rc::new(Entry { outline: Outline::of(&part.process, fixed), part, shape });
        if self.recent.len() == MAX_RECENT {
            self.recent.clear();
        }
        self.recent.insert(process.clone(), Rc::clone(&part));
        part
    }
}

/// Which of `parts` may ever act. The others wait only on private channels, where no partner is
/// ready and which no part that may act holds.
pub(super) fn may_act(parts: &[Rc<Entry>], private: &Private) -> Vec<bool> {
    // The waiters on one channel are a list through `waiting`, which starts at `last[channel]`.
    let (mut waiting, mut last) = (Vec::with_capacity(parts.len()), vec![None; private.len()]);
    let mut pending = Vec::with_capacity(2 * parts.len());
    // For each channel, kind of message and direction, one part that is ready.
    let mut ready = vec![[[None; 2]; 2]; private.len()];
    for (index, entry) in parts.iter().enumerate() {
        let Some(ports) = &entry.part.ports else {
            pending.push(index);
            continue;
        };
        for port in ports {
            let Some(channel) = private.get_index_of(&port.channel) else {
                pending.push(index);
                break;
            };
            let ends = &mut ready[channel][usize::from(port.has_name)];
            ends[usize::from(port.sends)].get_or_insert(index);
            if ends[usize::from(!port.sends)].is_some_and(|partner| partner != index) {
                pending.push(index);
            }
            waiting.push((index, last[channel].replace(waiting.len())));
        }
    }
    let mut is_live = vec![false; parts.len()];
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut is_live[index], true) || waiting.is_empty() {
            continue;
        }
        for channel in parts[index].part.names.iter().filter_map(|name| private.get_index_of(name))
        {
            while let Some(at) = last[channel] {
                pending.push(waiting[at].0);
                last[channel] = waiting[at].1;
            }
        }
    }
    is_live
}
