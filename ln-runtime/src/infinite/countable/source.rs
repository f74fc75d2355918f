//! Generators, and the checks that hold them to what they declare.

use std::sync::Arc;

use crate::atoms::{AnyAtom, AtomKind, Sort, take_serials};
use crate::operations::{Occurrences, PermType, Support, is_closed_at};
use crate::traversal::{InfiniteAtoms, grow_stack};

use super::subst::Substituted;

/// A function to locally closed elements, and the atoms that occur in them.
pub(super) struct Source<T> {
    /// What makes two generators the same.
    pub(super) id: u64,
    /// Always finite.
    pub(super) declared: Support,
    /// The other atoms.
    pub(super) infinite: Vec<InfiniteAtoms>,
    /// `None` only while the source is dropped.
    maker: Option<Maker<T>>,
}

pub(super) enum Maker<T> {
    User { f: Box<dyn Fn(u64) -> T + Send + Sync>, witness: Option<Witness> },
    Substituted(Substituted<T>),
}

/// The user's claim of where a numbered atom occurs.
#[derive(Clone)]
pub(super) struct Witness {
    sort: Sort,
    claim: Arc<dyn Fn(u64) -> Option<u64> + Send + Sync>,
}

impl Witness {
    fn element_with(&self, atom: AnyAtom) -> Option<u64> {
        match atom.kind() {
            AtomKind::Numbered(n) if atom.sort == self.sort => (self.claim)(n),
            _ => None,
        }
    }
}

#[track_caller]
fn verify<T: PermType>(atom: AnyAtom, k: u64, element: &T) {
    assert!(
        atom.occurs_in(element),
        "false witness: `{atom:?}` does not occur in element {k} of the family"
    );
}

impl<T> Source<T> {
    pub(super) fn new(declared: Support, infinite: &[InfiniteAtoms], maker: Maker<T>) -> Self {
        let infinite =
            infinite.iter().map(|atoms| atoms.without(declared.listed().iter().copied())).collect();
        Self { id: take_serials(1), declared, infinite, maker: Some(maker) }
    }
}

impl<T: PermType> Source<T> {
    pub(super) fn finite(atoms: &[AnyAtom], f: impl Fn(u64) -> T + Send + Sync + 'static) -> Self {
        Self::new(
            atoms.iter().copied().collect(),
            &[],
            Maker::User { f: Box::new(f), witness: None },
        )
    }

    pub(super) fn unbounded(
        atoms: &[AnyAtom],
        sort: Sort,
        claim: impl Fn(u64) -> Option<u64> + Send + Sync + 'static,
        f: impl Fn(u64) -> T + Send + Sync + 'static,
    ) -> Self {
        let (f, witness) = (Arc::new(f), Witness { sort, claim: Arc::new(claim) });
        let numbered = InfiniteAtoms::numbered(sort, {
            let (f, witness) = (f.clone(), witness.clone());
            move |atom| witness.element_with(atom).inspect(|&k| verify(atom, k, &f(k))).is_some()
        });
        let maker = Maker::User { f: Box::new(move |k| f(k)), witness: Some(witness) };
        Self::new(atoms.iter().copied().collect(), &[numbered], maker)
    }

    #[track_caller]
    pub(super) fn get(&self, k: u64) -> T {
        match self.maker.as_ref().expect("a source that can be reached is not being dropped") {
            Maker::Substituted(substituted) => grow_stack(|| substituted.get(k)),
            Maker::User { f, witness } => {
                let element = f(k);
                self.check(k, &element, witness.as_ref(), f);
                element
            }
        }
    }

    #[track_caller]
    fn check(&self, k: u64, element: &T, witness: Option<&Witness>, f: impl Fn(u64) -> T) {
        assert!(
            is_closed_at(element, 0),
            "element {k} of a generated family is not locally closed"
        );
        let found = Occurrences::of(element);
        let mut claim_elsewhere = None;
        for &atom in found.finite.listed().iter().filter(|&&atom| !self.declared.lists(atom)) {
            let Some(claimed) = witness.and_then(|witness| witness.element_with(atom)) else {
                panic!(
                    "element {k} of a generated family holds the atom `{atom:?}`, which is neither declared nor has a witness"
                );
            };
            claim_elsewhere = claim_elsewhere.or((claimed != k).then_some((atom, claimed)));
        }
        // One claim for each call, so that the check costs no more than one more element.
        if let Some((atom, claimed)) = claim_elsewhere {
            verify(atom, claimed, &f(claimed));
        }
        for sort in found.infinite.iter().map(InfiniteAtoms::sort) {
            assert!(
                witness.is_some_and(|witness| witness.sort == sort),
                "element {k} of a generated family holds infinitely many atoms of sort `{sort}`: build the family with `Countable::unbounded`"
            );
        }
    }
}

impl<T> Drop for Source<T> {
    fn drop(&mut self) {
        // Each substitution of a term adds a link to a chain of sources.
        grow_stack(|| self.maker = None);
    }
}
