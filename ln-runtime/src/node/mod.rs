//! The fast pointer for syntax trees.

mod compare;
pub(crate) mod erasure;
mod held;
mod interner;
mod matches;
mod notes;
mod rebuild;
mod results;
pub(crate) mod shelf;
mod traverse;

use std::cell::Cell;
use std::fmt;
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::sync::atomic::AtomicU64;

use once_cell::race::OnceBox;
use triomphe::Arc;

pub(crate) use self::erasure::{Casts, Claim};
pub(crate) use self::held::Held;
use self::notes::Notes;
use self::shelf::Service;
use crate::operations::{PermType, summary_of};
use crate::traversal::{Summary, grow_stack, has_room, some, with_room};

pub use self::interner::Interner;
pub(crate) use self::matches::guessing;
pub(crate) use self::rebuild::Step;
pub(crate) use self::shelf::{Shelf, shelf_by_type};

/// An immutable shared pointer that knows which names may lie under it.
///
/// Use it in place of `Box` or `Rc`. Operations, `==`, ordering, hashing, `Debug` and `drop` are
/// safe at any depth, by [`grow_stack`]. `Node<T>` is `Send + Sync` when `T` is.
///
/// An operation returns the subtrees that it does not touch as they are. Opening, closing,
/// substituting and permuting keep a graph small, but do not keep all its sharing. Remembering a
/// result has a cost, so a shared subtree is rebuilt at each use if it is among the first few that the
/// operation enters, and may be if it is at most three nodes high. So keep bulky data behind a pointer of
/// its own, such as `Arc<str>`.
///
/// It dereferences to its value. An operation on a node gives a node; for a plain value, write
/// `Term::instantiate(body, value)` in place of `body.instantiate(value)`, or use
/// [`Node::unwrap_or_clone`].
///
/// Each thread keeps up to 1 MiB of freed nodes of each type, to use them again. Their values are
/// dropped at once.
///
/// A subtree that is searched for atoms again and again notes which ones it holds, so that later
/// searches pass it by.
///
/// A node remembers its hash, and `==` fails at once on two that differ. That rests on std's rule that
/// equal values hash alike.
///
/// A node always equals itself, even if it holds a NaN. Its contents must not change through
/// interior mutability.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let (x, y) = (Atom::named("x"), Atom::named("y"));
/// let pair = (Node::new(Name::Free(x)), Node::new(Name::Free(y)));
/// let closed = pair.close(x);
/// assert_eq!(*closed.0, Name::Bound(0));
/// assert!(Node::ptr_eq(&closed.1, &pair.1));
/// ```
pub struct Node<T>(Arc<Inner<T>>);

/// The fields lie in this order, after the count of owners, so that most steps touch one cache line.
#[repr(C)]
struct Inner<T> {
    summary: Summary,
    /// The hash of the value, or 0 until it is asked for.
    digest: AtomicU64,
    notes: OnceBox<Notes<T>>,
    service: Service<T>,
    slot: Slot<T>,
}

enum Slot<T> {
    Full(T),
    /// The node has no owners. If it is a spare one, this is the next. Only the shelf drops that.
    Empty(ManuallyDrop<Option<Arc<Inner<T>>>>),
}

impl<T> Slot<T> {
    #[inline(always)]
    fn nothing() -> Self {
        Self::Empty(ManuallyDrop::new(None))
    }
}

impl<T> Drop for Node<T> {
    #[inline]
    fn drop(&mut self) {
        if Self::has_one_owner(self) {
            (self.0.service)(Some(self));
        }
    }
}

impl<T> Drop for Inner<T> {
    #[inline]
    fn drop(&mut self) {
        if !has_room() {
            with_room(&mut |()| self.slot = Slot::nothing());
        }
    }
}

impl<T: PermType> Node<T> {
    /// Puts `value` behind a new pointer. It looks at `value` down to the nearest nodes.
    #[inline]
    #[must_use]
    pub fn new(value: T) -> Self {
        // Read from the argument, this need not wait for the copy into the node.
        let summary = summary_of(&value);
        let mut node = Self::empty();
        let inner = node.filling();
        mem::forget(mem::replace(&mut inner.slot, Slot::Full(value)));
        (inner.summary, inner.digest) = (summary, 0.into());
        node
    }

