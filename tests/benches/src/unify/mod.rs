//! First-order unification, by `ena` and by `Unifier`.
//!
//! The two programs, `infer` and `search`, are written once, over [`Engine`]. Both engines have
//! terms of the same shape: an enum that is passed by value, with each child behind a counted pointer.

mod ena;
pub mod infer;
mod ours;
pub mod program;
pub mod search;
#[cfg(test)]
mod tests;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;

pub use self::ena::Ena;
pub use self::ours::Ours;

/// What joins two terms.
#[derive(Clone, Copy, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
pub enum Head {
    Function,
    Pair,
    /// A type constructor and its argument.
    Applied,
}

/// The top of a term, once solved unknowns are looked through.
pub enum View<E: Engine> {
    Unknown(E::Unknown),
    Constant(u32),
    Binary(Head, E::Term, E::Term),
}

/// Unification with an occurs check, levels and backtracking.
pub trait Engine: Sized {
    const NAME: &str;

    type Term: Clone;
    type Unknown: PartialEq;
    type Scheme;

    fn new() -> Self;

    fn constant(number: u32) -> Self::Term;

    fn binary(head: Head, left: Self::Term, right: Self::Term) -> Self::Term;

    /// A new unknown, at the present level.
    fn unknown(&mut self) -> Self::Term;

    fn view(&mut self, term: &Self::Term) -> View<Self>;

    /// After a failure, part of a solution may remain.
    fn unify(&mut self, left: &Self::Term, right: &Self::Term) -> Option<()>;

    /// The same, for a caller that expects failures and will not report them.
    fn try_unify(&mut self, left: &Self::Term, right: &Self::Term) -> Option<()> {
        self.unify(left, right)
    }

    /// Runs `infer` one level in, and quantifies over the unknowns of its result that stay there.
    fn generalise(
        &mut self,
        infer: impl FnOnce(&mut Self) -> Option<Self::Term>,
    ) -> Option<Self::Scheme>;

    fn instantiate(&mut self, scheme: &Self::Scheme) -> Self::Term;

    /// Runs `trial`, then undoes its solutions and frees its unknowns.
    fn attempt(&mut self, trial: impl FnOnce(&mut Self));
}
