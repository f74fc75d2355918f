//! How spellings look: the user's rules for varying and mangling them.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::atoms::Sort;

/// A rule is a pure function, so a panic leaves nothing half done, and `Namer` stays unwind safe.
type SpellingRule<With> = AssertUnwindSafe<Arc<dyn Fn(&str, With) -> String + Send + Sync>>;

/// The wish of a variable that has no spelling.
pub(super) const NAMELESS: &str = "x";

pub(super) struct Style {
    pub(super) vary: SpellingRule<usize>,
    pub(super) mangle: SpellingRule<Sort>,
}

impl Style {
    pub(super) fn plain(&self, wish: &str, sort: Sort) -> String {
        let spelling = (self.mangle.0)(wish, sort);
        if spelling.is_empty() { (self.mangle.0)(NAMELESS, sort) } else { spelling }
    }

    /// Mangling comes last, so that it has a say in every spelling.
    pub(super) fn varied(&self, wish: &str, sort: Sort, number: usize) -> String {
        let wish = if (self.mangle.0)(wish, sort).is_empty() { NAMELESS } else { wish };
        (self.mangle.0)(&(self.vary.0)(wish, number), sort)
    }
}

/// Replaces the number at the end, so that `x0` is renamed to `x1` and not to `x01`.
fn numbered(wish: &str, number: usize) -> String {
    let stem = wish.trim_end_matches(|letter: char| letter.is_ascii_digit());
    format!("{}{number}", if stem.is_empty() { wish } else { stem })
}

impl Default for Style {
    fn default() -> Self {
        Self {
            vary: AssertUnwindSafe(Arc::new(numbered)),
            mangle: AssertUnwindSafe(Arc::new(|wish, _| wish.to_owned())),
        }
    }
}

impl Clone for Style {
    fn clone(&self) -> Self {
        Self {
            vary: AssertUnwindSafe(self.vary.0.clone()),
            mangle: AssertUnwindSafe(self.mangle.0.clone()),
        }
    }
}

impl fmt::Debug for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Style").finish_non_exhaustive()
    }
}
