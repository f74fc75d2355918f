//! The free names of a value that may have infinitely many.

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use ln_runtime::prelude::*;
use ln_runtime::{AnyName, AtomKind, InfiniteAtoms, Visitor};

/// Distinct atoms in the order in which they were met. No output may depend on the atoms' own order.
pub(crate) type Atoms = IndexSet<Atom, RandomState>;

/// Whether an atom keeps its spelling in a state: it is among `fixed`, or is a numbered channel.
pub(crate) fn is_fixed(atom: AnyAtom, fixed: &Atoms) -> bool {
    matches!(atom.kind(), AtomKind::Numbered(_))
        || atom.downcast().is_some_and(|atom: Atom| fixed.contains(&atom))
}

/// `_0`, `_1`, …: what to call new names, but for those that are taken.
pub(crate) fn spare_names(is_taken: impl Fn(&Atom) -> bool) -> impl Iterator<Item = Atom> {
    (0_u64..).map(|k| Atom::named(&format!("_{k}"))).filter(move |name| !is_taken(name))
}

pub(crate) fn atom(name: Name) -> Atom {
    name.atom().expect("only a locally closed process can step")
}

#[derive(Debug, Default)]
pub(crate) struct FreeNames {
    pub(crate) listed: Atoms,
    /// Whether infinitely many numbered atoms occur as well.
    pub(crate) infinite: bool,
}

impl FreeNames {
    pub(crate) fn of(value: &impl PermType) -> Self {
        let mut names = Self::default();
        names.listed.reserve(16);
        value.visit_names(&mut names, 0);
        names
    }
}

impl Visitor for FreeNames {
    fn name(&mut self, name: AnyName, _depth: u32) {
        self.listed.extend(name.downcast().and_then(Name::atom));
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _depth: u32) {
        self.infinite = true;
    }
}
