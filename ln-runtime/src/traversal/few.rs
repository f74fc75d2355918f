//! The arguments of a walk, which are seldom many enough to deserve an allocation.

use std::ops::Deref;

const MOST: usize = 8;

pub(crate) enum Few<T> {
    /// The items, padded with copies, and their number.
    Inline([T; MOST], usize),
    Heap(Vec<T>),
}

impl<T: Copy> Few<T> {
    #[inline]
    pub(crate) fn map<'a, A>(items: &'a [A], convert: impl Fn(&'a A) -> T) -> Self {
        let (1..=MOST, [first, rest @ ..]) = (items.len(), items) else {
            let mut all = Vec::with_capacity(items.len());
            for item in items {
                all.push(convert(item));
            }
            return Self::Heap(all);
        };
        let mut all = [convert(first); MOST];
        for (slot, item) in all[1..].iter_mut().zip(rest) {
            *slot = convert(item);
        }
        Self::Inline(all, items.len())
    }
}

impl<T> Deref for Few<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::Inline(items, count) => &items[..*count],
            Self::Heap(items) => items,
        }
    }
}
