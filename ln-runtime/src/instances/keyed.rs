//! Sets and maps. Opening can merge two keys, so they are locally nameless only if the keys hold no
//! names.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use crate::atoms::AnyHint;
use crate::binding::{Pattern, Scopes};
use crate::operations::{
    LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable, copy,
};
use crate::traversal::{Mapper, Visitor, grow_stack, unordered};

/// What the four collections have in common. A set is a map to `()`.
trait Keyed<K, T>: Sized {
    /// Whether equal keys are visited in one order.
    const SORTED: bool;

    fn entries<'a>(&'a self) -> impl ExactSizeIterator<Item = (&'a K, &'a T)>
    where
        K: 'a,
        T: 'a;

    fn like(&self, entries: impl Iterator<Item = (K, T)>) -> Self;

    fn rebuild(&self, mut step: impl FnMut(&K, &T) -> (K, T)) -> Self {
        let rebuilt = grow_stack(|| self.like(self.entries().map(|(key, value)| step(key, value))));
        assert!(
            rebuilt.entries().len() == self.entries().len(),
            "replacing names merged two keys of a set or map"
        );
        rebuilt
    }
}

impl<K: Ord, T> Keyed<K, T> for BTreeMap<K, T> {
    const SORTED: bool = true;

    fn entries<'a>(&'a self) -> impl ExactSizeIterator<Item = (&'a K, &'a T)>
    where
        K: 'a,
        T: 'a,
    {
        self.iter()
    }

    fn like(&self, entries: impl Iterator<Item = (K, T)>) -> Self {
        entries.collect()
    }
}

impl<K: Ord> Keyed<K, ()> for BTreeSet<K> {
    const SORTED: bool = true;

    fn entries<'a>(&'a self) -> impl ExactSizeIterator<Item = (&'a K, &'a ())>
    where
        K: 'a,
    {
        self.iter().map(|key| (key, &()))
    }

    fn like(&self, entries: impl Iterator<Item = (K, ())>) -> Self {
        entries.map(|(key, ())| key).collect()
    }
}

impl<K: Eq + Hash, T, S: BuildHasher + Clone> Keyed<K, T> for HashMap<K, T, S> {
    const SORTED: bool = false;

    fn entries<'a>(&'a self) -> impl ExactSizeIterator<Item = (&'a K, &'a T)>
    where
        K: 'a,
        T: 'a,
    {
        self.iter()
    }

    fn like(&self, entries: impl Iterator<Item = (K, T)>) -> Self {
        let mut map = Self::with_hasher(self.hasher().clone());
        map.extend(entries);
        map
    }
}

impl<K: Eq + Hash, S: BuildHasher + Clone> Keyed<K, ()> for HashSet<K, S> {
    const SORTED: bool = false;

    fn entries<'a>(&'a self) -> impl ExactSizeIterator<Item = (&'a K, &'a ())>
    where
        K: 'a,
    {
        self.iter().map(|key| (key, &()))
    }

    fn like(&self, entries: impl Iterator<Item = (K, ())>) -> Self {
        let mut set = Self::with_hasher(self.hasher().clone());
        set.extend(entries.map(|(key, ())| key));
        set
    }
}

fn visit<K: PermType, T: PermType, C: Keyed<K, T>, V: Visitor>(
    collection: &C,
    visitor: &mut V,
    depth: u32,
) {
    let visit_all = |visitor: &mut V| {
        for (key, value) in collection.entries() {
            key.visit_names(visitor, depth);
            value.visit_names(visitor, depth);
        }
    };
    let order_is_arbitrary =
        || !C::SORTED || collection.entries().any(|(key, _)| !key.support().is_empty());
    grow_stack(|| {
        if V::__MINDS_ORDER && order_is_arbitrary() {
            unordered(visitor, visit_all)
        } else {
            visit_all(visitor)
        }
    });
}

/// `$value` is the parameter for a map's values.
macro_rules! keyed {
    ($type:ty, [$($key_bounds:tt)*], [$($value:ident)?], [$($hasher:ident)?]) => {
        impl<K: PermType + $($key_bounds)*, $($value: PermType,)? $($hasher: BuildHasher + Clone)?> PermType for $type {
            fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                visit(self, visitor, depth);
            }

            fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                self.rebuild(|key, value| (key.map_names(mapper, depth), value.map_names(mapper, depth)))
            }
        }

        impl<K: PermType + $($key_bounds)*, $($value: PermType,)? $($hasher: BuildHasher + Clone)?> Swap for $type {}

        impl<K: NameFree + $($key_bounds)*, $($value: NameFree,)? $($hasher: BuildHasher + Clone)?> NameFree for $type {}

        impl<K: NameFree + $($key_bounds)*, $($value: LocallyNameless,)? $($hasher: BuildHasher + Clone)?>
            LocallyNameless for $type
        {
            fn lc_cofinite(&self) -> bool {
                grow_stack(|| self.entries().all(|(_, value)| value.lc_cofinite()))
            }
        }

        impl<V: Variable, K: NameFree + $($key_bounds)*, $($value: Subst<V>,)? $($hasher: BuildHasher + Clone)?>
            Subst<V> for $type
        {
            fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
                self.rebuild(|key, value| (copy(key), value.subst_names(substitution, depth)))
            }
        }
    };
}

keyed!(BTreeSet<K>, [Ord], [], []);
keyed!(BTreeMap<K, T>, [Ord], [T], []);
keyed!(HashSet<K, S>, [Eq + Hash], [], [S]);
keyed!(HashMap<K, T, S>, [Eq + Hash], [T], [S]);

/// A record pattern, which binds in the order of its keys.
impl<K: NameFree + Ord, P: Pattern> Pattern for BTreeMap<K, P> {
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F) {
        grow_stack(|| self.values().for_each(|pattern| pattern.visit_hints(visit)));
    }

    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
        self.rebuild(|key, pattern| (copy(key), pattern.map_scopes(scopes)))
    }
}
