//! What one would write with no library: `Rc` nodes that cache the range of their loose indices and
//! a mask of their free atoms. It is for one thread, checks nothing, and does not guard the stack.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use foldhash::HashSet;
use foldhash::fast::FixedState;

use crate::calculus::{Calculus, Swap, View};

pub type Ptr = Rc<Term>;

type Atom = u64;

/// `Eq` makes `Rc` compare addresses first.
#[derive(PartialEq, Eq)]
pub struct Term {
    /// One more than the greatest loose index, or 0.
    loose: u32,
    mask: u64,
    kind: Kind,
}

#[derive(PartialEq, Eq, Hash)]
enum Kind {
    Bound(u32),
    Free(Atom),
    Lam(Ptr),
    App(Ptr, Ptr),
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

fn bit(atom: Atom) -> u64 {
    1 << (atom % 64)
}

#[inline]
fn node(kind: Kind) -> Ptr {
    let (loose, mask) = match &kind {
        Kind::Bound(index) => (index + 1, 0),
        Kind::Free(atom) => (0, bit(*atom)),
        Kind::Lam(body) => (body.loose.saturating_sub(1), body.mask),
        Kind::App(left, right) => (left.loose.max(right.loose), left.mask | right.mask),
    };
    Rc::new(Term { loose, mask, kind })
}

// Each operation is a test that is inlined, so that an untouched subtree costs no call, and a walk.

/// Only the index `depth` can be loose, since the lambda around `term` was locally closed.
#[inline(always)]
fn instantiate(term: &Ptr, depth: u32, value: &Ptr) -> Ptr {
    fn walk(term: &Ptr, depth: u32, value: &Ptr) -> Ptr {
        match &term.kind {
            Kind::Bound(_) | Kind::Free(_) => value.clone(),
            Kind::Lam(body) => node(Kind::Lam(walk(body, depth + 1, value))),
            Kind::App(left, right) => {
                node(Kind::App(instantiate(left, depth, value), instantiate(right, depth, value)))
            }
        }
    }
    if term.loose <= depth { term.clone() } else { walk(term, depth, value) }
}

/// Replaces free atoms by what `leaf` gives, in the subtrees whose masks meet `mask`.
#[inline(always)]
fn replace(term: &Ptr, depth: u32, mask: u64, leaf: &impl Fn(Atom, u32) -> Option<Kind>) -> Ptr {
    fn walk(term: &Ptr, depth: u32, mask: u64, leaf: &impl Fn(Atom, u32) -> Option<Kind>) -> Ptr {
        match &term.kind {
            Kind::Bound(_) => term.clone(),
            Kind::Free(atom) => leaf(*atom, depth).map_or_else(|| term.clone(), node),
            Kind::Lam(body) => node(Kind::Lam(walk(body, depth + 1, mask, leaf))),
            Kind::App(left, right) => {
                node(Kind::App(replace(left, depth, mask, leaf), replace(right, depth, mask, leaf)))
            }
        }
    }
    if term.mask & mask == 0 { term.clone() } else { walk(term, depth, mask, leaf) }
}

fn collect_atoms(term: &Term, atoms: &mut HashSet<Atom>) {
    match &term.kind {
        Kind::Free(atom) => _ = atoms.insert(*atom),
        Kind::Lam(body) if term.mask != 0 => collect_atoms(body, atoms),
        Kind::App(left, right) if term.mask != 0 => {
            collect_atoms(left, atoms);
            collect_atoms(right, atoms);
        }
        _ => {}
    }
}

impl Calculus for Ptr {
    type Atom = Atom;
    type Scope = Self;

    const SWAP: Option<Swap<Self>> = Some(|term, &a, &b| {
        let other = |atom, _| (atom == a || atom == b).then_some(Kind::Free(atom ^ a ^ b));
        replace(term, 0, bit(a) | bit(b), &other)
    });
    const HASH: Option<fn(&Self) -> u64> = Some(|term| FixedState::default().hash_one(term));

    fn fresh() -> Atom {
        thread_local!(static NEXT: Cell<Atom> = const { Cell::new(0) });
        NEXT.replace(NEXT.get() + 1)
    }

    fn var(atom: &Atom) -> Self {
        node(Kind::Free(*atom))
    }

    fn lam(atom: Atom, body: Self) -> Self {
        let index = |found, depth| (found == atom).then_some(Kind::Bound(depth));
        node(Kind::Lam(replace(&body, 0, bit(atom), &index)))
    }

    fn app(function: Self, argument: Self) -> Self {
        node(Kind::App(function, argument))
    }

    fn view(&self) -> View<'_, Self> {
        match &self.kind {
            Kind::Bound(_) | Kind::Free(_) => View::Var,
            Kind::Lam(body) => View::Lam(body),
            Kind::App(function, argument) => View::App(function, argument),
        }
    }

    fn atom(&self) -> Option<Atom> {
        if let Kind::Free(atom) = self.kind { Some(atom) } else { None }
    }

    fn unbind(body: &Self) -> (Atom, Self) {
        let atom = Self::fresh();
        let opened =
            if body.loose == 0 { body.clone() } else { instantiate(body, 0, &Self::var(&atom)) };
        (atom, opened)
    }

    fn instantiate(body: &Self, argument: &Self) -> Self {
        instantiate(body, 0, argument)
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
