//! `PermType` and `Swap`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::{Field, Input};
use crate::attr::Derive;
use crate::bounds;

pub fn expand(input: &Input) -> TokenStream {
    let runtime = input.attrs.runtime();
    let predicates = bounds::predicates(input, Derive::PermType, None);
    let perm_type = input.header(&quote!(#runtime::PermType), &predicates);
    let swap = input.header(&quote!(#runtime::Swap), &predicates);

    let visit = input.match_self(|variant| {
        let calls = variant.walked_fields().map(|field @ Field { binding, .. }| {
            let depth = input.depth_of(variant, field, &quote!(__depth));
            let seen = input.seen_by(field, quote!(PermType));
            quote!(#seen::visit_names(#binding, __visitor, #depth);)
        });
        quote!({ #(#calls)* })
    });
    let map = input.rebuild_self(|variant, field @ Field { binding, .. }| {
        let depth = input.depth_of(variant, field, &quote!(__depth));
        let seen = input.seen_by(field, quote!(PermType));
        quote!(#seen::map_names(#binding, __mapper, #depth))
    });

    let spares = super::spares::expand(input);

    quote! {
        #perm_type {
            #[inline]
            fn visit_names<__V: #runtime::Visitor>(&self, __visitor: &mut __V, __depth: ::core::primitive::u32) {
                #visit
            }

            #[inline]
            fn map_names<__M: #runtime::Mapper>(&self, __mapper: &mut __M, __depth: ::core::primitive::u32) -> Self {
                #map
            }

            #spares
        }

        #swap {}
    }
}
