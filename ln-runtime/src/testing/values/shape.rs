//! The bounds on a generated value.

/// Which [`Countable`](crate::Countable) families are generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Families {
    /// Only periodic ones, on which everything is decidable. Support is finite.
    Periodic,
    /// Also those of `from_fn`. Support is finite, that of each [`AtomSet`](crate::AtomSet) too.
    FiniteSupport,
    /// Also unbounded ones, and sets of atoms with infinite support. This is the default.
    All,
}

/// Which free atoms a value may hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AllowedAtoms {
    None,
    Named,
    #[default]
    All,
}

/// What a value may hold, and how many of its variants and items are chosen freely.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) atoms: AllowedAtoms,
    pub(crate) size: u32,
    pub(crate) families: Families,
}

impl Default for Shape {
    fn default() -> Self {
        Self { atoms: AllowedAtoms::All, size: 32, families: Families::All }
    }
}
