//! Short ways to describe the usual kinds of [`Container`](super::container::Container).
//!
//! Each takes the parameters and the type, and last, in braces, the constants that differ from
//! their defaults.

/// A container without keys. `$items` iterates over `$this`, and `$rebuild` holds `$step` of each.
macro_rules! items {
    ([$($generics:tt)*] $type:ty, $item:ty => $rebuilt:ty,
        |$this:ident, $step:pat_param| $items:expr, $rebuild:expr $(, { $($constants:tt)* })?
    ) => {
        impl<$($generics)*> $crate::__private::Container for $type {
            type Key = ();
            type Item = $item;
            type Rebuilt = $rebuilt;
            $($($constants)*)?

            #[inline(always)]
            fn entries(&self) -> impl Iterator<Item = (&(), &$item)> {
                let $this = self;
                $items.map(|item| (&(), item))
            }

            #[inline(always)]
            fn rebuild<'a>(&'a self, mut step: impl FnMut(&'a (), &'a $item) -> ((), $item)) -> $rebuilt {
                let ($this, $step) = (self, move |item: &'a $item| step(&(), item).1);
                $rebuild
            }
        }

        $crate::instances::container_traits::pattern!([$($generics)*] $type, [] => [$item]);
        $crate::instances::container_traits::instances!([$($generics)*] $type, [] => [$item]);
    };
}

/// A container that has `iter` and can be collected.
macro_rules! sequence {
    ($generics:tt $type:ty, $item:ty $(=> $rebuilt:ty)? $(, $constants:tt)?) => {
        $crate::instances::describe::sequence!(
            $generics $type, $item => $crate::instances::describe::first!($($rebuilt,)? Self),
            |this, step| this.iter().map(step).collect() $(, $constants)?
        );
    };
    ($generics:tt $type:ty, $item:ty => $rebuilt:ty, |$this:ident, $step:ident| $rebuild:expr $(, $constants:tt)?) => {
        $crate::instances::describe::items!(
            $generics $type, $item => $rebuilt, |$this, $step| $this.iter(), $rebuild $(, $constants)?
        );
    };
}

/// A map from `K` to `T`, or a set of `K`. `$rebuild` is like `$this`, with the `$entries`.
macro_rules! keyed {
    (map $($rest:tt)*) => {
        $crate::instances::describe::keyed!(@ [T], |entry| entry, |entry| entry, $($rest)*);
    };
    (set $($rest:tt)*) => {
        $crate::instances::describe::keyed!(@ [], |key| (key, &()), |(key, ())| key, $($rest)*);
    };
    (@ [$($item:ty)?], $split:expr, $join:expr,
        [$($generics:tt)*] $type:ty, |$this:pat_param, $entries:ident| $rebuild:expr, { $($constants:tt)* }
    ) => {
        impl<$($generics)*> $crate::__private::Container for $type {
            type Key = K;
            type Item = $crate::instances::describe::first!($($item,)? ());
            type Rebuilt = Self;
            $($constants)*

            fn same_key(ours: &K, theirs: &K) -> Option<bool> {
                Some(ours == theirs)
            }

            fn entries(&self) -> impl Iterator<Item = (&K, &Self::Item)> {
                self.iter().map($split)
            }

            fn rebuild<'a>(&'a self, mut step: impl FnMut(&'a K, &'a Self::Item) -> (K, Self::Item)) -> Self {
                let entries = self.iter().map($split).map(|(key, item)| step(key, item));
                let ($this, $entries) = (self, entries.map($join));
                $rebuild
            }
        }

        impl<$($generics)*> $crate::Swap for $type where Self: $crate::PermType {}

        $crate::instances::container_traits::instances!([$($generics)*] $type, [K] => [$($item)?]);
    };
}

/// A [`keyed!`] container that sorts its keys.
macro_rules! sorted {
    ($kind:ident $generics:tt $type:ty $(, $($constants:tt)*)?) => {
        $crate::instances::describe::keyed!($kind $generics $type, |_, entries| entries.collect(), {
            const ORDER: $crate::__private::Order<K> = $crate::__private::Order::ByKey;
            $($($constants)*)?
        });
    };
}

/// A [`keyed!`] container whose last parameter is its hasher. A rebuilt one gets a clone of that,
/// so `Clone` is added to the last bound.
macro_rules! hashed {
    ($kind:ident [$($generics:tt)*] $type:ty $(, $($constants:tt)*)?) => {
        $crate::instances::describe::keyed!($kind [$($generics)* + Clone] $type, |this, entries| {
            let mut rebuilt = Self::with_hasher(this.hasher().clone());
            rebuilt.extend(entries);
            rebuilt
        }, {
            const ORDER: $crate::__private::Order<K> = $crate::__private::Order::ARBITRARY;
            $($($constants)*)?
        });
    };
}

/// The constant of a container whose clone is cheap.
macro_rules! shares {
    () => {
        const SHARE: Option<fn(&Self) -> Self> = Some(Self::clone);
    };
}

/// The method of a container that is `'static` if its items are.
macro_rules! lasts {
    ($generics:tt $type:ty) => {
        #[inline]
        fn __if_static<C: $crate::__private::Claim<Self>>() -> Option<C::Proof>
        where
            T: $crate::PermType,
        {
            $crate::__static_with!(C, $generics $type, [], T, T::__if_static)
        }
    };
}

/// The first of one or two types, which gives an optional type a default.
macro_rules! first {
    ($first:ty $(, $other:ty)?) => {
        $first
    };
}

pub(super) use {first, hashed, items, keyed, lasts, sequence, shares, sorted};
