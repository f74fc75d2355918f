//! The limit on work, which limits memory too.
//!
//! One substitution can copy a term of any size, so to count reductions is not enough. Each term that
//! is made costs steps by its size.

use std::collections::HashSet;

use ln_runtime::prelude::*;
use ln_runtime::{Context, Unifier};

use crate::term::Term;

/// The steps that are left.
#[derive(Default)]
pub struct Steps(pub usize);

/// With `U : U` a term can loop, and a short one can have a normal form that fits in no memory.
pub struct OutOfSteps;

/// What a new hole or a level of recursion costs. Its records take the room of about this many terms.
pub const LEVEL: usize = 16;

/// A copy of more than this size outgrows the processor's caches, and the rest of it is slower.
const CACHED: usize = 10_000;
/// What each term of that rest costs.
const UNCACHED: usize = 3;

impl Steps {
    pub fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        // A failure leaves none, so it is seen again even if the unifier goes on.
        let left = self.0.checked_sub(steps);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(OutOfSteps)
    }

    /// Pays for `after`, which was made from `before` by a substitution.
    pub fn pay(&mut self, before: &Term, after: Term) -> Result<Term, OutOfSteps> {
        let mut copied = Copied::default();
        copied.term(before, &after);
        let rest = copied.size.saturating_sub(CACHED);
        self.spend(copied.size - rest + UNCACHED * rest).map(|()| after)
    }

    pub fn copy(&mut self, term: &Term) -> Result<Term, OutOfSteps> {
        self.pay(term, term.clone())
    }

    /// The solution of `term`, if it is a solved hole.
    pub fn resolve(
        &mut self,
        holes: &Unifier<Term>,
        term: &Term,
    ) -> Result<Option<Term>, OutOfSteps> {
        let Some(solution) = holes.resolve(term) else { return Ok(None) };
        // The stored solution is private. A second result shares with the first just what is not new.
        self.pay(&holes.resolve(term).expect("it is solved"), solution).map(Some)
    }

    pub fn open(&mut self, piece: &Term, context: &Context) -> Result<Term, OutOfSteps> {
        self.pay(piece, context.open(piece))
    }

    /// Puts `body` under a run of binders, the outermost first. Each is a function type if it has
    /// a domain, and else a lambda.
    ///
    /// To close one binder at a time would copy the body once for each. A `Context` closes each
    /// piece once, over all the binders around it.
    pub fn bind(
        &mut self,
        binders: &[(Atom, Option<Term>)],
        body: &Term,
    ) -> Result<Term, OutOfSteps> {
        let mut context = Context::from_iter(binders.iter().map(|it| it.0));
        let body = self.pay(body, context.close(body))?;
        binders.iter().try_rfold(body, |body, &(x, ref from)| {
            context.pop();
            let Some(from) = from else { return Ok(Term::Lam(x.into(), body.into())) };
            Ok(Term::Pi(x.into(), self.pay(from, context.close(from))?.into(), body.into()))
        })
    }
}

impl AsMut<Self> for Steps {
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// Measures what an operation made. It shares the nodes that it leaves alone.
#[derive(Default)]
struct Copied {
    size: usize,
    /// A node may occur many times. Small terms do without this table.
    seen: HashSet<*const Term>,
}

impl Copied {
    fn term(&mut self, before: &Term, after: &Term) {
        self.size += 1;
        match (before, after) {
            (Term::Hole(_, old), Term::Hole(_, new))
            | (Term::Defined(_, old), Term::Defined(_, new)) => {
                grow_stack(|| old.iter().zip(new).for_each(|(old, new)| self.term(old, new)));
            }
            (Term::Pi(_, a, b), Term::Pi(_, c, d)) => {
                self.node(a, c);
                self.node(b, d);
            }
            (Term::Lam(_, old), Term::Lam(_, new)) => self.node(old, new),
            (Term::App(f, old), Term::App(g, new)) => {
                self.size += new.len();
                self.node(f, g);
                old.iter().zip(new).for_each(|(old, new)| self.node(old, new));
            }
            (_, Term::Var(_) | Term::Universe) => {}
            // A value took the place of a variable, and its top was cloned.
            _ => self.term(after, after),
        }
    }

    fn node(&mut self, before: &Node<Term>, after: &Node<Term>) {
        if !Node::ptr_eq(before, after) && (self.size < 256 || self.seen.insert(&raw const **after))
        {
            self.size += 1;
            grow_stack(|| self.term(before, after));
        }
    }
}

/// `term`, with `change` applied to each child. A run of up to `run` binders counts as one term, which
/// it opens and closes at once, and pays for that.
pub fn map_children<S: AsMut<Steps>>(
    state: &mut S,
    term: &Term,
    run: usize,
    mut change: impl FnMut(&mut S, &Term) -> Result<Term, OutOfSteps>,
) -> Result<Term, OutOfSteps> {
    grow_stack(|| match term {
        Term::Pi(..) | Term::Lam(..) => {
            let (mut rest, mut context, mut binders) = (term, Context::new(), Vec::new());
            let mut changed = |state: &mut S, piece: &Term, context: &Context| {
                let opened = state.as_mut().open(piece, context)?;
                change(state, &opened)
            };
            while let Term::Pi(hint, _, body) | Term::Lam(hint, body) = rest
                && binders.len() < run
            {
                state.as_mut().spend(if binders.is_empty() { 0 } else { LEVEL })?;
                let from = match rest {
                    Term::Pi(_, from, _) => Some(changed(state, from, &context)?),
                    _ => None,
                };
                let x = hint.fresh();
                context.push(x);
                binders.push((x, from));
                rest = body;
            }
            let body = changed(state, rest, &context)?;
            state.as_mut().bind(&binders, &body)
        }
        Term::App(function, arguments) => {
            let function = change(state, function)?.into();
            let arguments = arguments.iter().map(|it| change(state, it).map(Node::new));
            Ok(Term::App(function, arguments.collect::<Result<_, _>>()?))
        }
        Term::Hole(name, arguments) => {
            let arguments = arguments.iter().map(|it| change(state, it));
            Ok(Term::Hole(*name, arguments.collect::<Result<_, _>>()?))
        }
        Term::Var(_) | Term::Universe | Term::Defined(..) => Ok(term.clone()),
    })
}
