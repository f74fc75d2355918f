//! The command line.

use std::env;
use std::path::PathBuf;

use anyhow::Result;
use clap::{ArgAction, Parser, ValueEnum};

use crate::implementations::Implementation;
use crate::lean::backends::Choice;
use crate::lean::{self, Export};
use crate::timing::Repeat;
use crate::workloads::{Source, Workload};

/// Measures ln-runtime beside its peers, checks every result, and prints Markdown tables.
#[derive(Parser)]
pub struct Options {
    /// The sections to run [default: all]
    sections: Vec<Section>,

    /// The implementations to compare, separated by commas [default: all]
    #[arg(short, long, value_delimiter = ',')]
    implementations: Vec<Implementation>,

    /// The terms to normalise, separated by commas [default: all that are at hand]
    #[arg(short, long, value_delimiter = ',')]
    workloads: Vec<Source>,

    /// The back ends of the Lean sections, separated by commas [default: both]
    #[arg(short, long, value_delimiter = ',')]
    backends: Vec<Choice>,

    /// The exports of Lean, by file name without `.ndjson`, or `generated` [default: all at hand]
    #[arg(short, long, value_delimiter = ',')]
    exports: Vec<String>,

    /// In the section `lean`, only check on one thread, as a profile needs
    #[arg(long)]
    pub only_check: bool,

    /// Run each section in this many processes. With 1 it runs in this one, as a profiler needs
    #[arg(short, long, default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub processes: u32,

    #[command(flatten)]
    pub repeat: Repeat,

    /// Run two builds of the benchmark in turns, and print NEW / OLD. The script `compare` uses it
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], action = ArgAction::Set)]
    pub compare: Option<Vec<PathBuf>>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Section {
    /// Time to normalise lambda terms by evaluation
    Evaluation,
    /// Time to normalise lambda terms by substitution
    Normalize,
    /// The same over a generic tree, and one with spans and lists
    Trees,
    /// Open, close, swap, support, == and hashing, each alone
    Operations,
    /// Programs that seek atoms again and again
    Searches,
    /// Passes with a Context, and subst_with
    Passes,
    /// Constant folding by derive(Subterms), and unification
    Rewriting,
    /// Type inference and a backtracking search, beside ena
    Unify,
    /// The example `elaborate`, on many definitions
    Checker,
    /// Type checking exports of Lean, and the operations on their terms
    Lean,
    /// Writing and reading Lean's terms as graphs
    LeanStorage,
    /// Terms a second from all_closed
    Listing,
    /// Growth with the number of binders, and with the history of a Countable
    Scaling,
    /// Peak heap while normalising
    Memory,
    /// Peak heap of the programs that seek atoms
    SearchMemory,
    /// Peak heap of the backtracking search, beside ena
    UnifyMemory,
    /// Heap for each node of Lean's terms
    LeanMemory,
    /// Heap over 100 million fresh atoms, and for one node
    Atoms,
    /// What the derives add to compile time
    Compile,
    /// The compile time and size of a whole language, beside moniker
    Language,
}

impl Options {
    pub fn sections(&self) -> &[Section] {
        or_all(&self.sections)
    }

    pub fn implementations(&self) -> &[Implementation] {
        or_all(&self.implementations)
    }

    pub fn backends(&self) -> &[Choice] {
        or_all(&self.backends)
    }

    pub fn exports(&self) -> Result<Vec<Export>> {
        lean::load(env::var_os("LN_CORPORA").map(PathBuf::from).as_deref(), &self.exports)
    }

    pub fn workloads(&self) -> Result<Vec<Workload>> {
        let corpora = env::var_os("LN_CORPORA").map(PathBuf::from);
        let wanted = |source: &&Source| {
            !self.workloads.is_empty() || corpora.is_some() || !source.is_corpus()
        };
        let sources = or_all(&self.workloads).iter().filter(wanted);
        sources.map(|source| source.load(corpora.as_deref())).collect()
    }

    /// Pointers that cache nothing take half a minute on random20, so they do it only on request.
    pub fn includes(&self, implementation: Implementation, workload: &Workload) -> bool {
        implementation.caches()
            || !self.workloads.is_empty()
            || workload.name != name(&Source::Random20)
    }

    /// The arguments that make another process run `section` with the same choices.
    pub fn arguments(&self, section: Section) -> Vec<String> {
        let Repeat { millis, runs } = self.repeat;
        let mut all = vec![name(&section), format!("--millis={millis}"), format!("--runs={runs}")];
        all.extend(self.implementations.iter().map(|each| format!("-i{}", name(each))));
        all.extend(self.workloads.iter().map(|each| format!("-w{}", name(each))));
        all.extend(self.backends.iter().map(|each| format!("-b{}", name(each))));
        all.extend(self.exports.iter().map(|each| format!("--exports={each}")));
        all.extend(self.only_check.then(|| "--only-check".to_owned()));
        all
    }
}

/// How the command line spells `value`.
pub fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no variant is skipped").get_name().to_owned()
}

fn or_all<T: ValueEnum>(chosen: &[T]) -> &[T] {
    if chosen.is_empty() { T::value_variants() } else { chosen }
}
