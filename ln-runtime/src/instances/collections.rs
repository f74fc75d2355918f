//! Std's containers and pointers.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::iter::once;
use std::rc::Rc;
use std::sync::Arc;

use super::container::{Order, pattern};
use super::describe::{extended, items, keyed, sequence};
use crate::node::Node;
use crate::operations::{PermType, Swap};

sequence!([T] Vec<T>, T);
sequence!([T] VecDeque<T>, T);
sequence!([T] LinkedList<T>, T);
sequence!([T] Box<[T]>, T);
sequence!(['c, T: Clone] Cow<'c, [T]>, T);

items!([T] Box<T>, T => Self, |this, mut step| once(&**this), Self::new(step(this)));
items!(['c, T: Clone] Cow<'c, T>, T => Self, |this, mut step| once(&**this), Self::Owned(step(this)));
items!([T] Reverse<T>, T => Self, |this, mut step| once(&this.0), Self(step(&this.0)), {
    const IN_PLACE: bool = true;
});
items!([T] Option<T>, T => Self, |this, step| this.iter(), this.as_ref().map(step), {
    const IN_PLACE: bool = true;
});
items!([T, const N: usize] [T; N], T => Self, |this, step| this.iter(), this.each_ref().map(step), {
    const IN_PLACE: bool = true;
});

// A node has a traversal of its own.
items!(@only [T: PermType] Node<T>, T => Self, |this, mut step| once(&**this), Self::new(step(this)));

/// These cache nothing, so a walk goes through all that they point to.
macro_rules! shared {
    ($($pointer:ident),*) => {$(
        items!([T] $pointer<T>, T => T, |this, mut step| once(&**this), step(this), {
            const SHARE: Option<fn(&Self) -> Self> = Some(Self::clone);
        });
        sequence!([T] $pointer<[T]>, T => Vec<T>, {
            const SHARE: Option<fn(&Self) -> Self> = Some(Self::clone);
        });
        impl<T: Swap> Swap for $pointer<T> {}
    )*};
}

shared!(Rc, Arc);

impl<T: Swap> Swap for Box<T> {}
impl<T: PermType> Swap for Option<T> {}

keyed!(set [K: Ord] [] BTreeSet<K>, |_, entries| entries.collect(),
    { const ORDER: Order<K> = Order::ByKey; });
keyed!(map [K: Ord, T] [] BTreeMap<K, T>, |_, entries| entries.collect(),
    { const ORDER: Order<K> = Order::ByKey; });
keyed!(set [K: Eq + Hash, S: BuildHasher] [+ Clone] HashSet<K, S>,
    |this, entries| extended(Self::with_hasher(this.hasher().clone()), entries),
    { const ORDER: Order<K> = Order::ARBITRARY; });
keyed!(map [K: Eq + Hash, T, S: BuildHasher] [+ Clone] HashMap<K, T, S>,
    |this, entries| extended(Self::with_hasher(this.hasher().clone()), entries),
    { const ORDER: Order<K> = Order::ARBITRARY; });

// A record pattern, which binds in the order of its keys.
pattern!([K: Ord, T] BTreeMap<K, T>, [K] => [T]);
