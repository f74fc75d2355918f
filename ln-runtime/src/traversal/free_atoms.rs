//! The exact free atoms of a subtree, for searches that its summary cannot turn away.

use std::panic::AssertUnwindSafe;

use super::shared_set::SharedSet;
use crate::atoms::{AnyAtom, AnyName};
use crate::traversal::{InfiniteAtoms, LONG, Route, Seen, Subtree, Summary, Visitor};

/// Each infinite set has to be asked about each atom, so a note helps only with a few of both.
const FEW: usize = 8;

/// The atoms that occur in one subtree.
#[derive(Clone, Debug, Default)]
pub struct FreeAtoms {
    finite: SharedSet<AnyAtom>,
    infinite: Vec<Infinite>,
    /// The ids of some nodes whose atoms are all here, so that a second use of one adds no work.
    parts: SharedSet<u64>,
    /// The steps that it would take to gather this again.
    worth: u64,
}

/// Its test is a pure function, so a panic cannot leave it half changed.
#[derive(Debug)]
struct Infinite(AssertUnwindSafe<InfiniteAtoms>);

impl Clone for Infinite {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl FreeAtoms {
    /// The atoms of `node`, unless that takes more than `budget` steps.
    ///
    /// It starts from the best note below and adds the rest, so a node is gathered anew only into
    /// a set that is worth more than its own.
    pub(super) fn of(node: &impl Subtree, budget: u64) -> Option<Self> {
        let (atoms, seen) = (Self::default(), Seen::default());
        let mut gatherer = Gatherer { atoms, budget, choosing: Some(seen), unmarked: 0 };
        node.enter(&mut gatherer, 0);
        gatherer.choosing = None;
        let before = gatherer.budget;
        node.enter(&mut gatherer, 0);
        let Gatherer { mut atoms, budget, .. } = gatherer;
        atoms.worth += before - budget;
        atoms.parts.insert(node.id());
        (budget > 0).then_some(atoms)
    }

    pub(crate) fn lists(&self, atom: AnyAtom) -> bool {
        self.finite.contains(atom)
    }

    pub(crate) fn infinite(&self) -> impl Iterator<Item = &InfiniteAtoms> {
        self.infinite.iter().map(|atoms| &*atoms.0)
    }
}

struct Gatherer {
    atoms: FreeAtoms,
    /// The steps that are left. At 0 the result is of no use.
    budget: u64,
    /// Present in the first pass, which only chooses the note to start from.
    choosing: Option<Seen>,
    /// The steps that were spent outside the nodes in `parts`.
    unmarked: u64,
}

impl Gatherer {
    fn spend(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.unmarked += 1;
        self.budget > 0
    }
}

impl Visitor for Gatherer {
    fn name(&mut self, name: AnyName, _: u32) {
        if let (true, None, AnyName::Free(atom)) = (self.spend(), &self.choosing, name) {
            self.atoms.finite.insert(atom);
        }
    }

    fn infinite(&mut self, atoms: &InfiniteAtoms, _: u32) {
        if self.atoms.infinite.len() == FEW {
            self.budget = 0;
        } else if self.choosing.is_none() {
            self.atoms.infinite.push(Infinite(AssertUnwindSafe(atoms.clone())));
        }
    }

    fn __route(&mut self, node: Summary, _: u32) -> Route<'_> {
        if self.spend() && node.has_atoms() { Route::by_size(node) } else { Route::Skip }
    }

    fn __subtree(&mut self, node: &impl Subtree, depth: u32) {
        if let Some(seen) = &mut self.choosing {
            match node.noted_atoms() {
                Some(atoms) if atoms.worth > self.atoms.worth => self.atoms = atoms.clone(),
                None if seen.is_new(node, 0) => node.enter(self, depth),
                _ => {}
            }
        } else if node.searches().is_none() || !self.atoms.parts.contains(node.id()) {
            let before = self.unmarked;
            node.enter(self, depth);
            if self.unmarked - before >= LONG {
                self.atoms.parts.insert(node.id());
                self.unmarked = before;
            }
        }
    }
}

/// The atoms that a rebuilding walk acts on.
pub trait WantedAtoms {
    fn seeks(&self, atom: AnyAtom) -> bool;

    /// The length of [`list`](Self::list), or `usize::MAX` if that is not to be asked for.
    fn count(&self) -> usize;

    /// The atoms. The sorts count only for infinite sets: else `seeks` decides.
    fn list(&self) -> Vec<AnyAtom>;
}

/// Compares the atoms of one walk with one note after another.
///
/// Each question starts from the last answer. Else a walk for many atoms would go through them all
/// at each note on a long path.
#[derive(Debug, Default)]
pub(crate) struct NoteReader {
    list: Option<Vec<AnyAtom>>,
    /// Where in `list` the last find was.
    cursor: usize,
    last_find: Option<AnyAtom>,
}

impl NoteReader {
    /// Whether `atoms` surely holds none of `sought`. It goes through the shorter of the two.
    pub(crate) fn misses(&mut self, sought: &dyn WantedAtoms, atoms: &FreeAtoms) -> bool {
        if self.last_find.is_some_and(|atom| atoms.lists(atom)) {
            return false;
        }
        let find = if sought.count() < atoms.finite.len() {
            let list = self.list.get_or_insert_with(|| sought.list());
            (self.cursor..list.len()).chain(0..self.cursor).find_map(|at| {
                let &find = atoms.finite.near(list[at]).iter().find(|&&near| sought.seeks(near))?;
                self.cursor = at;
                Some(find)
            })
        } else {
            atoms.finite.find(&|atom| sought.seeks(atom))
        };
        self.last_find = find.or(self.last_find);
        find.is_none()
            && atoms.infinite().all(|infinite| {
                sought.count() <= FEW && !sought.list().iter().any(|&atom| infinite.contains(atom))
            })
    }
}
