//! What one walk remembers, so that it treats a shared node once.

use foldhash::HashSet;

use crate::raw_atom::take_serials;

/// A walk starts to remember after it has entered this many nodes. Most walks end sooner, and
/// pay nothing. Nodes with one owner count too: so the sharing that a walk loses at its start is
/// lost once, and not again by each later walk.
const PATIENCE: i32 = 256;

/// How many nodes a rebuilding walk enters between two checks of the stack. The frames of a debug
/// build are much larger.
const FUEL: i32 = if cfg!(debug_assertions) { 4 } else { 64 };

/// The state of one rebuilding walk.
///
/// Remembered results are kept in the nodes themselves, under this walk's number: a table here
/// would need `Any`, and so would shut out syntax trees with a lifetime.
#[derive(Debug)]
pub struct Memo {
    /// Grows whenever a name is replaced, so a pointer can tell that its target is unchanged.
    pub(crate) changes: u64,
    /// How many more nodes may be entered with no care at all.
    fuel: i32,
    /// The nodes that were entered, and those that the fuel still allows.
    granted: i32,
    remembering: bool,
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
}

/// What [`Memo::resume`] needs to go on outside a subtree.
pub(crate) struct Outer {
    kept_below: bool,
}

impl Memo {
    #[inline]
    pub(crate) fn new(ignores_depth: bool) -> Self {
        Self {
            changes: 0,
            fuel: FUEL,
            granted: FUEL,
            remembering: false,
            ignores_depth,
            kept_below: false,
            trail: None,
        }
    }

    /// Pays for one node, if it can.
    #[inline(always)]
    pub(crate) fn burn_fuel(&mut self) -> bool {
        self.fuel -= 1;
        self.fuel >= 0
    }

    /// Gives fuel for one subtree. While the walk is remembering, that of a large one lasts for its
    /// root only, so that each large node is looked up.
    #[inline]
    pub(crate) fn refuel(&mut self, large: bool) -> Outer {
        self.remembering |= self.granted >= PATIENCE;
        self.fuel = if self.remembering && large { 1 } else { FUEL };
        self.granted = self.granted.saturating_add(self.fuel);
        Outer { kept_below: std::mem::take(&mut self.kept_below) }
    }

    /// Takes back what is left of a subtree's fuel, which was good for that place on the stack.
    #[inline]
    pub(crate) fn resume(&mut self, outer: Outer) {
        self.granted -= std::mem::take(&mut self.fuel).max(0);
        self.kept_below |= outer.kept_below;
    }

    #[inline(always)]
    pub(crate) fn is_remembering(&self) -> bool {
        self.remembering
    }

    /// What a node keeps this walk's result under, once there is a trail.
    #[inline]
    pub(crate) fn key(&self, depth: u32) -> Option<(u64, u32)> {
        Some((self.trail.as_ref()?.walk, if self.ignores_depth { 0 } else { depth }))
    }

    pub(crate) fn trail(&mut self) -> &mut Trail {
        let start = || Trail { walk: take_serials(1), addresses: HashSet::default() };
        self.trail.get_or_insert_with(|| Box::new(start()))
    }
}

/// The shared nodes that a visiting walk has been through.
#[derive(Debug, Default)]
pub struct Seen {
    entered: i32,
    nodes: Option<HashSet<(u64, u32)>>,
}

impl Seen {
    /// Whether to enter a large node. `key` is asked only when needed, and has no answer for a
    /// node with one owner.
    #[inline]
    pub(crate) fn is_new(&mut self, key: impl FnOnce() -> Option<(u64, u32)>) -> bool {
        self.entered = self.entered.saturating_add(1);
        self.entered <= PATIENCE
            || key().is_none_or(|key| self.nodes.get_or_insert_default().insert(key))
    }
}

/// What a visitor wants done at a node.
#[derive(Debug)]
pub enum Route<'a> {
    /// Leave it out.
    Skip,
    /// Go in.
    Enter,
    /// Go in, unless the walk has been there with the same number.
    Once(&'a mut Seen, u32),
    /// Go in if it is on the trail, and take that walk's results out of it.
    Forget(&'a mut Trail),
}
