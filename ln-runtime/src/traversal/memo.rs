//! What one walk remembers, so that it treats a shared node once.
//!
//! Take t₀ = x and tₙ₊₁ = App(tₙ, tₙ). Then t₂₀₀ is 201 nodes, with 2²⁰⁰ paths to `x`. To close it over
//! `x`, a walk must notice that it has been at t₁₉₉ before, and use the earlier result.
//!
//! A table costs more than a small walk does. So a walk's [`Memo`] at first only counts nodes. Once the
//! walk has proved long, it opens a [`Ledger`], which has a number for the result at each shared node and
//! depth. Where the result with that number lies is the business of `node/results.rs`.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use foldhash::{HashMap, HashSet};

use crate::atoms::{AnyAtom, take_serials};
use crate::traversal::{
    Fault, FreeAtoms, LONG, NoteReader, Reach, Subtree, WantedAtoms, this_thread,
};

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

/// The state that each of the library's rebuilding walks has.
#[derive(Debug)]
pub struct Memo {
    /// The names that the walk may change.
    pub(crate) reach: Reach,
    /// Grows whenever a name is replaced, so a pointer can tell that its target is unchanged.
    pub(crate) changes: u64,
    /// How many more nodes may be entered before the walk starts to remember.
    patience: i64,
    /// The address of the node that has just been given room on the stack.
    pub(crate) admitted: usize,
    /// The steps that a search for atoms has spent in nodes that stayed as they were.
    pub(crate) wasted: u64,
    /// Whether a result is the same at every depth.
    ignores_depth: bool,
    /// Whether some result lies in a node's notes.
    pub(crate) has_trail: bool,
    /// Where the walk began, and will end.
    thread: usize,
    /// The end of the walk takes it out, also in a panic.
    ledger: ManuallyDrop<Option<Box<Ledger>>>,
}

/// A walk's memo, and the atoms that it seeks.
pub type WalkState<'a> = (&'a mut Memo, Option<&'a dyn WantedAtoms>);

/// How a walk knows a node again.
#[derive(Clone, Copy)]
pub(crate) enum Key {
    /// This will do only while the node is kept alive.
    Address(usize),
    Id(u64),
}

impl Key {
    /// An address is even and this makes an id odd, so the two cannot collide.
    fn word(self) -> u64 {
        match self {
            Self::Address(address) => address as u64,
            Self::Id(id) => id << 1 | 1,
        }
    }
}

/// What only a long or faulty walk needs.
#[derive(Debug, Default)]
pub(crate) struct Ledger {
    /// Tells this walk from all others.
    pub(crate) walk: u64,
    pub(crate) fault: Option<Fault>,
    /// The number of the result for each key and depth.
    results: HashMap<(u64, u32), u32>,
    /// Whether a node has stayed as it was, in a walk where that alone holds at any depth.
    has_unchanged: bool,
    /// Each is given the number of the walk.
    at_end: Vec<fn(u64)>,
    /// The way back to the results in notes: the address of each large node that the walk has left since
    /// the first.
    pub(crate) trail: HashSet<usize>,
    /// The numbered atoms that the walk may change, once a family has asked.
    pub(crate) numbered: Option<Vec<AnyAtom>>,
    reader: NoteReader,
}

impl Ledger {
    pub(crate) fn at_end(&mut self, action: fn(u64)) {
        self.at_end.push(action);
    }

    /// Lets go of the results, and leaves the table to the thread's next walk.
    pub(crate) fn close(mut self: Box<Self>) {
        if self.results.capacity() <= MOST_KEPT && self.trail.capacity() == 0 {
            self.end();
            self.results.clear();
            (self.has_unchanged, self.numbered, self.reader) = Default::default();
            _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }

    fn end(&mut self) {
        while let Some(action) = self.at_end.pop() {
            action(self.walk);
        }
    }
}

impl Drop for Ledger {
    fn drop(&mut self) {
        self.end();
    }
}

impl Memo {
    #[inline]
    pub(crate) fn new(reach: Reach, ignores_depth: bool) -> Self {
        Self {
            reach,
            changes: 0,
            patience: PATIENCE,
            admitted: 0,
            wasted: 0,
            ignores_depth,
            has_trail: false,
            thread: this_thread(),
            ledger: ManuallyDrop::new(None),
        }
    }

