//! Running a law, and reporting how it failed.

use std::any::type_name;
use std::cell::Cell;
use std::error::Error;
use std::fmt;
use std::ops::RangeInclusive;

use super::case::{Case, FirstValue, Stop, Verdict};
use super::config::Config;
use super::panics::{Panic, catch};
use crate::testing::choices::{Rng, Shrinker, Tape};
use crate::testing::values::Shape;

/// A law gives up unless one input in this many meets its premise.
const TRIES_FOR_EACH_CASE: u64 = 10;
/// A law starts with one of the smallest terms for each random case, within these bounds.
const SMALLEST: RangeInclusive<usize> = 64..=100_000;
const MOST_SHRINKING_TRIALS: usize = 10_000;

/// One law, for one type. [`axioms!`](crate::axioms) lists those of a type, and
/// [`Law::equivariance`] and [`Law::hygiene`] make one for a function.
pub struct Law<'a> {
    name: &'static str,
    statement: &'static str,
    subject: &'static str,
    /// What usually breaks it.
    advice: Option<&'static str>,
    /// How many inputs it tries for each case that the settings ask for.
    effort: u32,
    trial: Box<dyn Fn(&mut Case) -> Verdict + 'a>,
}

impl<'a> Law<'a> {
    pub(crate) fn new<T>(
        name: &'static str,
        statement: &'static str,
        trial: impl Fn(&mut Case) -> Verdict + 'a,
    ) -> Self {
        Self {
            name,
            statement,
            subject: type_name::<T>(),
            advice: None,
            effort: 1,
            trial: Box::new(trial),
        }
    }

    pub(crate) fn about(self, subject: &'static str, advice: &'static str, effort: u32) -> Self {
        Self { subject, advice: Some(advice), effort, ..self }
    }

    /// The name of the law, and of its test.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the law says, in the notation of the paper.
    #[must_use]
    pub fn statement(&self) -> &'static str {
        self.statement
    }

    /// Tries the law on the smallest terms, in order of size, and then on random ones.
    ///
    /// # Errors
    /// If it is false or panics for some input, or if fewer than one input in ten meets its premise.
    ///
    /// # Panics
    /// If `LN_SEED` or `LN_CASES` is set to something unusable.
    pub fn check(&self, config: &Config) -> Result<(), Failure> {
        let Config { cases, seed, shape } = config.with_environment();
        let (cases, tried) = (cases.saturating_mul(self.effort), Cell::new(0));
        let fail = |inputs: Vec<_>, mut cause: String| {
            let Self { name, statement, subject, advice, .. } = *self;
            if let Some(advice) = advice.filter(|_| !inputs.is_empty()) {
                cause += &format!("\n{advice}\nIt showed at case {}.", tried.get());
            }
            Err(Failure { name, statement, subject, inputs, cause, seed })
        };
        let refute = |case, cause| {
            let (case, cause) = self.shrink(case, cause, shape);
            fail(case.notes, cause)
        };
        if let Some((case, cause)) = self.try_smallest(cases, seed, shape, &tried) {
            return refute(case, cause);
        }
        let (mut seeds, mut met) = (Rng(seed), 0);
        // A handful of cases is too few to tell a rare premise from bad luck.
        let tries = u64::from(cases.max(10)) * TRIES_FOR_EACH_CASE;
        for _ in 0..tries {
            let seed = seeds.next();
            let run = |records| {
                let mut tape = Tape::random(seed);
                tape.records = records;
                self.run(Case::new(tape, shape))
            };
            tried.set(tried.get() + 1);
            match run(false).1 {
                Ok(()) => met += 1,
                Err(Stop::Unmet) => {}
                Err(Stop::Broken(cause)) => return refute(run(true).0, cause),
            }
            if met == cases {
                return Ok(());
            }
        }
        fail(Vec::new(), format!("only {met} of {tries} inputs met the premise; {cases} must"))
    }

    /// Like [`check`](Self::check), for a test.
    ///
    /// # Panics
    /// With the [`Failure`], if there is one.
    #[track_caller]
    pub fn assert(&self, config: &Config) {
        if let Err(failure) = self.check(config) {
            panic!("{failure}");
        }
    }

    /// A case that breaks the law with one of the smallest terms, and how it does.
    fn try_smallest(
        &self,
        cases: u32,
        seed: u64,
        shape: Shape,
        tried: &Cell<u64>,
    ) -> Option<(Case, String)> {
        let count = (cases as usize).clamp(*SMALLEST.start(), *SMALLEST.end());
        let (mut seeds, mut first) = (Rng(!seed), FirstValue::Smallest(count));
        // A case may end before it asks for a term.
        for _ in 0..2 * count {
            let mut case = Case::new(Tape::random(seeds.next()), shape);
            case.first = first;
            tried.set(tried.get() + 1);
            first = match self.run(case) {
                (case, Err(Stop::Broken(cause))) => return Some((case, cause)),
                (case, _) => case.first,
            };
            if matches!(&first, FirstValue::Listed(left) if left.len() == 0) {
                break;
            }
        }
        None
    }

    fn run(&self, mut case: Case) -> (Case, Verdict) {
        let verdict = catch(|| (self.trial)(&mut case)).unwrap_or_else(|panic| Err(panic.into()));
        (case, verdict)
    }

    fn shrink(&self, mut case: Case, cause: String, shape: Shape) -> (Case, String) {
        let mut shrinker = Shrinker::new(case.tape().recorded().clone());
        let mut smallest =
            (self.run(Case::new(Tape::replay(shrinker.best().clone()), shape)).0, cause);
        for _ in 0..MOST_SHRINKING_TRIALS {
            let Some(candidate) = shrinker.candidate() else { break };
            if let (mut case, Err(Stop::Broken(cause))) =
                self.run(Case::new(Tape::replay(candidate), shape))
                && shrinker.prefers(case.tape().recorded())
            {
                shrinker.accept(case.tape().recorded().clone());
                smallest = (case, cause);
            }
        }
        smallest
    }
}

impl From<Panic> for Stop {
    fn from(Panic { message, place }: Panic) -> Self {
        Self::Broken(format!("panicked{place}: {message}"))
    }
}

impl fmt::Debug for Law<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Law({} for {})", self.name, self.subject)
    }
}

/// How a [`Law`] failed. It prints the law, its statement, the shrunk inputs and the seed.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    name: &'static str,
    statement: &'static str,
    subject: &'static str,
    inputs: Vec<String>,
    cause: String,
    seed: u64,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, statement, subject, inputs, cause, seed } = self;
        writeln!(f, "the law `{name}` fails for `{subject}`\n  {statement}")?;
        if !inputs.is_empty() {
            writeln!(f, "with")?;
        }
        inputs.iter().try_for_each(|input| writeln!(f, "  {input}"))?;
        writeln!(f, "because")?;
        cause.lines().try_for_each(|line| writeln!(f, "  {line}"))?;
        write!(f, "seed {seed} (set LN_SEED={seed} to repeat)")
    }
}

/// The same as `Display`, so that `unwrap` and `?` in a test print the report.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Error for Failure {}
