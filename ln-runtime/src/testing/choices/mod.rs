//! The choices that a value is made from: drawing them, recording them and making them simpler.
//!
//! A failing value is shrunk by editing its choices and generating again. Any choices give a well
//! scoped value, so no edit can make an index dangle or change its sort.

mod rng;
mod sample;
mod shrink;
mod tape;
mod trail;
mod tree;

pub(super) use self::rng::Rng;
pub(super) use self::shrink::Shrinker;
pub(super) use self::tape::Tape;
pub(super) use self::trail::TrailBranch;
pub(super) use self::tree::{Choices, InnerIndex, LooseIndex, Unseen};
