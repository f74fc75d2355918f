//! Std's containers and pointers.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::iter::once;
use std::ops::Bound;
use std::rc::Rc;
use std::sync::Arc;

use super::container_traits::pattern;
use super::describe::{hashed, items, lasts, sequence, shares, sorted};
use crate::node::Claim;
use crate::operations::{PermType, Swap};
use crate::traversal::mapped;

sequence!([T] Vec<T>, T => Self, |this, step| mapped(this, &mut { step }), { lasts!([T] Vec<T>); });
sequence!([T] VecDeque<T>, T, { lasts!([T] VecDeque<T>); });
sequence!([T] LinkedList<T>, T, { lasts!([T] LinkedList<T>); });
sequence!([T] Box<[T]>, T => Vec<T>, |this, step| mapped(this, &mut { step }), { lasts!([T] Box<[T]>); });
// No other `Cow`: a call on a `Cow<Term>` must go on returning a `Term`.
sequence!(['c, T: Clone] Cow<'c, [T]>, T);

items!([T] Box<T>, T => Self, |this, mut step| once(&**this), Self::new(step(this)), {
    lasts!([T] Box<T>);
});
items!([T] Reverse<T>, T => Self, |this, mut step| once(&this.0), Self(step(&this.0)), {
    const IN_PLACE: bool = true;
});
items!([T] Option<T>, T => Self, |this, step| this.iter(), this.as_ref().map(step), {
    lasts!([T] Option<T>);
    const IN_PLACE: bool = true;
});
items!([T] Bound<T>, T => Self, |this, step| limit(this).into_iter(), this.as_ref().map(step), {
    const IN_PLACE: bool = true;
    const IS_ITS_ENTRIES: bool = false;
});
items!([T, const N: usize] [T; N], T => Self, |this, step| this.iter(), this.each_ref().map(step), {
    lasts!([T, const N: usize] [T; N]);
    const IN_PLACE: bool = true;
});

fn limit<T>(bound: &Bound<T>) -> Option<&T> {
    match bound {
        Bound::Included(limit) | Bound::Excluded(limit) => Some(limit),
        Bound::Unbounded => None,
    }
}

/// These cache nothing, so a walk goes through all that they point to.
macro_rules! shared {
    ($($pointer:ident),*) => {$(
        items!([T] $pointer<T>, T => T, |this, mut step| once(&**this), step(this), { shares!(); lasts!([T] $pointer<T>); });
        sequence!([T] $pointer<[T]>, T => Vec<T>, { shares!(); lasts!([T] $pointer<[T]>); });
        impl<T: Swap> Swap for $pointer<T> {}
    )*};
}

shared!(Rc, Arc);

impl<T: Swap> Swap for Box<T> {}
impl<T: PermType> Swap for Option<T> {}

sorted!(set [K: Ord] BTreeSet<K>,
    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> where K: PermType {
        crate::__static_with!(C, [K] BTreeSet<K>, [], K, K::__if_static)
    }
);
sorted!(map [K: Ord, T] BTreeMap<K, T>,
    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof> where K: PermType, T: PermType {
        crate::__static_with!(C, [K, T] BTreeMap<K, T>, [], (K, T), <(K, T)>::__if_static)
    }
);
hashed!(set [K: Eq + Hash, S: BuildHasher] HashSet<K, S>);
hashed!(map [K: Eq + Hash, T, S: BuildHasher] HashMap<K, T, S>);

// A record pattern, which binds in the order of its keys.
pattern!([K: Ord, T] BTreeMap<K, T>, [K] => [T]);
