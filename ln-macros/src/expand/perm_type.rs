//! `PermType` and `Swap`.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use crate::ast::{Field, Input};
use crate::attr::Derive;
use crate::bounds;
use crate::types::mentions_function;

pub fn expand(input: &Input) -> TokenStream {
    let runtime = input.attrs.runtime();
    let predicates = bounds::predicates(input, Derive::PermType, None);
    let perm_type = input.header(&quote!(#runtime::PermType), &predicates);
    let swap = input.header(&quote!(#runtime::Swap), &predicates);

    let seen = |field: &Field| match mentions_function(field.ty) {
        true => input.seen_by(field, quote!(__private::NoFunction)),
        false => input.seen_by(field, quote!(PermType)),
    };
    let visit = input.match_self(|variant| {
        let calls = variant.walked_fields().map(|field @ Field { binding, .. }| {
            let (seen, depth) = (seen(field), input.depth_of(variant, field, &quote!(__depth)));
            let call = quote!(#seen::visit_names(#binding, __visitor, #depth););
            let Some(count) = input.count_over(variant, field) else { return call };
            let (pattern, seen) = match variant.pattern_over(field) {
                Some(pattern) => (pattern.binding.to_token_stream(), input.seen_by(pattern, quote!(Pattern))),
                None => {
                    let hints = input.hints_over(variant, field);
                    (quote!(&#hints), quote!(#runtime::Pattern))
                }
            };
            quote! {
                if __V::__MINDS_BINDERS { #runtime::__private::enter(__visitor, (__depth, #count), #pattern, #seen::__add_sorts); }
                #call
                if __V::__MINDS_BINDERS { #runtime::__private::leave(__visitor, __depth); }
            }
        });
        let beside = input.hints_beside(variant);
        quote!({ #beside #(#calls)* })
    });
    let map = input.rebuild_self(|variant, field @ Field { binding, .. }| {
        let (seen, depth) = (seen(field), input.depth_of(variant, field, &quote!(__depth)));
        quote!(#seen::map_names(#binding, __mapper, #depth))
    });

    let shallow = is_shallow(input);
    let mistakes = super::mistakes::expand(input);
    let signature = quote!(<__V: #runtime::Visitor>(&self, __visitor: &mut __V, __depth: ::core::primitive::u32));
    // Knowing the variant saves nothing if there is only one.
    let visit = match input.variants.len() {
        ..=1 => quote!(#[inline] fn visit_names #signature { #mistakes #visit }),
        _ => quote! {
            #[inline]
            fn visit_names #signature { #runtime::PermType::__visit_in_place(self, __visitor, __depth); }

            #[inline(always)]
            fn __visit_in_place #signature { #mistakes #visit }
        },
    };
    let (shelf, erasure) = (super::shelf::expand(input), super::erasure::expand(input));

    quote! {
        #perm_type {
            const __IS_SHALLOW: ::core::primitive::bool = #shallow;

            #visit

            #[inline]
            fn map_names<__M: #runtime::Mapper>(&self, __mapper: &mut __M, __depth: ::core::primitive::u32) -> Self {
                #map
            }

            #shelf

            #erasure
        }

        #swap {}
    }
}

fn is_shallow(input: &Input) -> TokenStream {
    let fields = || input.variants.iter().flat_map(|variant| variant.walked_fields());
    if fields().any(|field| field.attrs.via.is_some() || mentions_function(field.ty)) {
        return quote!(false);
    }
    let (runtime, mut seen) = (input.attrs.runtime(), HashSet::new());
    let types = fields().map(|field| field.ty).filter(|ty| seen.insert(quote!(#ty).to_string()));
    // A list, since a chain of `&&` would be as deep as a large enum is long.
    quote!(#runtime::__private::all(&[#(<#types as #runtime::PermType>::__IS_SHALLOW),*]))
}
