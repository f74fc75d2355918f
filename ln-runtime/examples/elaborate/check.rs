//! From syntax to checked terms.
//!
//! Each binder gets a fresh atom as the checker enters it, and an [`Env`] says what the names of
//! the syntax stand for. So the syntax is never opened, and each term is locally closed.

use ln_runtime::prelude::*;
use ln_runtime::{Env, MetaScope};

use crate::error::{Error, Fault, Offset};
use crate::holes::{Search, filled_for_message};
use crate::parse::{Form, Syntax};
use crate::reduce::{Holes, Reducer, refine};
use crate::steps::{LEVEL, OutOfSteps, Steps};
use crate::term::{Definition, Term, pi, vars};
use crate::waiting::{Equation, Waiting};

#[derive(Clone)]
pub struct Typed {
    pub term: Term,
    pub of: Term,
}

struct Checker {
    reducer: Reducer,
    holes: Holes,
    /// The variables of the lambdas and function types around the syntax at hand.
    variables: Vec<Atom>,
    /// Each hole, with its place and what to say if it stays unsolved.
    goals: Vec<(Offset, Term, Fault)>,
    waiting: Waiting,
}

/// The normal form of a program and of its type, within so many steps.
pub fn elaborate(program: &Syntax, steps: usize) -> Result<Typed, Error> {
    let (holes, variables, goals) = Default::default();
    let waiting = Waiting::new(&holes);
    let mut checker = Checker { reducer: Reducer::new(steps), holes, variables, goals, waiting };
    let checked = checker.infer(program, &Env::new()).and_then(|it| checker.finish().map(|()| it));
    let Typed { term, of } = checked.map_err(|mut error| {
        for term in error.terms_mut() {
            *term = filled_for_message(&checker.holes, term);
        }
        error
    })?;
    let mut normal = |term| checker.reducer.normal_form(&mut checker.holes, term);
    let too_large = |_| Fault::NoNormalForm.at(program.result().at);
    Ok(Typed { term: normal(&term).map_err(too_large)?, of: normal(&of).map_err(too_large)? })
}

impl Checker {
    /// Does work that costs steps, for the syntax at `at`.
    fn paid<R>(
        &mut self,
        at: Offset,
        work: impl FnOnce(&mut Steps) -> Result<R, OutOfSteps>,
    ) -> Result<R, Error> {
        work(&mut self.reducer.steps).map_err(|_| Fault::OutOfSteps.at(at))
    }

    fn check(&mut self, syntax: &Syntax, env: &Env<Typed>, wanted: &Term) -> Result<Term, Error> {
        let at = syntax.at;
        grow_stack(|| match &*syntax.form {
            Form::Hole => self.hole(at, |value| Fault::Unsolved { value, of: wanted.clone() }),
            Form::Lam(hint, body) => {
                let (from, to) = self.function_type(at, wanted, Fault::UnwantedFunction)?;
                let x = hint.fresh();
                let to = self.paid(at, |steps| steps.open(&to, x))?;
                let body = self.under(&[x], &from, env, |it, env| it.check(body, env, &to))?;
                Ok(Term::Lam(*hint, self.paid(at, |steps| steps.close(&body, x))?))
            }
            Form::Let(hint, of, value, body) => {
                let defined = self.define(*hint, of, value, env)?;
                self.check(body, &env.with(defined), wanted)
            }
            _ => {
                let Typed { term, of: found } = self.infer(syntax, env)?;
                let sides = (wanted.clone(), found.clone());
                self.equate(Equation { at, wanted: wanted.clone(), found, sides })?;
                self.wake().map(|()| term)
            }
        })
    }

    fn infer(&mut self, syntax: &Syntax, env: &Env<Typed>) -> Result<Typed, Error> {
        let at = syntax.at;
        grow_stack(|| match &*syntax.form {
            Form::Var(name) => {
                let Typed { term, of } =
                    env.get(*name).ok_or_else(|| Fault::Unbound(*name).at(at))?;
                self.paid(at, |steps| Ok(Typed { term: steps.copy(term)?, of: steps.copy(of)? }))
            }
            Form::Universe => Ok(Typed { term: Term::Universe, of: Term::Universe }),
            Form::Hole | Form::Lam(..) => {
                let of = self.hole(at, Fault::UnsolvedType)?;
                Ok(Typed { term: self.check(syntax, env, &of)?, of })
            }
            Form::Pi(hints, from, to) => {
                let (from, xs) = (self.check(from, env, &Term::Universe)?, hints.fresh_atoms());
                self.paid(at, |steps| xs.iter().try_for_each(|_| steps.copy(&from).map(drop)))?;
                let to = self.under(&xs, &from, env, |it, env| it.check(to, env, &Term::Universe));
                let (from, to) = (Node::new(from), to?);
                let term = self.paid(at, |steps| {
                    xs.iter().try_rfold(to, |to, &x| {
                        Ok(Term::Pi(x.into(), from.clone(), steps.close(&to, x)?))
                    })
                })?;
                Ok(Typed { term, of: Term::Universe })
            }
            Form::App(function, arguments) => {
                let (Typed { term, mut of }, mut checked) =
                    (self.infer(function, env)?, Vec::new());
                for argument in arguments {
                    let (from, to) = self.function_type(at, &of, Fault::NotAFunction)?;
                    let argument = Node::new(self.check(argument, env, &from)?);
                    of =
                        self.paid(at, |steps| steps.pay(&to, Term::instantiate(&to, &argument)))?;
                    checked.push(argument);
                }
                Ok(Typed { term: Term::App(term.into(), checked), of })
            }
            Form::Let(hint, of, value, body) => {
                let defined = self.define(*hint, of, value, env)?;
                self.infer(body, &env.with(defined))
            }
        })
    }

