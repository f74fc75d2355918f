//! Rebuilding a node: the hot path of every operation that returns a term.

use std::mem;

use super::{Node, Slot};
use crate::operations::{PermType, Rebuilding};
use crate::traversal::{LONG, Memo, Searches, Subtree, Tally, WalkState, has_room, make_room};

/// What a walk does inside a `Node<T>`.
pub(crate) trait Step<T>: Rebuilding {
    /// Whether a small node is worth remembering. A mapper would else make a new node for each use of a
    /// variable, while a substitution shares its value.
    const REMEMBERS_SMALL: bool;

    fn value(&mut self, value: &T, depth: u32) -> T;

    /// An existing node that takes the place of the one that holds `value`.
    #[inline(always)]
    fn replacement(&mut self, _value: &T, _depth: u32) -> Option<Node<T>> {
        None
    }

    /// The last word on each node of the result.
    #[inline(always)]
    fn finish(&mut self, result: Node<T>) -> Node<T> {
        result
    }
}

impl<T: PermType> Node<T> {
    /// A node for the new value: this very node if nothing changed, or the one that the walk made
    /// when it was here before.
    #[inline(always)]
    pub(crate) fn rebuilt(&self, walk: &mut impl Step<T>, depth: u32) -> Self {
        if walk.memo().reach.misses(self.0.summary, depth) {
            return self.clone();
        }
        self.rebuild(walk, depth)
    }

    /// The result, if the walk has been here before or a note shows that it has nothing to do.
    #[inline(never)]
    fn known_result(&self, (memo, sought): WalkState<'_>, depth: u32) -> Option<Self> {
        if let Some(result) = self.recall(memo, depth) {
            return Some(result);
        }
        if !memo.misses(sought, self.noted_atoms()?) {
            return None;
        }
        let same = self.clone();
        if memo.is_remembering() {
            self.remember(memo, depth, &same);
        }
        Some(same)
    }

    #[cold]
    fn unchanged(&self, equal: Self, width: u64, memo: &mut Memo) -> Self {
        drop(equal);
        if memo.reach.is_for_atoms() {
            let is_due = self.searches().is_some_and(Searches::is_marked);
            memo.wasted += width.max(if is_due { LONG } else { 0 });
        }
        self.clone()
    }

    /// It is the only caller of [`Step::value`] in its walk, so that the compiler inlines the user's
    /// `match` here. That is why [`Self::rebuild_with_room`] comes back through it.
    #[inline(never)]
    fn rebuild<W: Step<T>>(&self, walk: &mut W, depth: u32) -> Self {
        let value: &T = self;
        if let Some(replacement) = walk.replacement(value, depth) {
            return replacement;
        }
        if !has_room()
            && let Some(result) = self.rebuild_with_room(walk, depth)
        {
            return result;
        }
        let memo = walk.memo();
        let may_be_known = !Self::has_one_owner(self)
            && memo.count_shared()
            && (W::REMEMBERS_SMALL || self.0.summary.is_large());
        memo.count_node();
        if (may_be_known || self.0.notes.get().is_some())
            && let Some(result) = self.known_result(walk.state(), depth)
        {
            return result;
        }
        let before = walk.memo().changes;
        // The node comes first, so that the value is built in it. A copy would stall the processor.
        let mut new = Self::empty();
        let (inner, mut tally) = (new.filling(), Tally::default());
        mem::forget(mem::replace(&mut inner.slot, Slot::Full(walk.value(value, depth))));
        if let Slot::Full(value) = &inner.slot {
            value.__visit_in_place(&mut tally, 0);
        }
        (inner.summary, inner.digest) = (tally.finish(), 0.into());
        let memo = walk.memo();
        let result = match memo.changes == before {
            true => self.unchanged(new, tally.width(), memo),
            false => new,
        };
        let (result, memo) = (walk.finish(result), walk.memo());
        // Asked only now, since the walk may have grown long inside this very node.
        if memo.is_remembering()
            && (W::REMEMBERS_SMALL || self.0.summary.is_large())
            && (!Self::has_one_owner(self) || memo.has_trail)
        {
            self.remember(memo, depth, &result);
        }
        result
    }

    /// Makes room on the stack, and rebuilds the node there. With very large frames the quick check may
    /// fail again at once, and then `None` tells the caller to go on.
    #[cold]
    #[inline(never)]
    fn rebuild_with_room(&self, walk: &mut impl Step<T>, depth: u32) -> Option<Self> {
        if mem::take(&mut walk.memo().admitted) == self.address() {
            return None;
        }
        walk.memo().admitted = self.address();
        let result = make_room(|| self.rebuild(walk, depth));
        walk.memo().admitted = 0;
        Some(result)
    }
}
