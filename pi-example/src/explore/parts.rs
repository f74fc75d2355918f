//! What is known about a single parallel part: which call it equals, and what it waits for.

use std::rc::Rc;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use crate::model::Model;
use crate::names::{Atoms, FreeNames, is_fixed};
use crate::process::{Callee, Process};
use crate::semantics::Port;

/// The subterms to look at in unfolding one call, or in finding what one part waits for.
const MAX_WORK: usize = 10_000;
/// Parts that hold fresh atoms never come again, so the cache is emptied when it has this many.
const MAX_RECENT: usize = 1 << 12;

#[derive(PermType)]
pub(super) struct Part {
    /// The first part that was met of those that differ from this one only by unfolding a call.
    pub(super) process: Node<Process>,
    pub(super) names: Vec<Atom>,
    /// Where it waits for a partner, or `None` if it may be able to step alone.
    pub(super) ports: Option<Vec<Port>>,
}

pub(super) struct Catalogue<'m> {
    model: &'m Model,
    /// For each definition, the subterms that lie outside all prefixes, sums and replications, with
    /// calls unfolded. It saturates where there is no end to them.
    sizes: Vec<Option<usize>>,
    /// By the unfolded part, up to renaming.
    shapes: HashMap<Node<Process>, Part>,
    recent: HashMap<Node<Process>, Rc<Part>>,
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

    pub(super) fn look_up(&mut self, process: &Node<Process>, fixed: &Atoms) -> Rc<Part> {
        if let Some(part) = self.recent.get(process) {
            return Rc::clone(part);
        }
        let unfolded = match &**process {
            Process::Call(callee, names) => self.model.unfold(callee, names),
            _ => process.clone(),
        };
        let (shape, renaming) = unfolded.canonical(|atom| is_fixed(atom, fixed));
        let part = self.shapes.entry(shape).or_insert_with_key(|shape| {
            let names = Vec::from_iter(FreeNames::of(shape).listed);
            // A call with an argument that it never uses cannot stand for calls with another.
            let is_exact = FreeNames::of(process).listed.len() == names.len();
            let process = if is_exact { process.permute(&renaming) } else { shape.clone() };
            Part { ports: self.model.ports(&process, MAX_WORK), process, names }
        });
        let part = Rc::new(part.permute(&renaming.inverse()));
        if self.recent.len() == MAX_RECENT {
            self.recent.clear();
        }
        self.recent.insert(process.clone(), Rc::clone(&part));
        part
    }
}

/// Which of `parts` may ever act. The others wait only on private channels, where no partner is
/// ready and which no part that may act holds.
pub(super) fn may_act(parts: &[Rc<Part>], is_private: impl Fn(Atom) -> bool) -> Vec<bool> {
    let (mut waiting, mut pending) = (Vec::new(), Vec::new());
    for (index, part) in parts.iter().enumerate() {
        match &part.ports {
            Some(ports) if ports.iter().all(|port| is_private(port.channel)) => {
                waiting.extend(ports.iter().map(|&port| (port, index)));
            }
            _ => pending.push(index),
        }
    }
    waiting.sort_unstable();
    for alike in
        waiting.chunk_by(|(a, _), (b, _)| (a.channel, a.has_name) == (b.channel, b.has_name))
    {
        let ((first, index), (last, _)) = (alike[0], alike[alike.len() - 1]);
        if first.sends != last.sends && alike.iter().any(|&(_, other)| other != index) {
            pending.push(index);
        }
    }
    let (mut is_live, mut is_woken) = (vec![false; parts.len()], vec![false; waiting.len()]);
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut is_live[index], true) {
            continue;
        }
        for &name in &parts[index].names {
            let mut at = waiting.partition_point(|(port, _)| port.channel < name);
            while waiting.get(at).is_some_and(|(port, _)| port.channel == name) && !is_woken[at] {
                is_woken[at] = true;
                pending.push(waiting[at].1);
                at += 1;
            }
        }
    }
    is_live
}
