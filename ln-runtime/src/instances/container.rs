//! A container is described once, and each of our traits follows from the description.
//!
//! To give all containers one more trait, add its method to [`Container`] and pass it on in
//! `container_traits.rs`. The derives call the method itself for a field marked `#[ln(via = ...)]`.

use std::hash::Hash;

use crate::atoms::{AnyHint, digest};
use crate::binding::{Pattern, Scopes};
use crate::node::Claim;
use crate::operations::{
    LocallyNameless, NameFree, PermType, Subst, Substituter, Variable, copy, lc_cofinite_under,
};
use crate::terms::{Changes, Handler, Holds, ItemStep, Pairs, Walk, or_copy};
use crate::traversal::{BinderSorts, Call, Mapper, Visitor, grow_stack_unless, some, unordered};

/// What the order of a container's entries means.
pub enum Order<K> {
    /// It counts for `==`, and no operation changes it.
    Given,
    /// It follows from the keys.
    ByKey,
    /// Nothing. The function ranks a key, so that equal containers can be walked alike.
    Arbitrary(fn(&K) -> u64),
}

impl<K: Hash> Order<K> {
    /// The container's own hasher will not do: it may differ between equal containers.
    pub const ARBITRARY: Self = Self::Arbitrary(digest);
}

/// An entry, after its rank and its position.
type Ranked<'a, K, T> = (u64, usize, &'a K, &'a T);

