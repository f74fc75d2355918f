//! What the checker asks of a representation of terms.

pub mod counted;
pub mod kernel;
pub mod ours;

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use clap::ValueEnum;

use super::export::{BinderInfo, Literal, NameId, Quantifier};
use crate::options::name;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Choice {
    /// ln-runtime
    Ours,
    /// Lean's technique, by hand
    Kernel,
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&name(self))
    }
}

/// Calls a generic function with the back end that a [`Choice`] names.
macro_rules! with_backend {
    ($choice:expr, $function:ident($($argument:expr),*)) => {{
        use $crate::lean::backends::{Choice, kernel::Kernel, ours::Ours};
        match $choice {
            Choice::Ours => $function::<Ours>($($argument),*),
            Choice::Kernel => $function::<Kernel>($($argument),*),
        }
    }};
}
pub(crate) use with_backend;

pub trait Backend: Sized + 'static {
    /// `==` and the hash ignore the names and infos of binders.
    type Term: Clone + Eq + Hash + Send + Sync;
    type Level: Clone + Eq + Send + Sync;
    /// A free variable.
    type Var: Copy + Eq + Hash;
    /// A universe parameter.
    type Param: Copy + Eq + Send + Sync;
    /// The spelling of a binder.
    type Hint: Copy;

    fn hint(id: NameId, spelling: &str) -> Self::Hint;
    fn param(id: NameId, spelling: &str) -> Self::Param;
    /// A new variable. `serial` differs from that of every other variable in use.
    fn fresh(hint: Self::Hint, serial: u32) -> Self::Var;

    fn level(shape: LevelShape<Self::Level, Self::Param>) -> Self::Level;
    fn view_level(level: &Self::Level) -> LevelShape<&Self::Level, Self::Param>;
    fn term(shape: Owned<Self>) -> Self::Term;
    fn view(term: &Self::Term) -> View<'_, Self>;
    /// Tells nodes apart, for counting them.
    fn address(term: &Self::Term) -> usize;

    /// Puts in closed `values`, the last for index 0. They must cover every loose index.
    fn instantiate(body: &Self::Term, values: &[Self::Term]) -> Self::Term;
    /// Turns `vars` into indices, the last into 0. `term` must have no loose index.
    fn close(term: &Self::Term, vars: &[Self::Var]) -> Self::Term;
    fn subst_levels(term: &Self::Term, pairs: &[(Self::Param, Self::Level)]) -> Self::Term;
    /// Universe parameters do not count.
    fn has_vars(term: &Self::Term) -> bool;

    /// Shares all equal terms below `roots`. It gives the new roots, and the table.
    fn intern(roots: &[Self::Term]) -> (Vec<Self::Term>, impl Send + use<Self>);
}

pub enum LevelShape<L, P> {
    Zero,
    Succ(L),
    Max(L, L),
    IMax(L, L),
    Param(P),
}

/// The top node of a term, with subterms `T`, a level `L`, a list of levels `Ls` or a literal `Lit`.
pub enum Shape<B: Backend, T, L, Ls, Lit> {
    Bound(u32),
    Free(B::Var),
    Sort(L),
    Const(NameId, Ls),
    App(T, T),
    /// The domain, then the body.
    Binder(Quantifier, B::Hint, BinderInfo, T, T),
    /// The type, the value, then the body.
    Let(B::Hint, T, T, T),
    Proj(NameId, u32, T),
    Literal(Lit),
}

type TermOf<B> = <B as Backend>::Term;
type LevelOf<B> = <B as Backend>::Level;
pub type Owned<B> = Shape<B, TermOf<B>, LevelOf<B>, Box<[LevelOf<B>]>, Arc<Literal>>;
pub type View<'a, B> = Shape<B, &'a TermOf<B>, &'a LevelOf<B>, &'a [LevelOf<B>], &'a Literal>;
