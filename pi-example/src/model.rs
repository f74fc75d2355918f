//! A process with its definitions.

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use ln_runtime::prelude::*;

use crate::configuration::{Configuration, Environment};
use crate::names::{FreeNames, atom};
use crate::process::{Callee, Process};
use crate::syntax::ParseError;

/// A main process, and the definitions that give its calls a meaning.
///
/// Read one with [`str::parse`] or [`from_bytes`](Self::from_bytes), or make one from a [`Process`]
/// that calls nothing.
///
/// # Panics
/// The methods that find transitions panic if a process is not locally closed, or calls a
/// definition that this model lacks.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) main: Process,
    pub(crate) definitions: IndexMap<String, Definition, RandomState>,
    /// Whether a definition ranges over the numbered channels, which no call can list.
    pub(crate) hides_channels: bool,
    /// The number of `|` in its text. Parts that are written out are not growth.
    pub(crate) written_parts: usize,
    pub(crate) warnings: Vec<ParseError>,
}

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) callee: Callee,
    /// Closed over the parameters and then the global names.
    pub(crate) body: Node<Process>,
}

impl Model {
    /// The one process that is no definition.
    #[must_use]
    pub fn main(&self) -> &Process {
        &self.main
    }

    /// The main process, with an observer that knows its free names.
    #[must_use]
    pub fn start(&self) -> Configuration {
        Configuration { env: self.knowing(&FreeNames::of(&self.main)), process: self.main.clone() }
    }

    pub(crate) fn knowing(&self, names: &FreeNames) -> Environment {
        let infinite = names.infinite || self.hides_channels;
        let env = if infinite { Environment::numbered() } else { Environment::default() };
        env.with(names.listed.iter().copied())
    }

    pub(crate) fn definition(&self, callee: &Callee, names: &[Name]) -> &Definition {
        let fits = names.len() == callee.0.arity + callee.0.globals.len();
        match self.definitions.get_index(callee.0.index) {
            Some((_, definition)) if fits && definition.callee == *callee => definition,
            _ => panic!("this call of `{}` fits no definition of the model", callee.name()),
        }
    }

    /// The body of a definition, with these names for its parameters and globals.
    pub(crate) fn unfold(&self, callee: &Callee, names: &[Name]) -> Node<Process> {
        let atoms: Vec<_> = names.iter().copied().map(atom).collect();
        self.definition(callee, names).body.open_many(&atoms)
    }
}

impl From<Process> for Model {
    fn from(main: Process) -> Self {
        let (definitions, warnings) = Default::default();
        Self { main, definitions, hides_channels: false, written_parts: 0, warnings }
    }
}
