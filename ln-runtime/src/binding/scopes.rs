//! Opening and closing the scopes that lie inside a pattern.

use std::cell::Cell;
use std::fmt;
use std::mem::take;
use std::ops::Range;

use super::Pattern;
use super::marks::ShowScopes;
use crate::atoms::{AnyAtom, AnyHint, Hint};
use crate::operations::{Listed, PermType, Replacer};
use crate::traversal::{Fault, Positions};

/// An opening or closing in progress, as [`Pattern::map_scopes`] passes it along.
pub struct Scopes<'a> {
    action: Action<'a>,
    hints_passed: usize,
    /// The first, kept until [`Self::run`] can blame its caller.
    fault: Cell<Option<Fault>>,
}

#[derive(Debug)]
enum Action<'a> {
    Open(&'a [AnyAtom]),
    Close(&'a Positions<'a>),
    /// Leaves the scopes as they are.
    Respell(Respelling),
}

#[derive(Debug, Default)]
struct Respelling {
    /// Each hint so far, after the position of the name that it stands for.
    met: Vec<(usize, AnyHint)>,
    /// What to put for each hint. It may be empty.
    new: Vec<AnyHint>,
    /// In a later alternative of an or-pattern, the name that each hint stands for.
    names: Vec<usize>,
}

impl Respelling {
    fn name(&self, position: usize) -> usize {
        self.names.get(position).copied().unwrap_or(position)
    }
}

impl<'a> Scopes<'a> {
    fn new(action: Action<'a>) -> Self {
        Self { action, hints_passed: 0, fault: Cell::new(None) }
    }

    pub(super) fn opening(atoms: &'a [AnyAtom]) -> Self {
        Self::new(Action::Open(atoms))
    }

    pub(super) fn closing(atoms: &'a Positions<'a>) -> Self {
        Self::new(Action::Close(atoms))
    }

    /// Puts these hints for those that [`Self::hints_in`] lists.
    pub(super) fn respelling(new: Vec<AnyHint>) -> Self {
        Self::new(Action::Respell(Respelling { new, ..Respelling::default() }))
    }

    /// Each hint, also of later alternatives, after the position of the name that it stands for.
    pub(super) fn hints_in(pattern: ShowScopes<'_>) -> Vec<(usize, AnyHint)> {
        let mut scopes = Self::respelling(Vec::new());
        pattern(&mut scopes);
        let Action::Respell(Respelling { met, .. }) = scopes.action else { unreachable!() };
        met
    }

    #[track_caller]
    #[inline]
    pub(super) fn run<P: Pattern, T: PermType>(mut self, pattern: &P, body: &T) -> (P, T) {
        let pattern = pattern.map_scopes(&mut self);
        let body = self.apply(0..self.hints_passed, body);
        Fault::raise_if(self.fault.get_mut());
        (pattern, body)
    }

    #[inline]
    pub(super) fn pass_hint<S: 'static>(&mut self, hint: Hint<S>) -> Hint<S> {
        self.hints_passed += 1;
        let Action::Respell(respelling) = &mut self.action else { return hint };
        let new = respelling.new.get(respelling.met.len());
        respelling.met.push((respelling.name(self.hints_passed - 1), hint.into()));
        new.map_or(hint, |new| Hint::from_symbol(new.symbol()))
    }

    pub(crate) fn hints_passed(&self) -> usize {
        self.hints_passed
    }

    /// Opens or closes a pattern whose hints stand for the names at these positions once more.
    pub(super) fn revisit<P: Pattern>(
        &mut self,
        names: impl Iterator<Item = usize>,
        pattern: &P,
    ) -> P {
        let (atoms, positions): (Vec<_>, _);
        let mut scopes = match &mut self.action {
            Action::Open(all) => {
                atoms = names.map(|position| all[position]).collect();
                Scopes::opening(&atoms)
            }
            Action::Close(all) => {
                atoms = names.map(|position| all.list()[position]).collect();
                positions = Positions::new(&atoms);
                Scopes::closing(&positions)
            }
            Action::Respell(outer) => {
                let names = names.map(|position| outer.name(position)).collect();
                let (met, new) = (take(&mut outer.met), take(&mut outer.new));
                Scopes::new(Action::Respell(Respelling { met, new, names }))
            }
        };
        let pattern = pattern.map_scopes(&mut scopes);
        if let (Action::Respell(outer), Action::Respell(inner)) = (&mut self.action, scopes.action)
        {
            (outer.met, outer.new) = (inner.met, inner.new);
        }
        self.fault.set(self.fault.take().or(scopes.fault.take()));
        pattern
    }

    /// Opens or closes a part that lies under the hints at these positions.
    #[track_caller]
    #[inline]
    pub(crate) fn apply<T: PermType>(&self, hints: Range<usize>, part: &T) -> T {
        let (binders, mut fault) = (self.binders(hints), self.fault.take());
        let new = self.replacer(&binders).run_with(part, Some(&mut fault));
        self.fault.set(fault);
        new
    }

    fn binders(&self, hints: Range<usize>) -> Listed<'a> {
        match self.action {
            Action::Open(atoms) => Listed::new(&atoms[hints]),
            Action::Close(atoms) => Listed::part_of(atoms, hints),
            Action::Respell(_) => Listed::new(&[]),
        }
    }

    fn replacer<'r>(&self, binders: &'r Listed<'_>) -> Replacer<'r> {
        match self.action {
            Action::Open(_) => Replacer::of_indices(binders, 0),
            _ => Replacer::of_atoms(binders, 0),
        }
    }
}

impl fmt::Debug for Scopes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scopes").field("action", &self.action).finish_non_exhaustive()
    }
}
