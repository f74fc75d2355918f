//! The limits on how deep a process is, and on how much lies under its binders.

use super::cursor::Cursor;
use super::error::Fault;
use super::parse::{Parsed, Parser};
use crate::process::Process;

const MAX_NESTING: usize = 2_000;
/// Each infinite sum keeps a table of all the names in it, those of inner sums too.
const MAX_SUM_NESTING: usize = 16;
/// A step past a binder rebuilds its body, so a wide process under many binders costs their product.
const MAX_REBUILT: usize = 50_000_000;
/// Filling the table of an infinite sum costs about as much as opening this many binders.
const SUM_COST: usize = 50;

impl<'t> Parser<'t, '_> {
    pub(super) fn nest(&mut self, levels: usize) -> Parsed<()> {
        self.nesting += levels;
        // The outermost process lies under nothing.
        if self.nesting <= MAX_NESTING + 1 {
            return Ok(());
        }
        let message = format!("the nesting is deeper than the limit of {MAX_NESTING} levels");
        Err(Fault::limit(self.input.offset(), message))
    }

    /// Counts `times` passes over all that was read since the input and `passed` were at `start`.
    pub(super) fn rebuild(
        &mut self,
        (start, passed): (Cursor<'t>, usize),
        times: usize,
    ) -> Parsed<()> {
        self.rebuilt += times * (self.input.since(start) + self.passed - passed);
        if self.rebuilt <= MAX_REBUILT {
            return Ok(());
        }
        let message = format!(
            "the bodies of binders and infinite sums add up to more than the limit of {MAX_REBUILT} names and signs"
        );
        Err(Fault::limit(start.offset(), message))
    }

    pub(super) fn in_sum(&mut self, body: fn(&mut Self) -> Parsed) -> Parsed {
        if self.sum_nesting == MAX_SUM_NESTING {
            let message =
                format!("infinite sums are nested deeper than the limit of {MAX_SUM_NESTING}");
            return Err(Fault::limit(self.input.offset(), message));
        }
        self.sum_nesting += 1;
        let start = (self.input, self.passed);
        let body = body(self)?;
        self.sum_nesting -= 1;
        // Even the smallest sum has a table.
        self.rebuilt += 10 * SUM_COST;
        self.rebuild(start, SUM_COST)?;
        Ok(self.callees.map_or(Process::Nil, |_| body))
    }
}
