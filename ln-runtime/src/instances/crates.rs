//! The containers of other crates, each under the feature of the crate's name.

#[cfg(feature = "smallvec")]
super::describe::sequence!([A: smallvec::Array] smallvec::SmallVec<A>, A::Item);

#[cfg(feature = "thin-vec")]
super::describe::sequence!([T] thin_vec::ThinVec<T>, T);

/// Operations keep the order of insertion, but `==` ignores it.
#[cfg(feature = "indexmap")]
mod indexed {
    use std::hash::{BuildHasher, Hash};

    use indexmap::{IndexMap, IndexSet};

    use crate::instances::describe::hashed;

    hashed!(set [K: Eq + Hash, S: BuildHasher] IndexSet<K, S>);
    hashed!(map [K: Eq + Hash, T, S: BuildHasher] IndexMap<K, T, S>);
}

/// One in which nothing changes stays shared.
#[cfg(feature = "imbl")]
mod persistent {
    use std::hash::{BuildHasher, Hash};

    use imbl::shared_ptr::SharedPointerKind;
    use imbl::{GenericHashMap, GenericHashSet, GenericOrdMap, GenericOrdSet, GenericVector};

    use crate::instances::container_traits::pattern;
    use crate::instances::describe::{hashed, sequence, shares, sorted};

    sequence!([T: Clone, P: SharedPointerKind] GenericVector<T, P>, T, { shares!(); });
    sorted!(set [K: Ord + Clone, P: SharedPointerKind] GenericOrdSet<K, P>, shares!(););
    sorted!(map [K: Ord + Clone, T: Clone, P: SharedPointerKind] GenericOrdMap<K, T, P>, shares!(););
    pattern!([K: Ord + Clone, T: Clone, P: SharedPointerKind] GenericOrdMap<K, T, P>, [K] => [T]);
    hashed!(set [K: Eq + Hash + Clone, P: SharedPointerKind, S: BuildHasher]
        GenericHashSet<K, S, P>, shares!(););
    hashed!(map [K: Eq + Hash + Clone, T: Clone, P: SharedPointerKind, S: BuildHasher]
        GenericHashMap<K, T, S, P>, shares!(););
}
