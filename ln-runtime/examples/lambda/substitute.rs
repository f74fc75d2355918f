//! Normalisation by substitution: the simple way, to learn first.

use ln_runtime::prelude::*;

use crate::steps::{OutOfSteps, Steps};
use crate::term::{Term, app, lams};

/// Reduces the leftmost, outermost redex first, so it finds a normal form if there is one.
pub struct Normaliser {
    steps: Steps,
    pub substitutions: u64,
}

impl Normaliser {
    pub fn new(steps: Steps) -> Self {
        Self { steps, substitutions: 0 }
    }

    pub fn normal_form(&mut self, term: &Node<Term>) -> Result<Node<Term>, OutOfSteps> {
        let (head, arguments) = self.weak_head(term)?;
        grow_stack(|| match *head {
            Term::Lam(..) => self.under_lambdas(&head),
            _ => arguments.iter().try_rfold(head.clone(), |function, argument| {
                Ok(app(function, self.normal_form(argument)?))
            }),
        })
    }

    /// Reduces to a lambda, or to a variable and its arguments, the last one first.
    fn weak_head(
        &mut self,
        term: &Node<Term>,
    ) -> Result<(Node<Term>, Vec<Node<Term>>), OutOfSteps> {
        let (mut head, mut arguments) = (term.clone(), Vec::new());
        loop {
            self.steps.spend(1)?;
            head = match &*head {
                Term::Var(_) => break,
                Term::App(function, argument) => {
                    arguments.push(argument.clone());
                    function.clone()
                }
                Term::Lam(_, body) => {
                    let Some(argument) = arguments.pop() else { break };
                    let reduct = body.instantiate(&argument);
                    self.substitutions += 1;
                    self.steps.spend(copied(body, &reduct))?;
                    reduct
                }
            };
        }
        Ok((head, arguments))
    }

    /// Opens a whole run of lambdas at once, which takes one pass however long the run is.
    fn under_lambdas(&mut self, term: &Node<Term>) -> Result<Node<Term>, OutOfSteps> {
        let (mut atoms, mut body) = (Vec::new(), term);
        while let Term::Lam(hint, inner) = &**body {
            atoms.push(hint.fresh());
            body = inner;
        }
        let opened = body.open_many(&atoms);
        self.steps.spend(atoms.len() as u64 + copied(body, &opened))?;

        let normal = self.normal_form(&opened)?;
        let closed = normal.close_many(&atoms);
        self.steps.spend(copied(&normal, &closed))?;
        Ok(lams(&atoms, closed))
    }
}

/// How many nodes an operation copied. It shares the subterms that it leaves alone.
fn copied(before: &Node<Term>, after: &Node<Term>) -> u64 {
    match (&**before, &**after) {
        _ if Node::ptr_eq(before, after) => 0,
        (Term::Lam(_, old), Term::Lam(_, new)) => 1 + grow_stack(|| copied(old, new)),
        (Term::App(f, a), Term::App(g, b)) => 1 + grow_stack(|| copied(f, g) + copied(a, b)),
        _ => 0,
    }
}
