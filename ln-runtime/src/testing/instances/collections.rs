//! Containers that are collected from a list of entries, of std and of other crates.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasher, Hash};
use std::rc::Rc;
use std::sync::Arc;

#[cfg(feature = "imbl")]
use imbl::shared_ptr::SharedPointerKind;

use crate::testing::{Generate, Generator};

/// A container of a few items.
pub(super) fn collect<T: Generate, C: FromIterator<T>>(generator: &mut Generator) -> Option<C> {
    Some(generator.list(Generator::value)?.into_iter().collect())
}

/// `Generate` for a sequence of `$item`s, a set of `K`, or a map from `K` to `T`.
macro_rules! collected {
    (sequence [$($generics:tt)*] $type:ty, $item:ty) => {
        impl<$($generics)*> Generate for $type
        where $item: Generate, Self: FromIterator<$item> + 'static
        {
            fn generate(generator: &mut Generator) -> Option<Self> {
                collect::<$item, Self>(generator)
            }
        }
    };
    (set [$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Generate for $type
        where K: Generate, Self: FromIterator<K> + 'static
        {
            fn generate(generator: &mut Generator) -> Option<Self> {
                Some(generator.entries::<K, ()>()?.into_iter().map(|(key, ())| key).collect())
            }
        }
    };
    (map [$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Generate for $type
        where K: Generate, T: Generate, Self: FromIterator<(K, T)> + 'static
        {
            fn generate(generator: &mut Generator) -> Option<Self> {
                Some(generator.entries::<K, T>()?.into_iter().collect())
            }
        }
    };
}

collected!(sequence [T] Vec<T>, T);
collected!(sequence [T] VecDeque<T>, T);
collected!(sequence [T] LinkedList<T>, T);
collected!(sequence [T] Box<[T]>, T);
collected!(sequence [T] Rc<[T]>, T);
collected!(sequence [T] Arc<[T]>, T);
collected!(sequence ['c, T: Clone] Cow<'c, [T]>, T);
collected!(set [K: Ord] BTreeSet<K>);
collected!(map [K: Ord, T] BTreeMap<K, T>);
collected!(set [K: Eq + Hash, S: BuildHasher] HashSet<K, S>);
collected!(map [K: Eq + Hash, T, S: BuildHasher] HashMap<K, T, S>);

#[cfg(feature = "smallvec")]
collected!(sequence [A: smallvec::Array] smallvec::SmallVec<A>, A::Item);

#[cfg(feature = "thin-vec")]
collected!(sequence [T] thin_vec::ThinVec<T>, T);

#[cfg(feature = "indexmap")]
collected!(set [K: Eq + Hash, S: BuildHasher] indexmap::IndexSet<K, S>);
#[cfg(feature = "indexmap")]
collected!(map [K: Eq + Hash, T, S: BuildHasher] indexmap::IndexMap<K, T, S>);

#[cfg(feature = "imbl")]
collected!(sequence [T: Clone, P: SharedPointerKind] imbl::GenericVector<T, P>, T);
#[cfg(feature = "imbl")]
collected!(set [K: Ord + Clone, P: SharedPointerKind] imbl::GenericOrdSet<K, P>);
#[cfg(feature = "imbl")]
collected!(map [K: Ord + Clone, T: Clone, P: SharedPointerKind] imbl::GenericOrdMap<K, T, P>);
#[cfg(feature = "imbl")]
collected!(set [K: Eq + Hash + Clone, P: SharedPointerKind, S: BuildHasher]
    imbl::GenericHashSet<K, S, P>);
#[cfg(feature = "imbl")]
collected!(map [K: Eq + Hash + Clone, T: Clone, P: SharedPointerKind, S: BuildHasher]
    imbl::GenericHashMap<K, T, S, P>);
