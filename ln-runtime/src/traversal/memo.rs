//! What one walk remembers, so that it treats a shared node once.

use foldhash::HashSet;

use crate::atoms::{AnyAtom, take_serials};
use crate::traversal::{FreeAtoms, LONG, Probe, Reach, Sought, Subtree};

/// A walk starts to remember after it has entered this many nodes. Most walks end sooner, and
/// pay nothing. Nodes with one owner count too: so the sharing that a walk loses at its start is
/// lost once, and not again by each later walk.
const PATIENCE: i64 = 256;

/// The state of one rebuilding walk.
///
/// Remembered results are kept in the nodes themselves, under this walk's number: a table here
/// would need `Any`, and so would shut out syntax trees with a lifetime.
#[derive(Debug)]
pub struct Memo {
    /// Grows whenever a name is replaced, so a pointer can tell that its target is unchanged.
    pub(crate) changes: u64,
    /// How many more nodes may be entered before the walk starts to remember.
    patience: i64,
    /// The address of the node that has just been looked up, and given room on the stack.
    pub(crate) admitted: usize,
    /// The steps that a search for atoms has spent in nodes that stayed as they were.
    pub(crate) wasted: u64,
    /// Whether the walk looks for atoms. Then what it keeps at one depth, it keeps at all.
    pub(crate) seeks_atoms: bool,
    /// Whether a result is the same at every depth.
    ignores_depth: bool,
    /// Whether a result has been kept since the walk entered the node that it is in.
    pub(crate) kept_below: bool,
    pub(crate) trail: Option<Box<Trail>>,
}

/// The way back to the nodes that hold results of one walk.
#[derive(Debug)]
pub struct Trail {
    pub(crate) walk: u64,
    /// The address of each node that holds a result, or lies above one that does.
    pub(crate) addresses: HashSet<usize>,
    /// The numbered atoms that the walk may change, once a family has asked.
    pub(crate) numbered: Option<Vec<AnyAtom>>,
    /// Kept here so that a short walk need not set it up.
    probe: Probe,
}

impl Memo {
    #[inline]
    pub(crate) fn new(reach: Reach, ignores_depth: bool) -> Self {
        Self {
            changes: 0,
            patience: PATIENCE,
            admitted: 0,
            wasted: 0,
            seeks_atoms: reach.is_for_atoms(),
            ignores_depth,
            kept_below: false,
            trail: None,
        }
    }

    #[inline(always)]
    pub(crate) fn count_node(&mut self) {
        self.patience -= 1;
    }

    #[inline(always)]
    pub(crate) fn is_remembering(&self) -> bool {
        self.patience < 0
    }

    #[inline(always)]
    pub(crate) fn needs_tidying(&self) -> bool {
        self.trail.is_some() || self.wasted >= LONG
    }

    /// Waste that is small beside the useful work is not worth a second pass. A walk that is all in
    /// vain may count two nodes for each step, since one that needs care is counted twice.
    pub(crate) fn was_largely_in_vain(&self) -> bool {
        self.wasted >= LONG.max(PATIENCE.abs_diff(self.patience) / 4)
    }

    /// What a node keeps this walk's result under, once there is a trail.
    #[inline]
    pub(crate) fn key(&self, depth: u32, changed: bool) -> Option<(u64, u32)> {
        let any_depth = self.ignores_depth || self.seeks_atoms && !changed;
        Some((self.trail.as_ref()?.walk, if any_depth { u32::MAX } else { depth }))
    }

    pub(crate) fn trail(&mut self) -> &mut Trail {
        self.trail.get_or_insert_with(|| {
            let (addresses, probe) = Default::default();
            Box::new(Trail { walk: take_serials(1), addresses, probe, numbered: None })
        })
    }

    /// Whether the walk can pass over a node with these atoms.
    pub(crate) fn misses(&mut self, sought: &dyn Sought, atoms: &FreeAtoms) -> bool {
        self.seeks_atoms && self.trail().probe.misses(sought, atoms)
    }
}

/// The shared nodes that a visiting walk has been through.
#[derive(Debug, Default)]
pub struct Seen {
    entered: i64,
    nodes: Option<HashSet<(u64, u32)>>,
}

impl Seen {
    /// Whether to enter a large node. `key` is asked only when needed, and has no answer for a
    /// node with one owner.
    #[inline]
    pub(crate) fn is_new(&mut self, key: impl FnOnce() -> Option<(u64, u32)>) -> bool {
        self.entered += 1;
        self.entered <= PATIENCE
            || key().is_none_or(|key| self.nodes.get_or_insert_default().insert(key))
    }

    #[inline]
    pub(crate) fn is_new_subtree(&mut self, node: &impl Subtree) -> bool {
        self.is_new(|| node.is_shared().then(|| (node.id(), 0)))
    }
}
