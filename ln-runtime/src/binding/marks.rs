//! Noticing that a pass has moved the hints of a pattern.
//!
//! A body refers to a pattern's names by their position. If a pass turns `{b = x, a = y}` into
//! `{a = y, b = x}`, the body's `x` now means `y`. But a pass may respell `x` as `y`, and spellings
//! alone cannot tell the two apart. So the pass gets a copy in which each hint bears a small number
//! in its spare bits. A moved hint takes its number along, and a new one has none.

use foldhash::HashMap;

use super::Scopes;
use crate::atoms::{AnyHint, Sort, Symbol};
use crate::traversal::Fault;

/// [`Pattern::map_scopes`](super::Pattern::map_scopes), which a foreign container has elsewhere.
pub type MapScopes<P> = fn(&P, &mut Scopes<'_>) -> P;

/// The same for one pattern, which the result replaces. To list its hints leaves it as it was.
pub(crate) type ShowScopes<'a> = &'a mut dyn FnMut(&mut Scopes<'_>);

/// A hint with its mark.
type Marked = (Symbol, Sort);

/// The hints that were handed out.
#[derive(Default)]
pub(crate) struct Marks {
    /// Each marked hint with the position of its name, and the hint as it was. In an or-pattern,
    /// several hints stand for one name.
    homes: HashMap<(Marked, usize), AnyHint>,
    counts: HashMap<Marked, usize>,
}

impl Marks {
    /// What makes a marked copy of `pattern`. The numbers start at `first`, and each pattern of a walk gets
    /// others, so that a copy of an earlier one is not taken for this one with its hints moved.
    pub(crate) fn marker(&mut self, pattern: ShowScopes<'_>, first: u64) -> Scopes<'static> {
        Scopes::respelling(self.marked(Scopes::hints_in(pattern), first))
    }

    /// Maps what has become of that copy, the last time so that the marks come off.
    pub(crate) fn remove(&self, pattern: ShowScopes<'_>) -> Result<(), Fault> {
        let plain = self.unmarked(Scopes::hints_in(pattern))?;
        pattern(&mut Scopes::respelling(plain));
        Ok(())
    }

    /// The numbers have to tell apart only the names that are spelled alike.
    fn marked(&mut self, hints: Vec<(usize, AnyHint)>, first: u64) -> Vec<AnyHint> {
        let (mut alike, mut numbers) = (HashMap::<_, u64>::default(), HashMap::default());
        let mark = |(name, hint): (usize, AnyHint)| {
            let plain = key(hint.marked(None));
            let number = *numbers.entry((plain, name)).or_insert_with(|| {
                *alike.entry(plain).and_modify(|earlier| *earlier += 1).or_insert(first)
            });
            let marked = hint.marked(Some(number));
            self.homes.insert((key(marked), name), hint);
            *self.counts.entry(key(marked)).or_default() += 1;
            marked
        };
        hints.into_iter().map(mark).collect()
    }

    fn unmarked(&self, hints: Vec<(usize, AnyHint)>) -> Result<Vec<AnyHint>, Fault> {
        let home = |name, hint| self.homes.get(&(key(hint), name)).copied();
        let mut missing = self.counts.clone();
        for &(_, hint) in hints.iter().filter(|&&(name, hint)| home(name, hint).is_some()) {
            missing.entry(key(hint)).and_modify(|count| *count = count.saturating_sub(1));
        }
        let restore = |(name, hint)| match (home(name, hint), missing.get(&key(hint))) {
            (Some(original), _) => Ok(original),
            (None, Some(1..)) => Err(Fault::hint_moved(hint)),
            // A copy of a hint that has stayed is only a spelling.
            (None, _) => Ok(hint.marked(None)),
        };
        hints.into_iter().map(restore).collect()
    }
}

fn key(hint: AnyHint) -> Marked {
    (hint.symbol(), hint.sort())
}
