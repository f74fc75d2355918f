//! Rebuilding a node: the hot path of every operation that returns a term.

use super::Node;
use crate::perm_type::PermType;
use crate::sharing::Memo;
use crate::stack::{grow_stack, has_room};

/// What a walk with the state `W` does inside a `Node<T>`.
pub(crate) trait Step<T: PermType, W>: Sized {
    fn memo(walk: &mut W) -> Option<&mut Memo>;

    fn value(value: &T, walk: &mut W, depth: u32) -> T;

    /// An existing node that takes the place of the one that holds `value`.
    #[inline(always)]
    fn replacement(_value: &T, _walk: &mut W, _depth: u32) -> Option<Node<T>> {
        None
    }

    /// A node for the new value: this very node if nothing changed, or the one that the walk made
    /// when it was here before.
    #[inline(always)]
    fn node(node: &Node<T>, walk: &mut W, depth: u32) -> Node<T> {
        rebuild::<T, W, Self>(node, walk, depth, false)
    }
}

/// The only caller of `S::value`, so that the compiler inlines the user's `match` here. That is why
/// [`with_care`] comes back through it, with `prepared` set.
#[inline(never)]
fn rebuild<T: PermType, W, S: Step<T, W>>(
    node: &Node<T>,
    walk: &mut W,
    depth: u32,
    prepared: bool,
) -> Node<T> {
    if let Some(replacement) = S::replacement(node, walk, depth) {
        return replacement;
    }
    if !prepared
        && (S::memo(walk).is_some_and(Memo::enter) && node.0.summary.is_large() || !has_room())
    {
        return with_care::<T, W, S>(node, walk, depth);
    }
    let before = S::memo(walk).map(|memo| memo.changes);
    let value = S::value(node, walk, depth);
    let unchanged = before.is_some() && before == S::memo(walk).map(|memo| memo.changes);
    let result = if unchanged { keep(node, value) } else { Node::new(value) };
    match S::memo(walk) {
        // The walk grew long inside this very node.
        Some(memo) if memo.is_remembering() && !prepared => node.remember(memo, 0, depth, result),
        _ => result,
    }
}

#[cold]
fn keep<T>(node: &Node<T>, _equal_value: T) -> Node<T> {
    node.clone()
}

/// Rebuilds with room on the stack, and once only if the node is shared.
#[inline(never)]
fn with_care<T: PermType, W, S: Step<T, W>>(node: &Node<T>, walk: &mut W, depth: u32) -> Node<T> {
    let build = |walk: &mut W| grow_stack(|| rebuild::<T, W, S>(node, walk, depth, true));
    let Some(memo) = S::memo(walk) else { return build(walk) };
    if let Some(result) = node.recall(memo, depth) {
        return result;
    }
    let results_before = memo.results();
    let result = build(walk);
    match S::memo(walk) {
        Some(memo) if memo.is_remembering() => node.remember(memo, results_before, depth, result),
        _ => result,
    }
}

impl<T> Node<T> {
    #[inline]
    fn recall(&self, memo: &mut Memo, depth: u32) -> Option<Self> {
        let result = self.0.notes.get()?.results().get(&memo.key(depth)?)?.clone();
        memo.changes += u64::from(result.is_some());
        Some(result.unwrap_or_else(|| self.clone()))
    }

    /// Keeps the result if the walk may come here again, and marks the way to all that it kept.
    #[inline]
    fn remember(&self, memo: &mut Memo, results_before: u64, depth: u32, result: Self) -> Self {
        if self.is_worth_noting() || memo.results() > results_before {
            self.join_trail(memo, depth, &result);
        }
        result
    }

    #[cold]
    fn join_trail(&self, memo: &mut Memo, depth: u32, result: &Self) {
        memo.trail().addresses.insert(self.address());
        if let Some(key) = memo.key(depth).filter(|_| self.is_worth_noting()) {
            let result = (!Self::ptr_eq(self, result)).then(|| result.clone());
            self.notes().results().insert(key, result);
            memo.trail().results += 1;
        }
    }
}
