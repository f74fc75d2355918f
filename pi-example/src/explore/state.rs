//! The normal form by which states are told apart.

use foldhash::HashMap;
use ln_runtime::AtomKind;
use ln_runtime::prelude::*;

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
        (*Process::restrict_as(&self.private, &Process::par_all(&self.parts))).clone()
    }
}

/// It keeps its buffers from one state to the next.
#[derive(Default)]
pub(super) struct Tidier {
    /// The free names of the start. They, and the numbered channels, are never renamed.
    fixed: Atoms,
    private: HashMap<Atom, Hint>,
    sorter: Sorter,
}

impl Tidier {
    pub(super) fn new(fixed: Atoms) -> Self {
        Self { fixed, ..Self::default() }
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
        let mut names = self.sorter.sort(|name| self.private.contains_key(&name));

        // The free names go first, so that they are `_0`, `_1`, … without gaps.
        names.sort_by_key(|&(_, is_private)| is_private);
        let (renamed, renaming) = names.canonical(|atom| {
            matches!(atom.kind(), AtomKind::Numbered(_))
                || atom.downcast().is_some_and(|atom: Atom| self.fixed.contains(&atom))
        });
        let free = names.partition_point(|&(_, is_private)| !is_private);
        let private = names.iter().zip(renamed).skip(free);
        State {
            private: private.map(|((old, _), (new, _))| (self.private[old], new)).collect(),
            parts: self.sorter.take().permute(&renaming),
        }
    }

    /// How many subterms it has looked at since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.sorter.work)
    }

    /// Hands the parallel parts of `process` to the sorter, and notes the restrictions around them.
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
            _ => self.sorter.push(process.clone(), &self.fixed),
        });
    }

    /// What to call a new name in a label, where the observer knows these.
    pub(super) fn label_for_new(&self, known: &Atoms) -> Atom {
        let mut names = (0_u64..).map(|k| Atom::named(&format!("_{k}")));
        let unused = names.find(|name| !known.contains(name) && !self.fixed.contains(name));
        unused.expect("only finitely many are taken")
    }
}
