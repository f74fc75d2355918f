//! What an instance uses so that no value is listed twice.
//!
//! A listing makes a value for each way through the choices, but different choices can give equal
//! values: `\x. x` and `\y. y`, or the sets `{a, b}` and `{b, a}`.

use crate::testing::choices::Unseen;
use crate::testing::values::{Generate, Generator};

impl Generator {
    /// A value that `==` does not look into. It has no size, and only its simplest form is listed.
    pub(crate) fn unseen<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let outer = (self.tape.trail.take(), self.task.take(), self.size);
        let made = self.part::<Unseen, _>(make);
        (self.tape.trail, self.task, self.size) = outer;
        made
    }

    /// What `make` gives, and picks that tell it from any other value. They are empty unless all
    /// values are being listed.
    pub(crate) fn with_picks<R>(
        &mut self,
        make: impl FnOnce(&mut Self) -> Option<R>,
    ) -> Option<(R, Vec<u32>)> {
        let start = self.tape.trail.as_ref().map_or(0, |trail| trail.passed);
        let made = make(self)?;
        Some((made, self.tape.trail.as_ref().map_or(Vec::new(), |it| it.picks_since(start))))
    }

    /// The entries of a map, or of a set if `V` is `()`. They are listed in one order only, and
    /// with no key twice.
    pub(crate) fn entries<K: Generate, V: Generate>(&mut self) -> Option<Vec<(K, V)>> {
        let mut last = None;
        self.list(|this| {
            this.part::<(K, V), _>(|this| {
                let (key, picks) = this.with_picks(Self::value)?;
                let ascends = last.as_ref().is_none_or(|last| *last < picks);
                last = Some(picks);
                (ascends || !this.is_listing()).then_some(())?;
                Some((key, this.value()?))
            })
        })
    }
}
