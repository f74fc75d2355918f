//! Tuples, `Result` and `Either`: the paper's products and sums.

#[cfg(feature = "either")]
use either::Either::{self, Left, Right};

use crate::atoms::AnyHint;
use crate::binding::{Pattern, Scopes};
use crate::operations::{LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable};
use crate::terms::walk::or_copy;
use crate::terms::{Holds, holds};
use crate::traversal::{Mapper, Visitor};

/// Each shape is a constructor, if any, and its parts.
macro_rules! algebraic {
    ($type:ty, [$($param:ident)*], $($($constructor:ident)? ($($part:ident)*))|*) => {
        impl<$($param: PermType),*> PermType for $type {
            #[inline]
            fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                match self { $($($constructor)?($($part,)*) => { $($part.visit_names(visitor, depth);)* })* }
            }

            #[inline]
            fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                match self { $($($constructor)?($($part,)*) => $($constructor)?($($part.map_names(mapper, depth),)*),)* }
            }
        }

        impl<$($param: PermType),*> Swap for $type {}

        impl<$($param: NameFree),*> NameFree for $type {}

        impl<$($param: LocallyNameless),*> LocallyNameless for $type {
            fn lc_cofinite(&self) -> bool {
                match self { $($($constructor)?($($part,)*) => $($part.lc_cofinite())&&*,)* }
            }
        }

        impl<V: Variable, $($param: Subst<V>),*> Subst<V> for $type {
            #[inline]
            fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self {
                match self {
                    $($($constructor)?($($part,)*) => $($constructor)?($($part.subst_names(substitution, depth),)*),)*
                }
            }
        }

        holds!([$($param: Holds<Sought>),*] $type, $($param::__MAY_HOLD)||*, |this, walk| match this {
            $($($constructor)?($($part,)*) => {
                $(let $part = ($part.__walk(walk), $part);)*
                ($($part.0.is_some())||*).then(|| $($constructor)?($(or_copy($part.0, $part.1),)*))
            })*
        });

        impl<$($param: Pattern),*> Pattern for $type {
            #[inline]
            fn visit_hints<Visit: FnMut(AnyHint)>(&self, visit: &mut Visit) {
                match self { $($($constructor)?($($part,)*) => { $($part.visit_hints(visit);)* })* }
            }

            fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
                match self { $($($constructor)?($($part,)*) => $($constructor)?($($part.map_scopes(scopes),)*),)* }
            }
        }
    };
}

/// The tuple of all the parts, and each shorter one.
macro_rules! tuples {
    () => {};
    ($first:ident $first_part:ident $($param:ident $part:ident)*) => {
        algebraic!(($first, $($param,)*), [$first $($param)*], ($first_part $($part)*));
        tuples!($($param $part)*);
    };
}

algebraic!(Result<T, E>, [T E], Ok(value) | Err(error));
#[cfg(feature = "either")]
algebraic!(Either<L, R>, [L R], Left(left) | Right(right));
tuples!(L l K k J j I i H h G g F f E e D d C c B b A a);
