//! The free names of a value that may have infinitely many.

use foldhash::fast::RandomState;
use indexmap::IndexSet;
use ln_runtime::prelude::*;
use ln_runtime::{AnyName, InfiniteAtoms, Visitor};

/// Distinct atoms in the order in which they were met. No output may depend on the atoms' own order.
pub(crate) type Atoms = IndexSet<Atom, RandomState>;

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
