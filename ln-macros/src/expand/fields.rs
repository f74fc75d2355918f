//! What every derive needs to know of a field: how the traits see it, and what it lies under.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Ident;
use syn::spanned::Spanned;

use crate::ast::{Field, Input, Variant};
use crate::attr::{Binder, Derive};
use crate::types::{is_named, mentions};

impl Input<'_> {
    /// The depth of a field in a value that lies at the depth `outer`.
    pub(super) fn depth_of(
        &self,
        variant: &Variant,
        field: &Field,
        outer: &TokenStream,
    ) -> TokenStream {
        let runtime = self.attrs.runtime();
        self.count_over(variant, field).map_or_else(
            || outer.clone(),
            |count| quote!(#runtime::__private::under(#outer, #count)),
        )
    }

    /// The number of names that a `#[binder]` field lies under.
    pub(super) fn count_over(&self, variant: &Variant, field: &Field) -> Option<TokenStream> {
        match &field.attrs.binder.as_ref()?.0 {
            Binder::Count(count) => Some(count.clone()),
            Binder::Of(member) => {
                let pattern @ Field { binding, .. } = variant.sibling(member)?;
                let seen = self.seen_by(pattern, quote!(Pattern));
                Some(quote!(#seen::binder_count(#binding)))
            }
        }
    }

    /// The runtime's `Hints` for those names, after [`Self::hints_beside`], where the fields are bound by
    /// value.
    pub(super) fn hints_over(&self, variant: &Variant, field: &Field) -> Option<TokenStream> {
        let runtime = self.attrs.runtime();
        let call = match &field.attrs.binder.as_ref()?.0 {
            Binder::Count(_) => {
                let position = plain_binders(variant).position(|(it, _)| it.member == field.member);
                return Some(quote!(__beside(#position)));
            }
            Binder::Of(member) => {
                let Field { ty, binding, attrs, .. } = variant.sibling(member)?;
                match &attrs.via {
                    Some(tag) => quote!(hints_via::<#tag, #ty>(&#binding)),
                    None => quote!(hints_of::<#ty>(&#binding)),
                }
            }
        };
        Some(quote!(#runtime::__private::#call))
    }

    /// Defines what gives the hints of each plain binder of the variant, once for all of them.
    pub(super) fn hints_beside(&self, variant: &Variant) -> Option<TokenStream> {
        plain_binders(variant).next()?;
        let (runtime, counts) = (self.attrs.runtime(), plain_binders(variant).map(|it| it.1));
        let may_be_hint = |other: &&Field| {
            let is_plain = other.attrs.binder.is_none() && other.attrs.via.is_none();
            is_plain && !variant.is_pattern(other) && self.has_static_sort(other)
        };
        let hints = variant.walked_fields().filter(may_be_hint).map(|it| self.probe(it, "hint"));
        Some(quote! {
            let __beside = |__position| #runtime::__private::hints_beside(&[#(#counts),*], __position, &[#(#hints()),*]);
        })
    }

    /// Whether the field's sort is known to be `'static`, should it be a hint.
    fn has_static_sort(&self, Field { ty, attrs, .. }: &Field) -> bool {
        let is_param = |it: &Ident| self.generics.type_params().any(|param| param.ident == *it);
        let written =
            self.attrs.bounds.get(Derive::PermType).or(attrs.bounds.get(Derive::PermType));
        let says_static = |bounds: &[_]| mentions(quote!(#(#bounds)*), &|it| it == "static");
        !mentions(quote!(#ty), &is_param)
            || (is_named(ty, "Hint") && written.is_none_or(says_static))
    }

    /// The field as the trait `seen_by` sees it: a path that has the trait's methods. A foreign
    /// container has them in its description.
    pub(super) fn seen_by(&self, field: &Field, seen_by: TokenStream) -> TokenStream {
        let (runtime, ty) = (self.attrs.runtime(), field.ty);
        match &field.attrs.via {
            Some(tag) => quote!(<#ty as #runtime::__private::Container<#tag>>),
            None => quote!(<#ty as #runtime::#seen_by>),
        }
    }

    /// The value in the option `new`, or else a copy of the field.
    pub(super) fn or_copy(&self, field: &Field, new: impl ToTokens) -> TokenStream {
        let (runtime, binding) = (self.attrs.runtime(), &field.binding);
        match &field.attrs.via {
            Some(_) => {
                let (seen, copier) =
                    (self.seen_by(field, quote!(PermType)), quote!(#runtime::__private::Copier));
                quote!(#new.unwrap_or_else(|| #seen::map_names(#binding, &mut #copier, 0)))
            }
            None => quote!(#runtime::__private::or_copy(#new, #binding)),
        }
    }

    /// Like a method of [`Self::seen_by`], but through the runtime's `Probe`, so that a field which
    /// an earlier derive has refused is not reported again.
    pub(super) fn probe(&self, field: &Field, method: &str) -> TokenStream {
        let (runtime, ty) = (self.attrs.runtime(), field.ty);
        let method = Ident::new(method, Span::call_site().located_at(ty.span()));
        if field.attrs.via.is_some() {
            let described = self.seen_by(field, TokenStream::new());
            return quote!(#described::#method);
        }
        quote!(#runtime::__private::Probe::<#ty>::NEW.#method)
    }
}

/// The fields that lie under a number of names and no pattern, each with that number.
fn plain_binders<'v, 'a>(
    variant: &'v Variant<'a>,
) -> impl Iterator<Item = (&'v Field<'a>, &'v TokenStream)> {
    variant.fields.iter().filter_map(|field| match &field.attrs.binder {
        Some((Binder::Count(count), _)) => Some((field, count)),
        _ => None,
    })
}
