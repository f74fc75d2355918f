//! The structural walks that `derive(Subterms)` emits: over one value, and over two.

use std::any::Any;

use super::pairs::Pairs;
use super::walk::{Handler, Walk};
use crate::atoms::AnyHint;
use crate::operations::LocallyNameless;
use crate::traversal::some;

/// A type that can be searched for subterms of type `T`. `#[derive(Subterms)]` implements it, and
/// every field type that the library knows has it.
///
/// You need its name only in the bounds of generic code. The calls are those of
/// [`Subterms`](crate::Subterms).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be searched for subterms",
    label = "needs `Subterms`",
    note = "add `#[derive(Subterms)]` to each type of the tree",
    note = "a type with a lifetime is searched only for the types that it lists, as in `#[subterms(Self, Term<'a>)]`"
)]
pub trait Holds<T>: LocallyNameless {
    /// False where the type alone shows that there is nothing to find.
    #[doc(hidden)]
    const __MAY_HOLD: bool = true;

    /// Hands the nearest values of `T` to the handler, `self` included, and gives a copy with the
    /// handler's replacements. `None` means that it replaced nothing.
    ///
    /// A walk holds on to the nodes at which it remembers a result, so they must outlive it.
    #[doc(hidden)]
    fn __walk<'w, H: Handler<T>>(&self, walk: &mut Walk<'w, H>) -> Option<Self>
    where
        Self: 'w,
        T: 'w;

    /// The same, without `self`.
    #[doc(hidden)]
    #[inline]
    fn __walk_parts<'w, H: Handler<T>>(&self, walk: &mut Walk<'w, H>) -> Option<Self>
    where
        Self: 'w,
        T: 'w,
    {
        self.__walk(walk)
    }

    /// Pairs the nearest values of `T` with those of `other`, in the order of [`Self::__walk`].
    #[doc(hidden)]
    #[inline]
    fn __pair<'a>(&'a self, _other: &'a Self, pairs: &mut Pairs<'a, T>) {
        pairs.alike(false);
    }

    /// The same, without `self`.
    #[doc(hidden)]
    #[inline]
    fn __pair_parts<'a>(&'a self, other: &'a Self, pairs: &mut Pairs<'a, T>) {
        self.__pair(other, pairs);
    }

    /// `self`, if it is a `Hint`.
    #[doc(hidden)]
    #[inline]
    fn __as_hint(&self) -> Option<AnyHint> {
        None
    }
}

/// A type whose values a walk can seek.
#[diagnostic::on_unimplemented(
    message = "subterms of type `{Self}` cannot be sought",
    note = "only a type that derives `Subterms` can be: write `Term`, and not `Node<Term>`"
)]
pub trait Sought: Sized {
    /// A hash of its name. Where two differ, no code is compiled for the case that the types are one.
    const NAME: u64 = 0;

    /// Whether this type is `U`. One that is not `'static` is none of the types that ask.
    #[inline(always)]
    fn same_as<U: 'static>() -> Option<Same<U, Self>> {
        None
    }
}

/// Proof that two types are one, with no `unsafe`. The optimiser removes it.
pub struct Same<A, B> {
    there: fn(&A) -> &B,
    back: fn(B) -> A,
}

impl<A: 'static, B: 'static> Same<A, B> {
    /// The proof, if they are.
    #[inline(always)]
    pub fn check() -> Option<Self> {
        fn itself<B>(value: &B) -> &B {
            value
        }
        let same: &dyn Any = &Same::<B, B> { there: itself, back: std::convert::identity };
        let &Self { there, back } = some!(same.downcast_ref());
        Some(Self { there, back })
    }
}

/// `__walk` for a `'static` type that derives `Subterms`.
#[inline(always)]
pub fn walk_derived<'w, U, T, H>(value: &U, walk: &mut Walk<'w, H>) -> Option<U>
where
    U: Holds<T> + Sought + 'static,
    T: Sought + 'w,
    H: Handler<T>,
{
    if const { T::NAME == U::NAME }
        && let Some(Same { there, back }) = T::same_as::<U>()
    {
        return Some(back(some!(walk.term(there(value)))));
    }
    H::other(walk, value)
}

/// `__pair` for such a type.
#[inline(always)]
pub fn pair_derived<'a, U, T>(left: &'a U, right: &'a U, pairs: &mut Pairs<'a, T>)
where
    U: Holds<T> + Sought + 'static,
    T: Sought,
{
    if const { T::NAME == U::NAME }
        && let Some(Same { there, .. }) = T::same_as::<U>()
    {
        pairs.terms(there(left), there(right));
    } else if !pairs.stops_at(left, right) {
        left.__pair_parts(right, pairs);
    }
}
