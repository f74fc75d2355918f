//! Systems of equations in every order, with reducers and with two kinds of metavariable.

use ln_runtime::UnifyError;

use super::engine::{Engine, Term};
use super::model::Plain::{self, Bound, Con, Free, Hole};
use super::model::{Tag, Theory, lams};
use super::problems::{Meta, Problem, generate};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Solved,
    Refused,
    Stuck,
    /// The reducer ran out of fuel, as it may in an untyped calculus.
    Endless,
}

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}

fn verdict<R, T>(engine: &Engine, outcome: &Result<R, UnifyError<T>>) -> Verdict {
    match outcome {
        _ if engine.fuel == 0 => Verdict::Endless,
        Ok(_) => Verdict::Solved,
        Err(UnifyError::Stuck { .. }) => Verdict::Stuck,
        Err(UnifyError::OtherKind { reason, .. })
            if matches!(**reason, UnifyError::Stuck { .. }) =>
        {
            Verdict::Stuck
        }
        Err(_) => Verdict::Refused,
    }
}

/// A body for the metavariable, as a closed term.
fn wrapped(meta: Meta, body: Plain) -> Plain {
    if meta.is_row { Con(Tag::Record, vec![body]) } else { lams(meta.arity, body) }
}

fn generic(problem: &Problem, at: usize) -> Plain {
    let meta = problem.metas[at];
    wrapped(meta, Hole(at, (0..meta.arity).rev().map(Bound).collect()))
}

/// The body of each metavariable, after a check that it keeps to its scope.
fn bodies(problem: &Problem, engine: &mut Engine) -> Result<Vec<Plain>, String> {
    let body = |(at, meta): (usize, &Meta)| {
        let mut body = engine.filled(&generic(problem, at));
        for _ in 0..meta.arity + usize::from(meta.is_row) {
            let Con(_, mut parts) = body else { unreachable!() };
            body = parts.remove(0);
        }
        let escapes = |part: &Plain| match part {
            Free(name) => !meta.scope.contains(*name),
            Hole(other, _) => !meta.scope.contains(&engine.scope(*other)),
            _ => false,
        };
        ensure!(!body.any(&escapes), "escape: ?{at} is {body:?}");
        Ok(body)
    };
    problem.metas.iter().enumerate().map(body).collect()
}

struct Case {
    problem: Problem,
    solutions: Vec<Vec<Plain>>,
    theory: Theory,
}

impl Case {
    fn expect_solved(&self, engine: &mut Engine, equations: &[[Plain; 2]]) -> Result<(), String> {
        let bodies = bodies(&self.problem, engine)?;
        let all = Vec::from_iter(bodies.iter().map(Some));
        for [left, right] in equations {
            let is_equal = self.theory.equates(&left.assigned(&all), &right.assigned(&all));
            ensure!(is_equal != Some(false), "no solution: {bodies:?}");
        }
        Ok(())
    }

    /// Some of the ground solutions must each be within reach. The unifier proposes the way there, and the
    /// model checks it.
    fn expect_general(&self, engine: &Engine, waiting: &[Vec<Term>; 2]) -> Result<(), String> {
        for solution in self.solutions.iter().step_by(self.solutions.len() / 3 + 1) {
            let equations = Vec::from_iter(solution.iter().enumerate().map(|(at, body)| {
                [generic(&self.problem, at), wrapped(self.problem.metas[at], body.clone())]
            }));
            let mut engine = engine.clone();
            let mut sides = engine.sides(&equations);
            sides.iter_mut().zip(waiting).for_each(|(side, more)| side.extend_from_slice(more));
            let outcome = engine.unify(&sides);
            match verdict(&engine, &outcome) {
                Verdict::Refused => return Err(format!("not general: {solution:?}, {outcome:?}")),
                Verdict::Solved => self.expect_solved(&mut engine, &equations)?,
                Verdict::Stuck | Verdict::Endless => {}
            }
        }
        Ok(())
    }

    fn judge(&self, engine: &mut Engine, verdict: Verdict) -> Result<Verdict, String> {
        if verdict == Verdict::Solved {
            self.expect_solved(engine, &self.problem.equations)?;
            self.expect_general(engine, &Default::default())?;
        }
        let lost = self.solutions.first().filter(|_| verdict == Verdict::Refused);
        ensure!(lost.is_none(), "lost: {lost:?}");
        Ok(verdict)
    }

