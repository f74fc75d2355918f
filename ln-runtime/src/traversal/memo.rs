//! What one walk remembers, so that it treats a shared node once.

use foldhash::HashSet;

use crate::atoms::take_serials;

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

impl Memo {
    #[inline]
    pub(crate) fn new(ignores_depth: bool) -> Self {
        let patience = PATIENCE;
        Self { changes: 0, patience, admitted: 0, ignores_depth, kept_below: false, trail: None }
    }

    #[inline(always)]
    pub(crate) fn count_node(&mut self) {
        self.patience -= 1;
    }

    #[inline(always)]
    pub(crate) fn is_remembering(&self) -> bool {
        self.patience < 0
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