    /// A node that was read as part of a `Graph`.
    #[cfg(feature = "serde")]
    pub(crate) fn stored(value: T) -> Self {
        let mut node = Self::new(value);
        node.filling().summary.set_stored();
        node
    }

    /// A node for the value, if there is one. It is compiled once, which also keeps the frames of a deep
    /// walk small.
    #[inline(never)]
    pub(crate) fn of_some(value: Option<T>) -> Option<Self> {
        Some(Self::new(some!(value)))
    }
}

impl<T> Node<T> {
    /// Whether the two point to the same node.
    #[inline]
    #[must_use]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        Arc::ptr_eq(&this.0, &other.0)
    }

    /// The value: moved out if `this` is its only owner, and else cloned.
    #[must_use]
    pub fn unwrap_or_clone(mut this: Self) -> T
    where
        T: Clone,
    {
        match Arc::get_mut(&mut this.0).map(|it| mem::replace(&mut it.slot, Slot::nothing())) {
            Some(Slot::Full(value)) => value,
            _ => T::clone(&this),
        }
    }

    #[inline]
    pub(crate) fn has_one_owner(this: &Self) -> bool {
        Arc::strong_count(&this.0) == 1
    }

    /// The inside of a node that is being made.
    #[inline(always)]
    fn filling(&mut self) -> &mut Inner<T> {
        let Some(inner) = Arc::get_mut(&mut self.0) else { unreachable!() };
        inner
    }

    #[inline]
    pub(crate) fn summary(this: &Self) -> Summary {
        this.0.summary
    }

    /// What `count` gives for a pattern.
    #[inline]
    pub(crate) fn counted_once(this: &Self, count: impl Fn(&T) -> usize) -> usize {
        let mut count = |()| grow_stack(|| count(this));
        if this.is_counted_once() { this.notes().facts.binder_count(&mut count) } else { count(()) }
    }

    /// Whether its names as a pattern are worth noting. Each scope in a pattern asks for them again, and a
    /// file can nest scopes deeply at little cost.
    #[inline]
    pub(crate) fn is_counted_once(&self) -> bool {
        self.is_worth_noting() || self.0.summary.is_stored()
    }

    /// Whether a walk may come here again, and would lose much by repeating its work.
    #[inline]
    pub(crate) fn is_worth_noting(&self) -> bool {
        self.0.summary.is_large() && !Self::has_one_owner(self)
    }

    #[inline]
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only storing needs it"))]
    pub(crate) fn casts(&self) -> Option<Casts<T>> {
        (self.0.service)(None)()
    }

    fn notes(&self) -> &Notes<T> {
        self.0.notes.get_or_init(Notes::new)
    }
}

impl<T> Clone for Node<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Node<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        let Slot::Full(value) = &self.0.slot else { unreachable!() };
        value
    }
}

impl<T> AsRef<T> for Node<T> {
    #[inline]
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T: PermType> From<T> for Node<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T: PermType + Default> Default for Node<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

/// `{:#?}` indents 128 levels of nodes, and puts each deeper subtree on one line.
impl<T: fmt::Debug> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug(&**self, f)
    }
}

fn debug(value: &dyn fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    /// Std writes through one adapter for each level of indentation, and never checks the stack.
    const MAX_INDENTED: u32 = 128;
    thread_local!(static INDENTED: Cell<u32> = const { Cell::new(0) });

    struct Restore(u32);

    impl Drop for Restore {
        fn drop(&mut self) {
            INDENTED.set(self.0);
        }
    }

    let outer = Restore(INDENTED.replace(INDENTED.get() + u32::from(f.alternate())));
    let flattens = f.alternate() && outer.0 >= MAX_INDENTED;
    grow_stack(|| if flattens { write!(f, "{value:?}") } else { value.fmt(f) })
}

impl<T: fmt::Display> fmt::Display for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow_stack(|| T::fmt(self, f))
    }
}
