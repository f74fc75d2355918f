//! Rebuilding a node: the hot path of every operation that returns a term.

use super::Node;
use crate::perm_type::PermType;
use crate::sharing::Memo;
use crate::stack::grow_stack;

/// What a walk with the state `W` does inside a `Node<T>`.
pub(crate) trait Step<T: PermType, W>: Sized {
    /// Only the library's own walks have a memo.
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
        match Self::memo(walk) {
            Some(_) => rebuild::<T, W, Self>(node, walk, depth),
            None => grow_stack(|| Node::new(Self::value(node, walk, depth))),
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
    if !memo::<T, W, S>(walk).burn_fuel() {
        return with_care::<T, W, S>(node, walk, depth);
    }
    let before = memo::<T, W, S>(walk).changes;
    let value = S::value(value, walk, depth);
    let memo = memo::<T, W, S>(walk);
    let result = if memo.changes == before { keep(node, value) } else { Node::new(value) };
    // Asked only now, since the walk may have grown long inside this very node.
    if memo.is_remembering() && node.0.summary.is_large() {
        node.remember(memo, depth, result)
    } else {
        result
    }
}

#[inline(always)]
fn memo<T: PermType, W, S: Step<T, W>>(walk: &mut W) -> &mut Memo {
    S::memo(walk).expect("a walk that has a memo keeps it")
}

#[cold]
fn keep<T>(node: &Node<T>, _equal_value: T) -> Node<T> {
    node.clone()
}

/// What is too slow to do at every node: looks for an earlier result, and checks the stack.
#[inline(never)]
fn with_care<T: PermType, W, S: Step<T, W>>(node: &Node<T>, walk: &mut W, depth: u32) -> Node<T> {
    if let Some(result) = node.recall(memo::<T, W, S>(walk), depth) {
        return result;
    }
    let outer = memo::<T, W, S>(walk).refuel(node.0.summary.is_large());
    let result = grow_stack(|| rebuild::<T, W, S>(node, walk, depth));
    memo::<T, W, S>(walk).resume(outer);
    result
}

impl<T> Node<T> {
    #[inline]
    fn recall(&self, memo: &mut Memo, depth: u32) -> Option<Self> {
        let key = memo.key(depth)?;
        let result = self.0.notes.get()?.results().get(&key)?.clone();
        memo.changes += u64::from(result.is_some());
        Some(result.unwrap_or_else(|| self.clone()))
    }

    /// Keeps the result if the walk may come here again, and marks the way to all that it kept.
    #[inline(never)]
    fn remember(&self, memo: &mut Memo, depth: u32, result: Self) -> Self {
        let shared = self.is_worth_noting();
        memo.kept_below |= shared;
        if memo.kept_below {
            memo.trail().addresses.insert(self.address());
        }
        if let Some(key) = memo.key(depth).filter(|_| shared) {
            let changed = (!Self::ptr_eq(self, &result)).then(|| result.clone());
            self.notes().results().insert(key, changed);
        }
        result
    }
}
