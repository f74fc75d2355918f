//! `NameFree`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::ast::Input;
use crate::attr::Derive;
use crate::bounds;

pub fn expand(input: &Input) -> TokenStream {
    let runtime = input.attrs.runtime();
    let predicates = bounds::predicates(input, Derive::NameFree, None);
    let header = input.header(&quote!(#runtime::NameFree), &predicates);
    let fields = input.variants.iter().flat_map(|variant| variant.walked_fields());
    let fields = fields.map(|field| input.seen_by(field, quote!(NameFree)));
    quote! {
        #header {
            fn __check_fields() {
                #(let _ = #fields::__check_fields;)*
            }
        }
    }
}
