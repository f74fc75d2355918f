//! From syntax to checked terms.
//!
//! Each binder gets a fresh atom as the checker enters it, and an [`Env`] says what the names of
//! the syntax stand for. So the syntax is never opened, and each term is locally closed.

use ln_runtime::prelude::*;
use ln_runtime::{Context, Env, MetaScope};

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
            Form::Lam(..) => self.lambdas(syntax, env, wanted),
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
            Form::Pi(..) => Ok(Typed { term: self.telescope(syntax, env)?, of: Term::Universe }),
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

    /// Checks a whole run of function types, so that it can be closed at once.
    fn telescope(&mut self, syntax: &Syntax, env: &Env<Typed>) -> Result<Term, Error> {
        let (mut rest, mut env, mut binders) = (syntax, env.clone(), Vec::new());
        let outside = self.variables.len();
        while let Form::Pi(hints, from, to) = &*rest.form {
            let from = self.check(from, &env, &Term::Universe)?;
            for x in hints.fresh_atoms() {
                let of = self.paid(rest.at, |steps| steps.copy(&from))?;
                env.push(Typed { term: Term::Var(x.into()), of });
                self.variables.push(x);
                binders.push((x, Some(from.clone())));
            }
            rest = to;
        }
        let to = self.check(rest, &env, &Term::Universe)?;
        self.variables.truncate(outside);
        self.paid(syntax.at, |steps| steps.bind(&binders, &to))
    }

    /// The same for a run of lambdas. Their type is opened a piece at a time, as each is needed.
    fn lambdas(&mut self, syntax: &Syntax, env: &Env<Typed>, wanted: &Term) -> Result<Term, Error> {
        let (mut rest, mut env, mut binders) = (syntax, env.clone(), Vec::new());
        let (mut wanted, mut context) = (Node::new(wanted.clone()), Context::new());
        let outside = self.variables.len();
        while let Form::Lam(hint, body) = &*rest.form {
            let (from, to) = if let Term::Pi(_, from, to) = &*wanted {
                (from.clone(), to.clone())
            } else {
                let opened = self.paid(rest.at, |steps| steps.open(&wanted, &context))?;
                self.function_type(rest.at, &opened, Fault::UnwantedFunction)?
            };
            let (x, of) = (hint.fresh(), self.paid(rest.at, |steps| steps.open(&from, &context))?);
            env.push(Typed { term: Term::Var(x.into()), of });
            self.variables.push(x);
            context.push(x);
            binders.push((x, None));
            (rest, wanted) = (body, to);
        }
        let wanted = self.paid(syntax.at, |steps| steps.open(&wanted, &context))?;
        let body = self.check(rest, &env, &wanted)?;
        self.variables.truncate(outside);
        self.paid(syntax.at, |steps| steps.bind(&binders, &body))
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
