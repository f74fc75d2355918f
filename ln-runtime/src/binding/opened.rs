//! Working on an opened copy of a stored piece.

use super::Context;
use crate::atoms::Name;
use crate::node::Node;
use crate::operations::LocallyNameless;
use crate::traversal::Fault;

impl Context {
    /// Opens a piece that lies here, runs `step` on it, and closes the result.
    ///
    /// This is how a pass that keeps a context changes a term: it looks at the shape of the stored
    /// piece, and builds from the opened one. Any closure that is right in
    /// [`transform`](crate::Subterms::transform) is right here. The cost is the way down to the piece's
    /// loose indices, so open only what you change.
    ///
    /// The result may be a term of any type, or an `Option`, a `Result` or a
    /// [`Descent`](crate::Descent) of one. An error is passed on as it is, with the context's atoms.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    /// use ln_runtime::{Context, Subterms};
    ///
    /// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms)]
    /// enum Expr { #[var] Var(Name), Fun(#[binder] Node<Expr>), Let(Node<Expr>, #[binder] Node<Expr>) }
    ///
    /// fn inline(expr: &Expr) -> Option<Expr> {
    ///     let Expr::Let(value, body) = expr else { return None };
    ///     Some(Expr::instantiate(body, value))
    /// }
    ///
    /// fn pass(expr: &Expr) -> Expr {
    ///     expr.transform_in(&mut Context::new(), |expr, context| match expr {
    ///         Expr::Let(..) => context.opened(expr, inline),
    ///         _ => None,
    ///     })
    /// }
    ///
    /// // fun a => let x = a in x
    /// let var = || Node::new(Expr::Var(Name::Bound(0)));
    /// assert_eq!(pass(&Expr::Fun(Expr::Let(var(), var()).into())), Expr::Fun(var()));
    /// ```
    ///
    /// # Panics
    /// If the result is not locally closed, and where [`open`](Self::open) does.
    #[track_caller]
    pub fn opened<T: LocallyNameless, R: Outcome>(
        &self,
        piece: &T,
        step: impl FnOnce(&T) -> R,
    ) -> R {
        step(&self.open(piece)).close_in(self)
    }
}

/// What [`Context::opened`] can close.
///
/// It cannot be every `LocallyNameless` type, since a `Result` is to have it whatever its error is.
#[diagnostic::on_unimplemented(
    message = "`opened` cannot close a `{Self}`",
    note = "return a term, or an `Option`, a `Result` or a `Descent` of one",
    note = "in generic code, or for a type whose `LocallyNameless` is written by hand, wrap the term in `Some`"
)]
pub trait Outcome {
    /// Closes the terms in it.
    #[track_caller]
    fn close_in(self, context: &Context) -> Self;
}

/// [`Outcome::close_in`], for a term.
#[track_caller]
pub fn close_outcome<T: LocallyNameless>(term: T, context: &Context) -> T {
    if !term.lc() {
        Fault::not_closed("the closure's result").raise();
    }
    context.close(&term)
}

/// Implements [`Outcome`] for a type wherever it is `LocallyNameless`.
macro_rules! outcome {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> $crate::binding::opened::Outcome for $type where Self: $crate::LocallyNameless {
            fn close_in(self, context: &$crate::Context) -> Self {
                $crate::binding::opened::close_outcome(self, context)
            }
        }
    };
}

pub(crate) use outcome;

outcome!([S] Name<S>);
outcome!([T] Node<T>);
outcome!([P] super::Telescope<P>);

impl<T: Outcome, E> Outcome for Result<T, E> {
    fn close_in(self, context: &Context) -> Self {
        Ok(self?.close_in(context))
    }
}
