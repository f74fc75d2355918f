//! Normalisation by evaluation: the fast way. It opens, closes and copies nothing.
//!
//! Evaluation keeps the value of each variable in an `Env`. Reading back turns a value into a term,
//! and keeps the binders of that term in a `Context`.

use std::cell::RefCell;
use std::rc::Rc;

use ln_runtime::prelude::*;
use ln_runtime::{Context, Env};

use super::steps::{OutOfSteps, Steps};
use super::term::{Term, app};

/// Values hold each other only through an `Env`, which makes them safe to drop at any depth.
#[derive(Clone)]
enum Value<'a> {
    Lam(Hint, &'a Term, Env<Thunk<'a>>),
    /// A variable that has no value, and its arguments.
    Stuck(Atom, Env<Thunk<'a>>),
}

/// An argument. It is evaluated when it is first needed, and only once: call by need.
type Thunk<'a> = Rc<RefCell<State<'a>>>;

#[derive(Clone)]
enum State<'a> {
    Delayed(&'a Term, Env<Thunk<'a>>),
    Done(Value<'a>),
}

pub fn normal_form(term: &Term, steps: &mut Steps) -> Result<Node<Term>, OutOfSteps> {
    let mut evaluator = Evaluator { steps, arguments: Vec::new() };
    let value = evaluator.eval(term, Env::new())?;
    evaluator.read_back(value, &mut Context::new())
}

struct Evaluator<'a> {
    steps: &'a mut Steps,
    /// The arguments that wait for their function, the next one last.
    arguments: Vec<Thunk<'a>>,
}

impl<'a> Evaluator<'a> {
    fn eval(
        &mut self,
        mut term: &'a Term,
        mut env: Env<Thunk<'a>>,
    ) -> Result<Value<'a>, OutOfSteps> {
        let callers = self.arguments.len();
        loop {
            self.steps.spend(1)?;
            let head = match term {
                Term::Var(Name::Free(atom)) => Value::Stuck(*atom, Env::new()),
                Term::Var(name) => self.force(env.get(*name).expect("the name is bound"))?,
                Term::Lam(hint, body) => Value::Lam(*hint, body, env),
                Term::App(function, argument) => {
                    self.arguments.push(delay(argument, &env));
                    term = function;
                    continue;
                }
            };
            if self.arguments.len() == callers {
                return Ok(head);
            }
            match head {
                Value::Lam(_, body, outer) => {
                    (term, env) = (body, outer);
                    env.push(self.arguments.pop().expect("an argument waits"));
                }
                Value::Stuck(atom, earlier) => {
                    let more = self.arguments.drain(callers..).rev();
                    return Ok(Value::Stuck(atom, earlier.with_all(more)));
                }
            }
        }
    }

    fn force(&mut self, thunk: &Thunk<'a>) -> Result<Value<'a>, OutOfSteps> {
        let state = thunk.borrow().clone();
        match state {
            State::Done(value) => Ok(value),
            State::Delayed(term, env) => {
                let value = grow_stack(|| self.eval(term, env))?;
                thunk.replace(State::Done(value.clone()));
                Ok(value)
            }
        }
    }

    fn read_back(
        &mut self,
        value: Value<'a>,
        context: &mut Context,
    ) -> Result<Node<Term>, OutOfSteps> {
        match value {
            Value::Lam(hint, body, mut env) => {
                let x = hint.fresh();
                env.push(variable(x));
                let body = self.eval(body, env)?;
                let body = context.under(&[x], |context| self.read_back(body, context))?;
                Ok(Node::new(Term::Lam(hint, body)))
            }
            Value::Stuck(atom, arguments) => {
                self.steps.spend(arguments.len() as u64)?;
                let head = Node::new(Term::Var(context.name(atom)));
                Vec::from_iter(arguments.iter()).into_iter().try_rfold(head, |function, thunk| {
                    let argument = self.force(thunk)?;
                    Ok(app(function, grow_stack(|| self.read_back(argument, context))?))
                })
            }
        }
    }
}

/// A variable passes on the thunk that it has, so no chain of them builds up.
fn delay<'a>(term: &'a Term, env: &Env<Thunk<'a>>) -> Thunk<'a> {
    match term {
        Term::Var(Name::Free(atom)) => variable(*atom),
        Term::Var(name) => env.get(*name).expect("the name is bound").clone(),
        _ => Rc::new(RefCell::new(State::Delayed(term, env.clone()))),
    }
}

fn variable<'a>(atom: Atom) -> Thunk<'a> {
    Rc::new(RefCell::new(State::Done(Value::Stuck(atom, Env::new()))))
}
