//! `Generate`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Error, Result};

use crate::ast::{Field, Input, Variant};
use crate::attr::{Binder, Derive};
use crate::bounds;
use crate::types::mentions;

pub fn expand(input: &Input) -> Result<TokenStream> {
    let runtime = input.attrs.runtime();
    let header = input.header(&quote!(#runtime::Generate), &predicates(input));
    let variants = input.variants.iter().map(|variant| {
        let fields = in_order(variant)?.into_iter().map(|field| {
            let (binding, value) = (&field.binding, value(input, variant, field));
            quote!(let #binding = #value?;)
        });
        let (beside, value) = (input.hints_beside(variant), variant.pattern());
        Ok(quote!(|__generator| { #beside #(#fields)* ::core::option::Option::Some(#value) }))
    });
    let variants = variants.collect::<Result<Vec<_>>>()?;
    let is_enum = input.variants.iter().all(|variant| variant.ident.is_some());
    Ok(quote! {
        #header {
            // A variant may have no values.
            #[allow(unreachable_code)]
            fn generate(__generator: &mut #runtime::testing::Generator) -> ::core::option::Option<Self> {
                __generator.__derived(#is_enum, &[#(#variants),*])
            }
        }
    })
}

fn predicates(input: &Input) -> Vec<TokenStream> {
    let mut predicates = bounds::predicates(input, Derive::Generate, None);
    if !input.generics.params.is_empty() {
        predicates.push(quote!(Self: 'static));
    }
    // Their generators keep values, and these may be of this very type.
    let keeps_values = |field: &Field| {
        field.attrs.strategy.is_none()
            && mentions(field.ty.to_token_stream(), &|it| it == "Countable" || it == "Function")
    };
    if input.attrs.bounds.get(Derive::Generate).is_none() && input.fields().any(keeps_values) {
        let params = input.generics.type_params().map(|param| &param.ident);
        predicates
            .extend(params.map(|it| quote!(#it: ::core::marker::Send + ::core::marker::Sync)));
    }
    predicates
}

/// An `Option` of the field's value.
fn value(input: &Input, variant: &Variant, field @ Field { ty, attrs, .. }: &Field) -> TokenStream {
    if let Some(strategy) = &attrs.strategy {
        return quote!(__generator.sample::<#ty>(#strategy));
    }
    if field.is_decoration() {
        let call = input.probe(field, "decoration");
        return quote!(#call::<#ty>(__generator));
    }
    let runtime = input.attrs.runtime();
    let (made, unwrap) = match &attrs.via {
        Some(tag) => {
            (quote!(#runtime::testing::__private::Via<#ty, #tag>), quote!(.map(|__via| __via.0)))
        }
        None => (quote!(#ty), quote!()),
    };
    let call = match (&attrs.binder, input.hints_over(variant, field)) {
        (Some((Binder::Count(count), _)), Some(hints)) => {
            quote!(#runtime::testing::__private::under_hints::<#made>(__generator, #count, &#hints))
        }
        (_, Some(hints)) => quote!(__generator.under_pattern::<#made>(&#hints)),
        (_, None) => quote!(__generator.value::<#made>()),
    };
    quote!(#call #unwrap)
}

/// The pattern that must be made before `field`.
fn pattern_over<'v, 'a>(variant: &'v Variant<'a>, field: &Field) -> Option<&'v Field<'a>> {
    match &field.attrs.binder.as_ref().filter(|_| field.attrs.strategy.is_none())?.0 {
        Binder::Of(member) => variant.sibling(member),
        Binder::Count(_) => None,
    }
}

/// The fields, with each pattern before those that lie under it.
fn in_order<'v, 'a>(variant: &'v Variant<'a>) -> Result<Vec<&'v Field<'a>>> {
    let (mut ordered, mut waiting) = (Vec::new(), Vec::from_iter(&variant.fields));
    while let Some(first) = waiting.first() {
        let is_waiting = |pattern: &Field| waiting.iter().any(|it| it.member == pattern.member);
        let ready =
            waiting.iter().position(|it| !pattern_over(variant, it).is_some_and(is_waiting));
        let Some(ready) = ready else {
            let message = "this field lies under patterns that lie under one another, so none can be generated first: give one of them `#[ln(strategy = ...)]`";
            return Err(Error::new_spanned(first.ty, message));
        };
        ordered.push(waiting.remove(ready));
    }
    Ok(ordered)
}
