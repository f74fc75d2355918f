//! From the model to impls.

mod fallback;
mod generate;
mod locally_nameless;
mod metavariable;
mod pattern;
mod perm_type;
mod spares;
mod subst;
mod subterms;

use self::subst::Target;
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, GenericParam, Generics, Ident};

use crate::ast::{Field, Input, Variant};
use crate::attr::{Binder, Derive};
use crate::valid;

pub fn derive(derive: Derive, node: &DeriveInput) -> TokenStream {
    let impls = match impls(derive, node) {
        Ok(impls) => impls,
        // Each derive reports the same error, and the compiler shows it once.
        Err(error) => {
            return [error.into_compile_error(), fallback::expand(derive, node)]
                .into_iter()
                .collect();
        }
    };
    if mentions_deprecated(node) {
        quote!(#[allow(deprecated)] const _: () = { #impls };)
    } else {
        impls
    }
}

fn impls(derive: Derive, node: &DeriveInput) -> syn::Result<TokenStream> {
    let input = Input::parse(node)?;
    valid::check(&input)?;
    Ok(match derive {
        Derive::PermType => perm_type::expand(&input),
        Derive::LocallyNameless => locally_nameless::expand(&input),
        Derive::Subst => subst::expand(&input),
        Derive::Subterms => subterms::expand(&input, node)?,
        Derive::Pattern => pattern::expand(&input),
        Derive::Generate => generate::expand(&input)?,
    })
}

fn mentions_deprecated(node: &DeriveInput) -> bool {
    let marked = |attrs: &[Attribute]| attrs.iter().any(|attr| attr.path().is_ident("deprecated"));
    let in_fields = |fields: &syn::Fields| fields.iter().any(|field| marked(&field.attrs));
    marked(&node.attrs)
        || match &node.data {
            Data::Struct(data) => in_fields(&data.fields),
            Data::Enum(data) => data
                .variants
                .iter()
                .any(|variant| marked(&variant.attrs) || in_fields(&variant.fields)),
            Data::Union(_) => false,
        }
}

/// `impl<...> Trait for Type<...> where ...`, with one more parameter and more predicates.
fn header(
    ident: &Ident,
    generics: &Generics,
    param: Option<GenericParam>,
    implemented: &TokenStream,
    predicates: &[TokenStream],
) -> TokenStream {
    let mut extended = generics.clone();
    extended.params.extend(param);
    let ((impl_generics, _, _), (_, type_generics, _)) =
        (extended.split_for_impl(), generics.split_for_impl());
    let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    quote! {
        #[automatically_derived]
        impl #impl_generics #implemented for #ident #type_generics where #(#written,)* #(#predicates,)*
    }
}

impl Input<'_> {
    fn header(&self, implemented: &TokenStream, predicates: &[TokenStream]) -> TokenStream {
        header(self.ident, self.generics, None, implemented, predicates)
    }

    /// A `match` on `self`, with `arm` as the body for each variant.
    fn match_self(&self, arm: impl Fn(&Variant) -> TokenStream) -> TokenStream {
        if self.variants.is_empty() {
            return quote!(match *self {});
        }
        let (patterns, bodies) =
            (self.variants.iter().map(Variant::pattern), self.variants.iter().map(arm));
        quote!(match self { #(#patterns => #bodies,)* })
    }

    /// A `match` that rebuilds `self`, with `step` of each field that may hold names.
    fn rebuild_self(&self, step: impl Fn(&Variant, &Field) -> TokenStream) -> TokenStream {
        self.match_self(|variant| {
            variant.build(|field| {
                if field.attrs.skip.is_some() { cloned(field) } else { step(variant, field) }
            })
        })
    }

    /// The depth of a field in a value that lies at the depth `outer`.
    fn depth_of(&self, variant: &Variant, field: &Field, outer: &TokenStream) -> TokenStream {
        let runtime = self.attrs.runtime();
        let count = match &field.attrs.binder {
            None => return outer.clone(),
            Some((Binder::Count(count), _)) => count.clone(),
            Some((Binder::Of(member), _)) => {
                let count = variant.sibling(member).map(|pattern| {
                    let (seen, binding) =
                        (self.seen_by(pattern, quote!(Pattern)), &pattern.binding);
                    quote!(#seen::binder_count(#binding))
                });
                quote!(#count)
            }
        };
        quote!(#runtime::__private::under(#outer, #count))
    }

    /// The field as the trait `seen_by` sees it: a path that has the trait's methods. A foreign
    /// container has them in its description.
    fn seen_by(&self, field: &Field, seen_by: TokenStream) -> TokenStream {
        let (runtime, ty) = (self.attrs.runtime(), field.ty);
        match &field.attrs.via {
            Some(tag) => quote!(<#ty as #runtime::__private::Container<#tag>>),
            None => quote!(<#ty as #runtime::#seen_by>),
        }
    }

    /// Like a method of [`Self::seen_by`], but through the runtime's `Probe`, so that a field which
    /// an earlier derive has refused is not reported again.
    fn probe(&self, field: &Field, method: &str) -> TokenStream {
        let (runtime, ty) = (self.attrs.runtime(), field.ty);
        let method = Ident::new(method, Span::call_site().located_at(ty.span()));
        if field.attrs.via.is_some() {
            let described = self.seen_by(field, TokenStream::new());
            return quote!(#described::#method);
        }
        quote!(#runtime::__private::Probe::<#ty>::NEW.#method)
    }
}

fn cloned(Field { ty, binding, .. }: &Field) -> TokenStream {
    quote!(<#ty as ::core::clone::Clone>::clone(#binding))
}
