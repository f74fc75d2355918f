//! The record of the choices that a value was made from.

use std::any::TypeId;
use std::cmp::Reverse;

use super::sample::Sample;

/// The choices for one value, with those for each of its parts.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Choices {
    /// The type of the value. Choices mean the same wherever that type stands.
    pub(crate) kind: TypeId,
    /// A smaller pick is a simpler one, and a missing one is 0.
    pub(crate) picks: Vec<u32>,
    pub(crate) parts: Vec<Choices>,
    pub(crate) sample: Option<Sample>,
}

impl Choices {
    /// The choices for the simplest value.
    pub(crate) fn none(kind: TypeId) -> Self {
        Self { kind, picks: Vec::new(), parts: Vec::new(), sample: None }
    }

    /// These choices and those of all parts, each before its own parts.
    pub(crate) fn all(&self) -> Vec<&Self> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            all.push(next);
            waiting.extend(next.parts.iter().rev());
        }
        all
    }

    /// A copy in which `edit` has seen each part, in the order of [`Self::all`].
    pub(crate) fn edited(&self, mut edit: impl FnMut(usize, &mut Self)) -> Self {
        let mut copy = self.clone();
        let (mut position, mut waiting) = (0, vec![&mut copy]);
        while let Some(next) = waiting.pop() {
            edit(position, next);
            position += 1;
            waiting.extend(next.parts.iter_mut().rev());
        }
        copy
    }

    /// What shrinking lowers.
    pub(super) fn weight(&self) -> impl Ord + use<> {
        let all = self.all();
        let picks: Vec<u32> = all.iter().flat_map(|part| &part.picks).copied().collect();
        let samples = all.iter().filter_map(|part| part.sample.as_ref());
        let steps: usize = samples.map(|sample| sample.steps.len()).sum();
        (all.len(), picks.len(), picks, Reverse(steps))
    }
}

// A part's kind is mostly the type of its value. These are kinds of parts that have no such type.

/// The kind of a pick among the binders within the value.
pub(crate) struct InnerIndex;

/// The kind of a pick among the binders outside the value.
pub(crate) struct LooseIndex;

/// The kind of the choices for what `==` does not look into, such as a hint.
pub(crate) struct Unseen;
