//! The method by which a type says that it is `'static`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{TypeParam, TypeParamBound, WherePredicate};

use crate::ast::Input;
use crate::attr::Derive;
use crate::types::mentions;

/// `__if_static`. A type parameter that is not declared `'static` is asked in turn.
pub fn expand(input: &Input) -> TokenStream {
    let (runtime, ident, generics) = (input.attrs.runtime(), input.ident, input.generics);
    let clause = generics.where_clause.as_ref().map(|clause| &clause.predicates);
    let unknown: Vec<_> = generics.type_params().filter(|it| !is_static(input, it)).collect();
    // The proof below stands in an impl of its own, where `Self` is another type.
    let names_self = mentions(quote!(#generics #clause), &|it| it == "Self");
    if generics.lifetimes().next().is_some() || !unknown.is_empty() && names_self {
        return TokenStream::new();
    }
    let body = if unknown.is_empty() {
        quote!(::core::option::Option::Some(__C::prove()))
    } else {
        let (declared, type_generics, _) = generics.split_for_impl();
        let mut declared = Vec::from_iter(declared.into_token_stream());
        declared.pop();
        declared.pop_if(|last| last.to_string() == ",");
        let (declared, bounds) = (&declared[1..], clause.into_iter().flatten());
        let known = generics.type_params().filter(|it| is_static(input, it)).map(|it| &it.ident);
        let parts = unknown.iter().map(|param| &param.ident);
        let parts = quote!((#(#parts,)*));
        quote! {
            #runtime::__static_with!(
                __C, [#(#declared)*] #ident #type_generics, [#(#bounds,)* #(#known: 'static,)*], #parts,
                #runtime::__private::Probe::<#parts>::NEW.if_static
            )
        }
    };
    quote! {
        #[inline]
        fn __if_static<__C: #runtime::__private::Claim<Self>>() -> ::core::option::Option<__C::Proof> {
            #body
        }
    }
}

fn is_static(input: &Input, param: &TypeParam) -> bool {
    let says_so = |bound: &TypeParamBound| matches!(bound, TypeParamBound::Lifetime(it) if it.ident == "static");
    let clause = input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let written = input.attrs.bounds.get(Derive::PermType).into_iter().flatten();
    param.bounds.iter().any(says_so)
        || clause.chain(written).any(|predicate| match predicate {
            WherePredicate::Type(it) => {
                is_own_param(&it.bounded_ty, param) && it.bounds.iter().any(says_so)
            }
            _ => false,
        })
}

fn is_own_param(ty: &syn::Type, param: &TypeParam) -> bool {
    param.ident == ty.to_token_stream().to_string()
}
