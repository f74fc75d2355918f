//! `LocallyNameless`. Its one required method also proves that every field can be closed.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::Input;
use crate::attr::Derive;
use crate::bounds;

pub fn expand(input: &Input) -> TokenStream {
    let runtime = input.attrs.runtime();
    let predicates = bounds::predicates(input, Derive::LocallyNameless, None);
    let header = input.header(&quote!(#runtime::LocallyNameless), &predicates);
    let outcome = input.header(&quote!(#runtime::__private::Outcome), &predicates);
    let body = input.match_self(|variant| {
        let checks = variant.walked_fields().map(|field| {
            let (call, binding) = (input.probe(field, "lc_cofinite"), &field.binding);
            let binders = input.depth_of(variant, field, &quote!(0));
            quote!(#call(#binding, #binders))
        });
        checks.reduce(|all, next| quote!(#all && #next)).unwrap_or_else(|| quote!(true))
    });
    quote! {
        #header {
            fn lc_cofinite(&self) -> ::core::primitive::bool {
                #body
            }
        }

        #outcome {
            #[inline]
            fn close_in(self, __context: &#runtime::Context) -> Self {
                #runtime::__private::close_outcome(self, __context)
            }
        }
    }
}
