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
    /// The levels of the binders that were asked about lie in `start..end`.
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// Whether the number of binders was asked for.
    pub(crate) counted: bool,
}

impl Looks {
    pub(crate) const NONE: Self = Self { start: u32::MAX, end: 0, counted: false };
    pub(crate) const LENGTH: Self = Self { counted: true, ..Self::NONE };
    pub(crate) const ALL: Self = Self { start: 0, end: u32::MAX, counted: true };

    #[inline]
    pub(crate) fn at(level: usize) -> Self {
        Self { start: level as u32, end: level as u32 + 1, counted: false }
    }

    /// Without the binders from `depth` inwards.
    #[inline]
    pub(crate) fn outside(self, depth: u32) -> Self {
        match self.start < depth {
            true => Self { end: self.end.min(depth), ..self },
            false => Self { counted: self.counted, ..Self::NONE },
        }
    }
}

/// Collects [`Looks`]. It is atomic since a context is `Sync`, and is asked through `&self`.
pub(crate) struct Watch {
    start: AtomicU32,
    end: AtomicU32,
    counted: AtomicBool,
}

impl Watch {
    #[inline]
    pub(crate) fn add(&self, looks: Looks) {
        if looks.start < self.start.load(Relaxed) {
            self.start.fetch_min(looks.start, Relaxed);
        }
        if looks.end > self.end.load(Relaxed) {
            self.end.fetch_max(looks.end, Relaxed);
        }
        if looks.counted {
            self.counted.store(true, Relaxed);
        }
    }

    /// Starts anew, and gives the looks so far.
    #[inline]
    pub(crate) fn restart(&mut self) -> Looks {
        let Self { start, end, counted } = std::mem::take(self);
        Looks { start: start.into_inner(), end: end.into_inner(), counted: counted.into_inner() }
    }

    /// Gives the looks outside `depth` since a [`restart`](Self::restart), and adds the `earlier` ones
    /// that it gave.
    #[inline]
    pub(crate) fn resume(&mut self, earlier: Looks, depth: u32) -> Looks {
        let since = self.restart().outside(depth);
        *self = Self::from(Looks {
            start: since.start.min(earlier.start),
            end: since.end.max(earlier.end),
            counted: since.counted | earlier.counted,
        });
        since
    }
}

impl From<Looks> for Watch {
    #[inline]
    fn from(Looks { start, end, counted }: Looks) -> Self {
        Self { start: start.into(), end: end.into(), counted: counted.into() }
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
