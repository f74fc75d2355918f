//! `Subst`, and `Variable` for a type with a `#[var]` variant or field.
//!
//! By default one impl serves every substituted type `__V`, and a variable finds out through `Any`
//! whether `__V` is its own type. That needs `'static`, so other types get one impl for each type
//! that they list.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::parse_quote;
use syn::spanned::Spanned;

use super::header;
use crate::ast::{Field, Input};
use crate::attr::Derive;
use crate::{bounds, types};

/// The `V` of one impl of `Subst<V>` or `Holds<V>`.
pub enum Target {
    Any,
    Own,
    Other(TokenStream),
}

impl Target {
    pub fn listed(input: &Input, listed: &[syn::Type]) -> Vec<Self> {
        let is_plainly_own =
            |ty| types::as_path(ty).is_some_and(|it| types::is_own(it, input.ident));
        // Beside `Self`, `surface::Term` is another type.
        let by_path = !listed.iter().any(is_plainly_own);
        let is_own =
            |ty| is_plainly_own(ty) || (by_path && types::is_named(ty, &input.ident.to_string()));
        let target = |ty| if is_own(ty) { Self::Own } else { Self::Other(ty.to_token_stream()) };
        listed.iter().map(target).collect()
    }
}

pub fn expand(input: &Input) -> TokenStream {
    let has_lifetime = input.generics.lifetimes().next().is_some();
    let targets = match &input.attrs.subst {
        Some(listed) => Target::listed(input, listed),
        None if has_lifetime && input.variable().is_some() => vec![Target::Own],
        None => vec![Target::Any],
    };
    let is_static = !has_lifetime
        && (input.attrs.subst.is_none() || input.generics.type_params().next().is_none());
    targets.iter().map(|target| subst(input, target)).chain(variable(input, is_static)).collect()
}

fn subst(input: &Input, target: &Target) -> TokenStream {
    let runtime = input.attrs.runtime();
    let (param, value) = match target {
        Target::Any => (Some(parse_quote!(__V: #runtime::Variable)), quote!(__V)),
        Target::Own => (None, quote!(Self)),
        Target::Other(ty) => (None, ty.clone()),
    };
    let mut predicates = bounds::predicates(input, Derive::Subst, Some(&value));
    let helpers = match (target, input.variable()) {
        (Target::Any, Some(_)) => {
            predicates.extend(variable_bounds(input, true));
            Some((quote!(replace_erased), quote!(replacement_erased)))
        }
        (Target::Own, Some(_)) => Some((quote!(replace), quote!(replacement))),
        _ => None,
    };
    let (replace, replacement) = helpers
        .map(|(replace, replacement)| {
            let replace = quote! {
                if let ::core::option::Option::Some(__value) = #runtime::__private::#replace(self, __subst, __depth) {
                    return __value;
                }
            };
            let replacement = quote! {
                #[inline]
                fn __replacement<'__v>(&self, __subst: &#runtime::Substituter<'__v, #value>, __depth: ::core::primitive::u32)
                    -> ::core::option::Option<&'__v #runtime::Node<Self>>
                {
                    #runtime::__private::#replacement(self, __subst, __depth)
                }
            };
            (replace, replacement)
        })
        .unzip();
    let header =
        header(input.ident, input.generics, param, &quote!(#runtime::Subst<#value>), &predicates);
    let body = input.rebuild_self(|variant, field| {
        let (call, binding) = (input.probe(field, "subst_names"), &field.binding);
        let depth = input.depth_of(variant, field, &quote!(__depth));
        quote!(#call(#binding, __subst, #depth))
    });
    quote! {
        #header {
            #[inline]
            fn subst_names(&self, __subst: &mut #runtime::Substituter<'_, #value>, __depth: ::core::primitive::u32) -> Self {
                #replace
                #body
            }

            #replacement
        }
    }
}

/// What `Variable` asks of a generic type beyond `LocallyNameless`.
fn variable_bounds(input: &Input, is_static: bool) -> Vec<TokenStream> {
    if !is_static {
        return Vec::new();
    }
    // A generated family keeps the values that are substituted into it.
    let has_family = input
        .fields()
        .any(|field| types::mentions(field.ty.to_token_stream(), &|ident| ident == "Countable"));
    let shared = has_family.then(|| quote!(+ ::core::marker::Send + ::core::marker::Sync));
    input
        .generics
        .type_params()
        .map(|syn::TypeParam { ident, .. }| quote!(#ident: 'static #shared))
        .collect()
}

fn variable(input: &Input, is_static: bool) -> Option<TokenStream> {
    let (variant, Field { ty, binding, .. }) = input.variable()?;
    let runtime = input.attrs.runtime();
    let (private, option) = (quote!(#runtime::__private), quote!(::core::option::Option));
    let mut predicates = bounds::predicates(input, Derive::LocallyNameless, None);
    predicates.extend(variable_bounds(input, is_static));
    let header = input.header(&quote!(#runtime::Variable), &predicates);
    let holds_name = input.header(&quote!(#private::HoldsName), &predicates);
    let pattern = variant.pattern();
    let others = (input.variants.len() > 1).then(|| quote!(_ => #option::None,));
    let erasure = is_static.then(|| {
        quote! {
            #[inline]
            fn __erasure() -> #option<#private::Erasure<Self>> {
                #option::Some(#private::Erasure::NEW)
            }

            fn __keeper() -> #option<#private::Keeper<Self>> {
                #private::Probe::<Self>::NEW.keeper()
            }
        }
    });
    // If the field holds no name, all uses of this are one error, which the compiler shows once.
    let sort = quote_spanned!(ty.span()=> <#ty as #private::HoldsName>::Sort);
    let this = quote!(self);
    let body =
        quote!(match #this { #pattern => #private::Probe::<#ty>::NEW.name(#binding), #others });
    let name = quote_spanned! {ty.span()=>
        fn name(&#this) -> ::core::option::Option<#runtime::Name<#sort>> { #body }
    };
    Some(quote! {
        #header {
            type Sort = #sort;

            #[inline]
            fn as_name(&self) -> #option<#runtime::AnyName> {
                #private::HoldsName::any_name(self)
            }

            #erasure
        }

        #holds_name {
            type Sort = #sort;

            #[inline]
            #name
        }
    })
}
