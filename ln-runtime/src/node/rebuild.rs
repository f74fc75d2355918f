//! Rebuilding a node: the hot path of every operation that returns a term.

use super::Node;
use crate::operations::PermType;
use crate::traversal::{
    FreeAtoms, LONG, Memo, READING, Searches, Subtree, Tally, grow_stack, has_room, make_room,
};

/// What a walk with the state `W` does inside a `Node<T>`.
pub(crate) trait Step<T: PermType, W>: Sized {
    /// Only the library's own walks have a memo.
    const HAS_MEMO: bool = true;

    fn memo(walk: &mut W) -> Option<&mut Memo>;

    /// Whether the walk changes nothing in a node with these atoms.
    fn skips(walk: &mut W, atoms: &FreeAtoms) -> bool;

    fn value(value: &T, walk: &mut W, depth: u32) -> T;

    #[inline(always)]
    fn new_node(value: T) -> Node<T> {
        Node::new_inline(value)
    }

    /// The last word on each node of the result.
    #[inline(always)]
    fn finish(result: Node<T>, _walk: &mut W) -> Node<T> {
        result
    }

    /// An existing node that takes the place of the one that holds `value`.
    #[inline(always)]
    fn replacement(_value: &T, _walk: &mut W, _depth: u32) -> Option<Node<T>> {
        None
    }

    /// A node for the new value: this very node if nothing changed, or the one that the walk made
    /// when it was here before.
    #[inline(always)]
    fn node(node: &Node<T>, walk: &mut W, depth: u32) -> Node<T> {
        if const { Self::HAS_MEMO } {
            rebuild::<T, W, Self>(node, walk, depth)
        } else {
            grow_stack(|| Node::new(Self::value(node, walk, depth)))
        }
    }
}

/// It is the only caller of `S::value` in its walk, so that the compiler inlines the user's `match`
/// here. That is why [`with_care`] comes back through it.
#[inline(never)]
fn rebuild<T: PermType, W, S: Step<T, W>>(node: &Node<T>, walk: &mut W, depth: u32) -> Node<T> {
    let value: &T = node;
    if let Some(replacement) = S::replacement(value, walk, depth) {
        return replacement;
    }
    let memo = memo_of::<T, W, S>(walk);
    let may_be_known =
        !Node::has_one_owner(node) && memo.count_shared() && node.0.summary.is_large();
    memo.count_node();
    if (may_be_known || node.noted_atoms().is_some() || !has_room())
        && let Some(result) = with_care::<T, W, S>(node, walk, depth)
    {
        return result;
    }
    let before = memo_of::<T, W, S>(walk).changes;
    let value = S::value(value, walk, depth);
    let memo = memo_of::<T, W, S>(walk);
    let result = if memo.changes == before { keep(node, value, memo) } else { S::new_node(value) };
    let (result, memo) = (S::finish(result, walk), memo_of::<T, W, S>(walk));
    // Asked only now, since the walk may have grown long inside this very node.
    if node.is_remembered_by(memo) && (!Node::has_one_owner(node) || memo.has_trail) {
        return node.remember(memo, depth, result);
    }
    result
}

#[inline(always)]
fn memo_of<T: PermType, W, S: Step<T, W>>(walk: &mut W) -> &mut Memo {
    S::memo(walk).expect("a walk that has a memo keeps it")
}

#[cold]
fn keep<T: PermType>(node: &Node<T>, equal_value: T, memo: &mut Memo) -> Node<T> {
    if memo.seeks_atoms {
        let mut tally = Tally::default();
        node.enter(&mut tally, 0);
        let is_due = node.searches().is_some_and(Searches::is_marked);
        memo.wasted += if is_due { LONG.max(tally.width()) } else { tally.width() };
    }
    drop(equal_value);
    node.clone()
}

/// What is too slow to do at every node: looks for an earlier result or a note of the atoms, and
/// makes room on the stack. `None` means that the caller is to go on.
#[inline(never)]
fn with_care<T: PermType, W, S: Step<T, W>>(
    node: &Node<T>,
    walk: &mut W,
    depth: u32,
) -> Option<Node<T>> {
    let memo = memo_of::<T, W, S>(walk);
    if let Some(result) = node.recall(memo, depth) {
        return Some(result);
    }
    if node.noted_atoms().is_some_and(|atoms| S::skips(walk, atoms)) {
        let (memo, same) = (memo_of::<T, W, S>(walk), node.clone());
        memo.wasted += READING;
        return Some(if memo.is_remembering() { node.remember(memo, depth, same) } else { same });
    }
    let memo = memo_of::<T, W, S>(walk);
    if has_room() || std::mem::take(&mut memo.admitted) == node.address() {
        return None;
    }
    memo.admitted = node.address();
    let result = make_room(|| rebuild::<T, W, S>(node, walk, depth));
    memo_of::<T, W, S>(walk).admitted = 0;
    Some(result)
}

impl<T> Node<T> {
    #[inline(always)]
    fn is_remembered_by(&self, memo: &Memo) -> bool {
        memo.is_remembering() && self.0.summary.is_large()
    }
}
