//! Making every choice in turn.
//!
//! A generator cannot be paused, so each value is made from the start. The trail repeats the
//! choices of the last run up to its last fork that has a branch left, and takes that branch.

use std::ops::Range;

/// One way to go on from a fork.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TrailBranch {
    pub(crate) pick: u32,
    /// For a variant: its place in the list that `one_of` was given.
    pub(crate) variant: u32,
    /// For a variant: whether no other has values, so that a tape holds no pick for it.
    pub(crate) is_alone: bool,
    /// For a derived variant: where its plan starts.
    pub(crate) plan: Option<u32>,
}

impl From<u32> for TrailBranch {
    fn from(pick: u32) -> Self {
        Self { pick, ..Self::default() }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Trail {
    branches: Vec<TrailBranch>,
    /// For each fork on the way, the branch that is taken and those that are left.
    forks: Vec<Range<usize>>,
    /// How many forks this run has passed.
    pub(crate) passed: usize,
}

impl Trail {
    /// The branch to take here, if an earlier run came this far.
    #[inline]
    pub(crate) fn follow(&mut self) -> Option<TrailBranch> {
        let fork = self.forks.get(self.passed)?;
        self.passed += 1;
        Some(self.branches[fork.start])
    }

    /// The branch to take here, or `None` at a dead end. Only the first run to come this far looks
    /// at `branches`. One that repeats the pick before it is left out.
    #[inline]
    pub(crate) fn choose(
        &mut self,
        branches: impl Iterator<Item: Into<TrailBranch>>,
    ) -> Option<TrailBranch> {
        self.follow().or_else(|| {
            let (start, mut last) = (self.branches.len(), None);
            let is_new = |branch: &TrailBranch| last.replace(branch.pick) != Some(branch.pick);
            self.branches.extend(branches.map(Into::into).filter(is_new));
            let first = *self.branches.get(start)?;
            self.forks.push(start..self.branches.len());
            self.passed += 1;
            Some(first)
        })
    }

    /// The picks that this run made after it had passed `start` forks.
    pub(crate) fn picks_since(&self, start: usize) -> Vec<u32> {
        self.forks[start..self.passed].iter().map(|fork| self.branches[fork.start].pick).collect()
    }

    /// Prepares the next run, and says whether there is one.
    pub(crate) fn advance(&mut self) -> bool {
        self.passed = 0;
        while let Some(fork) = self.forks.last_mut() {
            fork.start += 1;
            if fork.start < fork.end {
                self.branches.truncate(fork.end);
                return true;
            }
            self.forks.pop();
        }
        self.branches.clear();
        false
    }
}
