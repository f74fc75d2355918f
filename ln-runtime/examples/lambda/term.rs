//! Terms, and how they print.

use std::fmt;

use ln_runtime::prelude::*;

/// The derives are all the binding machinery there is. `==` is alpha-equivalence.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst)]
#[cfg_attr(test, derive(Generate))]
pub enum Term {
    #[var]
    Var(Name),
    Lam(Hint, #[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
}

pub fn app(function: Node<Term>, argument: Node<Term>) -> Node<Term> {
    Node::new(Term::App(function, argument))
}

/// `\x.\y.body`, for the atoms `[x, y]` and a body that already lies under them.
pub fn lams(atoms: &[Atom], body: Node<Term>) -> Node<Term> {
    atoms.iter().rfold(body, |body, &atom| Node::new(Term::Lam(atom.into(), body)))
}

impl Term {
    /// Whether it has more lambdas than `most`.
    pub fn has_more_binders_than(&self, most: usize) -> bool {
        let (mut pending, mut lambdas) = (vec![self], 0);
        while lambdas <= most
            && let Some(term) = pending.pop()
        {
            match term {
                Term::Var(_) => {}
                Term::Lam(_, body) => {
                    lambdas += 1;
                    pending.push(body);
                }
                Term::App(function, argument) => pending.extend([&**function, argument]),
            }
        }
        lambdas > most
    }

    /// The term in the syntax that the parser reads, unless that takes more than `limit` bytes. It
    /// renames a binder only to avoid a capture.
    pub fn text(&self, limit: usize) -> Option<String> {
        Namer::new().reserve(["let", "in"]).print(|scope| {
            let mut text = String::new();
            print(self, false, scope, &mut text, limit);
            (text.len() <= limit).then_some(text)
        })
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(usize::MAX).ok_or(fmt::Error)?)
    }
}

fn print(term: &Term, parenthesised: bool, scope: &mut NameScope, text: &mut String, limit: usize) {
    if text.len() > limit {
        return;
    }
    text.extend(parenthesised.then_some('('));
    grow_stack(|| match term {
        Term::Var(name) => text.push_str(&scope.name(*name)),
        Term::Lam(hint, body) => {
            let x = scope.binder(*hint);
            text.push_str(&format!("\\{x}."));
            scope.under(&x, |scope| print(body, false, scope, text, limit));
        }
        Term::App(function, argument) => {
            print(function, matches!(**function, Term::Lam(..)), scope, text, limit);
            text.push(' ');
            print(argument, !matches!(**argument, Term::Var(_)), scope, text, limit);
        }
    });
    text.extend(parenthesised.then_some(')'));
}
