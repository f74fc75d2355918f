//! From the model to impls.

mod erasure;
mod fallback;
mod fields;
mod generate;
mod locally_nameless;
mod metavariable;
mod mistakes;
mod name_free;
mod pattern;
mod perm_type;
mod shelf;
#[cfg(test)]
mod size;
mod subst;
mod subterms;

use self::subst::Target;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, GenericParam, Generics, Ident};

use crate::ast::{Field, Input, Variant};
use crate::attr::Derive;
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
    let allowed = allowed_lints(node);
    if allowed.is_empty() {
        impls
    } else {
        quote!(#(#[allow(#allowed)])* const _: () = { #impls };)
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
        Derive::NameFree => name_free::expand(&input),
        Derive::Generate => generate::expand(&input)?,
    })
}

/// The lints that the item or a part of it allows. The impls repeat its types and names.
fn allowed_lints(node: &DeriveInput) -> Vec<TokenStream> {
    let mut attrs: Vec<&Attribute> = node.attrs.iter().collect();
    match &node.data {
        Data::Struct(data) => attrs.extend(data.fields.iter().flat_map(|field| &field.attrs)),
        Data::Enum(data) => attrs.extend(data.variants.iter().flat_map(|variant| {
            variant.attrs.iter().chain(variant.fields.iter().flat_map(|field| &field.attrs))
        })),
        Data::Union(_) => {}
    }
    let lints = attrs.into_iter().filter_map(|attr| match attr.path() {
        path if path.is_ident("deprecated") => Some(quote!(deprecated)),
        path if path.is_ident("allow") || path.is_ident("expect") => attr.parse_args().ok(),
        _ => None,
    });
    lints.collect()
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
}

fn cloned(Field { ty, binding, .. }: &Field) -> TokenStream {
    quote!(<#ty as ::core::clone::Clone>::clone(#binding))
}
