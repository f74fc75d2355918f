//! Impls for input with a mistake, so that code which uses the type adds no errors of its own.
//! They stand beside a compile error, so they never run.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Type, parse_quote};

use super::header;
use crate::attr::{self, Derive};
use crate::types;

pub fn expand(derive: Derive, node: &DeriveInput) -> TokenStream {
    let runtime = attr::item(&node.attrs).unwrap_or_default().runtime();
    let plain =
        |implemented: TokenStream| header(&node.ident, &node.generics, None, &implemented, &[]);
    let (never, depth) = (quote!({ ::core::unreachable!() }), quote!(_: ::core::primitive::u32));
    match derive {
        Derive::PermType => {
            let (perm_type, swap) =
                (plain(quote!(#runtime::PermType)), plain(quote!(#runtime::Swap)));
            quote! {
                #perm_type {
                    fn visit_names<__V: #runtime::Visitor>(&self, _: &mut __V, #depth) #never
                    fn map_names<__M: #runtime::Mapper>(&self, _: &mut __M, #depth) -> Self #never
                }
                #swap {}
            }
        }
        Derive::LocallyNameless => {
            let header = plain(quote!(#runtime::LocallyNameless));
            let outcome = plain(quote!(#runtime::__private::Outcome));
            quote! {
                #header { fn lc_cofinite(&self) -> ::core::primitive::bool #never }
                #outcome { fn close_in(self, _: &#runtime::Context) -> Self #never }
            }
        }
        Derive::Subst => {
            let param = Some(parse_quote!(__V: #runtime::Variable));
            let subst =
                header(&node.ident, &node.generics, param, &quote!(#runtime::Subst<__V>), &[]);
            let variable = plain(quote!(#runtime::Variable));
            let holds_name = plain(quote!(#runtime::__private::HoldsName));
            let sort = declared_name(node)
                .map_or(quote!(()), |name| quote!(<#name as #runtime::__private::HoldsName>::Sort));
            quote! {
                #subst {
                    fn subst_names(&self, _: &mut #runtime::Substituter<'_, __V>, #depth) -> Self #never
                }
                #variable {
                    type Sort = #sort;
                    fn as_name(&self) -> ::core::option::Option<#runtime::AnyName> #never
                }
                #holds_name {
                    type Sort = #sort;
                    fn name(&self) -> ::core::option::Option<#runtime::Name<<Self as #runtime::__private::HoldsName>::Sort>> #never
                }
            }
        }
        Derive::Subterms => {
            let (param, holds) = (Some(parse_quote!(__T)), quote!(#runtime::Holds<__T>));
            let holds = header(&node.ident, &node.generics, param, &holds, &[]);
            let signature = super::subterms::signature(&runtime, &quote!(__T));
            let sought = plain(quote!(#runtime::__private::Sought));
            let subterms = plain(quote!(#runtime::Subterms));
            quote!(#holds { fn __walk #signature #never } #sought {} #subterms { type Term = Self; })
        }
        Derive::Generate => {
            let (implemented, lasting) = (quote!(#runtime::Generate), [quote!(Self: 'static)]);
            let header = header(&node.ident, &node.generics, None, &implemented, &lasting);
            let generator = quote!(_: &mut #runtime::testing::Generator);
            quote!(#header { fn generate(#generator) -> ::core::option::Option<Self> #never })
        }
        Derive::NameFree => {
            let header = plain(quote!(#runtime::NameFree));
            quote!(#header {})
        }
        Derive::Pattern => {
            let header = plain(quote!(#runtime::Pattern));
            quote! {
                #header {
                    fn visit_hints<__F: ::core::ops::FnMut(#runtime::AnyHint)>(&self, _: &mut __F) #never
                    fn map_scopes(&self, _: &mut #runtime::Scopes<'_>) -> Self #never
                }
            }
        }
    }
}

/// The `Name` in the `#[var]` variant, so that atoms of its sort still fit.
fn declared_name(node: &DeriveInput) -> Option<&Type> {
    let Data::Enum(data) = &node.data else { return None };
    let is_var = |variant: &&syn::Variant| variant.attrs.iter().any(|it| it.path().is_ident("var"));
    let fields = &data.variants.iter().find(is_var)?.fields;
    fields.iter().map(|field| &field.ty).find(|ty| types::is_named(ty, "Name"))
}