    /// Keeps the walk's first fault.
    #[cold]
    pub(crate) fn fail(&mut self, fault: Fault) {
        self.ledger().fault.get_or_insert(fault);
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

    /// Waste that is small beside the useful work is not worth a second pass.
    pub(crate) fn was_largely_in_vain(&self) -> bool {
        self.wasted >= LONG.max(PATIENCE.abs_diff(self.patience) / 4)
    }

    /// The number of the result for a node.
    pub(crate) fn result_at(&self, key: Key, depth: u32) -> Option<u32> {
        let Ledger { results, has_unchanged, .. } = self.ledger.as_deref()?;
        let found = results.get(&(key.word(), if self.ignores_depth { ANY_DEPTH } else { depth }));
        found.or_else(|| results.get(has_unchanged.then_some(&(key.word(), ANY_DEPTH))?)).copied()
    }

    pub(crate) fn add_result(&mut self, key: Key, depth: u32, is_changed: bool, number: u32) {
        // A node without the atoms that are sought has none of them at any other depth.
        let stays_anywhere = !self.ignores_depth && self.reach.is_for_atoms() && !is_changed;
        let depth = if self.ignores_depth || stays_anywhere { ANY_DEPTH } else { depth };
        let ledger = self.ledger();
        ledger.has_unchanged |= stays_anywhere;
        ledger.results.insert((key.word(), depth), number);
        self.has_trail |= matches!(key, Key::Id(_));
    }

    #[inline]
    pub(crate) fn extend_trail(&mut self, address: usize) {
        #[cold]
        fn extend(memo: &mut Memo, address: usize) {
            memo.ledger().trail.insert(address);
        }
        if self.has_trail {
            extend(self, address);
        }
    }

    /// False if a hand-written instance has taken the walk to another thread.
    #[inline]
    pub(crate) fn is_on_its_thread(&self) -> bool {
        self.thread == this_thread()
    }

    #[inline]
    pub(crate) fn ledger(&mut self) -> &mut Ledger {
        #[cold]
        fn open(place: &mut Option<Box<Ledger>>) -> &mut Ledger {
            let ledger =
                place.insert(SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default());
            ledger.walk = take_serials(1);
            ledger
        }
        match &mut *self.ledger {
            Some(ledger) => ledger,
            none => open(none),
        }
    }

    pub(crate) fn take_ledger(&mut self) -> Option<Box<Ledger>> {
        self.ledger.take()
    }

    /// Whether the walk can pass over a node with these atoms.
    pub(crate) fn misses(&mut self, sought: Option<&dyn WantedAtoms>, atoms: &FreeAtoms) -> bool {
        let sought = sought.filter(|_| self.reach.is_for_atoms());
        sought.is_some_and(|sought| self.ledger().reader.misses(sought, atoms))
    }
}

/// The shared nodes that a visiting walk has been through.
#[derive(Debug, Default)]
pub struct Seen {
    entered: i64,
    nodes: Option<HashSet<(u64, u32)>>,
}

impl Seen {
    /// Whether to enter a large node with this number.
    #[inline]
    pub(crate) fn is_new(&mut self, node: &dyn Subtree, number: u32) -> bool {
        #[inline(never)]
        fn look_up(seen: &mut Seen, node: &dyn Subtree, number: u32) -> bool {
            !node.is_shared() || seen.nodes.get_or_insert_default().insert((node.id(), number))
        }
        self.entered += 1;
        self.entered <= PATIENCE || look_up(self, node, number)
    }
}
