//! The command line.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{Args, Parser, ValueEnum};
use pi_example::{Cutoff, Environment, Limits};

/// Step, run, explore and compare models in the π-calculus
#[derive(Parser)]
#[command(name = "pi", version, after_help = SYNTAX)]
pub(crate) enum Command {
    /// List the transitions of the main process, with their rules
    Step {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        observer: Observer,
    },
    /// Make one random run
    Trace {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        observer: Observer,
        /// The same seed gives the same run
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
        /// Stop after this many steps
        #[arg(long, value_name = "N", default_value_t = 20)]
        length: usize,
    },
    /// Find the state space, breadth first
    Explore {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        extent: Extent,
        /// How to write the states and transitions
        #[arg(long, value_enum, default_value_t = Format::Text)]
        format: Format,
    },
    /// Decide whether two models are early bisimilar
    #[command(after_help = VERDICTS)]
    Equiv {
        /// The first model, or - for standard input
        first: PathBuf,
        /// The second model, or - for standard input
        second: PathBuf,
        /// Do not see τ steps
        #[arg(long)]
        weak: bool,
        /// How to write the verdict
        #[arg(long, value_enum, default_value_t = VerdictFormat::Text)]
        format: VerdictFormat,
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        extent: Extent,
        /// Stop at this many pairs of states
        #[arg(long, value_name = "N", default_value_t = Limits::default().pairs, value_parser = positive())]
        max_pairs: usize,
    },
}

const SYNTAX: &str = "\
Syntax:
  nil   c?x.P   c!n.P   new n.P   *P   P + Q   P | Q   [a=b]P   [a!=b]P   A(a, b)
  tau.P          an internal step
  c!.P   c?.P    a message with no name
  A(x, y) = P    a definition; the one process that is no definition is the model
  c!n^*.P        the sum whose branch k sends k times (also c?x^*.P)
  sum x.P        the sum whose branch k has the channel @k for x
  0, c(x).P, c<n>.P, c'<n>.P, (new n)P, $n.P and !P are read too. # starts a comment.";

const VERDICTS: &str = "\
The exit status is 0 for equivalent, 3 for different, and 4 for unknown within the limits.
A difference is shown as a formula:
  <a>F   some step by a leads to where F holds
  [a]F   each step by a does";

#[derive(Args)]
pub(crate) struct Input {
    /// The model, or - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    search: Search,
}

#[derive(Args)]
pub(crate) struct Search {
    /// Branches to try in an infinite sum, and numbered channels to offer an input
    #[arg(long, value_name = "N", default_value_t = Limits::default().branches, value_parser = positive())]
    max_branches: usize,
    /// Times to unfold unguarded recursion
    #[arg(long, value_name = "N", default_value_t = Limits::default().unfoldings, value_parser = positive())]
    max_unfoldings: usize,
    /// About how many subterms and transitions to look at in one state
    #[arg(long, value_name = "N", default_value_t = Limits::default().work, value_parser = positive())]
    max_work: usize,
}

#[derive(Args)]
pub(crate) struct Observer {
    /// The names that the observer knows, such as a,b [default: the free names]
    #[arg(long, value_name = "NAMES")]
    pub(crate) env: Option<Environment>,
}

#[derive(Args)]
pub(crate) struct Extent {
    /// Stop at this many states of a model
    #[arg(long, value_name = "N", default_value_t = Limits::default().states, value_parser = positive())]
    max_states: usize,
    /// Go at most this many steps from the start
    #[arg(long, value_name = "D")]
    max_depth: Option<usize>,
    /// Do not go on from a state with more than N parallel parts beyond those in the model's text
    #[arg(long, value_name = "N", default_value_t = Limits::default().growth)]
    max_growth: usize,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Format {
    Text,
    Dot,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum VerdictFormat {
    Text,
    Json,
}

fn positive() -> RangedU64ValueParser<usize> {
    (1..).into()
}

impl Command {
    pub(crate) fn limits(&self) -> Limits {
        let (Self::Step { input: Input { search, .. }, .. }
        | Self::Trace { input: Input { search, .. }, .. }
        | Self::Explore { input: Input { search, .. }, .. }
        | Self::Equiv { search, .. }) = self;
        let mut limits = Limits::default();
        limits.branches = search.max_branches;
        limits.unfoldings = search.max_unfoldings;
        limits.work = search.max_work;
        if let Self::Equiv { max_pairs, .. } = self {
            limits.pairs = *max_pairs;
        }
        if let Self::Explore { extent, .. } | Self::Equiv { extent, .. } = self {
            limits.states = extent.max_states;
            limits.depth = extent.max_depth.unwrap_or(limits.depth);
            limits.growth = extent.max_growth;
        }
        limits
    }
}

/// A cutoff in words, with the option that sets its limit.
pub(crate) fn explain(cutoff: Cutoff, limits: Limits) -> String {
    let (option, value) = match cutoff {
        Cutoff::Branches | Cutoff::Names => ("branches", limits.branches),
        Cutoff::Unfoldings => ("unfoldings", limits.unfoldings),
        Cutoff::Work => ("work", limits.work),
        Cutoff::States => ("states", limits.states),
        Cutoff::Depth => ("depth", limits.depth),
        Cutoff::Growth => ("growth", limits.growth),
        Cutoff::Pairs => ("pairs", limits.pairs),
        _ => return cutoff.to_string(),
    };
    format!("{cutoff} (--max-{option} {value})")
}
