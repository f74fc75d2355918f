//! Generated values as proptest strategies.

use std::any::type_name;
use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::sync::Arc;

use proptest::prelude::Rng as _;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::generator::{Generate, Generator};
use super::shape::{AllowedAtoms, Families, Shape};
use crate::testing::choices::{Choices, Shrinker, Tape};

/// Making a name takes time for each binder around it, so their number is bounded.
const MOST_LEVELS: u32 = 1024;

/// A proptest strategy for well-sorted values with no free atoms and no loose indices: programs, or
/// sentences. They stay so as they shrink.
///
/// Where no binder fits a name, it takes a smallest term that fits in its place, such as a constant
/// or `\x. x`. If there is none, proptest counts a rejected value.
pub fn closed<T: Generate>() -> Terms<T> {
    locally_closed().with_atoms(AllowedAtoms::None)
}

/// A proptest strategy for well-sorted values with free atoms but no loose indices. They stay so as
/// they shrink.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::locally_closed;
/// use ln_runtime::testing::proptest::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Generate)]
/// enum Term {
///     Var(Name),
///     Lam(#[binder] Node<Term>),
///     App(Node<Term>, Node<Term>),
/// }
///
/// proptest!(|(term in locally_closed::<Term>(), x in locally_closed::<Atom>())| {
///     prop_assert!(Term::Lam(Node::new(term).close(x)).lc());
/// });
/// ```
pub fn locally_closed<T: Generate>() -> Terms<T> {
    loose(0)
}

/// A proptest strategy for values that may have loose indices below `levels`, so that
/// `lc_at(levels)` holds. Within one value, all uses of a loose index have the same sort.
///
/// # Panics
/// If `levels` is above 1024.
#[track_caller]
pub fn loose<T: Generate>(levels: u32) -> Terms<T> {
    assert!(
        levels <= MOST_LEVELS,
        "cannot generate under {levels} binders: the most is {MOST_LEVELS}"
    );
    Terms { shape: Shape::default(), levels, value: PhantomData }
}

/// The strategy of [`closed`], [`locally_closed`] and [`loose`].
///
/// Free atoms are `a`, `b`, `c` and `Atom::nth(1)`, in each sort, so they often collide. Drawing a
/// value panics if the type has no finite one.
#[must_use]
pub struct Terms<T> {
    pub(crate) shape: Shape,
    pub(crate) levels: u32,
    value: PhantomData<fn() -> T>,
}

impl<T: Generate> Terms<T> {
    /// Chooses at most this many enum variants and list items freely, and fills what is left with
    /// base cases. The default is 32.
    pub fn size(mut self, size: u32) -> Self {
        self.shape.size = size;
        self
    }

    /// Generates only these families.
    pub fn families(mut self, families: Families) -> Self {
        self.shape.families = families;
        self
    }

    /// Leaves out the numbered atoms, which print like named ones. Use it to test that what you
    /// print reads back.
    pub fn without_numbered_atoms(self) -> Self {
        self.with_atoms(self.shape.atoms.min(AllowedAtoms::Named))
    }

    fn with_atoms(mut self, atoms: AllowedAtoms) -> Self {
        self.shape.atoms = atoms;
        self
    }

    fn make(self, tape: Tape) -> Option<(T, Generator)> {
        let mut generator = Generator::new(tape);
        Some((generator.root(self.shape, self.levels)?, generator))
    }
}

impl<T> Clone for Terms<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Terms<T> {}

impl<T> Debug for Terms<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { shape: Shape { size, families, atoms }, levels, .. } = self;
        let mut fields = f.debug_struct("Terms");
        fields.field("levels", levels).field("size", size);
        fields.field("families", families).field("atoms", atoms).finish()
    }
}

impl<T: Generate + Debug> Strategy for Terms<T> {
    type Tree = Tree<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        loop {
            match self.make(Tape::random(runner.rng().next_u64())) {
                Some((_, mut made)) => {
                    return Ok(Tree::new(*self, made.tape.take_recorded(), None));
                }
                None => runner.reject_local(format!("`{}` gave no value", type_name::<T>()))?,
            }
        }
    }
}

/// One value of [`Terms`] as it shrinks.
pub struct Tree<T, F = fn(&T) -> bool> {
    terms: Terms<T>,
    /// What each simpler value must pass.
    predicate: Option<Arc<F>>,
    shrinker: Shrinker,
    /// The choices that the test has yet to judge.
    trial: Option<Choices>,
}

impl<T: Generate, F: Fn(&T) -> bool> Tree<T, F> {
    pub(crate) fn new(terms: Terms<T>, choices: Choices, predicate: Option<Arc<F>>) -> Self {
        Self { terms, predicate, shrinker: Shrinker::new(choices), trial: None }
    }

    fn next_trial(&mut self) -> Option<Choices> {
        loop {
            let made = self.terms.make(Tape::replay(self.shrinker.candidate()?));
            let Some((value, mut generator)) = made else { continue };
            let choices = generator.tape.take_recorded();
            let passes = |test: &F| generator.size <= self.terms.shape.size && test(&value);
            if self.shrinker.prefers(&choices) && self.predicate.as_deref().is_none_or(passes) {
                return Some(choices);
            }
        }
    }
}

impl<T, F> Debug for Tree<T, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Tree");
        fields.field("terms", &self.terms).field("shrinker", &self.shrinker);
        fields.field("trial", &self.trial).finish_non_exhaustive()
    }
}

impl<T: Generate + Debug, F: Fn(&T) -> bool> ValueTree for Tree<T, F> {
    type Value = T;

    fn current(&self) -> T {
        let choices = self.trial.as_ref().unwrap_or(self.shrinker.best());
        let made = self.terms.make(Tape::replay(choices.clone()));
        made.expect("`generate` must depend on nothing but its generator").0
    }

    fn simplify(&mut self) -> bool {
        if let Some(choices) = self.trial.take() {
            self.shrinker.accept(choices);
        }
        self.trial = self.next_trial();
        self.trial.is_some()
    }

    fn complicate(&mut self) -> bool {
        let was_on_trial = self.trial.is_some();
        if was_on_trial {
            self.trial = self.next_trial();
        }
        was_on_trial
    }
}