/// How to go through a container and how to rebuild it. A sequence has the key `()`, and a set
/// the item `()`. A user describes a foreign type under a `Tag` of their own.
#[diagnostic::on_unimplemented(
    message = "`{Tag}` does not describe `{Self}`",
    note = "`#[ln(via = ...)]` takes the name that `ln_runtime::container!` gave to the field's outermost type"
)]
#[doc(hidden)]
pub trait Container<Tag: 'static = ()>: Sized {
    type Key;
    type Item;
    /// `Self`, or what a pointer holds, so that an unchanged target costs no allocation.
    type Rebuilt: Into<Self>;

    const ORDER: Order<Self::Key> = Order::Given;
    /// Whether it holds its items in place, so that no type can recurse through it alone.
    const IN_PLACE: bool = false;
    /// A cheap copy, which then stands for a container in which nothing changed.
    const SHARE: Option<fn(&Self) -> Self> = None;

    /// Whether two containers with the same entries are the same in all ways.
    const IS_ITS_ENTRIES: bool = true;

    /// Whether two keys are equal, if it can tell.
    #[inline]
    fn same_key(_: &Self::Key, _: &Self::Key) -> Option<bool> {
        Some(true)
    }

    #[inline]
    fn __if_static<C: Claim<Self>>() -> Option<C::Proof>
    where
        Self::Key: PermType,
        Self::Item: PermType,
    {
        None
    }

    fn entries(&self) -> impl Iterator<Item = (&Self::Key, &Self::Item)>;

    /// A container with `step` of each entry, taken in the order of [`Self::entries`].
    fn rebuild<'a>(
        &'a self,
        step: impl FnMut(&'a Self::Key, &'a Self::Item) -> (Self::Key, Self::Item),
    ) -> Self::Rebuilt;

    // Ways through it.

    /// The entries by rank, each after its rank and position. Call it under `if const`, or it is
    /// compiled for every container in a user's tree.
    fn ranked(&self) -> Vec<Ranked<'_, Self::Key, Self::Item>> {
        let rank = if let Order::Arbitrary(rank) = Self::ORDER { rank } else { |_: &_| 0 };
        let entries: Vec<_> = self.entries().collect();
        let mut ranks: Vec<_> = entries.iter().map(|(key, _)| rank(key)).zip(0..).collect();
        ranks.sort_unstable();
        ranks.into_iter().map(|(rank, at)| (rank, at, entries[at].0, entries[at].1)).collect()
    }

    /// A container with the same keys and `step` of each item, unless that changes none.
    #[inline]
    fn changed<'a>(&'a self, step: ItemStep<'_, 'a, Self::Item>) -> Option<Self>
    where
        Self::Key: NameFree,
        Self::Item: PermType,
    {
        let rebuilt = if const { matches!(Self::ORDER, Order::Arbitrary(_)) } {
            let ranked = self.ranked();
            let mut new = Vec::from_iter(ranked.iter().map(|_| None));
            ranked.into_iter().for_each(|(_, at, _, item)| new[at] = step.call(item));
            new.iter().find(|it| it.is_some())?;
            let mut new = new.into_iter();
            self.rebuild(|key, item| (copy(key), or_copy(new.next().flatten(), item)))
        } else {
            let mut changes = some!(Changes::find(self.entries().map(|(_, item)| item), step));
            self.rebuild(|key, item| (copy(key), changes.call(item)))
        };
        Some(self.finish(rebuilt))
    }

    #[inline(always)]
    fn finish(&self, rebuilt: Self::Rebuilt) -> Self {
        let rebuilt: Self = rebuilt.into();
        if const { !matches!(Self::ORDER, Order::Given) } {
            let kept_all = rebuilt.entries().count() == self.entries().count();
            assert!(kept_all, "replacing names merged two keys of a set or map");
        }
        rebuilt
    }

    // Our traits. The walks of `PermType` and `Subterms` come from the derive that sets `__IS_SHALLOW`, and
    // so may leave the check of the stack to the nodes below. `Subst` and `Pattern` may be written by hand
    // for such a type, and step past its nodes.

    #[inline]
    fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32)
    where
        Self::Key: PermType,
        Self::Item: PermType,
    {
        if const { matches!(Self::ORDER, Order::Given) || !(V::__MINDS_ORDER || V::__LISTS_ATOMS) }
        {
            return grow_stack_unless!(
                Self::IN_PLACE || <(Self::Key, Self::Item)>::__IS_SHALLOW,
                {
                    for (key, item) in self.entries() {
                        if const { V::__STOPS_AT_NODES || V::__MINDS_BINDERS } {
                            visitor.__bulk(1);
                        }
                        key.visit_names(visitor, depth);
                        item.visit_names(visitor, depth);
                    }
                }
            );
        }
        let visit = |visitor: &mut V, (key, item): (&Self::Key, &Self::Item)| {
            key.visit_names(visitor, depth);
            item.visit_names(visitor, depth);
        };
        let visit_all = |visitor: &mut V| self.entries().for_each(|entry| visit(visitor, entry));
        grow_stack_unless!(Self::IN_PLACE || <(Self::Key, Self::Item)>::__IS_SHALLOW, {
            if V::__MINDS_ORDER && self.entries().any(|(key, _)| !key.support().is_empty()) {
                // Renaming these keys would reorder them.
                unordered(visitor, visit_all);
            } else if const { matches!(Self::ORDER, Order::Arbitrary(_)) } {
                for tied in self.ranked().chunk_by(|a, b| a.0 == b.0) {
                    let visit_tied = |visitor: &mut V| {
                        tied.iter().for_each(|&(.., key, item)| visit(visitor, (key, item)));
                    };
                    if tied.len() > 1 {
                        unordered(visitor, visit_tied)
                    } else {
                        visit_tied(visitor)
                    }
                }
            } else {
                visit_all(visitor);
            }
        });
    }

    #[inline]
    fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self
    where
        Self::Key: PermType,
        Self::Item: PermType,
    {
        let mut before = None;
        if const { Self::SHARE.is_some() } {
            if let (true, Some(share)) = (M::__KIND.copies(), Self::SHARE) {
                return share(self);
            }
            before = mapper.__state().map(|(memo, _)| memo.changes);
        }
        let rebuilt =
            grow_stack_unless!(Self::IN_PLACE || <(Self::Key, Self::Item)>::__IS_SHALLOW, {
                self.rebuild(|key, item| {
                    (key.map_names(mapper, depth), item.map_names(mapper, depth))
                })
            });
        if const { Self::SHARE.is_some() }
            && let (Some(share), Some((memo, _))) = (Self::SHARE, mapper.__state())
            && before == Some(memo.changes)
        {
            return share(self);
        }
        self.finish(rebuilt)
    }

    fn __check_fields()
    where
        Self::Key: NameFree,
        Self::Item: NameFree,
    {
    }

    /// Opening can merge two keys, so from here on the keys must hold no names.
    fn lc_cofinite(&self, binders: u32) -> bool
    where
        Self::Key: NameFree,
        Self::Item: LocallyNameless,
    {
        grow_stack_unless!(
            Self::IN_PLACE,
            self.entries().all(|(_, item)| lc_cofinite_under(item, binders))
        )
    }

    #[inline]
    fn subst_names<V: Variable>(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self
    where
        Self::Key: NameFree,
        Self::Item: Subst<V>,
    {
        let before = substitution.memo.changes;
        let rebuilt = grow_stack_unless!(Self::IN_PLACE, {
            self.rebuild(|key, item| (copy(key), item.subst_names(substitution, depth)))
        });
        match Self::SHARE {
            Some(share) if before == substitution.memo.changes => share(self),
            _ => self.finish(rebuilt),
        }
    }

    #[inline]
    fn __walk<'w, T: 'w, H: Handler<T>>(&self, walk: &mut Walk<'w, H>) -> Option<Self>
    where
        Self::Key: NameFree,
        Self::Item: Holds<T> + 'w,
    {
        let mut step = |item: &Self::Item| item.__walk(walk);
        grow_stack_unless!(Self::IN_PLACE || Self::Item::__IS_SHALLOW, self.changed(&mut step))
    }

    #[inline]
    fn __pair<'a, T>(&'a self, other: &'a Self, pairs: &mut Pairs<'a, T>)
    where
        Self::Key: 'a,
        Self::Item: Holds<T> + 'a,
    {
        pairs.alike(Self::IS_ITS_ENTRIES);
        grow_stack_unless!(Self::IN_PLACE || Self::Item::__IS_SHALLOW, {
            if const { matches!(Self::ORDER, Order::Arbitrary(_)) } {
                return pair_by_key(self.ranked(), other.ranked(), Self::same_key, pairs);
            }
            let (mut ours, mut theirs) = (self.entries(), other.entries());
            loop {
                match (ours.next(), theirs.next()) {
                    (Some((key, left)), Some((other_key, right))) => {
                        pairs.alike(Self::same_key(key, other_key) == Some(true));
                        left.__pair(right, pairs);
                    }
                    (None, None) => return,
                    _ => return pairs.differ(),
                }
            }
        });
    }

    #[inline]
    fn visit_hints<F: FnMut(AnyHint)>(&self, visit: &mut F)
    where
        Self: Ordered<Tag>,
        Self::Item: Pattern,
    {
        grow_stack_unless!(Self::IN_PLACE, {
            for (_, item) in self.entries() {
                item.visit_hints(visit);
            }
        });
    }

    #[inline]
    fn __add_sorts(&self, sorts: &mut BinderSorts)
    where
        Self: Ordered<Tag>,
        Self::Item: Pattern,
    {
        grow_stack_unless!(Self::IN_PLACE, {
            for (_, item) in self.entries() {
                item.__add_sorts(sorts);
            }
        });
    }

    #[inline]
    fn binder_count(&self) -> usize
    where
        Self: Ordered<Tag>,
        Self::Item: Pattern,
    {
        grow_stack_unless!(Self::IN_PLACE, {
            let mut count = 0_usize;
            for (_, item) in self.entries() {
                count = count.saturating_add(item.binder_count());
            }
            count
        })
    }

    #[inline]
    fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self
    where
        Self: Ordered<Tag>,
        Self::Key: NameFree,
        Self::Item: Pattern,
    {
        self.finish(grow_stack_unless!(Self::IN_PLACE, {
            self.rebuild(|key, item| (copy(key), item.map_scopes(scopes)))
        }))
    }
}