    fn at_once(&self, equations: &[[Plain; 2]]) -> Result<Verdict, String> {
        let mut engine = Engine::new(&self.problem, self.theory);
        let (sides, start) = (engine.sides(equations), engine.unifier.snapshot());
        let state = |engine: &mut Engine| {
            (bodies(&self.problem, engine), [0, 1, 2].map(|meta| engine.scope(meta)))
        };
        let (before, mut twin) = (state(&mut engine), engine.clone());
        let outcome = engine.unify(&sides);
        let found = verdict(&engine, &outcome);
        if self.theory == Theory::Syntax {
            let outcome = twin.unifier.try_unify(&sides[0], &sides[1]);
            ensure!(verdict(&twin, &outcome) == found, "`try_unify` differs: {outcome:?}");
        }
        self.judge(&mut engine, found)?;
        if outcome.is_ok() {
            let is_solved = |&meta: &_| engine.unifier.is_solved(meta);
            ensure!(engine.unifier.solved_since(start).iter().all(is_solved), "`solved_since`");
            engine.unifier.discard(start);
        }
        ensure!(state(&mut engine) == before && engine.unifier.snapshot() == start, "not undone");
        if found != Verdict::Endless {
            let outcome = engine.unify(&sides);
            let again = verdict(&engine, &outcome);
            ensure!(again == found || again == Verdict::Endless, "second try: {again:?}");
        }
        Ok(found)
    }

    /// One equation at a time. The stuck ones are fed back, for as long as that solves more.
    fn in_turn(&self, equations: &[[Plain; 2]]) -> Result<Verdict, String> {
        let mut engine = Engine::new(&self.problem, self.theory);
        let mut waiting = <[Vec<Term>; 2]>::default();
        for round in 0..equations.len() + 10 {
            let new = engine.sides(equations.get(round..=round).unwrap_or(&[]));
            waiting.iter_mut().zip(new).for_each(|(side, new)| side.extend(new));
            let before = engine.unifier.snapshot();
            let outcome = engine.unify_partly(&waiting);
            match (verdict(&engine, &outcome), outcome) {
                (Verdict::Solved, Ok(stuck)) => waiting = stuck,
                (found, _) => return self.judge(&mut engine, found),
            }
            if round >= equations.len() && engine.unifier.snapshot() == before {
                bodies(&self.problem, &mut engine)?;
                if waiting[0].is_empty() {
                    return self.judge(&mut engine, Verdict::Solved);
                }
                return self.expect_general(&engine, &waiting).map(|()| Verdict::Stuck);
            }
        }
        Err("feeding back never ends".into())
    }

    fn in_every_order(&self) -> Result<Vec<Verdict>, String> {
        let (given, mut verdicts) = (&self.problem.equations, Vec::new());
        let orders = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        for order in &orders[..(1..=given.len()).product()] {
            let mut equations = Vec::from_iter(order.iter().flat_map(|&at| given.get(at)).cloned());
            let within = |fault| format!("{fault}\nin the order {order:?}");
            verdicts.push(self.at_once(&equations).map_err(within)?);
            self.in_turn(&equations).map_err(|fault| within(fault + " (in turn)"))?;
            if verdicts.len() == 1 {
                // The unifier starts to remember pairs only after some dozens.
                equations.splice(0..0, vec![[Free('a'), Free('a')]; 33]);
                let late = self.at_once(&equations).map_err(|it| within(it + " (late)"))?;
                let both = [late, verdicts[0]];
                ensure!(late == both[1] || both.contains(&Verdict::Endless), "late: {both:?}");
            }
        }
        Ok(verdicts)
    }
}

/// The verdict of each order, or a fault.
pub fn examine(seed: u64, theory: Theory, has_rows: bool) -> Result<Vec<Verdict>, String> {
    let (problem, solutions) = generate(seed, theory, has_rows);
    let case = Case { problem, solutions, theory };
    let outcome = case.in_every_order().and_then(|verdicts| {
        let has = |verdict| verdicts.contains(&verdict);
        ensure!(!has(Verdict::Solved) || !has(Verdict::Refused), "orders disagree: {verdicts:?}");
        Ok(verdicts)
    });
    outcome.map_err(|fault| format!("{fault}\nseed {seed}: {:?}", case.problem))
}

fn agrees(theory: Theory, has_rows: bool) {
    let examine = |seed| examine(seed, theory, has_rows).unwrap_or_else(|it| panic!("{it}"))[0];
    let verdicts = Vec::from_iter((0..80).map(examine));
    let counts = [Verdict::Solved, Verdict::Refused, Verdict::Stuck]
        .map(|verdict| verdicts.iter().filter(|&&it| it == verdict).count());
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn it_agrees_without_a_reducer() {
    agrees(Theory::Syntax, false);
}

#[test]
fn it_agrees_with_a_reducer_that_blocks() {
    agrees(Theory::Blocking, false);
    agrees(Theory::BlockingEta, false);
}

#[test]
fn it_agrees_with_a_reducer_that_refines() {
    agrees(Theory::Refining, false);
}

#[test]
fn it_agrees_on_two_kinds() {
    agrees(Theory::Syntax, true);
}

#[test]
fn it_agrees_on_two_kinds_with_a_reducer() {
    agrees(Theory::Blocking, true);
    agrees(Theory::Refining, true);
}
