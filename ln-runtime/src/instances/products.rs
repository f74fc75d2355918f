//! Tuples, `Result` and `Either`: the paper's products and sums.

#[cfg(feature = "either")]
use either::Either::{self, Left, Right};

use std::marker::PhantomData;

use crate::__static_with;
use crate::atoms::AnyHint;
use crate::binding::opened::outcome;
use crate::binding::{Pattern, Scopes};
use crate::node::Claim;
use crate::operations::{LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable};
use crate::terms::walk::or_copy;
use crate::terms::{Holds, holds};
use crate::traversal::{BinderSorts, Mapper, Visitor};

/// Each shape is a constructor, if any, and two names for each of its parts.
macro_rules! algebraic {
    ($type:ty, [$($param:ident)*], $if_static:expr, $($($constructor:ident)? ($($part:ident $other:ident)*))|*) => {
        impl<$($param: PermType),*> PermType for $type {
            const __IS_SHALLOW: bool = $($param::__IS_SHALLOW)&&*;

            #[inline]
            fn visit_names<V: Visitor>(&self, visitor: &mut V, depth: u32) {
                match self { $($($constructor)?($($part,)*) => { $($part.visit_names(visitor, depth);)* })* }
            }

            #[inline]
            fn map_names<M: Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                match self { $($($constructor)?($($part,)*) => $($constructor)?($($part.map_names(mapper, depth),)*),)* }
            }

            #[inline]
            fn __if_static<Asked: Claim<Self>>() -> Option<Asked::Proof> {
                $if_static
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
                #[expect(clippy::redundant_pattern_matching, reason = "`is_none` is compiled for each type")]
                if $(matches!($part.0, None))&&* { None } else { Some($($constructor)?($(or_copy($part.0, $part.1),)*)) }
            })*
        }, |left, right, pairs| match (left, right) {
            $(($($constructor)?($($part,)*), $($constructor)?($($other,)*)) => { $($part.__pair($other, pairs);)* })*
            #[allow(unreachable_patterns, reason = "a tuple has one shape")]
            _ => pairs.differ(),
        });

        impl<$($param: Pattern),*> Pattern for $type {
            #[inline]
            fn visit_hints<Visit: FnMut(AnyHint)>(&self, visit: &mut Visit) {
                match self { $($($constructor)?($($part,)*) => { $($part.visit_hints(visit);)* })* }
            }

            #[inline]
            fn __add_sorts(&self, sorts: &mut BinderSorts) {
                match self { $($($constructor)?($($part,)*) => { $($part.__add_sorts(sorts);)* })* }
            }

            #[inline]
            fn binder_count(&self) -> usize {
                match self { $($($constructor)?($($part,)*) => 0_usize$(.saturating_add($part.binder_count()))*,)* }
            }

            #[inline]
            fn map_scopes(&self, scopes: &mut Scopes<'_>) -> Self {
                match self { $($($constructor)?($($part,)*) => $($constructor)?($($part.map_scopes(scopes),)*),)* }
            }
        }
    };
}

/// A tuple is `'static` if its first part is, and then if the rest is.
macro_rules! tuple_lasts {
    ($only:ident) => { __static_with!(Asked, [$only] ($only,), [], $only, $only::__if_static) };
    ($first:ident $($rest:ident)+) => {{
        struct First<Asked, Rest>(PhantomData<(Asked, Rest)>);
        struct Rest<Asked, First>(PhantomData<(Asked, First)>);

        impl<Asked: Claim<($first, $($rest,)+)>, $first, $($rest: PermType),+> Claim<$first> for First<Asked, ($($rest,)+)> {
            type Proof = Option<Asked::Proof>;

            #[inline]
            fn prove() -> Self::Proof where $first: 'static {
                <($($rest,)+)>::__if_static::<Rest<Asked, $first>>()
            }
        }

        impl<Asked: Claim<($first, $($rest,)+)>, $first: 'static, $($rest),+> Claim<($($rest,)+)> for Rest<Asked, $first> {
            type Proof = Asked::Proof;

            #[inline]
            fn prove() -> Self::Proof where ($($rest,)+): 'static {
                Asked::prove()
            }
        }

        $first::__if_static::<First<Asked, ($($rest,)+)>>()?
    }};
}

/// The tuple of all the parts, and each shorter one.
macro_rules! tuples {
    () => {};
    ($first:ident $first_part:ident $first_other:ident $($param:ident $part:ident $other:ident)*) => {
        algebraic!(($first, $($param,)*), [$first $($param)*], tuple_lasts!($first $($param)*), ($first_part $first_other $($part $other)*));
        outcome!([$first, $($param),*] ($first, $($param,)*));
        tuples!($($param $part $other)*);
    };
}

algebraic!(Result<T, E>, [T E], __static_with!(Asked, [T, E] Result<T, E>, [], (T, E), <(T, E)>::__if_static), Ok(value other) | Err(error other));
#[cfg(feature = "either")]
algebraic!(Either<L, R>, [L R], None, Left(value other) | Right(value other));
#[cfg(feature = "either")]
outcome!([L, R] Either<L, R>);
tuples!(L l l2 K k k2 J j j2 I i i2 H h h2 G g g2 F f f2 E e e2 D d d2 C c c2 B b b2 A a a2);