/// Pairs the entries of two containers whose order means nothing. Different keys may have one rank.
fn pair_by_key<'a, K, Item: Holds<T>, T>(
    ours: Vec<Ranked<'a, K, Item>>,
    mut theirs: Vec<Ranked<'a, K, Item>>,
    same_key: fn(&K, &K) -> Option<bool>,
    pairs: &mut Pairs<'a, T>,
) {
    if !ours.iter().map(|it| it.0).eq(theirs.iter().map(|it| it.0)) {
        return pairs.differ();
    }
    for (at, &(rank, _, key, left)) in ours.iter().enumerate() {
        let mut tied = theirs[at..].iter().take_while(|it| it.0 == rank);
        let Some(offset) = tied.position(|it| same_key(key, it.2) != Some(false)) else {
            return pairs.differ();
        };
        let has_rival = tied.next().is_some();
        theirs.swap(at, at + offset);
        let is_sure = same_key(key, theirs[at].2).is_some();
        pairs.has_bag |= Item::__MAY_HOLD && has_rival && !is_sure;
        pairs.alike(is_sure);
        left.__pair(theirs[at].3, pairs);
    }
}

/// A container whose order means something, as that of a pattern must.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no order, so it cannot be a pattern",
    note = "a pattern binds its names from left to right: use a `Vec` of pairs, or a `BTreeMap`"
)]
pub trait Ordered<Tag = ()> {}
