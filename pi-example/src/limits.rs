//! The bounds on a search, and the report that one was reached.

use std::error::Error;
use std::fmt;

/// How far to look. Reaching a limit is always reported, as a [`Cutoff`].
///
/// ```
/// let mut limits = pi_example::Limits::default();
/// limits.states = 1_000_000;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Limits {
    /// How many branches of an infinite sum to try, and how many numbered channels to offer an
    /// input. The default is 16.
    pub branches: usize,
    /// How often to unfold a definition that calls itself with no prefix between. The default is 4.
    pub unfoldings: usize,
    /// About how many subterms and transitions to look at for one configuration. The states of an
    /// exploration whose transitions are cut off share one more such allowance. The default is
    /// 1,000,000.
    pub work: usize,
    /// How many states of a model to explore. The default is 10,000.
    pub states: usize,
    /// How many steps from the start to explore. By default there is no limit.
    pub depth: usize,
    /// How many parallel parts a state may have and still be explored, beyond those of the start
    /// and those written in the model's text. The default is 64.
    pub growth: usize,
    /// How many pairs of states to compare. The weak steps that a comparison keeps may be ten times
    /// as many. The default is 250,000.
    pub pairs: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            branches: 16,
            unfoldings: 4,
            work: 1_000_000,
            states: 10_000,
            depth: usize::MAX,
            growth: 64,
            pairs: 250_000,
        }
    }
}

/// The [limit](Limits) that kept a search from going on. There may be more than it found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Cutoff {
    /// [`Limits::branches`], in an infinite sum.
    Branches,
    /// [`Limits::branches`], among the names for an input.
    Names,
    /// [`Limits::unfoldings`].
    Unfoldings,
    /// [`Limits::work`].
    Work,
    /// [`Limits::states`].
    States,
    /// [`Limits::depth`].
    Depth,
    /// [`Limits::growth`].
    Growth,
    /// [`Limits::pairs`].
    Pairs,
}

impl fmt::Display for Cutoff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Branches => "an infinite sum has more branches",
            Self::Names => "an input can receive infinitely many names",
            Self::Unfoldings => "unguarded recursion was unfolded a bounded number of times",
            Self::Work => "the search took too much work",
            Self::States => "there are more states",
            Self::Depth => "there are longer runs",
            Self::Growth => "a state has grown too many parallel parts",
            Self::Pairs => "there are more pairs of states to compare",
        })
    }
}

impl Error for Cutoff {}
