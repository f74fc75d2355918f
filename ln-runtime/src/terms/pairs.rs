//! What going through two values together finds, down to their nearest terms.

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

/// The pairs so far, and what lay between them.
pub struct Pairs<'a, T> {
    pub(super) children: Vec<Pair<'a, T>>,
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
    pub(super) fn of<V: Holds<T>>(left: &'a V, right: &'a V, itself: bool) -> Self {
        let mut pairs = Self {
            children: Vec::new(),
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
        self.children.push(Pair { left, right, depth: self.depth });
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
