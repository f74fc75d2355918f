//! What terms compute to, and so when two are equal.

use std::collections::HashMap;

use ln_runtime::prelude::*;
use ln_runtime::{Blocked, Unifier, UnifyError};

use crate::steps::{LEVEL, OutOfSteps, Steps, map_children};
use crate::term::{Definition, Term, Unknown, lam, vars};

pub type Holes = Unifier<Term>;

/// Two terms that must be equal.
pub type Sides = (Term, Term);

#[derive(Default)]
pub struct Reducer {
    definitions: HashMap<Name<Definition>, Entry>,
    pub steps: Steps,
}

impl AsMut<Steps> for Reducer {
    fn as_mut(&mut self) -> &mut Steps {
        &mut self.steps
    }
}

#[derive(Clone)]
struct Entry {
    parameters: Vec<Atom>,
    value: Term,
    is_reduced: bool,
}

impl Reducer {
    pub fn new(steps: usize) -> Self {
        Self { steps: Steps(steps), ..Self::default() }
    }

    /// A small term that stands for `value`.
    pub fn define(&mut self, hint: Hint, value: Term) -> Term {
        let (name, parameters) = (Atom::fresh_of(&hint.to_string()).into(), value.free_atoms());
        let defined = Term::Defined(name, vars(&parameters));
        self.definitions.insert(name, Entry { parameters, value, is_reduced: false });
        defined
    }

    /// Solves holes so that the two terms have the same normal form, up to eta. It gives back the
    /// parts of that equation which are stuck.
    pub fn unify(
        &mut self,
        holes: &mut Holes,
        left: &Term,
        right: &Term,
    ) -> Result<Result<Vec<Sides>, UnifyError<Term>>, OutOfSteps> {
        let reduce = |holes: &mut _, term: &_| self.head(holes, term).map_err(|_| Blocked);
        let outcome = holes.unify_partly(left, right, reduce, eta);
        self.steps.spend(1).map(|()| outcome)
    }

    pub fn normal_form(&mut self, holes: &mut Holes, term: &Term) -> Result<Term, OutOfSteps> {
        let head = self.head(holes, term)?;
        self.steps.spend(LEVEL)?;
        map_children(self, &head, usize::MAX, |it, child| it.normal_form(holes, child))
    }

    /// The weak head normal form, given the holes that are solved.
    pub fn head(&mut self, holes: &mut Holes, term: &Term) -> Result<Term, OutOfSteps> {
        let mut term = self.compute(term)?;
        loop {
            if let Some(solution) = self.steps.resolve(holes, &term)? {
                term = self.compute(&solution)?;
            } else if let Term::App(function, arguments) = &term
                && let Term::Hole(..) = **function
            {
                // A hole that is applied is a function. Its body is a hole that may be a pattern.
                refine(holes, function, &mut self.steps, |x, _, body| lam(x, body))?;
                let function = holes.resolve(function).expect("it is solved");
                term = self.compute(&Term::App(function.into(), arguments.clone()))?;
            } else {
                return Ok(term);
            }
        }
    }

    /// Reduces the head without a look at any hole, so the result holds whatever is solved or undone.
    fn compute(&mut self, term: &Term) -> Result<Term, OutOfSteps> {
        let (mut head, mut arguments) = (Node::new(self.steps.copy(term)?), Vec::new());
        loop {
            head = match &*head {
                Term::App(function, more) => {
                    self.steps.spend(more.len())?;
                    arguments.extend(more.iter().rev().cloned());
                    function.clone()
                }
                Term::Lam(_, body) => {
                    let Some(argument) = arguments.pop() else { break };
                    self.steps.pay(body, Term::instantiate(body, &argument))?.into()
                }
                Term::Defined(name, variables) => self.unfold(*name, variables)?.into(),
                _ => break,
            };
        }
        arguments.reverse();
        Ok(if arguments.is_empty() { Term::clone(&head) } else { Term::App(head, arguments) })
    }

    /// The head of a definition is computed once, when it is first needed.
    fn unfold(&mut self, name: Name<Definition>, arguments: &[Term]) -> Result<Term, OutOfSteps> {
        let mut entry = self.definitions[&name].clone();
        if !entry.is_reduced {
            (entry.value, entry.is_reduced) = (grow_stack(|| self.compute(&entry.value))?, true);
            self.definitions.insert(name, entry.clone());
        }
        // Where no variable changes the value keeps its pointers, which the unifier recognises.
        let pairs = entry.parameters.into_iter().zip(arguments);
        let changed = pairs.filter(|&(x, argument)| *argument != Term::Var(x.into()));
        self.steps.spend(arguments.len())?;
        self.steps.pay(&entry.value, entry.value.subst_many(&Vec::from_iter(changed)))
    }
}

/// Solves `term`, if it is an unsolved hole, as a binder. `shape` gets the bound variable, a new hole
/// that cannot use it, and one that can.
pub fn refine(
    holes: &mut Holes,
    term: &Term,
    steps: &mut Steps,
    shape: impl FnOnce(Atom, Term, Term) -> Term,
) -> Result<(), OutOfSteps> {
    let Term::Hole(Name::Free(hole), arguments) = term else { return Ok(()) };
    if holes.is_solved(*hole) {
        return Ok(());
    }
    steps.spend(LEVEL + 8 * arguments.len())?;
    // The hole's own arguments may be any terms. These make it a pattern.
    let (count, scope) = (arguments.len(), holes.scope(*hole).clone());
    let atoms: Vec<_> = (0..=count).map(|_| Atom::fresh("x")).collect();
    let applied = |hole: Atom<Unknown>, count| Term::Hole(hole.into(), vars(&atoms[..count]));
    let [outside, inside] = [count, count + 1].map(|n| applied(holes.fresh("?", &scope), n));
    let solution = shape(atoms[count], outside, inside);
    holes.unify(&applied(*hole, count), &solution).expect("a pattern fits new holes");
    Ok(())
}

/// Against a lambda, `f` counts as `\x. f x`.
fn eta(function: &Term, like: &Term) -> Option<Term> {
    let Term::Lam(hint, _) = like else { return None };
    let x = hint.fresh();
    Some(lam(x, Term::App(function.clone().into(), vec![Term::Var(x.into()).into()])))
}