    fn define(
        &mut self,
        hint: Hint,
        of: &Syntax,
        value: &Syntax,
        env: &Env<Typed>,
    ) -> Result<Typed, Error> {
        let of = self.check(of, env, &Term::Universe)?;
        let value = self.check(value, env, &of)?;
        Ok(Typed { term: self.reducer.define(hint, value), of })
    }

    /// Runs `step` with more variables, all of one type.
    fn under<R>(
        &mut self,
        atoms: &[Atom],
        of: &Term,
        env: &Env<Typed>,
        step: impl FnOnce(&mut Self, &Env<Typed>) -> R,
    ) -> R {
        let outside = self.variables.len();
        self.variables.extend(atoms);
        let typed = vars(atoms).into_iter().map(|term| Typed { term, of: of.clone() });
        let result = step(self, &env.with_all(typed));
        self.variables.truncate(outside);
        result
    }

    /// A solution may use the variables, as arguments, and the definitions so far. It cannot use a
    /// later one, so no definition comes to hold itself.
    fn hole(&mut self, at: Offset, unsolved: impl FnOnce(Term) -> Fault) -> Result<Term, Error> {
        let size = LEVEL + 4 * self.variables.len();
        self.paid(at, |steps| steps.spend(size))?;
        let name = self.holes.fresh("?", &MetaScope::now_of::<Definition>());
        let hole = Term::Hole(name.into(), vars(&self.variables));
        self.goals.push((at, hole.clone(), unsolved(hole.clone())));
        Ok(hole)
    }

    /// The domain of a function type, and its codomain under the binder.
    fn function_type(
        &mut self,
        at: Offset,
        of: &Term,
        otherwise: fn(Term) -> Fault,
    ) -> Result<(Node<Term>, Node<Term>), Error> {
        let head = self.reducer.head(&mut self.holes, of).map_err(|_| Fault::OutOfSteps.at(at))?;
        refine(&mut self.holes, &head, &mut self.reducer.steps, pi)
            .map_err(|_| Fault::OutOfSteps.at(at))?;
        self.wake()?;
        match self.holes.resolve(&head).unwrap_or(head) {
            Term::Pi(_, from, to) => Ok((from, to)),
            _ => Err(otherwise(of.clone()).at(at)),
        }
    }

    /// Solves what it can of `equation`, and lets the rest wait.
    fn equate(&mut self, equation: Equation) -> Result<(), Error> {
        let Equation { at, wanted, found, sides: (left, right) } = equation;
        match self.reducer.unify(&mut self.holes, &left, &right) {
            Ok(Ok(stuck)) => {
                for sides in stuck {
                    let (wanted, found) =
                        self.paid(at, |steps| Ok((steps.copy(&wanted)?, steps.copy(&found)?)))?;
                    self.waiting.add(Equation { at, wanted, found, sides });
                }
                Ok(())
            }
            Ok(Err(why)) => Err(Fault::mismatch(wanted, found, why).at(at)),
            Err(_) => Err(Fault::OutOfSteps.at(at)),
        }
    }

    /// Tries each equation again that waits for a hole which is now solved. That may wake more.
    fn wake(&mut self) -> Result<(), Error> {
        while let Some(equation) = self.waiting.next_woken(&self.holes) {
            self.equate(equation)?;
        }
        Ok(())
    }

    /// At the end, no equation and no hole may be left.
    fn finish(&mut self) -> Result<(), Error> {
        // A hole that is hidden in a definition wakes nothing, so all get another try.
        loop {
            let before = self.holes.snapshot();
            self.waiting.wake_all();
            self.wake()?;
            if self.holes.solved_since(before).is_empty() {
                break;
            }
        }
        if let Some(Equation { at, wanted, found, .. }) = self.waiting.first().cloned() {
            return Err(Fault::Ambiguous { wanted, found }.at(at));
        }
        let mut search = Search::default();
        for (at, hole, fault) in self.goals.drain(..) {
            match search.finds_unsolved(&self.holes, &hole, &mut self.reducer.steps) {
                Ok(false) => {}
                Ok(true) => return Err(fault.at(at)),
                Err(OutOfSteps) => return Err(Fault::OutOfSteps.at(at)),
            }
        }
        Ok(())
    }
}
