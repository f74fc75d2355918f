//! The methods that lend spare nodes.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::Input;

/// Where each thread keeps empty `Node`s of this type.
pub fn expand(input: &Input) -> TokenStream {
    if !input.generics.params.is_empty() {
        return TokenStream::new();
    }
    let (runtime, ident) = (input.attrs.runtime(), input.ident);
    let spares = quote!(#runtime::__private::Spares);
    quote! {
        #[inline]
        fn __spares<__R>(__use: impl ::core::ops::FnOnce(&#spares<Self>) -> __R) -> ::core::option::Option<__R> {
            #runtime::__private::thread_local!(static __SPARES: #spares<#ident> = const { #spares::NEW });
            __SPARES.try_with(__use).ok()
        }
    }
}

/// For an impl of `Subst` whose bounds make the type `'static`. It serves where [`expand`] cannot.
pub fn for_static(input: &Input) -> TokenStream {
    if input.generics.params.is_empty() {
        return TokenStream::new();
    }
    let runtime = input.attrs.runtime();
    quote! {
        #[inline(always)]
        fn __new_node(__value: Self) -> #runtime::Node<Self> {
            #runtime::__private::new_static(__value)
        }
    }
}
