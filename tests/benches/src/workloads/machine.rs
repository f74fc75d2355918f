//! The reference: a strong Krivine machine. It keeps environments and never substitutes, so it
//! shares no method with the implementations, yet it contracts the same redexes.

use std::iter::successors;
use std::rc::Rc;

use crate::tree::Tree;

#[derive(Clone)]
enum Value<'a> {
    Delayed(&'a Tree, Env<'a>),
    /// The variable of a lambda of the result, counted from the outside.
    Level(usize),
}

type Env<'a> = Option<Rc<Entry<'a>>>;

struct Entry<'a> {
    value: Value<'a>,
    outer: Env<'a>,
}

/// The normal form of a closed term and the number of beta steps, if that is at most `limit`.
pub fn normalize(term: &Tree, limit: u64) -> Option<(Tree, u64)> {
    let mut fuel = limit;
    let normal_form = run(Value::Delayed(term, None), 0, &mut fuel)?;
    Some((normal_form, limit - fuel))
}

fn run(mut head: Value<'_>, depth: usize, fuel: &mut u64) -> Option<Tree> {
    let mut arguments = Vec::new();
    loop {
        head = match head {
            Value::Delayed(Tree::Var(index), env) => {
                let mut entries = successors(env.as_deref(), |entry| entry.outer.as_deref());
                entries.nth(*index).expect("the term is closed").value.clone()
            }
            Value::Delayed(Tree::App(function, argument), env) => {
                arguments.push(Value::Delayed(argument, env.clone()));
                Value::Delayed(function, env)
            }
            Value::Delayed(Tree::Lam(body), outer) => {
                let enter = |value| Value::Delayed(body, Some(Rc::new(Entry { value, outer })));
                let Some(argument) = arguments.pop() else {
                    return run(enter(Value::Level(depth)), depth + 1, fuel).map(Tree::lam);
                };
                *fuel = fuel.checked_sub(1)?;
                enter(argument)
            }
            Value::Level(level) => {
                let apply = |spine, argument| Some(Tree::app(spine, run(argument, depth, fuel)?));
                return arguments.into_iter().try_rfold(Tree::Var(depth - 1 - level), apply);
            }
        };
    }
}
