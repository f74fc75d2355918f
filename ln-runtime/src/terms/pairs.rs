//! What going through two values together finds, down to their nearest terms.

use std::any::{Any, TypeId};

use super::holds::Holds;
use super::walk::Cut;
use crate::atoms::AnyHint;

/// How two values compare in all but their children.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// Nothing tells them apart, so any `==` accepts them.
    Same,
    /// They have one shape, and differ in their data or have some that cannot be compared.
    Unsure,
    /// They have other variants, lengths or keys, so the children are not all paired.
    Different,
}

/// Two children in the same place.
pub(super) struct Pair<'a, T> {
    pub(super) left: &'a T,
    pub(super) right: &'a T,
    /// The number of binders between them and their parents.
    pub(super) depth: usize,
}

/// Two values of one of the other types at which the pairing stops.
pub(super) struct OtherPair<'a> {
    /// The position of their type among those.
    pub(super) kind: usize,
    pub(super) left: &'a dyn Any,
    pub(super) right: &'a dyn Any,
    pub(super) depth: usize,
}

/// A list that needs no allocation for the children of most nodes.
pub(super) struct PairList<'a, T> {
    first: [Option<Pair<'a, T>>; 2],
    rest: Vec<Pair<'a, T>>,
}

impl<'a, T> PairList<'a, T> {
    #[inline]
    fn push(&mut self, pair: Pair<'a, T>) {
        match &mut self.first {
            [place @ None, _] | [_, place @ None] => *place = Some(pair),
            _ => self.rest.push(pair),
        }
    }

    #[inline]
    pub(super) fn get(&self, position: usize) -> Option<&Pair<'a, T>> {
        self.first.get(position).map_or_else(|| self.rest.get(position - 2), Option::as_ref)
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &Pair<'a, T>> {
        (0..).map_while(|position| self.get(position))
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Pair<'a, T>> {
        self.first.iter_mut().flatten().chain(&mut self.rest)
    }
}

/// The pairs so far, and what lay between them.
pub struct Pairs<'a, T> {
    pub(super) children: PairList<'a, T>,
    pub(super) kinds: &'a [TypeId],
    pub(super) others: Vec<OtherPair<'a>>,
    /// Whether a child lies under a binder.
    pub(super) has_binders: bool,
    pub(super) hints: Vec<(AnyHint, AnyHint)>,
    /// How far each periodic family was unrolled.
    pub(super) cuts: Vec<Cut>,
    pub(super) has_generated_family: bool,
    /// Whether items with neither keys nor an order were paired merely as they are listed.
    pub(crate) has_bag: bool,
    pub(super) likeness: Likeness,
    depth: usize,
}

impl<'a, T> Pairs<'a, T> {
    /// Pairs the nearest terms below the two values, or with `itself` those from them on.
    /// It also stops at the values of these `kinds`.
    #[inline]
    pub(super) fn of<V: Holds<T>>(
        left: &'a V,
        right: &'a V,
        itself: bool,
        kinds: &'a [TypeId],
    ) -> Self {
        let mut pairs = Self {
            children: PairList { first: [None, None], rest: Vec::new() },
            kinds,
            others: Vec::new(),
            has_binders: false,
            hints: Vec::new(),
            cuts: Vec::new(),
            has_generated_family: false,
            has_bag: false,
            likeness: Likeness::Same,
            depth: 0,
        };
        if itself {
            left.__pair(right, &mut pairs)
        } else {
            left.__pair_parts(right, &mut pairs)
        }
        pairs
    }

    /// Meets two values of the type that is sought.
    #[inline]
    pub fn terms(&mut self, left: &'a T, right: &'a T) {
        self.has_binders |= self.depth > 0;
        self.children.push(Pair { left, right, depth: self.depth });
    }

    /// Meets two values of another derived type, and tells whether it has kept them as a pair.
    #[inline]
    pub(super) fn stops_at<U: 'static>(&mut self, left: &'a U, right: &'a U) -> bool {
        let Some(kind) = self.kinds.iter().position(|&it| it == TypeId::of::<U>()) else {
            return false;
        };
        self.has_binders |= self.depth > 0;
        self.others.push(OtherPair { kind, left, right, depth: self.depth });
        true
    }

    #[inline]
    pub(super) fn is_leaf(&self) -> bool {
        self.children.get(0).is_none() && self.others.is_empty()
    }

    /// Meets data, and is told whether nothing can tell the two apart.
    #[inline]
    pub fn alike(&mut self, is_sure: bool) {
        if !is_sure {
            self.likeness = self.likeness.max(Likeness::Unsure);
        }
    }

    /// Meets values of different shapes.
    #[inline]
    pub fn differ(&mut self) {
        self.likeness = Likeness::Different;
    }

    /// Goes under so many binders in each value. Gives what [`Self::leave`] takes.
    #[inline]
    pub fn enter(&mut self, left: usize, right: usize) -> usize {
        if left != right {
            self.differ();
        }
        self.depth += left;
        self.depth - left
    }

    /// Leaves those binders, and all that came after them.
    #[inline]
    pub fn leave(&mut self, outside: usize) {
        self.depth = outside;
    }

    pub(super) fn has_family(&self) -> bool {
        self.has_generated_family || !self.cuts.is_empty()
    }
}
