//! Listing permutations by trial and rollback, as Prolog runs this program:
//!
//! ```prolog
//! select(X, [X|T], T).
//! select(X, [H|T], [H|R]) :- select(X, T, R).
//! perm([], []).
//! perm(L, [H|T]) :- select(H, L, R), perm(R, T).
//! ```

use std::time::Duration;

use anyhow::{Result, ensure};

use super::{Engine, Head, View};
use crate::timing::timed;

const NIL: u32 = u32::MAX;

/// What to do at each solution.
type Then<'a, E> = &'a mut dyn FnMut(&mut E);

/// Times the listing of the permutations of `size` items, and then checks them and their order.
pub fn run<E: Engine>(size: u32) -> Result<Duration> {
    let (time, found) = timed(|| permutations::<E>(size));
    let mut expected = Digest::default();
    directly(&mut Vec::new(), size, &mut expected);
    ensure!(found == expected, "{} lists the wrong permutations of {size}", E::NAME);
    Ok(time)
}

/// Stands for a sequence of lists, in constant space.
#[derive(Default, PartialEq)]
pub struct Digest {
    pub lists: usize,
    hash: u64,
}

impl Digest {
    fn item(&mut self, item: u32) {
        self.hash =
            (self.hash.rotate_left(5) ^ u64::from(item)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
}

pub fn permutations<E: Engine>(size: u32) -> Digest {
    let (mut engine, mut digest) = (E::new(), Digest::default());
    let items =
        (0..size).rfold(E::constant(NIL), |rest, item| cons::<E>(&E::constant(item), &rest));
    let answer = engine.unknown();
    perm(&mut engine, &items, &answer, &mut |engine| {
        let mut list = answer.clone();
        while let View::Binary(_, first, rest) = engine.view(&list) {
            digest.item(if let View::Constant(item) = engine.view(&first) { item } else { NIL });
            list = rest;
        }
        digest.lists += 1;
    });
    digest
}

fn cons<E: Engine>(first: &E::Term, rest: &E::Term) -> E::Term {
    E::binary(Head::Pair, first.clone(), rest.clone())
}

/// Whether each argument fits the head of a clause.
fn fits<E: Engine>(engine: &mut E, pairs: [(&E::Term, &E::Term); 2]) -> bool {
    pairs.iter().all(|(argument, pattern)| engine.try_unify(argument, pattern).is_some())
}

fn select<E: Engine>(engine: &mut E, x: &E::Term, list: &E::Term, rest: &E::Term, then: Then<E>) {
    engine.attempt(|engine| {
        let t = engine.unknown();
        if fits(engine, [(list, &cons::<E>(x, &t)), (rest, &t)]) {
            then(engine);
        }
    });
    engine.attempt(|engine| {
        let [h, t, r] = [(); 3].map(|()| engine.unknown());
        if fits(engine, [(list, &cons::<E>(&h, &t)), (rest, &cons::<E>(&h, &r))]) {
            select(engine, x, &t, &r, then);
        }
    });
}

fn perm<E: Engine>(engine: &mut E, list: &E::Term, answer: &E::Term, then: Then<E>) {
    engine.attempt(|engine| {
        let nil = E::constant(NIL);
        if fits(engine, [(list, &nil), (answer, &nil)]) {
            then(engine);
        }
    });
    engine.attempt(|engine| {
        let [h, t, r] = [(); 3].map(|()| engine.unknown());
        if engine.try_unify(answer, &cons::<E>(&h, &t)).is_some() {
            select(engine, &h, list, &r, &mut |engine| perm(engine, &r, &t, then));
        }
    });
}

/// The same lists in the same order, with no unification.
fn directly(chosen: &mut Vec<u32>, size: u32, digest: &mut Digest) {
    if chosen.len() == size as usize {
        chosen.iter().for_each(|&item| digest.item(item));
        digest.lists += 1;
    }
    for item in 0..size {
        if !chosen.contains(&item) {
            chosen.push(item);
            directly(chosen, size, digest);
            chosen.pop();
        }
    }
}
