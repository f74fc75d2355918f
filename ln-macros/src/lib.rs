//! The derive macros of `ln-runtime`. Depend on that crate, which re-exports them.

mod ast;
mod attr;
mod bounds;
mod expand;
mod spelling;
mod types;
mod valid;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::attr::Derive;

/// Derives `PermType` and `Swap`: the traversal that all operations are built on.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `#[binder]` | a field | it lies under one new name |
/// | `#[binder(count = 2)]` | a field | it lies under that many names; any constant expression will do |
/// | `#[binder(of = params)]`, `#[binder(of = 0)]` | a field | it lies under the names of a sibling field, which is a `Pattern` |
/// | `#[ln(skip)]` | a field | it holds no names, and is cloned |
/// | `#[ln(skip_names)]` | a field | the same, and its names are meant to be hidden, so there is no warning |
/// | `#[ln(via = Lists)]` | a field | it is a foreign container, which `container!` has described |
/// | `#[ln(bound = "T: Trait")]` | the type, a field | these bounds replace the inferred ones |
/// | `#[ln(crate = path)]` | the type | where `ln_runtime` is, if it was renamed |
///
/// Each derive of this crate reads the same attributes.
#[proc_macro_derive(PermType, attributes(binder, var, subst, ln))]
pub fn derive_perm_type(input: TokenStream) -> TokenStream {
    expand::derive(Derive::PermType, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `LocallyNameless`: open, close and local closure. It needs `PermType` beside it.
///
/// Mark each field that lies under a binder with `#[binder]`. The `PermType` derive lists all its
/// forms.
#[proc_macro_derive(LocallyNameless, attributes(binder, var, subst, ln))]
pub fn derive_locally_nameless(input: TokenStream) -> TokenStream {
    expand::derive(Derive::LocallyNameless, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `Subst`: capture-avoiding substitution. It needs `LocallyNameless` beside it.
///
/// `#[var]` marks the variant that substitution replaces, with all that it carries beside its `Name`.
/// If more than one field could be the name, mark that field. In
/// `struct Expr { span: Span, #[var] kind: Kind }`, an `Expr` is a variable when its `Kind` is one.
/// A type without `#[var]` passes substitutions on to its fields.
///
/// A type takes substitutions of every type, with one exception. If it has a `#[var]` variant and is
/// not `'static`, it takes those that `#[subst(Self, Ty)]` lists; with a lifetime parameter, the
/// default list is `Self`.
#[proc_macro_derive(Subst, attributes(binder, var, subst, ln))]
pub fn derive_subst(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Subst, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `Pattern`: the value binds the `Hint`s in it, from left to right. It needs `PermType`
/// beside it.
///
/// Each field is a pattern itself. Put a term that binds nothing in an `Embed`.
#[proc_macro_derive(Pattern, attributes(binder, var, subst, ln))]
pub fn derive_pattern(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Pattern, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `Subterms`: walks over the subterms. It needs `LocallyNameless` beside it, and goes on
/// each type of the tree.
///
/// | attribute | on | meaning |
/// |---|---|---|
/// | `#[meta]` | one variant | it is a metavariable, for `Unifier` and `Rule`; see `Metavariable` |
/// | `#[subterms(Self, Term<'a>)]` | the type | it is searched for these types only |
///
/// A `'static` type is searched for subterms of any type. One with a lifetime is searched for those
/// that it lists, by default `Self`.
#[proc_macro_derive(Subterms, attributes(binder, var, subst, ln, meta, subterms))]
pub fn derive_subterms(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Subterms, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `NameFree`, so that the type can be the key of a map in a tree. It needs `PermType`
/// beside it, and each field that is not skipped must be `NameFree`.
#[proc_macro_derive(NameFree, attributes(binder, var, subst, ln))]
pub fn derive_name_free(input: TokenStream) -> TokenStream {
    expand::derive(Derive::NameFree, &parse_macro_input!(input as DeriveInput)).into()
}

/// Derives `Generate`: well-scoped values for tests. Write `#[cfg_attr(test, derive(Generate))]`.
///
/// | field | its values |
/// |---|---|
/// | `#[binder(of = pattern)]` | may use the pattern's names, each at the sort of its hint |
/// | `#[binder]`, beside a `Hint` for each name | may use the names, at the sorts of those hints |
/// | any other `#[binder]` | may use the names, each at the sort of its first use |
/// | `#[ln(strategy = expression)]` | come from that proptest strategy |
/// | `#[ln(skip)]`, or an `Ignore` | are generated if the type is `Generate`, else its `Default` |
///
/// A plain `#[ln(bound = "...")]` cannot name a trait that only tests have, so this derive adds its
/// own bounds to those. `#[ln(bound(Generate = "..."))]` replaces them.
#[proc_macro_derive(Generate, attributes(binder, var, subst, ln))]
pub fn derive_generate(input: TokenStream) -> TokenStream {
    expand::derive(Derive::Generate, &parse_macro_input!(input as DeriveInput)).into()
}
