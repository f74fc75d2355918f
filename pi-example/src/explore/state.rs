//! The normal form by which states are told apart.

use ln_runtime::prelude::*;
use ln_runtime::{AnyAtom, AtomKind};

use super::order::Sorter;
use crate::names::Atoms;
use crate::process::Process;

/// `new private.(parts[0] | parts[1] | …)`, with the restrictions left open. So a step rebuilds only
/// the parts that it changes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
pub(super) struct State {
    pub(super) parts: Vec<Node<Process>>,
    pub(super) private: Vec<(Hint, Atom)>,
}

impl State {
    pub(super) fn process(&self) -> Process {
        (*Process::restrict_all(&self.private, &Process::par_all(&self.parts))).clone()
    }
}

pub(super) struct Tidier {
    /// The free names of the start. They, and the numbered channels, are never renamed.
    fixed: Atoms,
    sorter: Sorter,
}

impl Tidier {
    pub(super) fn new(fixed: Atoms) -> Self {
        Self { fixed, sorter: Sorter::default() }
    }

    /// The state of `new private.process`.
    pub(super) fn tidy(&mut self, process: &Node<Process>, private: &[(Hint, Atom)]) -> State {
        let mut private: foldhash::HashMap<_, _> = private.iter().map(|&(h, a)| (a, h)).collect();
        let (mut parts, mut pending) = (Vec::new(), vec![process.clone()]);
        while let Some(part) = pending.pop() {
            match &*part {
                Process::Nil => {}
                Process::Par(left, right) => pending.extend([right.clone(), left.clone()]),
                Process::New(hint, body) => {
                    let (atoms, body) = Process::unrestrict(*hint, body);
                    private.extend(atoms.into_iter().map(|atom| (atom, atom.into())));
                    pending.push(body);
                }
                Process::Match(a, b, body) => pending.extend((a == b).then(|| body.clone())),
                Process::Mismatch(a, b, body) => pending.extend((a != b).then(|| body.clone())),
                _ => parts.push(part),
            }
        }
        let names = self.sorter.sort(&mut parts, &self.fixed, |name| private.contains_key(&name));
        let free: Vec<_> =
            names.iter().copied().filter(|name| !private.contains_key(name)).collect();
        let private = names.iter().filter_map(|name| Some((*private.get(name)?, *name))).collect();

        // The free names go first, so that they are `_0`, `_1`, … without gaps.
        let is_fixed = |atom: AnyAtom| {
            matches!(atom.kind(), AtomKind::Numbered(_))
                || atom.downcast().is_some_and(|atom: Atom| self.fixed.contains(&atom))
        };
        let ((_, private), renaming) = (free, private).canonical(is_fixed);
        State { parts: parts.permute(&renaming), private }
    }

    /// What to call a new name in a label, where the observer knows these.
    pub(super) fn label_for_new(&self, known: &Atoms) -> Atom {
        let mut names = (0_u64..).map(|k| Atom::named(&format!("_{k}")));
        let unused = names.find(|name| !known.contains(name) && !self.fixed.contains(name));
        unused.expect("only finitely many are taken")
    }
}
