//! Running a law, and reporting how it failed.

use std::any::type_name;
use std::error::Error;
use std::fmt;

use super::case::{Case, Stop, Verdict};
use super::choices::{Rng, Tape};
use super::config::{Config, Shape};
use super::panics::{Panic, catch};
use super::shrink::Shrinker;

/// A law gives up unless one input in this many meets its premise.
const TRIES_FOR_EACH_CASE: u64 = 10;
const MOST_SHRINKING_TRIALS: usize = 10_000;

/// One law, for one type. [`axioms!`](crate::axioms) lists those of a type, and
/// [`Law::equivariance`] makes one for a function.
pub struct Law<'a> {
    name: &'static str,
    statement: &'static str,
    subject: &'static str,
    trial: Box<dyn Fn(&mut Case) -> Verdict + 'a>,
}

impl<'a> Law<'a> {
    pub(super) fn new<T>(
        name: &'static str,
        statement: &'static str,
        trial: impl Fn(&mut Case) -> Verdict + 'a,
    ) -> Self {
        Self { name, statement, subject: type_name::<T>(), trial: Box::new(trial) }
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

    /// Tries the law on generated inputs.
    ///
    /// # Errors
    /// If it is false or panics for some input, or if fewer than one input in ten meets its premise.
    ///
    /// # Panics
    /// If `LN_SEED` or `LN_CASES` is set to something unusable.
    pub fn check(&self, config: &Config) -> Result<(), Failure> {
        let Config { cases, seed, shape } = config.with_environment();
        let fail = |inputs, cause| {
            let Self { name, statement, subject, .. } = *self;
            Err(Failure { name, statement, subject, inputs, cause, seed })
        };
        let (mut seeds, mut met) = (Rng(seed), 0);
        // A handful of cases is too few to tell a rare premise from bad luck.
        let tries = u64::from(cases.max(10)) * TRIES_FOR_EACH_CASE;
        for _ in 0..tries {
            match self.run(Tape::random(seeds.next()), shape) {
                (_, Ok(())) => met += 1,
                (_, Err(Stop::Unmet)) => {}
                (case, Err(Stop::Broken(cause))) => {
                    let (case, cause) = self.shrink(case, cause, shape);
                    return fail(case.notes, cause);
                }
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

    fn run(&self, tape: Tape, shape: Shape) -> (Case, Verdict) {
        let mut case = Case::new(tape, shape);
        let verdict = catch(|| (self.trial)(&mut case)).unwrap_or_else(|panic| Err(panic.into()));
        (case, verdict)
    }

    fn shrink(&self, mut case: Case, cause: String, shape: Shape) -> (Case, String) {
        let mut shrinker = Shrinker::new(case.tape().recorded().clone());
        let mut smallest = (case, cause);
        for _ in 0..MOST_SHRINKING_TRIALS {
            let Some(candidate) = shrinker.candidate() else { break };
            if let (mut case, Err(Stop::Broken(cause))) = self.run(Tape::replay(candidate), shape)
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
