//! `Metavariable`, for a type with a `#[meta]` variant or field.
//!
//! Only `derive(Subterms)` reads that attribute, since other crates' derives have one of that name.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Meta, Result, parse_quote};

use super::{cloned, header};
use crate::ast::{Field, Input, Variant};
use crate::attr::Derive;
use crate::bounds;

const PLACE: &str = "`#[meta]` belongs on one enum variant, as in `#[meta] Hole(Name<Unknown>)`, or on the field of a struct that holds such an enum";

pub fn expand(input: &Input, node: &DeriveInput) -> Result<Option<TokenStream>> {
    let (places, elsewhere): (Vec<_>, Vec<_>) = match &node.data {
        Data::Enum(data) => (
            data.variants.iter().map(|variant| &variant.attrs).collect(),
            data.variants.iter().flat_map(|it| &it.fields).map(|field| &field.attrs).collect(),
        ),
        Data::Struct(data) => (data.fields.iter().map(|field| &field.attrs).collect(), Vec::new()),
        Data::Union(_) => return Ok(None),
    };
    let mut marks =
        places.into_iter().enumerate().flat_map(|(at, attrs)| metas(attrs).map(move |it| (at, it)));
    let first = marks.next();
    let mut stray = elsewhere.into_iter().chain([&node.attrs]).flat_map(|attrs| metas(attrs));
    if let Some(attr) = stray.next().or(marks.next().map(|(_, second)| second)) {
        return Err(Error::new_spanned(attr, PLACE));
    }
    let Some((position, attr)) = first else { return Ok(None) };
    if !matches!(attr.meta, Meta::Path(_)) {
        return Err(Error::new_spanned(attr, "write `#[meta]`, with no arguments"));
    }
    let (variant, position) = match node.data {
        Data::Enum(_) => (&input.variants[position], 0),
        _ => (&input.variants[0], position),
    };
    let is_bound = variant.fields.iter().any(|field| field.attrs.binder.is_some());
    match variant.fields.get(position).filter(|field| field.attrs.skip.is_none() && !is_bound) {
        Some(field) => Ok(Some(implement(input, variant, field))),
        None => Err(Error::new_spanned(
            attr,
            "a metavariable is a name and its arguments, under no binder: write `Hole(Name<Unknown>)` or `Hole(Name<Unknown>, Vec<Term>)`",
        )),
    }
}

fn metas(attrs: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attrs.iter().filter(|attr| attr.path().is_ident("meta"))
}

/// `marked` is the name in a variant, or the field of a struct that holds the variant.
fn implement(input: &Input, variant: &Variant, marked: &Field) -> TokenStream {
    let runtime = input.attrs.runtime();
    let (private, option) = (quote!(#runtime::__private), quote!(::core::option::Option));
    let (meta, arguments) = (quote!(#runtime::Metavariable<__T>), quote!(#private::Arguments<__T>));
    let (Field { ty, binding, .. }, is_variant) = (marked, variant.ident.is_some());
    let lists: Vec<_> =
        variant.walked_fields().filter(|it| is_variant && it.binding != *binding).collect();
    let twin = |field: &Field| format_ident!("{}_twin", field.binding);

    let mut predicates = bounds::predicates(input, Derive::PermType, None);
    predicates.extend(lists.iter().map(|Field { ty, .. }| quote!(#ty: #arguments)));
    let (sort, name, show, select) = if is_variant {
        let lists = lists.iter().map(|field| &field.binding);
        let sort = quote_spanned!(ty.span()=> <#ty as #private::IsName>::Sort);
        let name = quote!(<#ty as #private::IsName>::name(#binding).downcast());
        (sort, name, quote!(#(__visit(#lists);)*), quote!(#runtime::Name::Free(__meta)))
    } else {
        predicates.push(quote!(#ty: #meta));
        let (inner, twin) = (quote!(<#ty as #meta>), twin(marked));
        (
            quote!(#inner::Unknown),
            quote!(#inner::as_meta(#binding)),
            quote!(#inner::__arguments(#binding, __visit);),
            quote!(#inner::__select([#binding, #twin], __meta, __pick)),
        )
    };
    let takes_arguments = if is_variant {
        let has_list = lists.iter().any(|field| !field.is_decoration());
        quote!(#has_list)
    } else {
        quote!(<#ty as #meta>::__TAKES_ARGUMENTS)
    };
    // Where one name is marked twice, each variable is an unknown, and nothing can be confused.
    let variable = input.variable().filter(|(_, name)| !std::ptr::eq(*name, marked));
    let shares_its_sort = variable
        .map(|(_, Field { ty, .. })| quote!(#private::Probe::<#ty>::NEW.has_sort::<<Self as #meta>::Unknown>()))
        .into_iter()
        .chain((!is_variant).then(|| quote!(<#ty as #meta>::__shares_its_sort())))
        .reduce(|own, inner| quote!(#own || #inner))
        .map(|test| quote!(fn __shares_its_sort() -> ::core::primitive::bool { #test }));
    let selected = variant.build(|field @ Field { ty, binding, .. }| match twin(field) {
        _ if *binding == marked.binding => select.clone(),
        _ if field.attrs.skip.is_some() => cloned(field),
        twin if is_variant => quote!(<#ty as #arguments>::select([#binding, #twin], __pick)),
        _ => input.or_copy(field, quote!(#option::None)),
    });
    let header = header(input.ident, input.generics, Some(parse_quote!(__T)), &meta, &predicates);
    let (pattern, twins) =
        (variant.pattern(), variant.build(|field| quote::ToTokens::into_token_stream(twin(field))));
    let others = |value| (input.variants.len() > 1).then(|| quote!(_ => #value,));
    let [no_name, no_lists, no_meta] =
        [quote!(#option::None), quote!({}), quote!(::core::unreachable!())].map(others);
    quote! {
        #header {
            type Unknown = #sort;

            const __TAKES_ARGUMENTS: ::core::primitive::bool = #takes_arguments;

            #shares_its_sort

            #[inline]
            fn as_meta(&self) -> #option<#runtime::Name<Self::Unknown>> {
                match self { #pattern => #name, #no_name }
            }

            fn __arguments(&self, __visit: &mut dyn ::core::ops::FnMut(&dyn #arguments)) {
                match self { #pattern => { #show } #no_lists }
            }

            fn __select(__pair: [&Self; 2], __meta: #runtime::Atom<Self::Unknown>, __pick: #private::Pick<'_>) -> Self {
                match __pair { [#pattern, #twins] => #selected, #no_meta }
            }
        }
    }
}
