//! Mistakes that show in how a field's type is written. A user's own type may be spelled like one
//! of ours, so the compiler has the last word.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use crate::ast::{Field, Input};
use crate::attr::Binder;
use crate::types::{held, is_named, is_own, last_name};

/// Statements that do nothing, for a method of the type.
pub fn expand(input: &Input) -> TokenStream {
    let checks = |field| hint_as_body(input, field).into_iter().chain(hidden_names(input, field));
    input.fields().flat_map(checks).collect()
}

fn hint_as_body(input: &Input, field @ Field { ty, attrs, .. }: &Field) -> Option<TokenStream> {
    let is_body = matches!(attrs.binder, Some((Binder::Count(_), _))) && attrs.via.is_none();
    let check = (is_body && is_named(ty, "Hint")).then(|| input.probe(field, "body"))?;
    Some(quote!(#check::<#ty>();))
}

/// The use of a deprecated method is the only warning that a derive can raise.
fn hidden_names(input: &Input, field: &Field) -> Option<TokenStream> {
    let skip = field.attrs.skip.as_ref().filter(|skip| skip.is_ident("skip"))?;
    let (runtime, parts) = (input.attrs.runtime(), held(field.ty));
    let private = quote!(#runtime::__private);
    let found = if parts.iter().any(|part| is_own(part, input.ident)) {
        quote!(#private::Variables)
    } else {
        let is_suspect = |part: &_| matches!(last_name(part).as_str(), "Name" | "Node");
        let mut suspects = parts.into_iter().filter(|part| is_suspect(part)).peekable();
        suspects.peek()?;
        let or = |found, part| quote!(#private::Probe::<#part>::NEW.or(#found));
        suspects.fold(quote!(#private::NoVariables), or)
    };
    let report = quote_spanned!(skip.span()=> skip);
    // It stays a warning under `deny`, so that it stops no program from compiling.
    Some(quote!(#[warn(warnings, deprecated)] let () = #found.#report();))
}
