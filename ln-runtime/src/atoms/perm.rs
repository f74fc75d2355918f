//! Finite permutations of atoms.

use std::fmt;

use crate::atoms::{AnyAtom, Atom};

/// A bijection on atoms that moves finitely many of them, each within its sort.
///
/// Permutations form a group, and a [`PermType`](crate::PermType) by conjugation.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// let [a, b, c] = ["a", "b", "c"].map(Atom::named);
/// let p = Perm::swap(a, b).compose(&Perm::swap(b, c));
/// assert_eq!([a, b, c].permute(&p), [b, c, a]);
/// assert_eq!(p.compose(&p.inverse()), Perm::identity());
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Perm {
    /// Sorted, and without fixed points, so that equal permutations are equal lists.
    moves: Vec<Move>,
}

/// An atom, and where it goes.
type Move = (AnyAtom, AnyAtom);

fn sort(moves: &mut [Move]) {
    moves.sort_unstable_by_key(|&(from, _)| from);
}

#[inline]
fn look_up(sorted: &[Move], atom: AnyAtom) -> Option<AnyAtom> {
    const SHORT: usize = 24;
    if sorted.len() <= SHORT {
        return sorted.iter().find(|&&(from, _)| from == atom).map(|&(_, to)| to);
    }
    let position = sorted.binary_search_by(|(from, _)| from.cmp(&atom)).ok()?;
    Some(sorted[position].1)
}

impl Perm {
    /// The permutation that moves nothing.
    #[must_use]
    pub fn identity() -> Self {
        Self::default()
    }

    /// The permutation (a b), which exchanges two atoms.
    ///
    /// # Panics
    /// If `a` and `b` are [`AnyAtom`]s of different sorts.
    #[must_use]
    #[track_caller]
    pub fn swap<A: Into<AnyAtom>>(a: A, b: A) -> Self {
        let (a, b) = (a.into(), b.into());
        assert!(
            a.sort == b.sort,
            "cannot swap `{a}` of sort `{}` with `{b}` of sort `{}`",
            a.sort,
            b.sort
        );
        Self::from_moves([(a, b), (b, a)])
    }

    /// `self` ∘ `other`: first `other`, then `self`.
    #[must_use]
    pub fn compose(&self, other: &Self) -> Self {
        let moved = self.moves.iter().chain(&other.moves);
        Self::from_moves(moved.map(|&(atom, _)| (atom, self.image(other.image(atom)))))
    }

    /// The permutation that undoes this one.
    #[must_use]
    pub fn inverse(&self) -> Self {
        Self::from_moves(self.moves.iter().map(|&(from, to)| (to, from)))
    }

    /// Where this permutation sends `atom`.
    #[must_use]
    pub fn apply<S: 'static>(&self, atom: Atom<S>) -> Atom<S> {
        Atom::from_raw(self.image(atom.into()).raw)
    }

    #[inline]
    pub(crate) fn image(&self, atom: AnyAtom) -> AnyAtom {
        look_up(&self.moves, atom).unwrap_or(atom)
    }

    pub(crate) fn moves(&self) -> &[Move] {
        &self.moves
    }

    fn from_moves(moves: impl IntoIterator<Item = Move>) -> Self {
        let mut moves: Vec<_> = moves.into_iter().filter(|(from, to)| from != to).collect();
        sort(&mut moves);
        moves.dedup();
        Self { moves }
    }

    /// A permutation that makes these moves, or `None` if they are not one to one.
    pub(crate) fn extending(moves: impl IntoIterator<Item = Move>) -> Option<Self> {
        let mut moves: Vec<_> = moves.into_iter().collect();
        sort(&mut moves);
        moves.dedup();
        let mut backwards: Vec<_> = moves.iter().map(|&(from, to)| (to, from)).collect();
        sort(&mut backwards);
        let repeats = |moves: &[Move]| moves.windows(2).any(|pair| pair[0].0 == pair[1].0);
        if repeats(&moves) || repeats(&backwards) {
            return None;
        }
        // Each chain a -> b -> c that does not close gets the move c -> a.
        let given = moves.len();
        for &(end, mut start) in &backwards {
            if look_up(&moves[..given], end).is_none() {
                while let Some(earlier) = look_up(&backwards, start) {
                    start = earlier;
                }
                moves.push((end, start));
            }
        }
        Some(Self::from_moves(moves))
    }
}

impl fmt::Debug for Perm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Listed by their text, since the order of atoms is arbitrary.
        let mut moves: Vec<_> =
            self.moves.iter().map(|(from, to)| format!("{from:?} -> {to:?}")).collect();
        moves.sort();
        write!(f, "Perm({})", moves.join(", "))
    }
}
