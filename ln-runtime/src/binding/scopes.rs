//! Opening and closing the scopes that lie inside a pattern.

use std::cell::OnceCell;
use std::ops::Range;

use super::Pattern;
use crate::atoms::AnyAtom;
use crate::operations::{LocallyNameless, PermType, mappers};
use crate::traversal::{Fault, Positions};

/// An opening or closing in progress, as [`Pattern::map_scopes`] passes it along.
#[derive(Debug)]
pub struct Scopes<'a> {
    action: Action<'a>,
    hints_passed: usize,
    /// The first, kept until [`Self::run`] can blame its caller.
    fault: OnceCell<Fault>,
}

#[derive(Debug)]
enum Action<'a> {
    Open(&'a [AnyAtom]),
    Close(&'a Positions<'a>),
}

impl<'a> Scopes<'a> {
    pub(super) fn opening(atoms: &'a [AnyAtom]) -> Self {
        Self { action: Action::Open(atoms), hints_passed: 0, fault: OnceCell::new() }
    }

    pub(super) fn closing(atoms: &'a Positions<'a>) -> Self {
        Self { action: Action::Close(atoms), hints_passed: 0, fault: OnceCell::new() }
    }

    #[track_caller]
    pub(super) fn run<P: Pattern, T: LocallyNameless>(mut self, pattern: &P, body: &T) -> (P, T) {
        let pattern = pattern.map_scopes(&mut self);
        let body = self.apply(0..self.hints_passed, body);
        if let Some(fault) = self.fault.get() {
            fault.raise();
        }
        (pattern, body)
    }

    pub(super) fn pass_hint(&mut self) {
        self.hints_passed += 1;
    }

    pub(crate) fn hints_passed(&self) -> usize {
        self.hints_passed
    }

    /// Opens or closes a pattern whose hints stand for the names at these positions once more.
    pub(super) fn revisit<P: Pattern>(&self, names: impl Iterator<Item = usize>, pattern: &P) -> P {
        let all = match self.action {
            Action::Open(atoms) => atoms,
            Action::Close(atoms) => atoms.list(),
        };
        let atoms: Vec<_> = names.map(|position| all[position]).collect();
        let positions;
        let mut scopes = match self.action {
            Action::Open(_) => Scopes::opening(&atoms),
            Action::Close(_) => {
                positions = Positions::new(&atoms);
                Scopes::closing(&positions)
            }
        };
        let pattern = pattern.map_scopes(&mut scopes);
        if let Some(fault) = scopes.fault.take() {
            self.fault.get_or_init(|| fault);
        }
        pattern
    }

    /// Opens or closes a part that lies under the hints at these positions.
    #[track_caller]
    pub(crate) fn apply<T: PermType>(&self, hints: Range<usize>, part: &T) -> T {
        match self.action {
            Action::Open(atoms) => {
                let (opened, fault) = mappers::attempt_open(part, &atoms[hints]);
                if let Some(fault) = fault {
                    self.fault.get_or_init(|| fault);
                }
                opened
            }
            Action::Close(atoms) => mappers::close_window(part, atoms, hints),
        }
    }
}
