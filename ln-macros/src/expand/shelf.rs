//! The method that lends a type's shelf of nodes.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::Input;

/// A `static` cannot be generic, so only a type without parameters declares its own.
pub fn expand(input: &Input) -> TokenStream {
    if !input.generics.params.is_empty() {
        return TokenStream::new();
    }
    let (runtime, ident) = (input.attrs.runtime(), input.ident);
    let shelf = quote!(#runtime::__private::Shelf);
    quote! {
        #[inline]
        fn __shelf<__R>(__use: impl ::core::ops::FnOnce(&#shelf<Self>) -> __R) -> ::core::option::Option<__R> {
            #runtime::__private::thread_local!(static __SHELF: #shelf<#ident> = const { #shelf::NEW });
            match __SHELF.try_with(__use) {
                ::core::result::Result::Ok(__result) => ::core::option::Option::Some(__result),
                ::core::result::Result::Err(_) => ::core::option::Option::None,
            }
        }
    }
}
