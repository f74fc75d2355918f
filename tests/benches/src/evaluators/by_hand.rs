//! The example's evaluator with no library: indices in terms, levels in values, and an `Rc` list.
//!
//! It takes the same steps. It has no free variables and no spellings, and does not guard the stack.

use std::cell::RefCell;
use std::iter::successors;
use std::rc::Rc;

use super::steps::{OutOfSteps, Steps};
use crate::tree::Tree;

type List<'a> = Option<Rc<Link<'a>>>;

struct Link<'a> {
    thunk: Thunk<'a>,
    outer: List<'a>,
}

#[derive(Clone)]
enum Value<'a> {
    Lam(&'a Tree, List<'a>),
    /// A level, and its arguments.
    Stuck(usize, List<'a>),
}

type Thunk<'a> = Rc<RefCell<State<'a>>>;

#[derive(Clone)]
enum State<'a> {
    Delayed(&'a Tree, List<'a>),
    Done(Value<'a>),
}

pub fn normal_form(term: &Tree, steps: &mut Steps) -> Result<Tree, OutOfSteps> {
    let mut evaluator = Evaluator { steps, arguments: Vec::new() };
    let value = evaluator.eval(term, None)?;
    evaluator.read_back(value, 0)
}

struct Evaluator<'a> {
    steps: &'a mut Steps,
    arguments: Vec<Thunk<'a>>,
}

impl<'a> Evaluator<'a> {
    fn eval(&mut self, mut term: &'a Tree, mut env: List<'a>) -> Result<Value<'a>, OutOfSteps> {
        let callers = self.arguments.len();
        loop {
            self.steps.spend(1)?;
            let head = match term {
                Tree::Var(index) => self.force(look_up(&env, *index))?,
                Tree::Lam(body) => Value::Lam(body, env),
                Tree::App(function, argument) => {
                    self.arguments.push(match **argument {
                        Tree::Var(index) => look_up(&env, index).clone(),
                        _ => Rc::new(RefCell::new(State::Delayed(argument, env.clone()))),
                    });
                    term = function;
                    continue;
                }
            };
            if self.arguments.len() == callers {
                return Ok(head);
            }
            match head {
                Value::Lam(body, outer) => {
                    let argument = self.arguments.pop().expect("an argument waits");
                    (term, env) = (body, cons(outer, argument));
                }
                Value::Stuck(level, earlier) => {
                    let more = self.arguments.drain(callers..).rev();
                    return Ok(Value::Stuck(level, more.fold(earlier, cons)));
                }
            }
        }
    }

    fn force(&mut self, thunk: &Thunk<'a>) -> Result<Value<'a>, OutOfSteps> {
        let state = thunk.borrow().clone();
        match state {
            State::Done(value) => Ok(value),
            State::Delayed(term, env) => {
                let value = self.eval(term, env)?;
                thunk.replace(State::Done(value.clone()));
                Ok(value)
            }
        }
    }

    fn read_back(&mut self, value: Value<'a>, depth: usize) -> Result<Tree, OutOfSteps> {
        match value {
            Value::Lam(body, env) => {
                let variable = Rc::new(RefCell::new(State::Done(Value::Stuck(depth, None))));
                let body = self.eval(body, cons(env, variable))?;
                Ok(Tree::lam(self.read_back(body, depth + 1)?))
            }
            Value::Stuck(level, arguments) => {
                let arguments = Vec::from_iter(thunks(&arguments));
                self.steps.spend(arguments.len() as u64)?;
                arguments.into_iter().try_rfold(Tree::Var(depth - 1 - level), |function, thunk| {
                    let argument = self.force(thunk)?;
                    Ok(Tree::app(function, self.read_back(argument, depth)?))
                })
            }
        }
    }
}

fn cons<'a>(outer: List<'a>, thunk: Thunk<'a>) -> List<'a> {
    Some(Rc::new(Link { thunk, outer }))
}

fn thunks<'l, 'a>(list: &'l List<'a>) -> impl Iterator<Item = &'l Thunk<'a>> {
    successors(list.as_deref(), |link| link.outer.as_deref()).map(|link| &link.thunk)
}

fn look_up<'l, 'a>(env: &'l List<'a>, index: usize) -> &'l Thunk<'a> {
    let link = |list: &'l List<'a>| list.as_deref().expect("the term is closed");
    &(0..index).fold(link(env), |inner, _| link(&inner.outer)).thunk
}
