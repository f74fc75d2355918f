//! The error for text that would read back with other free variables.

use std::error::Error;
use std::fmt;

use crate::atoms::AnyAtom;

/// Why the text of [`Namer::try_print`](super::Namer::try_print) would not read back: free named
/// atoms could not keep their spellings, or an index had no binder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Respelled {
    pub(super) atoms: Vec<(AnyAtom, String)>,
    pub(super) dangling: Option<u32>,
}

impl Respelled {
    /// Each atom, in the order of printing, with the spelling that
    /// [`Namer::print`](super::Namer::print) gives it. It is empty if only an index was at fault.
    #[must_use]
    pub fn atoms(&self) -> &[(AnyAtom, String)] {
        &self.atoms
    }
}

impl fmt::Display for Respelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(index) = self.dangling {
            return write!(
                f,
                "the index {index} has no binder: print a piece under the binders that it lies under, \
                 and open no binder inside a piece that is still closed"
            );
        }
        let (atom, spelling) = &self.atoms[0];
        write!(f, "the free variable `{atom:?}` would be printed as `{spelling}`")?;
        match self.atoms.len() - 1 {
            0 => Ok(()),
            others => write!(f, ", and {others} more would change too"),
        }
    }
}

impl Error for Respelled {}
