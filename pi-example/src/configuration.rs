//! What transitions relate, and what they are labelled with.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use ln_runtime::AtomKind;
use ln_runtime::prelude::*;

use crate::process::Process;

/// The label of a transition (the paper's α). The atoms are the channel, then the name that is
/// passed. A message with no name has a placeholder there, which [`object`](Self::object) leaves
/// out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PermType)]
#[cfg_attr(test, derive(Generate))]
pub enum Action {
    /// An internal step.
    Tau,
    /// `c?n`: the process receives a name.
    Input(Atom, Atom),
    /// `c!n`: the process sends a free name.
    Output(Atom, Atom),
    /// `(n)c!n`: the process sends a private name, which is free from then on.
    BoundOutput(Atom, Atom),
}

/// The placeholder. It is fresh, so no process holds it.
static NO_NAME: LazyLock<Atom> = LazyLock::new(|| Atom::fresh("none"));

impl Action {
    /// `c!`: the process sends a message with no name.
    #[must_use]
    pub fn signal(channel: Atom) -> Self {
        Self::Output(channel, *NO_NAME)
    }

    /// `c?`: the process receives a message with no name.
    #[must_use]
    pub fn wait(channel: Atom) -> Self {
        Self::Input(channel, *NO_NAME)
    }

    /// The channel, unless this is τ.
    #[must_use]
    pub fn channel(self) -> Option<Atom> {
        self.names().map(|(channel, _)| channel)
    }

    /// The name that is passed, if one is.
    #[must_use]
    pub fn object(self) -> Option<Atom> {
        self.names().map(|(_, object)| object).filter(|object| *object != *NO_NAME)
    }

    fn names(self) -> Option<(Atom, Atom)> {
        match self {
            Self::Tau => None,
            Self::Input(c, n) | Self::Output(c, n) | Self::BoundOutput(c, n) => Some((c, n)),
        }
    }
}

/// The names that the observer knows (the paper's Γ). Collect it from atoms.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PermType)]
pub struct Environment {
    names: BTreeSet<Atom>,
    /// Infinitely many more, none of which is in `names`.
    channels: Option<Countable<Atom>>,
}

impl Environment {
    /// The environment of all numbered channels: `Atom::nth(0)`, `Atom::nth(1)`, …
    #[must_use]
    pub fn numbered() -> Self {
        // Made once, so that it equals itself.
        static CHANNELS: LazyLock<Countable<Atom>> =
            LazyLock::new(|| Countable::unbounded([], Some, Atom::nth));
        Self { names: BTreeSet::new(), channels: Some(CHANNELS.clone()) }
    }

    /// Whether the observer knows `name`.
    #[must_use]
    pub fn contains(&self, name: Atom) -> bool {
        self.names.contains(&name) || name.occurs_in(&self.channels)
    }

    /// This environment with more names (the paper's Γ, n).
    #[must_use]
    pub fn with(mut self, names: impl IntoIterator<Item = Atom>) -> Self {
        self.names.extend(names.into_iter().filter(|name| !name.occurs_in(&self.channels)));
        self
    }

    /// The names in order of spelling, and then the numbered channels without end, if it has them.
    pub fn iter(&self) -> impl Iterator<Item = Atom> {
        self.listed().into_iter().chain(self.channels.iter().flat_map(Countable::iter))
    }

    /// Whether the observer knows only finitely many names.
    #[must_use]
    pub fn is_finite(&self) -> bool {
        self.channels.is_none()
    }

    pub(crate) fn listed(&self) -> Vec<Atom> {
        let mut names = Vec::from_iter(self.names.iter().copied());
        names.sort_by_cached_key(|name| match name.kind() {
            AtomKind::Numbered(k) => (Some(k), String::new()),
            _ => (None, name.to_string()),
        });
        names
    }
}

impl FromIterator<Atom> for Environment {
    fn from_iter<I: IntoIterator<Item = Atom>>(names: I) -> Self {
        Self::default().with(names)
    }
}

/// A process and what its observer knows (the paper's ⟨Γ; P⟩).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType)]
#[cfg_attr(test, derive(Generate))]
pub struct Configuration {
    /// Γ.
    pub env: Environment,
    /// P, which must be locally closed.
    pub process: Process,
}
