//! How much of a context has been looked at.
//!
//! A walk wants to treat a shared node once, but its closure can see the context, and may answer
//! differently under other binders. So the context notes what it is asked. If the closure asked about
//! no binder outside the node, it would answer the same wherever the node lies.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

/// What has been asked of a context.
#[derive(Clone, Copy)]
pub(crate) struct Looks {
    /// The level of the outermost binder that was asked about.
    pub(crate) outermost: u32,
    /// Whether the number of binders was asked for.
    pub(crate) counted: bool,
}

impl Looks {
    pub(crate) const NONE: Self = Self { outermost: u32::MAX, counted: false };
    pub(crate) const LENGTH: Self = Self { counted: true, ..Self::NONE };
    pub(crate) const ALL: Self = Self { outermost: 0, counted: true };

    #[inline]
    pub(crate) fn at(level: usize) -> Self {
        Self { outermost: level as u32, counted: false }
    }
}

/// Collects [`Looks`]. It is atomic since a context is `Sync`, and is asked through `&self`.
pub(crate) struct Watch {
    outermost: AtomicU32,
    counted: AtomicBool,
}

impl Watch {
    #[inline]
    pub(crate) fn add(&self, looks: Looks) {
        if looks.outermost < self.outermost.load(Relaxed) {
            self.outermost.fetch_min(looks.outermost, Relaxed);
        }
        if looks.counted {
            self.counted.store(true, Relaxed);
        }
    }

    /// Starts anew, and gives the looks so far.
    #[inline]
    pub(crate) fn restart(&mut self) -> Looks {
        let Self { outermost, counted } = std::mem::take(self);
        Looks { outermost: outermost.into_inner(), counted: counted.into_inner() }
    }

    /// Gives the looks since a [`restart`](Self::restart), and adds the `earlier` ones that it gave.
    #[inline]
    pub(crate) fn resume(&mut self, earlier: Looks) -> Looks {
        let since = self.restart();
        *self = Self::from(Looks {
            outermost: since.outermost.min(earlier.outermost),
            counted: since.counted | earlier.counted,
        });
        since
    }
}

impl From<Looks> for Watch {
    #[inline]
    fn from(Looks { outermost, counted }: Looks) -> Self {
        Self { outermost: outermost.into(), counted: counted.into() }
    }
}

impl Default for Watch {
    #[inline]
    fn default() -> Self {
        Looks::NONE.into()
    }
}

/// A copy of a context can be asked anything, unwatched.
impl Clone for Watch {
    fn clone(&self) -> Self {
        self.add(Looks::ALL);
        Looks::ALL.into()
    }
}
