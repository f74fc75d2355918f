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
    let name = input
        .ident
        .to_string()
        .bytes()
        .fold(0_u64, |hash, byte| hash.wrapping_mul(131) ^ u64::from(byte));
    quote!(#sought { const NAME: ::core::primitive::u64 = #name; #same } #subterms { type Term = Self; })
}

fn holds(input: &Input, target: &Target) -> TokenStream {
    let runtime = input.attrs.runtime();
    let private = quote!(#runtime::__private);
    let (param, sought, walk, pair) = match target {
        Target::Any => (
            Some(parse_quote!(__T: #private::Sought)),
            quote!(__T),
            quote!(#private::walk_derived(self, __walk)),
            quote!(#private::pair_derived(self, __other, __pairs)),
        ),
        Target::Own => {
            (None, quote!(Self), quote!(__walk.term(self)), quote!(__pairs.terms(self, __other)))
        }
        Target::Other(ty) => {
            let seen = quote!(<Self as #runtime::Holds<#ty>>);
            let pair = quote!(#seen::__pair_parts(self, __other, __pairs));
            (None, ty.clone(), quote!(#seen::__walk_parts(self, __walk)), pair)
        }
    };
    let mut predicates = bounds::predicates(input, Derive::Subterms, Some(&sought));
    predicates.extend(lasting(input, target));
    let holds = quote!(Holds<#sought>);
    let header = header(input.ident, input.generics, param, &quote!(#runtime::#holds), &predicates);
    let signature = signature(&runtime, &sought);
    let parts = input.match_self(|variant| walk_parts(input, variant, &sought));
    let pairing = quote!(<'__a>(&'__a self, __other: &'__a Self, __pairs: &mut #private::Pairs<'__a, #sought>));
    let paired = pair_parts(input, &holds);
    quote! {
        #header {
            #[inline]
            fn __walk #signature { #walk }

            fn __walk_parts #signature { #parts }

            #[inline]
            fn __pair #pairing { #pair }

            #[inline]
            fn __pair_parts #pairing { #paired }
        }
    }
}

/// What follows the name of either method of the walk.
pub fn signature(runtime: &syn::Path, sought: &TokenStream) -> TokenStream {
    quote! {
        <'__w, __H: #runtime::__private::Handler<#sought>>(
            &self,
            __walk: &mut #runtime::__private::Walk<'__w, __H>,
        ) -> ::core::option::Option<Self> where Self: '__w, #sought: '__w
    }
}

fn pair_parts(input: &Input, holds: &TokenStream) -> TokenStream {
    if input.variants.is_empty() {
        return quote!(match *self {});
    }
    let other = |field: &Field| format_ident!("{}_other", field.binding);
    let arms = input.variants.iter().map(|variant| {
        let steps = variant.fields.iter().map(|field @ Field { binding, attrs, .. }| {
            if attrs.skip.is_some() {
                return quote!(__pairs.alike(false););
            }
            let (seen, theirs) = (input.seen_by(field, holds.clone()), other(field));
            let step = quote!(#seen::__pair(#binding, #theirs, __pairs););
            let Some(count) = input.count_over(variant, field) else { return step };
            let their_count = match variant.pattern_over(field) {
                Some(pattern) => {
                    let (seen, theirs) = (input.seen_by(pattern, quote!(Pattern)), other(pattern));
                    quote!(#seen::binder_count(#theirs))
                }
                None => count.clone(),
            };
            quote!(let __outside = __pairs.enter(#count, #their_count); #step __pairs.leave(__outside);)
        });
        let (ours, theirs) = (variant.pattern(), variant.build(|it| other(it).into_token_stream()));
        quote!((#ours, #theirs) => { #(#steps)* })
    });
    let others = (input.variants.len() > 1).then(|| quote!(_ => __pairs.differ(),));
    quote!(match (self, __other) { #(#arms)* #others })
}

/// The runtime's `PatternCalls` for a field that is a pattern.
fn pattern_calls(input: &Input, pattern: &Field) -> TokenStream {
    let (runtime, seen) = (input.attrs.runtime(), input.seen_by(pattern, quote!(Pattern)));
    quote! {
        #runtime::__private::PatternCalls {
            hints: |__pattern, mut __visit| #seen::visit_hints(__pattern, &mut __visit),
            scopes: #seen::map_scopes,
        }
    }
}

fn walk_parts(input: &Input, variant: &Variant, sought: &TokenStream) -> TokenStream {
    let (runtime, holds) = (input.attrs.runtime(), quote!(Holds<#sought>));
    let new = |field: &Field| format_ident!("{}_new", field.binding);
    let names = |field: &Field| format_ident!("{}_names", field.binding);
    let calls = |field: &Field| format_ident!("{}_calls", field.binding);
    let walk = |field: &Field, value: &dyn ToTokens| {
        let seen = input.seen_by(field, holds.clone());
        quote!(#seen::__walk(#value, __walk))
    };
    let fields: Vec<_> = variant.walked_fields().collect();
    let (mut counts, mut steps, mut declared) = (Vec::new(), Vec::new(), Vec::new());
    let mut scouts = false;
    for (position, &field @ Field { binding, .. }) in fields.iter().enumerate() {
        // A pattern gets its names at the first field that needs them, which may come before it.
        let own = variant.is_pattern(field).then_some(field);
        for pattern in own.into_iter().chain(variant.pattern_over(field)) {
            if declared.contains(&&pattern.member) {
                continue;
            }
            declared.push(&pattern.member);
            let (value, names, calls) = (&pattern.binding, names(pattern), calls(pattern));
            let end = fields.iter().position(|it| it.member == pattern.member).unwrap_or(position);
            scouts |= position < end;
            let declare = match position < end {
                false => quote!(declare(#value, &#calls)),
                true => {
                    quote!(declare_later(#value, &#calls, &|__walk| __scout(__walk, #position..#end)))
                }
            };
            let made = pattern_calls(input, pattern);
            steps.push(quote!(let #calls = #made; let #names = __walk.#declare;));
        }
        let mut step = walk(field, binding);
        if own.is_some() {
            let (names, calls, inside) =
                (names(field), calls(field), walk(field, &quote!(__pattern)));
            step = quote! {
                __walk.pattern::<#sought, _>((#binding, &#calls), &#names, |__pattern, __walk| #inside)
            };
        }
        let enter = if let Some((Binder::Count(count), _)) = &field.attrs.binder {
            let number = counts.len();
            counts.push(count);
            Some(quote!(enter_plain((&__binders, __serials), #number)))
        } else {
            variant.pattern_over(field).map(names).map(|names| quote!(enter(&#names)))
        };
        let result = new(field);
        steps.push(match enter {
            Some(enter) => {
                quote!(let __outside = __walk.#enter; let #result = #step; __walk.leave(__outside);)
            }
            None => quote!(let #result = #step;),
        });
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
            let __serials = __walk.serials(&__binders);
        }
    });
    // It walks the fields between a body and its pattern.
    let scout = scouts.then(|| {
        let (positions, walks) = (0..fields.len(), fields.iter().map(|it| walk(it, &it.binding)));
        quote! {
            let __scout = |__walk: &mut #runtime::__private::Walk<'__w, __H>, __fields: ::core::ops::Range<::core::primitive::usize>| {
                #(if __fields.contains(&#positions) { #walks; })*
            };
        }
    });
    let changed = fields.iter().map(|field| new(field));
    let unchanged = fields.iter().map(|_| quote!(::core::option::Option::None));
    let rebuilt = variant.build(|field| match field.attrs.skip {
        Some(_) => cloned(field),
        None => input.or_copy(field, new(field)),
    });
    quote!({
        #binders
        #scout
        #(#steps)*
        match (#(&#changed,)*) {
            (#(#unchanged,)*) => ::core::option::Option::None,
            _ => ::core::option::Option::Some(#rebuilt),
        }
    })
}
