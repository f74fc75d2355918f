//! `Subterms`, and the walk that it rests on.
//!
//! As with `Subst`, one impl serves every sought type `__T` by default, and a value finds out through
//! `Any` whether it is one. That needs `'static`, so other types get one impl for each type that
//! they list.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Error, Result, Token, Type, parse_quote};

use super::{Target, cloned, header, metavariable};
use crate::ast::{Field, Input, Variant};
use crate::attr::{Binder, Derive};
use crate::bounds;

pub fn expand(input: &Input, node: &DeriveInput) -> Result<TokenStream> {
    let targets = match listed(node)? {
        Some(listed) => Target::listed(input, &listed),
        None if input.generics.lifetimes().next().is_some() => vec![Target::Own],
        None => vec![Target::Any],
    };
    let walks = targets.iter().map(|target| holds(input, target));
    let own = targets.iter().find(|target| !matches!(target, Target::Other(_)));
    let (calls, meta) = (own.map(|own| subterms(input, own)), metavariable::expand(input, node)?);
    Ok(quote!(#(#walks)* #calls #meta))
}

/// The types in `#[subterms(...)]`.
fn listed(node: &DeriveInput) -> Result<Option<Vec<Type>>> {
    let mut listed: Option<Vec<Type>> = None;
    for attr in node.attrs.iter().filter(|attr| attr.path().is_ident("subterms")) {
        let types = attr.parse_args_with(Punctuated::<Type, Token![,]>::parse_terminated);
        let types = types.ok().filter(|types| !types.is_empty()).ok_or_else(|| {
            Error::new_spanned(
                attr,
                "list the types that are sought, as in `#[subterms(Self, Ty)]`",
            )
        })?;
        listed.get_or_insert_default().extend(types);
    }
    Ok(listed)
}

fn lasting(input: &Input, target: &Target) -> Vec<TokenStream> {
    let params = input.generics.type_params().filter(|_| matches!(target, Target::Any));
    params.map(|syn::TypeParam { ident, .. }| quote!(#ident: 'static)).collect()
}

/// The impls that let `Self` be sought, and give it the calls.
fn subterms(input: &Input, own: &Target) -> TokenStream {
    let runtime = input.attrs.runtime();
    let (private, mut predicates) = (quote!(#runtime::__private), lasting(input, own));
    let sought = input.header(&quote!(#private::Sought), &predicates);
    let is_static = matches!(own, Target::Any) || input.generics.params.is_empty();
    let same = is_static.then(|| {
        quote! {
            #[inline(always)]
            fn same_as<__U: 'static>() -> ::core::option::Option<#private::Same<__U, Self>> {
                #private::Same::check()
            }
        }
    });
    if !input.generics.params.is_empty() {
        predicates.push(quote!(Self: #runtime::Holds<Self>));
    }
    let subterms = input.header(&quote!(#runtime::Subterms), &predicates);
    quote!(#sought { #same } #subterms { type Term = Self; })
}

fn holds(input: &Input, target: &Target) -> TokenStream {
    let runtime = input.attrs.runtime();
    let private = quote!(#runtime::__private);
    let (param, sought, walk) = match target {
        Target::Any => (
            Some(parse_quote!(__T: #private::Sought)),
            quote!(__T),
            quote!(#private::walk_derived(self, __walk)),
        ),
        Target::Own => (None, quote!(Self), quote!(__walk.term(self))),
        Target::Other(ty) => {
            (None, ty.clone(), quote!(<Self as #runtime::Holds<#ty>>::__walk_parts(self, __walk)))
        }
    };
    let mut predicates = bounds::predicates(input, Derive::Subterms, Some(&sought));
    predicates.extend(lasting(input, target));
    let holds = quote!(Holds<#sought>);
    let header = header(input.ident, input.generics, param, &quote!(#runtime::#holds), &predicates);
    let signature = signature(&runtime, &sought);
    let parts = input.match_self(|variant| walk_parts(input, variant, &holds));
    quote! {
        #header {
            #[inline]
            fn __walk #signature { #walk }

            fn __walk_parts #signature { #parts }
        }
    }
}

/// What follows the name of either method of the walk.
pub fn signature(runtime: &syn::Path, sought: &TokenStream) -> TokenStream {
    quote! {
        <'__a, '__w, __H: #runtime::__private::Handler<'__a, #sought>>(
            &'__a self,
            __walk: &mut #runtime::__private::Walk<'__w, __H>,
        ) -> ::core::option::Option<Self> where Self: '__w, #sought: '__a + '__w
    }
}

fn walk_parts(input: &Input, variant: &Variant, holds: &TokenStream) -> TokenStream {
    let runtime = input.attrs.runtime();
    let new = |field: &Field| format_ident!("{}_new", field.binding);
    let names = |field: &Field| format_ident!("{}_names", field.binding);
    let fields: Vec<_> = variant.walked_fields().collect();
    let (mut counts, mut steps) = (Vec::new(), Vec::new());
    let hints = |pattern: &Field| {
        let seen = input.seen_by(pattern, quote!(Pattern));
        quote!(|__pattern, mut __visit| #seen::visit_hints(__pattern, &mut __visit))
    };
    for (position, &field @ Field { binding, .. }) in fields.iter().enumerate() {
        let seen = input.seen_by(field, holds.clone());
        let mut step = quote!(#seen::__walk(#binding, __walk));
        let mut result = new(field).into_token_stream();
        if variant.is_pattern(field) {
            let (names, hints) = (names(field), hints(field));
            (step, result) = (
                quote!(__walk.pattern(#binding, #hints, |__walk| #step)),
                quote!((#result, #names)),
            );
        }
        let under = field.attrs.binder.as_ref().and_then(|(binder, _)| match binder {
            Binder::Count(count) => {
                let number = counts.len();
                counts.push(count);
                Some(quote!(under_plain(&__binders, #number, |__walk| #step)))
            }
            Binder::Of(member) => variant.sibling(member).map(|pattern| {
                if fields[..position].iter().any(|earlier| earlier.member == pattern.member) {
                    let names = names(pattern);
                    quote!(under_pattern(&#names, |__walk| #step))
                } else {
                    let (hints, pattern) = (hints(pattern), &pattern.binding);
                    quote!(under_later_pattern(#pattern, #hints, |__walk| #step))
                }
            }),
        });
        let step = under.map_or(step, |under| quote!(__walk.#under));
        steps.push(quote!(let #result = #step;));
    }
    if steps.is_empty() {
        return quote!(::core::option::Option::None);
    }
    let binders = (!counts.is_empty()).then(|| {
        let others = fields.iter().filter(|it| {
            it.attrs.binder.is_none() && it.attrs.via.is_none() && !variant.is_pattern(it)
        });
        let hints = others.map(
            |Field { ty, binding, .. }| quote!(<#ty as #runtime::#holds>::__as_hint(#binding)),
        );
        quote! {
            let (__counts, __hints) = ([#(#counts),*], [#(#hints),*]);
            let __binders = #runtime::__private::PlainBinders::new(&__counts, &__hints);
        }
    });
    let changed = fields.iter().map(|field| new(field));
    let rebuilt = variant.build(|field| match field.attrs.skip {
        Some(_) => cloned(field),
        None => input.or_copy(field, new(field)),
    });
    quote!({
        #binders
        #(#steps)*
        if #(#changed.is_some())||* {
            ::core::option::Option::Some(#rebuilt)
        } else {
            ::core::option::Option::None
        }
    })
}
