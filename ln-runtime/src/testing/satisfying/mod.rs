//! Values that pass a predicate.
//!
//! Few random terms are well typed, and those few are dull. So a case starts from a small value that
//! passes, and grows it.

mod graft;
mod growth;
mod variety;

use std::any::type_name;
use std::fmt::{self, Debug};
use std::sync::{Arc, OnceLock};

use proptest::prelude::Rng as _;
use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::TestRunner;

use self::graft::Specimen;
use self::growth::grow;
use crate::testing::choices::{Choices, Rng, Tape};
use crate::testing::listing::smallest;
use crate::testing::values::{Generate, Scope, Shape, Terms, Tree};

/// How many random values a case tries as its start.
const STARTS: u32 = 24;
/// If none passes, this many of the smallest values and this many random ones are searched, once,
/// for a few that do.
const SEARCHED: usize = 5000;
const MOST_FOUND: usize = 8;

/// The strategy of [`Terms::satisfying`].
#[must_use]
pub struct Satisfying<T, F> {
    terms: Terms<T>,
    predicate: Arc<F>,
    /// Passing values to start from. The search for them uses no seed, so a case gives the same
    /// value whichever cases ran before it.
    found: OnceLock<Vec<Choices>>,
}

impl<T: Generate> Terms<T> {
    /// Only values that pass `predicate`, such as the well-typed ones. They shrink, and pass it as
    /// they do.
    ///
    /// It does not filter: it grows a passing value by small edits, and keeps those that still
    /// pass and add variety. A case calls `predicate` fewer than 200 times. No value is larger than the
    /// [`size`](Self::size), counted as for [`all_closed`](crate::testing::all_closed).
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use ln_runtime::testing::closed;
    /// use ln_runtime::testing::proptest::prelude::*;
    ///
    /// let is_sorted = |list: &Vec<Option<u8>>| list.is_sorted();
    /// proptest!(|(list in closed().satisfying(is_sorted))| {
    ///     prop_assert_eq!(list.first(), list.iter().min());
    /// });
    /// ```
    ///
    /// Where passing values are rare, the first case also searches 10,000 small and random values
    /// for some to start from. If none passes, the test fails and says so.
    pub fn satisfying<F: Fn(&T) -> bool>(self, predicate: F) -> Satisfying<T, F> {
        Satisfying { terms: self, predicate: Arc::new(predicate), found: OnceLock::new() }
    }
}

impl<T: Generate, F: Fn(&T) -> bool> Satisfying<T, F> {
    /// The largest size of a value. The default is 32.
    pub fn size(self, size: u32) -> Self {
        Self { terms: self.terms.size(size), found: OnceLock::new(), ..self }
    }

    /// What `tape` gives, if it passes. `fuel` bounds the free choices of a random tape.
    fn passing(&self, tape: Tape, fuel: u32) -> Option<Specimen> {
        let Terms { shape, levels, .. } = self.terms;
        let (value, specimen) = Specimen::make(tape, Shape { size: fuel, ..shape }, levels)?;
        (specimen.stock.size <= shape.size && (self.predicate)(&value)).then_some(specimen)
    }

    fn replayed(&self, choices: Choices) -> Option<Specimen> {
        self.passing(Tape::replay(choices), 0)
    }

    fn random(&self, rng: &mut Rng, most_fuel: u32) -> Option<Specimen> {
        let fuel = rng.below(most_fuel.saturating_add(1));
        self.passing(Tape::random(rng.next()), fuel)
    }

    fn search(&self) -> Vec<Choices> {
        let Terms { shape, levels, .. } = self.terms;
        let scope = Scope { atoms: shape.atoms, levels, ..Scope::default() };
        let mut small = smallest::<T>(shape.size, scope, SEARCHED).into_iter();
        let mut rng = Rng(0);
        let tries = (0..SEARCHED).flat_map(|_| {
            [small.next().and_then(|it| self.replayed(it)), self.random(&mut rng, shape.size)]
        });
        tries.flatten().map(|specimen| specimen.stock.choices.clone()).take(MOST_FOUND).collect()
    }

    fn start(&self, rng: &mut Rng, goal: u32) -> Option<Specimen> {
        (0..STARTS).find_map(|_| self.random(rng, goal / 6)).or_else(|| {
            let found = self.found.get_or_init(|| self.search());
            self.replayed(found.get(rng.below(found.len().max(1) as u32) as usize)?.clone())
        })
    }
}

impl<T: Generate + Debug, F: Fn(&T) -> bool> Strategy for Satisfying<T, F> {
    type Tree = Tree<T, F>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (mut rng, size) = (Rng(runner.rng().next_u64()), self.terms.shape.size);
        // Mostly large, since it takes room to go wrong.
        let goal = size - (0..3).map(|_| rng.below(size.max(1))).min().unwrap_or(0);
        let start = self.start(&mut rng, goal).ok_or_else(|| {
            format!(
                "no value of `{}` passes the predicate, among the smallest ones and {SEARCHED} \
                 random ones, up to the size {size}",
                type_name::<T>()
            )
        })?;
        let grown = grow(start, goal, &mut rng, &|choices| self.replayed(choices));
        Ok(Tree::new(self.terms, grown, Some(self.predicate.clone())))
    }
}

impl<T, F> Clone for Satisfying<T, F> {
    fn clone(&self) -> Self {
        Self { terms: self.terms, predicate: self.predicate.clone(), found: self.found.clone() }
    }
}

impl<T, F> Debug for Satisfying<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Satisfying").field(&self.terms).finish()
    }
}
