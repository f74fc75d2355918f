//! The engine on `Unifier`.

use std::mem;

use ln_runtime::prelude::*;
use ln_runtime::{MetaScope, Subterms, Unifier};

use super::{Engine, Head, View};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub enum Term {
    /// An unknown if it is free, and a quantified variable if a scheme binds it.
    #[meta]
    Var(Name<Term>),
    Constant(u32),
    Binary(Head, Node<Term>, Node<Term>),
}

type Scheme = Bind<Vec<Hint<Term>>, Term>;

pub struct Ours {
    unifier: Unifier<Term>,
    level: MetaScope,
}

impl Ours {
    fn atom(&mut self) -> Atom<Term> {
        self.unifier.fresh("t", &self.level)
    }
}

impl Engine for Ours {
    const NAME: &str = "ours";

    type Term = Term;
    type Unknown = Name<Term>;
    type Scheme = Scheme;

    fn new() -> Self {
        Self { unifier: Unifier::new(), level: MetaScope::now() }
    }

    fn constant(number: u32) -> Term {
        Term::Constant(number)
    }

    fn binary(head: Head, left: Term, right: Term) -> Term {
        Term::Binary(head, left.into(), right.into())
    }

    fn unknown(&mut self) -> Term {
        Term::Var(self.atom().into())
    }

    fn view(&mut self, term: &Term) -> View<Self> {
        match self.unifier.resolve(term).as_ref().unwrap_or(term) {
            Term::Var(name) => View::Unknown(*name),
            Term::Constant(number) => View::Constant(*number),
            Term::Binary(head, left, right) => {
                View::Binary(*head, Term::clone(left), Term::clone(right))
            }
        }
    }

    fn unify(&mut self, left: &Term, right: &Term) -> Option<()> {
        self.unifier.unify(left, right).ok()
    }

    fn try_unify(&mut self, left: &Term, right: &Term) -> Option<()> {
        self.unifier.try_unify(left, right).ok()
    }

    fn generalise(&mut self, infer: impl FnOnce(&mut Self) -> Option<Term>) -> Option<Scheme> {
        let outer = mem::replace(&mut self.level, MetaScope::now());
        let found = infer(self);
        self.level = outer;
        Some(self.unifier.generalise(&found?, &self.level))
    }

    fn instantiate(&mut self, scheme: &Scheme) -> Term {
        scheme.open_with(&Vec::from_iter(scheme.pattern().iter().map(|_| self.atom()))).1
    }

    fn attempt(&mut self, trial: impl FnOnce(&mut Self)) {
        let before = self.unifier.snapshot();
        trial(self);
        self.unifier.discard(before);
    }
}
