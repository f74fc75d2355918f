//! What each implementation supplies, and the code that all of them share.

use std::borrow::Cow;

use crate::tree::Tree;

/// A pointer to a lambda term.
pub trait Calculus: Clone + 'static {
    type Atom: Clone + PartialEq;
    /// What a lambda holds.
    type Scope;

    /// `None` where the library has no such operation.
    const SWAP: Option<Swap<Self>> = None;
    /// A hash that respects alpha-equivalence, if the library has one.
    const HASH: Option<fn(&Self) -> u64> = None;

    fn fresh() -> Self::Atom;
    fn var(atom: &Self::Atom) -> Self;
    /// Closes `body` over `atom`.
    fn lam(atom: Self::Atom, body: Self) -> Self;
    fn app(function: Self, argument: Self) -> Self;
    fn view(&self) -> View<'_, Self>;
    /// The atom, if this term is a free variable.
    fn atom(&self) -> Option<Self::Atom>;
    fn unbind(scope: &Self::Scope) -> (Self::Atom, Self);
    fn instantiate(scope: &Self::Scope, argument: &Self) -> Self;
    /// Collects the free atoms, and counts them.
    fn support_size(&self) -> usize;
    fn alpha_eq(&self, other: &Self) -> bool;
}

pub type Swap<T> = fn(&T, &<T as Calculus>::Atom, &<T as Calculus>::Atom) -> T;

pub enum View<'a, T: Calculus> {
    Var,
    Lam(&'a T::Scope),
    App(&'a T, &'a T),
}

/// The normal form, by leftmost outermost reduction. Adds the substitutions made to `steps`.
pub fn normalize<T: Calculus>(term: &T, steps: &mut u64) -> T {
    let mut term = Cow::Borrowed(term);
    loop {
        let reduct = match term.view() {
            View::Var => return term.into_owned(),
            View::Lam(scope) => {
                let (atom, body) = T::unbind(scope);
                return T::lam(atom, normalize(&body, steps));
            }
            View::App(function, argument) => {
                let head = weak_head(function, steps);
                let View::Lam(scope) = head.view() else {
                    return T::app(normalize(&*head, steps), normalize(argument, steps));
                };
                *steps += 1;
                T::instantiate(scope, argument)
            }
        };
        term = Cow::Owned(reduct);
    }
}

/// Borrows where it can, since a clone of a `Box` term is deep.
fn weak_head<'a, T: Calculus>(term: &'a T, steps: &mut u64) -> Cow<'a, T> {
    let mut term = Cow::Borrowed(term);
    while let View::App(function, argument) = term.view() {
        let reduct = {
            let head = weak_head(function, steps);
            let View::Lam(scope) = head.view() else {
                return Cow::Owned(T::app(head.into_owned(), argument.clone()));
            };
            *steps += 1;
            T::instantiate(scope, argument)
        };
        term = Cow::Owned(reduct);
    }
    term
}

/// Builds `tree` with no sharing. The last atom of `scope` stands for loose index 0.
pub fn build<T: Calculus>(tree: &Tree, scope: &mut Vec<T::Atom>) -> T {
    match tree {
        Tree::Var(index) => T::var(&scope[scope.len() - 1 - index]),
        Tree::Lam(body) => {
            scope.push(T::fresh());
            let body = build(body, scope);
            T::lam(scope.pop().expect("pushed above"), body)
        }
        Tree::App(function, argument) => T::app(build(function, scope), build(argument, scope)),
    }
}

/// Whether `term` is what [`build`] makes of `tree`. It does not rely on the library's equality.
pub fn denotes<T: Calculus>(term: &T, tree: &Tree, scope: &mut Vec<T::Atom>) -> bool {
    match (term.view(), tree) {
        (View::Var, Tree::Var(index)) => {
            term.atom().is_some_and(|atom| atom == scope[scope.len() - 1 - index])
        }
        (View::Lam(body), Tree::Lam(expected)) => {
            let (atom, body) = T::unbind(body);
            scope.push(atom);
            let same = denotes(&body, expected, scope);
            scope.pop();
            same
        }
        (View::App(function, argument), Tree::App(left, right)) => {
            denotes(function, left, scope) && denotes(argument, right, scope)
        }
        _ => false,
    }
}
