//! Whether two models behave alike: early bisimilarity, strong or weak.
//!
//! `side` finds the moves of one model, `game` matches them with the other's, and `explain` turns a
//! lost game into a `formula`. `laws` spares the game the pairs whose `normal` forms are `matching`.

mod explain;
mod formula;
mod game;
mod laws;
mod matching;
mod normal;
mod side;

use self::explain::Explainer;
pub use self::formula::Formula;
use self::game::Game;
use self::laws::Laws;
use crate::limits::{Cutoff, Limits};
use crate::model::Model;
use crate::names::FreeNames;

/// Which steps must be matched. Both kinds are early: the answer to an input may depend on the name
/// that is received.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bisimilarity {
    /// Each step is matched by one step with the same label.
    Strong,
    /// τ steps are not seen: an answer may take any number of them, before and after.
    Weak,
}

/// The outcome of [`Model::compare`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Verdict {
    /// The models are bisimilar.
    Equivalent,
    /// They are not: this holds of the first, and not of the second.
    Different(Formula),
    /// No difference was found within this limit.
    Unknown(Cutoff),
}

/// How far a comparison has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Comparison {
    /// The states that were found of each model.
    pub states: [usize; 2],
    /// The pairs of states that were met, up to renaming.
    pub pairs: usize,
}

impl Model {
    /// Decides whether the main processes of two models are bisimilar.
    ///
    /// A free name means the same in both, and the observer knows those of both. A limit never
    /// turns into a verdict: a difference rests only on states that were fully expanded. States that
    /// are structurally congruent are equivalent without being expanded.
    ///
    /// ```
    /// use pi_example::{Bisimilarity, Limits, Model, Verdict};
    ///
    /// let direct: Model = "in?x.out!x".parse()?;
    /// let relayed: Model = "new m.(in?x.m!x | m?y.out!y)".parse()?;
    /// let compare = |kind| direct.compare(&relayed, kind, Limits::default());
    ///
    /// assert_eq!(compare(Bisimilarity::Weak), Verdict::Equivalent);
    /// let Verdict::Different(why) = compare(Bisimilarity::Strong) else { panic!() };
    /// assert_eq!(why.to_string(), "<in?in><out!in>true");
    /// # Ok::<(), pi_example::ParseError>(())
    /// ```
    pub fn compare(&self, other: &Self, kind: Bisimilarity, limits: Limits) -> Verdict {
        self.compare_with_progress(other, kind, limits, |_| {})
    }

    /// [`compare`](Self::compare), showing `progress` how far it has come after each pair.
    pub fn compare_with_progress(
        &self,
        other: &Self,
        kind: Bisimilarity,
        limits: Limits,
        progress: impl FnMut(Comparison),
    ) -> Verdict {
        let mut laws = Laws::new([self, other], limits.work);
        if laws.equate_models() {
            return Verdict::Equivalent;
        }
        let mut game = Game::new([self, other], laws, kind, limits);
        game.play(progress);
        if game.is_refuted(0) {
            let names = FreeNames::of(&(self.main.clone(), other.main.clone())).listed;
            return Verdict::Different(Explainer::explain(game, names));
        }
        game.cutoff.map_or(Verdict::Equivalent, Verdict::Unknown)
    }
}
