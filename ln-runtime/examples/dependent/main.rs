//! A dependently typed core: functions over telescopes, numbers with induction, and `Type : Type`.
//!
//! One step past `ml`: types are terms, compared by reducing them under their binders. Most binders
//! are a `Bind`, whose body cannot be reached without opening it.

mod check;
mod print;
#[cfg(test)]
mod tests;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

use crate::check::Context;

type Expr = Node<Term>;

/// `(x: A, y: B) body`, in which `B` sees `x` and the body sees both.
type Scope = Bind<Telescope<(Hint, Embed<Expr>)>, Expr>;

#[derive(Clone, Debug, PartialEq, Eq, Hash, PermType, LocallyNameless, Subst, Subterms)]
#[cfg_attr(test, derive(Generate))]
enum Term {
    #[var]
    Var(Name),
    Type,
    Pi(Scope),
    Lam(Scope),
    App(Expr, Vec<Expr>),
    Nat,
    Zero,
    Succ(Expr),
    Induction {
        target: Expr,
        motive: Bind<Hint, Expr>,
        base: Expr,
        /// It sees the predecessor, and then the result for the predecessor.
        #[binder(count = 2)]
        step: Expr,
    },
}

fn var(x: Atom) -> Expr {
    Term::Var(x.into()).into()
}

fn pi(parameters: &[(Atom, Expr)], body: Expr) -> Expr {
    Term::Pi(Bind::telescope(parameters.to_vec(), body)).into()
}

fn lam(parameters: &[(Atom, Expr)], body: Expr) -> Expr {
    Term::Lam(Bind::telescope(parameters.to_vec(), body)).into()
}

fn app(function: Expr, arguments: &[Expr]) -> Expr {
    Term::App(function, arguments.into()).into()
}

fn number(n: u32) -> Expr {
    (0..n).fold(Term::Zero.into(), |n, _| Term::Succ(n).into())
}

fn plus(left: Expr, right: Expr) -> Expr {
    let [n, sum] = ["n", "sum"].map(Atom::fresh);
    let step = Node::new(Term::Succ(var(sum))).close_many(&[n, sum]);
    Term::Induction { target: left, motive: Bind::one(n, Term::Nat.into()), base: right, step }
        .into()
}

/// Leibniz equality: what holds of `left` holds of `right`.
fn equal(left: Expr, right: Expr) -> Expr {
    let [p, n, holds] = ["P", "n", "holds"].map(Atom::fresh);
    let predicate = pi(&[(n, Term::Nat.into())], Term::Type.into());
    pi(&[(p, predicate), (holds, app(var(p), &[left]))], app(var(p), &[right]))
}

/// The proof that `value` equals itself.
fn reflexivity(value: Expr) -> Expr {
    let [p, n, holds] = ["P", "n", "holds"].map(Atom::fresh);
    let predicate = pi(&[(n, Term::Nat.into())], Term::Type.into());
    lam(&[(p, predicate), (holds, app(var(p), &[value]))], var(holds))
}

fn main() -> Result<(), String> {
    let [a, x] = ["A", "x"].map(Atom::named);
    let identity = lam(&[(a, Term::Type.into()), (x, var(a))], var(x));
    for term in [identity.clone(), app(identity, &[Term::Nat.into(), number(1)])] {
        println!("{term} : {}", Context::default().infer(&term)?);
    }
    for sum in [2, 3] {
        let claim = equal(plus(number(1), number(1)), number(sum));
        match Context::default().check(&reflexivity(number(sum)), &claim) {
            Ok(()) => println!("1 + 1 = {sum} is proved"),
            Err(error) => println!("1 + 1 = {sum} is refused: {error}"),
        }
    }
    Ok(())
}
