//! `Pattern`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::cloned;
use crate::ast::{Field, Input, Variant};
use crate::attr::Derive;
use crate::bounds;

pub fn expand(input: &Input) -> TokenStream {
    let runtime = input.attrs.runtime();
    let header =
        input.header(&quote!(#runtime::Pattern), &bounds::predicates(input, Derive::Pattern, None));
    let pass_on = |method: TokenStream, argument: TokenStream| {
        input.match_self(|variant| {
            let calls = variant.walked_fields().map(|field @ Field { binding, .. }| {
                let seen = input.seen_by(field, quote!(Pattern));
                quote!(#seen::#method(#binding, #argument);)
            });
            quote!({ #(#calls)* })
        })
    };
    let visit = pass_on(quote!(visit_hints), quote!(__visit));
    let sorts = pass_on(quote!(__add_sorts), quote!(__sorts));
    let count = input.match_self(|variant| {
        let counts = variant.walked_fields().map(|field @ Field { binding, .. }| {
            let seen = input.seen_by(field, quote!(Pattern));
            quote!(__count = __count.saturating_add(#seen::binder_count(#binding));)
        });
        quote!({ #(#counts)* })
    });
    let map = input.match_self(|variant| map_scopes(input, variant));
    quote! {
        #header {
            #[inline]
            fn visit_hints<__F: ::core::ops::FnMut(#runtime::AnyHint)>(&self, __visit: &mut __F) {
                #visit
            }

            #[inline]
            fn __add_sorts(&self, __sorts: &mut #runtime::__private::BinderSorts) {
                #sorts
            }

            #[inline]
            fn binder_count(&self) -> ::core::primitive::usize {
                let mut __count: ::core::primitive::usize = 0;
                #count
                __count
            }

            fn map_scopes(&self, __scopes: &mut #runtime::Scopes<'_>) -> Self {
                #map
            }
        }
    }
}

fn map_scopes(input: &Input, variant: &Variant) -> TokenStream {
    let runtime = input.attrs.runtime();
    let step = |field @ Field { binding, .. }: &Field| match field.attrs.skip {
        Some(_) => cloned(field),
        None => {
            let seen = input.seen_by(field, quote!(Pattern));
            quote!(#seen::map_scopes(#binding, __scopes))
        }
    };
    let pattern_over = |field: &Field| variant.pattern_over(field);
    if variant.fields.iter().all(|field| pattern_over(field).is_none()) {
        return variant.build(step);
    }
    // A field may lie under a later one, so first pass all the hints and note where they are.
    let hints = |field: &Field| format_ident!("{}_hints", field.binding);
    let passed = quote!(#runtime::__private::hints_passed(__scopes));
    let first_pass = variant.fields.iter().map(|field| {
        let (binding, hints, step) = (&field.binding, hints(field), step(field));
        quote!(let (__start, #binding) = (#passed, #step); let #hints = (__start, #passed);)
    });
    let value =
        variant.build(|field @ Field { binding, .. }| match pattern_over(field).map(hints) {
            Some(hints) => {
                let call = match &field.attrs.via {
                    Some(tag) => quote!(in_scope_via::<#tag, _>),
                    None => quote!(in_scope),
                };
                quote!(#runtime::__private::#call(__scopes, #hints.0..#hints.1, &#binding))
            }
            None => quote!(#binding),
        });
    quote!({ #(#first_pass)* #value })
}
