//! The impls of our traits for a container, each of which calls the method of its description.

/// Our traits for a [`Container`](super::container::Container), but for `Pattern` and `Generate`, which not all have.
macro_rules! instances {
    ([$($generics:tt)*] $type:ty, [$($key:ty)?] => [$($item:ty)?]) => {
        impl<$($generics)*> $crate::PermType for $type
        where $($key: $crate::PermType,)? $($item: $crate::PermType)?
        {
            #[inline]
            fn visit_names<V: $crate::Visitor>(&self, visitor: &mut V, depth: u32) {
                <Self as $crate::__private::Container>::visit_names(self, visitor, depth);
            }

            #[inline]
            fn map_names<M: $crate::Mapper>(&self, mapper: &mut M, depth: u32) -> Self {
                <Self as $crate::__private::Container>::map_names(self, mapper, depth)
            }

            #[inline]
            fn __if_static<C: $crate::__private::Claim<Self>>() -> Option<C::Proof> {
                <Self as $crate::__private::Container>::__if_static::<C>()
            }
        }

        impl<$($generics)*> $crate::NameFree for $type
        where $($key: $crate::NameFree,)? $($item: $crate::NameFree)? {}

        impl<$($generics)*> $crate::LocallyNameless for $type
        where $($key: $crate::NameFree,)? $($item: $crate::LocallyNameless)?
        {
            fn lc_cofinite(&self) -> bool {
                <Self as $crate::__private::Container>::lc_cofinite(self, 0)
            }
        }

        impl<$($generics)*, V: $crate::Variable> $crate::Subst<V> for $type
        where $($key: $crate::NameFree,)? $($item: $crate::Subst<V>)?
        {
            #[inline]
            fn subst_names(&self, substitution: &mut $crate::Substituter<'_, V>, depth: u32) -> Self {
                <Self as $crate::__private::Container>::subst_names(self, substitution, depth)
            }
        }

        $crate::binding::opened::outcome!([$($generics)*] $type);

        $crate::terms::holds!(
            [$($generics)*] $type where [$($key: $crate::NameFree,)? $($item: $crate::Holds<Sought>)?],
            $(<$item as $crate::Holds<Sought>>::__MAY_HOLD ||)? false,
            |this, walk| <Self as $crate::__private::Container>::__walk(this, walk),
            |left, right, pairs| <Self as $crate::__private::Container>::__pair(left, right, pairs)
        );
    };
}

/// An ordered container of patterns is a pattern.
macro_rules! pattern {
    ([$($generics:tt)*] $type:ty, [$($key:ty)?] => [$item:ty]) => {
        impl<$($generics)*> $crate::__private::Ordered for $type {}

        impl<$($generics)*> $crate::Pattern for $type
        where $($key: $crate::NameFree,)? $item: $crate::Pattern
        {
            #[inline]
            fn visit_hints<F: FnMut($crate::AnyHint)>(&self, visit: &mut F) {
                <Self as $crate::__private::Container>::visit_hints(self, visit);
            }

            #[inline]
            fn __add_sorts(&self, sorts: &mut $crate::__private::BinderSorts) {
                <Self as $crate::__private::Container>::__add_sorts(self, sorts);
            }

            #[inline]
            fn binder_count(&self) -> usize {
                <Self as $crate::__private::Container>::binder_count(self)
            }

            #[inline]
            fn map_scopes(&self, scopes: &mut $crate::Scopes<'_>) -> Self {
                <Self as $crate::__private::Container>::map_scopes(self, scopes)
            }
        }
    };
}

pub(super) use {instances, pattern};
