//! Data that holds no names.

use std::borrow::Cow;
use std::cell::Cell;
use std::convert::Infallible;
use std::ffi::{CStr, CString, OsStr, OsString};
use std::marker::PhantomData;
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use crate::atoms::{AnyHint, Hint};
use crate::binding::{OrPositions, Pattern, Scopes};
use crate::instances::{Ignore, Opaque};
use crate::node::Claim;
use crate::operations::{LocallyNameless, NameFree, PermType, Subst, Substituter, Swap, Variable};
use crate::traversal::{Mapper, Summary, Visitor};

/// Every operation clones the value.
macro_rules! unchanging {
    ([$($generics:tt)*] $type:ty $(, $is_static:lifetime)? $(; $visit:expr)?) => {
        impl<$($generics)*> PermType for $type {
            const __IS_SHALLOW: bool = true;

            $(
                #[inline]
                fn __if_static<C: Claim<Self>>() -> Option<C::Proof> where Self: $is_static {
                    Some(C::prove())
                }
            )?

            #[inline]
            fn visit_names<V: Visitor>(&self, _visitor: &mut V, _: u32) {
                $(if const { V::__STOPS_AT_NODES } { $visit(self, _visitor); })?
            }

            #[inline]
            fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
                Clone::clone(self)
            }
        }

        impl<$($generics)*> NameFree for $type {}

        crate::binding::opened::outcome!([$($generics)*] $type);

        impl<$($generics)*> LocallyNameless for $type {
            fn lc_cofinite(&self) -> bool {
                true
            }
        }

        impl<V: Variable, $($generics)*> Subst<V> for $type {
            #[inline]
            fn subst_names(&self, _: &mut Substituter<'_, V>, _: u32) -> Self {
                Clone::clone(self)
            }
        }
    };
}

/// The same, and as a pattern it binds nothing.
macro_rules! leaves {
    (@pattern [$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Pattern for $type {
            #[inline]
            fn visit_hints<F: FnMut(AnyHint)>(&self, _: &mut F) {}

            fn map_scopes(&self, _: &mut Scopes<'_>) -> Self {
                Clone::clone(self)
            }
        }
    };
    (@each $generics:tt $type:ty, |$left:pat_param, $right:pat_param| $same:expr $(, $is_static:lifetime)? $(; $visit:expr)?) => {
        unchanging!($generics $type $(, $is_static)? $(; $visit)?);
        leaves!(@pattern $generics $type);
        crate::terms::holds!($generics $type, false, |_, _| None, |$left, $right, pairs| pairs.alike($same));
    };
    (@borrowed $visit:expr; $($type:ty),*) => { $(leaves!(@each [] $type, |left, right| left == right; $visit);)* };
    (@sized $visit:expr; $($type:ty),*) => { $(leaves!(@each [] $type, |left, right| left == right, 'static; $visit);)* };
    ([] $($type:ty),*) => { $(leaves!(@each [] $type, |left, right| left == right, 'static);)* };
    // Their parameters need not have `==`.
    ($generics:tt $($type:ty),*) => { $(leaves!(@each $generics $type, |_, _| false);)* };
}

macro_rules! integers {
    ($($type:ty),*) => {
        leaves!([] $($type, NonZero<$type>, Wrapping<$type>, Saturating<$type>),*);
    };
}

macro_rules! texts {
    ($($owned:ty, $text:ty;)*) => {
        $(leaves!(@sized count_words::<$text>; $owned, Box<$text>, Rc<$text>, Arc<$text>);)*
        $(leaves!(@borrowed count_words::<$text>; &$text, Cow<'_, $text>);)*
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
texts!(String, str; PathBuf, Path; OsString, OsStr; CString, CStr;);
leaves!([] f32, f64, bool, char, (), Infallible, std::cmp::Ordering, Duration, SystemTime);
leaves!([T: NameFree] &[T]);
leaves!([T: NameFree + Copy] Cell<T>);
leaves!([T: NameFree + Clone] Range<T>, RangeInclusive<T>, RangeFrom<T>, RangeTo<T>, RangeToInclusive<T>);
leaves!([] RangeFull);
leaves!(@each [T: ?Sized] PhantomData<T>, |_, _| true);
leaves!([T: Clone] Ignore<T>, Opaque<T>);
unchanging!([S] Hint<S>; count_as_child);
unchanging!([] OrPositions; |it: &Self, visitor: &mut V| visitor.__bulk(it.len() * it[0].len()));

/// So a node with many hints is large, and a shared one is counted once.
#[inline(always)]
fn count_as_child<S>(_: &Hint<S>, visitor: &mut impl Visitor) {
    visitor.__route(Summary::default(), 0);
}

/// So a node with a long text is bulky, and a shared one is compared once.
#[inline(always)]
fn count_words<T: ?Sized>(text: &T, visitor: &mut impl Visitor) {
    visitor.__bulk(size_of_val(text) / 8);
}

#[cfg(feature = "num-bigint")]
leaves!([] num_bigint::Sign);
#[cfg(feature = "num-bigint")]
leaves!(@sized |number: &Self, visitor: &mut V| visitor.__bulk(number.iter_u64_digits().len()); num_bigint::BigInt, num_bigint::BigUint);
#[cfg(feature = "ordered-float")]
leaves!([T: NameFree + Clone] ordered_float::OrderedFloat<T>, ordered_float::NotNan<T>);
#[cfg(feature = "smol_str")]
leaves!(@sized count_words::<str>; smol_str::SmolStr);

impl<T: Clone> Swap for Ignore<T> {}
impl<T: Clone> Swap for Opaque<T> {}
impl<S> Swap for Hint<S> {}
