//! The error for text that would read back with other free variables.

use std::error::Error;
use std::fmt;

use crate::atoms::AnyAtom;

/// Free named atoms that could not keep their spellings, from
/// [`Namer::try_print`](super::Namer::try_print).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Respelled(pub(super) Vec<(AnyAtom, String)>);

impl Respelled {
    /// Each atom, in the order of printing, with the spelling that
    /// [`Namer::print`](super::Namer::print) gives it. There is at least one.
    #[must_use]
    pub fn atoms(&self) -> &[(AnyAtom, String)] {
        &self.0
    }
}

impl fmt::Display for Respelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (atom, spelling) = &self.0[0];
        write!(f, "the free variable `{atom:?}` would be printed as `{spelling}`")?;
        match self.0.len() - 1 {
            0 => Ok(()),
            others => write!(f, ", and {others} more would change too"),
        }
    }
}

impl Error for Respelled {}
