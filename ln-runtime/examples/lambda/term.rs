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

/// Prints in the syntax that the parser reads, and renames a binder only to avoid a capture.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Namer::new().reserve(["let", "in"]).print(|scope| {
            let mut text = String::new();
            print(self, false, scope, &mut text);
            text
        }))
    }
}

fn print(term: &Term, parenthesised: bool, scope: &mut NameScope, text: &mut String) {
    text.extend(parenthesised.then_some('('));
    grow_stack(|| match term {
        Term::Var(name) => text.push_str(&scope.name(*name)),
        Term::Lam(hint, body) => {
            let x = scope.binder(*hint);
            text.push_str(&format!("\\{x}."));
            scope.under(&x, |scope| print(body, false, scope, text));
        }
        Term::App(function, argument) => {
            print(function, matches!(**function, Term::Lam(..)), scope, text);
            text.push(' ');
            print(argument, !matches!(**argument, Term::Var(_)), scope, text);
        }
    });
    text.extend(parenthesised.then_some(')'));
}
