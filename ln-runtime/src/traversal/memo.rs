//! What one walk remembers, so that it treats a shared node once.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use crate::atoms::{AnyAtom, take_serials};
use crate::traversal::{FreeAtoms, LONG, NoteReader, Reach, Subtree, WantedAtoms};

/// A walk starts to remember after it has entered this many nodes. Most walks end sooner, and
/// pay nothing. Nodes with one owner count too: so the sharing that a walk loses at its start is
/// lost once, and not again by each later walk.
const PATIENCE: i64 = 256;
/// A node with several owners counts as this many, since only those can repay remembering.
const SHARED: i64 = 32;
/// The depth in the key of a result that holds at any.
const ANY_DEPTH: u32 = u32::MAX;
/// A table that has grown beyond this is not kept for the next walk, which would have to clear it.
const MOST_KEPT: usize = 1024;

thread_local!(static SPARE: Cell<Option<Box<Ledger>>> = const { Cell::new(None) });

/// The state of one rebuilding walk.
#[derive(Debug)]
pub struct Memo {
    /// Grows whenever a name is replaced, so a pointer can tell that its target is unchanged.
    pub(crate) changes: u64,
    /// How many more nodes may be entered before the walk starts to remember.
    patience: i64,
    /// The address of the node that has just been given room on the stack.
    pub(crate) admitted: usize,
    /// The steps that a search for atoms has spent in nodes that stayed as they were.
    pub(crate) wasted: u64,
    /// Whether the walk looks for atoms. Then what it keeps at one depth, it keeps at all.
    pub(crate) seeks_atoms: bool,
    /// Whether a result is the same at every depth.
    ignores_depth: bool,
    /// Whether some result lies in a node's notes.
    pub(crate) has_trail: bool,
    pub(crate) ledger: Option<Box<Ledger>>,
}

/// What only a long walk needs.
#[derive(Debug, Default)]
pub struct Ledger {
    pub(crate) walk: u64,
    /// The number of the result for each address and depth.
    results: HashMap<(usize, u32), u32>,
    /// Whether a node has stayed as it was, in a walk where that alone holds at any depth.
    has_unchanged: bool,
    /// The thread whose lists hold the results, and how to empty them.
    pub(crate) lists: Option<(usize, fn(u64))>,
    /// How many results lie in notes.
    noted: u32,
    /// The way back to those: the address of each large node that the walk has left since the first.
    pub(crate) trail: HashSet<usize>,
    /// The numbered atoms that the walk may change, once a family has asked.
    pub(crate) numbered: Option<Vec<AnyAtom>>,
    probe: NoteReader,
}

impl Ledger {
    /// The number for one more result in a node's notes.
    pub(crate) fn note(&mut self) -> u32 {
        self.noted += 1;
        2 * self.noted - 1
    }

    /// Lets go of the results, and leaves the table to the thread's next walk.
    pub(crate) fn close(mut self: Box<Self>) {
        let mut results = std::mem::take(&mut self.results);
        if results.capacity() <= MOST_KEPT {
            results.clear();
            *self = Self::default();
            self.results = results;
            _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }
}

impl Drop for Ledger {
    fn drop(&mut self) {
        self.lists.inspect(|(_, release)| release(self.walk));
    }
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
            has_trail: false,
            ledger: None,
        }
    }

    #[inline(always)]
    pub(crate) fn count_node(&mut self) {
        self.patience -= 1;
    }

    /// Counts it further, and tells whether the walk was remembering already.
    #[inline(always)]
    pub(crate) fn count_shared(&mut self) -> bool {
        let was_remembering = self.is_remembering();
        if !was_remembering {
            self.patience -= SHARED - 1;
        }
        was_remembering
    }

    #[inline(always)]
    pub(crate) fn is_remembering(&self) -> bool {
        self.patience < 0
    }

    #[inline(always)]
    pub(crate) fn needs_tidying(&self) -> bool {
        self.ledger.is_some() || self.wasted >= LONG
    }

    /// Waste that is small beside the useful work is not worth a second pass. A walk that is all in
    /// vain may count two nodes for each step, since one that needs care is counted twice.
    pub(crate) fn was_largely_in_vain(&self) -> bool {
        self.wasted >= LONG.max(PATIENCE.abs_diff(self.patience) / 4)
    }

    /// The number of the result for a node.
    pub(crate) fn result_at(&self, address: usize, depth: u32) -> Option<u32> {
        let Ledger { results, has_unchanged, .. } = &**self.ledger.as_ref()?;
        let found = results.get(&(address, if self.ignores_depth { ANY_DEPTH } else { depth }));
        found.or_else(|| results.get(has_unchanged.then_some(&(address, ANY_DEPTH))?)).copied()
    }

    pub(crate) fn add_result(&mut self, address: usize, depth: u32, is_changed: bool, number: u32) {
        let stays_anywhere = !self.ignores_depth && self.seeks_atoms && !is_changed;
        let depth = if self.ignores_depth || stays_anywhere { ANY_DEPTH } else { depth };
        let ledger = self.ledger();
        ledger.has_unchanged |= stays_anywhere;
        ledger.results.insert((address, depth), number);
        self.has_trail = ledger.noted > 0;
    }

    pub(crate) fn extend_trail(&mut self, address: usize) {
        if self.has_trail {
            self.ledger().trail.insert(address);
        }
    }

    #[inline]
    pub(crate) fn ledger(&mut self) -> &mut Ledger {
        #[cold]
        fn open() -> Box<Ledger> {
            let mut ledger = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
            ledger.walk = take_serials(1);
            ledger
        }
        self.ledger.get_or_insert_with(open)
    }

    /// Whether the walk can pass over a node with these atoms.
    pub(crate) fn misses(&mut self, sought: &dyn WantedAtoms, atoms: &FreeAtoms) -> bool {
        self.seeks_atoms && self.ledger().probe.misses(sought, atoms)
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
    pub(crate) fn is_new(&mut self, key: &dyn Fn() -> Option<(u64, u32)>) -> bool {
        self.entered += 1;
        self.entered <= PATIENCE
            || key().is_none_or(|key| self.nodes.get_or_insert_default().insert(key))
    }

    #[inline]
    pub(crate) fn is_new_subtree(&mut self, node: &impl Subtree) -> bool {
        self.is_new(&|| node.is_shared().then(|| (node.id(), 0)))
    }
}
