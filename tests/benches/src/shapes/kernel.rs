//! The hand-written kernel for the same trees. The compiler makes one copy for each [`Shape`].

use std::cell::Cell;
use std::convert::Infallible;
use std::rc::Rc;

use foldhash::HashSet;

use super::Span;
use crate::calculus::{Calculus, View};

pub type Ptr<S> = Rc<Term<S>>;

type Atom = u64;

pub trait Shape: Sized + 'static {
    type Span: Copy + Default;
    type Literal: PartialEq;
    type Arguments: AsRef<[Ptr<Self>]> + From<[Ptr<Self>; 1]>;

    fn map(all: &Self::Arguments, step: impl Fn(&Ptr<Self>) -> Ptr<Self>) -> Self::Arguments;
}

pub struct Generic;

impl Shape for Generic {
    type Span = ();
    type Literal = i64;
    type Arguments = [Ptr<Self>; 1];

    #[inline(always)]
    fn map([one]: &Self::Arguments, step: impl Fn(&Ptr<Self>) -> Ptr<Self>) -> Self::Arguments {
        [step(one)]
    }
}

pub struct Spanned;

impl Shape for Spanned {
    type Span = Span;
    type Literal = Infallible;
    type Arguments = Vec<Ptr<Self>>;

    #[inline(always)]
    fn map(all: &Self::Arguments, step: impl Fn(&Ptr<Self>) -> Ptr<Self>) -> Self::Arguments {
        all.iter().map(step).collect()
    }
}

pub struct Term<S: Shape> {
    /// One more than the greatest loose index, or 0.
    loose: u32,
    mask: u64,
    span: S::Span,
    kind: Kind<S>,
}

enum Kind<S: Shape> {
    Bound(u32),
    Free(Atom),
    #[expect(dead_code, reason = "the workloads have no literals")]
    Literal(S::Literal),
    Lam(Ptr<S>),
    App(Ptr<S>, S::Arguments),
}

#[inline]
fn node<S: Shape>(span: S::Span, kind: Kind<S>) -> Ptr<S> {
    let (loose, mask) = match &kind {
        Kind::Bound(index) => (index + 1, 0),
        Kind::Free(atom) => (0, 1 << (atom % 64)),
        Kind::Literal(_) => (0, 0),
        Kind::Lam(body) => (body.loose.saturating_sub(1), body.mask),
        Kind::App(function, arguments) => {
            let add = |(loose, mask), each: &Ptr<S>| (each.loose.max(loose), each.mask | mask);
            arguments.as_ref().iter().fold((function.loose, function.mask), add)
        }
    };
    Rc::new(Term { loose, mask, span, kind })
}

/// Replaces the variables in the subtrees that `enters` accepts. The test is inlined, so that an
/// untouched subtree costs no call.
#[inline(always)]
fn replace<S: Shape>(
    term: &Ptr<S>,
    depth: u32,
    enters: impl Fn(&Term<S>, u32) -> bool + Copy,
    leaf: impl Fn(&Ptr<S>, u32) -> Ptr<S> + Copy,
) -> Ptr<S> {
    fn walk<S: Shape>(
        term: &Ptr<S>,
        depth: u32,
        enters: impl Fn(&Term<S>, u32) -> bool + Copy,
        leaf: impl Fn(&Ptr<S>, u32) -> Ptr<S> + Copy,
    ) -> Ptr<S> {
        let step = |each: &Ptr<S>| replace(each, depth, enters, leaf);
        match &term.kind {
            Kind::Bound(_) | Kind::Free(_) | Kind::Literal(_) => leaf(term, depth),
            Kind::Lam(body) => node(term.span, Kind::Lam(walk(body, depth + 1, enters, leaf))),
            Kind::App(function, arguments) => {
                node(term.span, Kind::App(step(function), S::map(arguments, step)))
            }
        }
    }
    if enters(term, depth) { walk(term, depth, enters, leaf) } else { term.clone() }
}

fn collect_atoms<S: Shape>(term: &Term<S>, atoms: &mut HashSet<Atom>) {
    match &term.kind {
        Kind::Free(atom) => _ = atoms.insert(*atom),
        Kind::Lam(body) => collect_atoms(body, atoms),
        Kind::App(function, arguments) => {
            collect_atoms(function, atoms);
            arguments.as_ref().iter().for_each(|each| collect_atoms(each, atoms));
        }
        Kind::Bound(_) | Kind::Literal(_) => {}
    }
}

impl<S: Shape> PartialEq for Term<S> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Bound(ours), Kind::Bound(theirs)) => ours == theirs,
            (Kind::Free(ours), Kind::Free(theirs)) => ours == theirs,
            (Kind::Literal(ours), Kind::Literal(theirs)) => ours == theirs,
            (Kind::Lam(ours), Kind::Lam(theirs)) => ours == theirs,
            (Kind::App(f, a), Kind::App(g, b)) => f == g && a.as_ref() == b.as_ref(),
            _ => false,
        }
    }
}

impl<S: Shape> Calculus for Ptr<S> {
    type Atom = Atom;
    type Scope = Self;

    fn fresh() -> Atom {
        thread_local!(static NEXT: Cell<Atom> = const { Cell::new(0) });
        NEXT.replace(NEXT.get() + 1)
    }

    fn var(atom: &Atom) -> Self {
        node(Default::default(), Kind::Free(*atom))
    }

    fn lam(atom: Atom, body: Self) -> Self {
        let index = move |leaf: &Self, depth| match leaf.kind {
            Kind::Free(found) if found == atom => node(leaf.span, Kind::Bound(depth)),
            _ => leaf.clone(),
        };
        let body = replace(&body, 0, move |term, _| term.mask & 1 << (atom % 64) != 0, index);
        node(Default::default(), Kind::Lam(body))
    }

    fn app(function: Self, argument: Self) -> Self {
        node(Default::default(), Kind::App(function, [argument].into()))
    }

    fn view(&self) -> View<'_, Self> {
        match &self.kind {
            Kind::Bound(_) | Kind::Free(_) | Kind::Literal(_) => View::Var,
            Kind::Lam(body) => View::Lam(body),
            Kind::App(function, arguments) => View::App(function, &arguments.as_ref()[0]),
        }
    }

    fn atom(&self) -> Option<Atom> {
        if let Kind::Free(atom) = self.kind { Some(atom) } else { None }
    }

    fn unbind(body: &Self) -> (Atom, Self) {
        let atom = Self::fresh();
        let variable = move |leaf: &Self, _| node(leaf.span, Kind::Free(atom));
        (atom, replace(body, 0, |term, depth| term.loose > depth, variable))
    }

    /// Only the index `depth` can be loose, since the lambda around `body` was locally closed.
    fn instantiate(body: &Self, argument: &Self) -> Self {
        replace(body, 0, |term, depth| term.loose > depth, move |_, _| argument.clone())
    }

    fn support_size(&self) -> usize {
        let mut atoms = HashSet::default();
        collect_atoms(self, &mut atoms);
        atoms.len()
    }

    fn alpha_eq(&self, other: &Self) -> bool {
        self == other
    }
}
