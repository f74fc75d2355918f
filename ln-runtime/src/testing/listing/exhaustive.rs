//! Every value of a size.

use std::any::type_name;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use crate::AnyAtom;
use crate::testing::choices::{Choices, Tape};
use crate::testing::values::{AllowedAtoms, Families, Generate, Generator, Scope};

/// A value that takes more choices than this for each unit of its size is taken to grow without
/// end.
const MOST_CHOICES: usize = 2000;
/// The search for the smallest values gives up after this many runs for each one that is wanted.
const RUNS_FOR_EACH_VALUE: usize = 8;

/// Every closed value of exactly this size, once up to `==`. They are made one at a time.
///
/// Each enum variant and each item of a list, set or map counts one. Structs, tuples, pointers,
/// names and data count nothing. Data such as numbers takes the few values that
/// [`Generate`](trait@Generate) gives it. A hint, an [`Ignore`](crate::Ignore) and a field with a
/// strategy take one value, and a family is periodic.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::all_closed;
///
/// #[derive(Debug, PermType, Generate)]
/// enum Term {
///     Var(Name),
///     Lam(Hint, #[binder] Node<Term>),
///     App(Node<Term>, Node<Term>),
/// }
///
/// let counts: Vec<_> = (1..=6).map(|size| all_closed::<Term>(size).count()).collect();
/// assert_eq!(counts, [0, 1, 2, 4, 13, 42]);
/// ```
///
/// An instance written by hand repeats a value if it makes it from two sets of choices.
///
/// # Panics
/// If an instance written by hand recurses outside [`Generator::one_of`], so that one size has
/// endlessly many values.
pub fn all_closed<T: Generate>(size: u32) -> AllTerms<T> {
    all_locally_closed::<T>(size, &[] as &[AnyAtom])
}

/// Like [`all_closed`], but a name may also be any of these `atoms` that has its sort. For atoms of
/// several sorts, pass them as [`AnyAtom`]s.
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::all_locally_closed;
///
/// let (x, y) = (Atom::named("x"), Atom::named("y"));
/// let pairs: Vec<_> = all_locally_closed::<Vec<Atom>>(2, &[x, y]).collect();
/// assert_eq!(pairs, [[x, x], [x, y], [y, x], [y, y]]);
/// ```
pub fn all_locally_closed<T: Generate>(
    size: u32,
    atoms: &[impl Into<AnyAtom> + Copy],
) -> AllTerms<T> {
    let (mut scope, mut given) = (Scope::default(), Vec::new());
    for atom in atoms.iter().map(|&atom| atom.into()) {
        scope.meet(atom.sort);
        given.extend((!given.contains(&atom)).then_some(atom));
    }
    (scope.atoms, scope.given) = (AllowedAtoms::None, Some(given));
    AllTerms { runs: Runs::new(Tape::listing(false), scope, size), value: PhantomData }
}

/// The iterator of [`all_closed`] and [`all_locally_closed`].
#[must_use]
pub struct AllTerms<T> {
    runs: Runs,
    value: PhantomData<fn() -> T>,
}

impl<T: Generate> Iterator for AllTerms<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        while !self.runs.is_done {
            let made = self.runs.run();
            assert!(
                !self.runs.is_endless,
                "cannot list the values of `{}`: they recurse outside `one_of`, and so have no size",
                type_name::<T>()
            );
            if made.is_some() {
                return made;
            }
        }
        None
    }
}

impl<T: Generate> FusedIterator for AllTerms<T> {}

impl<T> fmt::Debug for AllTerms<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AllTerms").field("size", &self.runs.generator.budget.most).finish()
    }
}

/// The choices for up to `count` values in `scope`, by size up to `largest`. They hold all the
/// values of each size but the last.
pub(crate) fn smallest<T: Generate>(largest: u32, scope: Scope, count: usize) -> Vec<Choices> {
    let (mut runs, mut found) = (Runs::new(Tape::listing(true), scope, 0), Vec::new());
    for _ in 0..count * RUNS_FOR_EACH_VALUE {
        let made = runs.run::<T>();
        let choices = runs.generator.tape.take_recorded();
        found.extend(made.map(|_| choices));
        runs.generator.budget.most += u32::from(std::mem::take(&mut runs.is_done));
        if found.len() == count || runs.is_endless || runs.generator.budget.most > largest {
            break;
        }
    }
    found
}

/// One run of a generator for each way through its choices.
struct Runs {
    generator: Generator,
    /// The scope that each run starts in.
    scope: Scope,
    is_done: bool,
    is_endless: bool,
}

impl Runs {
    fn new(tape: Tape, scope: Scope, size: u32) -> Self {
        let mut generator = Generator::new(tape);
        (generator.scope, generator.families) = (scope.clone(), Families::Periodic);
        (generator.budget.most, generator.budget.looks_ahead) = (size, true);
        Self { generator, scope, is_done: false, is_endless: false }
    }

    /// The value of the next run, if it has one of the right size.
    fn run<T: Generate>(&mut self) -> Option<T> {
        let generator = &mut self.generator;
        (generator.size, generator.budget.owed) = (0, 0);
        generator.scope.sorts.truncate(self.scope.sorts.len());
        if self.scope.levels > 0 {
            generator.scope.outer.clone_from(&self.scope.outer);
        }
        let made = generator.value::<T>();
        let choices = generator.tape.trail.as_ref().map_or(0, |trail| trail.passed);
        self.is_endless = choices / MOST_CHOICES > generator.size as usize;
        self.is_done = !generator.tape.advance();
        made.filter(|_| generator.size == generator.budget.most)
    }
}
