//! System F: a type checker and an evaluator.
//!
//! One step past `lambda`: there are two sorts of variable, and a type is substituted into a term.

#[cfg(test)]
mod tests;

use std::collections::HashMap;

use ln_runtime::prelude::*;
use ln_runtime::{Descent, Subterms};

/// A sort is any type, so `Type` serves as the sort of its own variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Subterms)]
#[cfg_attr(test, derive(Generate))]
enum Type {
    #[var]
    Var(Name<Type>),
    Int,
    Arrow(Node<Type>, Node<Type>),
    Forall(Hint<Type>, #[binder] Node<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Subterms)]
#[cfg_attr(test, derive(Generate))]
enum Term {
    #[var]
    Var(Name),
    Int(i64),
    Lam(Hint, Type, #[binder] Node<Term>),
    App(Node<Term>, Node<Term>),
    TypeLam(Hint<Type>, #[binder] Node<Term>),
    TypeApp(Node<Term>, Type),
}

fn arrow(from: Type, to: Type) -> Type {
    Type::Arrow(from.into(), to.into())
}

fn forall(a: Atom<Type>, body: Type) -> Type {
    Type::Forall(a.into(), Node::new(body).close(a))
}

fn lam(x: Atom, annotation: Type, body: Term) -> Term {
    Term::Lam(x.into(), annotation, Node::new(body).close(x))
}

fn app(function: Term, argument: Term) -> Term {
    Term::App(function.into(), argument.into())
}

fn type_lam(a: Atom<Type>, body: Term) -> Term {
    Term::TypeLam(a.into(), Node::new(body).close(a))
}

fn type_app(function: Term, argument: Type) -> Term {
    Term::TypeApp(function.into(), argument)
}

/// Each binder is opened with a fresh atom, so nothing in `context` is ever shadowed or captured.
fn type_of(term: &Term, context: &mut HashMap<Name, Type>) -> Result<Type, String> {
    match term {
        Term::Var(x) => context.get(x).cloned().ok_or_else(|| format!("{x} is not in scope")),
        Term::Int(_) => Ok(Type::Int),
        Term::Lam(hint, from, body) => {
            let (x, body) = hint.unbind(body);
            context.insert(x.into(), from.clone());
            Ok(arrow(from.clone(), type_of(&body, context)?))
        }
        Term::App(f, argument) => match (type_of(f, context)?, type_of(argument, context)?) {
            (Type::Arrow(from, to), given) if *from == given => Ok(Type::clone(&to)),
            (found, given) => Err(format!("cannot apply {} to {}", found.show(), given.show())),
        },
        Term::TypeLam(hint, body) => {
            let (a, body) = hint.unbind(body);
            Ok(forall(a, type_of(&body, context)?))
        }
        Term::TypeApp(f, argument) => match type_of(f, context)? {
            Type::Forall(_, body) => Ok(Type::instantiate(&body, argument)),
            found => Err(format!("{} is not polymorphic", found.show())),
        },
    }
}

/// Reduces the leftmost, outermost redex, if there is one. `descend` opens and closes the binders.
fn step(term: &Term) -> Option<Term> {
    let mut found = false;
    let next = term.descend(|term: &Term| {
        let (Term::App(f, _) | Term::TypeApp(f, _)) = term else { return Descent::Enter };
        let reduct = match (&**f, term) {
            _ if found => return Descent::Stop,
            (Term::Lam(_, _, body), Term::App(_, value)) => Term::instantiate(body, value),
            (Term::TypeLam(_, body), Term::TypeApp(_, of)) => Term::instantiate(body, of),
            _ => return Descent::Enter,
        };
        found = true;
        Descent::Replace(reduct)
    });
    found.then_some(next)
}

trait Show {
    fn print(&self, scope: &mut NameScope) -> String;

    fn show(&self) -> String {
        Namer::new().separate_sorts().reserve(["Int"]).print(|scope| self.print(scope))
    }
}

impl Show for Type {
    fn print(&self, scope: &mut NameScope) -> String {
        match self {
            Self::Var(a) => scope.name(*a),
            Self::Int => "Int".into(),
            Self::Arrow(from, to) => format!("({} → {})", from.print(scope), to.print(scope)),
            Self::Forall(hint, body) => {
                let a = scope.binder(*hint);
                format!("(∀{a}. {})", scope.under(&a, |scope| body.print(scope)))
            }
        }
    }
}

impl Show for Term {
    fn print(&self, scope: &mut NameScope) -> String {
        match self {
            Self::Var(x) => scope.name(*x),
            Self::Int(n) => n.to_string(),
            Self::Lam(hint, from, body) => {
                let (x, from) = (scope.binder(*hint), from.print(scope));
                format!("(λ{x}: {from}. {})", scope.under(&x, |scope| body.print(scope)))
            }
            Self::App(f, argument) => format!("({} {})", f.print(scope), argument.print(scope)),
            Self::TypeLam(hint, body) => {
                let a = scope.binder(*hint);
                format!("(Λ{a}. {})", scope.under(&a, |scope| body.print(scope)))
            }
            Self::TypeApp(f, argument) => format!("{}[{}]", f.print(scope), argument.print(scope)),
        }
    }
}

/// `Λa. Λb. λx: a. λy: b. x`
fn constant() -> Term {
    let ([a, b], [x, y]) = (["a", "b"].map(Atom::named_of), ["x", "y"].map(Atom::named));
    let body = lam(x, Type::Var(a.into()), lam(y, Type::Var(b.into()), Term::Var(x.into())));
    type_lam(a, type_lam(b, body))
}

fn main() -> Result<(), String> {
    // This `b` must not be captured by the `b` that `constant` binds.
    let b = Atom::named_of("b");
    let at_b = type_lam(b, type_app(constant(), Type::Var(b.into())));
    let at_int = type_app(type_app(at_b.clone(), Type::Int), Type::Int);
    for program in [at_b, app(app(at_int, Term::Int(1)), Term::Int(2))] {
        println!("{} : {}", program.show(), type_of(&program, &mut HashMap::new())?.show());
        for term in std::iter::successors(step(&program), step) {
            println!("  ~> {}", term.show());
        }
    }
    Ok(())
}
