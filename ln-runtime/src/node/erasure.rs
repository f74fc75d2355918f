//! Using `Any` on the nodes whose type allows it.
//!
//! A table that holds nodes of several types needs `Any`, and so `'static`. But `PermType` does not ask
//! for that, since trees may borrow. So each type says for itself whether it is `'static`: it is handed
//! a [`Claim`], which it can prove only if it is. `Term` always can, `Term<'a>` never, and `Vec<T>` or
//! `Term<T>` asks `T`.

use std::any::Any;

use super::Node;
use crate::operations::PermType;

/// Something that can be had for a `T` that is `'static`.
pub trait Claim<T> {
    /// What it is.
    type Proof;

    /// Gives it.
    fn prove() -> Self::Proof
    where
        T: 'static;
}

/// The body of `__if_static` for `$type`, which is `'static` if `$parts` is. The brackets hold the
/// type's parameters as an `impl` declares them, and its where clause. `$ask` is `__if_static` of the
/// parts.
#[doc(hidden)]
#[macro_export]
macro_rules! __static_with {
    ($claim:ident, [$($generics:tt)*] $type:ty, [$($bounds:tt)*], $parts:ty, $($ask:tt)+) => {{
        struct __Whole<__Claim, __Type>(::core::marker::PhantomData<(__Claim, __Type)>);

        impl<$($generics)*, __Claim: $crate::__private::Claim<$type>> $crate::__private::Claim<$parts>
            for __Whole<__Claim, $type>
        where
            $($bounds)*
        {
            type Proof = __Claim::Proof;

            #[inline]
            fn prove() -> Self::Proof
            where
                $parts: 'static,
            {
                __Claim::prove()
            }
        }

        $($ask)+::<__Whole<$claim, Self>>()
    }};
}

/// The ways between a node and `Any`.
pub(crate) struct Casts<T> {
    pub(crate) as_any: fn(&Node<T>) -> &dyn Any,
    pub(crate) from_any: fn(&dyn Any) -> Option<&Node<T>>,
    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only storing needs it"))]
    pub(crate) boxed: fn(Node<T>) -> Box<dyn Any>,
}

impl<T> Claim<T> for Casts<T> {
    type Proof = Self;

    #[inline]
    fn prove() -> Self
    where
        T: 'static,
    {
        // Unlike closures, these need no second function to become pointers.
        fn as_any<T: 'static>(node: &Node<T>) -> &dyn Any {
            node
        }
        fn boxed<T: 'static>(node: Node<T>) -> Box<dyn Any> {
            Box::new(node)
        }
        Self { as_any, from_any: <dyn Any>::downcast_ref, boxed }
    }
}

impl<T: PermType> Casts<T> {
    #[inline]
    pub(crate) fn new() -> Option<Self> {
        T::__if_static::<Self>()
    }
}
