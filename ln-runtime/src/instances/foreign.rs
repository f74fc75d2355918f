//! Containers of other crates, as users describe them.

use std::any::type_name;

use super::container::Container;

/// Describes a container of another crate, so that every derive can go through a field of that type.
/// Mark the field `#[ln(via = TheDescription)]`.
///
/// ```
/// use ln_runtime::prelude::*;
/// # mod lists {
/// #     #[derive(Debug, PartialEq)]
/// #     pub struct NonEmpty<T>(Vec<T>);
/// #     impl<T> NonEmpty<T> {
/// #         pub fn new(items: Vec<T>) -> Option<Self> { (!items.is_empty()).then_some(Self(items)) }
/// #         pub fn iter(&self) -> impl Iterator<Item = &T> { self.0.iter() }
/// #     }
/// # }
/// use lists::NonEmpty;
///
/// ln_runtime::container! {
///     Lists<T> for NonEmpty<T>;
///     items = |list| list.iter();
///     build = |items| NonEmpty::new(items);
/// }
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
/// enum Term { #[var] Var(Name), Nil, Block(#[ln(via = Lists)] NonEmpty<Term>) }
///
/// let x = Atom::named("x");
/// let block = |term| Term::Block(NonEmpty::new(vec![term]).unwrap());
/// assert_eq!(block(Term::Var(x.into())).subst(x, &Term::Nil), block(Term::Nil));
/// ```
///
/// | first line | `items` yields | `build` takes |
/// |---|---|---|
/// | `Lists<T> for Type<T>;` | `&T` | `Vec<T>` |
/// | `Maps<K, T> for Type<K, T>;` | `(&K, &T)` | `Vec<(K, T)>` |
///
/// A visibility may come before the name, and a `where` clause after the type. Write `unordered`
/// before the name if `==` ignores the order, or if the container sorts its items; the keys of such
/// a map need `Hash`, and `PartialEq` if `zip` is to pair those that hash alike.
///
/// `build` returns an `Option`. It may refuse a number of items, but not the number that some
/// container holds. An operation panics if it does, or if two items of a set become one.
#[macro_export]
macro_rules! container {
    // The where clause ends at the first `;`.
    (@bounds [$order:ident $vis:vis $tag:ident [$item:ident] $type:ty] $bounds:tt ; $($rest:tt)*) => {
        $crate::container!(@impl $order $vis $tag [$item] $type, $bounds, (), $item, $item,
            |item| (&(), item), |((), item)| item, $($rest)*);
    };
    (@bounds [$order:ident $vis:vis $tag:ident [$key:ident $item:ident] $type:ty] $bounds:tt ; $($rest:tt)*) => {
        $crate::container!(@impl $order $vis $tag [$key $item] $type, $bounds, $key, $item, ($key, $item),
            |entry| entry, |entry| entry, $($rest)*);
    };
    (@bounds $head:tt [$($bounds:tt)*] $next:tt $($rest:tt)*) => {
        $crate::container!(@bounds $head [$($bounds)* $next] $($rest)*);
    };
    (@ordered ARBITRARY $($impl:tt)*) => {};
    (@ordered ByKey $($impl:tt)*) => { $($impl)* };
    (@impl $order:ident $vis:vis $tag:ident [$($param:ident)+] $type:ty, [$($bounds:tt)*],
        $key:ty, $item:ty, $entry:ty, $split:expr, $join:expr,
        items = |$this:pat_param| $items:expr; build = |$entries:pat_param| $build:expr $(;)?
    ) => {
        /// A container's description, for `#[ln(via = ...)]`.
        #[derive(::core::fmt::Debug)]
        $vis enum $tag {}

        impl<$($param),+> $crate::__private::Container<$tag> for $type where $($bounds)* {
            type Key = $key;
            type Item = $item;
            type Rebuilt = Self;
            const ORDER: $crate::__private::Order<$key> = $crate::__private::Order::$order;
            const IS_ITS_ENTRIES: bool = false;

            fn same_key(ours: &$key, theirs: &$key) -> ::core::option::Option<bool> {
                $crate::__private::Probe::<$key>::NEW.same_key(ours, theirs)
            }

            fn entries(&self) -> impl ::core::iter::Iterator<Item = (&$key, &$item)> {
                let $this = self;
                ::core::iter::Iterator::map(::core::iter::IntoIterator::into_iter($items), $split)
            }

            fn rebuild<'a>(&'a self, step: impl ::core::ops::FnMut(&'a $key, &'a $item) -> ($key, $item)) -> Self {
                <Self as $crate::__private::Foreign<$tag>>::build_like(self, step)
            }
        }

        impl<$($param),+> $crate::__private::Foreign<$tag> for $type where $($bounds)* {
            fn build(entries: impl ::core::iter::Iterator<Item = ($key, $item)>) -> ::core::option::Option<Self> {
                let $entries: $crate::__private::Vec<$entry> =
                    ::core::iter::Iterator::collect(::core::iter::Iterator::map(entries, $join));
                $build
            }
        }

        $crate::container!(@ordered $order
            impl<$($param),+> $crate::__private::Ordered<$tag> for $type where $($bounds)* {});
    };
    (@$($other:tt)*) => {
        ::core::compile_error!(
            "write `container! { Lists<T> for List<T>; items = |list| list.iter(); build = |items| Some(List::from(items)); }`"
        );
    };
    ($vis:vis unordered $tag:ident <$($param:ident),+> for $type:ty $(where $($rest:tt)*)?) => {
        $crate::container!(@bounds [ARBITRARY $vis $tag [$($param)+] $type] [] $($($rest)*)?);
    };
    ($vis:vis $tag:ident <$($param:ident),+> for $type:ty $(where $($rest:tt)*)?) => {
        $crate::container!(@bounds [ByKey $vis $tag [$($param)+] $type] [] $($($rest)*)?);
    };
    ($vis:vis $($word:ident)+ <$($param:ident),+> for $type:ty; $($rest:tt)*) => {
        $crate::container!($vis $($word)+ <$($param),+> for $type where; $($rest)*);
    };
    ($($other:tt)*) => { $crate::container!(@); };
}

/// A container that [`container!`] has described.
#[doc(hidden)]
pub trait Foreign<Tag: 'static>: Container<Tag> {
    fn build(entries: impl Iterator<Item = (Self::Key, Self::Item)>) -> Option<Self>;

    fn build_like<'a>(
        &'a self,
        mut step: impl FnMut(&'a Self::Key, &'a Self::Item) -> (Self::Key, Self::Item),
    ) -> Self {
        Self::build(self.entries().map(|(key, item)| step(key, item))).unwrap_or_else(|| {
            let (tag, container) = (type_name::<Tag>(), type_name::<Self>());
            panic!("the `build` of `{tag}` refused as many items as a `{container}` held")
        })
    }
}
