//! How varied a value is.
//!
//! A predicate accepts some edits far more often than others: a type annotation that nothing uses
//! may grow at will. So an edit must also add something that the value has little of.
//!
//! What is counted is features. A feature is a choice in its surroundings, such as "a `Lam` as the
//! first field of an `App`".

use std::any::TypeId;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::testing::choices::{Choices, InnerIndex, Unseen};

/// Indices from this one on are alike, or else a tower of binders would be ever new.
const FAR: u32 = 2;

/// One part of a value. Only the equality of these hashes matters.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    /// The nearest choice above the part, and which field of it the part lies in.
    pub(super) surroundings: u64,
    /// What was chosen for the part, in those surroundings.
    feature: Option<u64>,
}

/// A mark for each part of `choices`, in the order of [`Choices::all`].
pub(super) fn marks(choices: &Choices, surroundings: u64) -> Vec<Mark> {
    let hasher = FixedState::default();
    let (mut marks, mut waiting) = (Vec::new(), vec![(choices, surroundings)]);
    while let Some((part, surroundings)) = waiting.pop() {
        if part.kind == TypeId::of::<Unseen>() {
            marks.extend(part.all().iter().map(|_| Mark { surroundings, feature: None }));
            continue;
        }
        let most = if part.kind == TypeId::of::<InnerIndex>() { FAR } else { u32::MAX };
        let choice = part.picks.first().map(|&pick| (part.kind, pick.min(most)));
        let feature = choice.map(|choice| hasher.hash_one((surroundings, choice)));
        marks.push(Mark { surroundings, feature });
        let inside = |field| choice.map_or(surroundings, |it| hasher.hash_one((it, field)));
        waiting.extend(part.parts.iter().enumerate().rev().map(|(at, it)| (it, inside(at))));
    }
    marks
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Variety {
    /// How many different features there are.
    pub(super) features: u32,
    /// The nth occurrence of each is worth an nth of [`Self::NEW`].
    pub(super) worth: u64,
}

impl Variety {
    /// The worth of a new feature.
    pub(super) const NEW: u64 = 1 << 20;

    pub(super) fn of<'a>(marks: impl IntoIterator<Item = &'a Mark>) -> Self {
        let mut all: Vec<u64> = marks.into_iter().filter_map(|mark| mark.feature).collect();
        all.sort_unstable();
        let counts = || all.chunk_by(u64::eq).map(|alike| alike.len() as u64);
        let worth = counts().flat_map(|count| 1..=count).map(|nth| Self::NEW / nth).sum();
        Self { features: counts().count() as u32, worth }
    }
}
