//! The where clause of an impl.
//!
//! Bounds go on type parameters and their associated types, not on the types of the fields: those
//! would form a cycle for a recursive type, which the compiler rejects. What a parameter needs is
//! read off the type that it is passed to. See [`crate::spelling`] for a user's type that is spelled
//! like one of ours.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::{Path, PathArguments, Type, TypePath};

use crate::ast::{Field, Input};
use crate::attr::Derive;
use crate::spelling::{self, is_container};
use crate::types::{arguments, as_path, has_lifetime, held, is_own, mentions};

/// The predicates for an impl of `derive`, those of its supertraits included. `value` is the type
/// that is substituted, for `Subst`.
pub fn predicates(input: &Input, derive: Derive, value: Option<&TokenStream>) -> Vec<TokenStream> {
    let layers: &[Derive] = match derive {
        Derive::PermType => &[Derive::PermType],
        Derive::LocallyNameless => &[Derive::PermType, Derive::LocallyNameless],
        Derive::Subst => &[Derive::PermType, Derive::LocallyNameless, Derive::Subst],
        Derive::Subterms => &[Derive::PermType, Derive::LocallyNameless, Derive::Subterms],
        Derive::Pattern => &[Derive::PermType, Derive::Pattern],
        Derive::NameFree => &[Derive::PermType, Derive::NameFree],
        Derive::Generate => &[Derive::PermType, Derive::Generate],
    };
    let mut all: Vec<TokenStream> = Vec::new();
    for predicate in layers.iter().flat_map(|&layer| own_predicates(input, layer, value)) {
        if !all.iter().any(|earlier| earlier.to_string() == predicate.to_string()) {
            all.push(predicate);
        }
    }
    all
}

fn own_predicates(input: &Input, derive: Derive, value: Option<&TokenStream>) -> Vec<TokenStream> {
    let written = |predicates: &[syn::WherePredicate]| -> Vec<_> {
        let fill = |predicate: TokenStream| {
            // `Holds<_>` is for `Subterms`, and any other `_` for `Subst`.
            let holds = mentions(predicate.clone(), &|ident| ident == "Holds");
            let owner = if holds { Derive::Subterms } else { Derive::Subst };
            fill_in_value(predicate, value.filter(|_| derive == owner))
        };
        predicates.iter().map(ToTokens::to_token_stream).filter_map(fill).collect()
    };
    if let Some(predicates) = input.attrs.bounds.get(derive) {
        return written(predicates);
    }
    let mut uses = Uses::new(input, derive, value);
    for variant in &input.variants {
        for field in &variant.fields {
            if let Some(predicates) = field.attrs.bounds.get(derive) {
                uses.predicates.extend(written(predicates));
                continue;
            }
            uses.field(field, variant.is_pattern(field));
        }
    }
    uses.finish()
}

/// Puts `value` for the `_` in `Subst<_>`. Without a value, such a predicate does not apply.
fn fill_in_value(tokens: TokenStream, value: Option<&TokenStream>) -> Option<TokenStream> {
    let fill = |token| match token {
        TokenTree::Ident(ident) if ident == "_" => value.cloned(),
        TokenTree::Group(group) => Some(
            Group::new(group.delimiter(), fill_in_value(group.stream(), value)?)
                .into_token_stream(),
        ),
        other => Some(other.into_token_stream()),
    };
    // The `_` of the lifetime `'_` cannot stand in a where clause, so each one is ours.
    tokens.into_iter().map(fill).collect()
}

/// Works out what each use of a type parameter needs.
struct Uses<'a> {
    input: &'a Input<'a>,
    derive: Derive,
    runtime: Path,
    /// The trait that is derived.
    bound: TokenStream,
    /// Whether the type at hand must be a pattern as well.
    in_pattern: bool,
    /// Whether it is an argument of a type that we know nothing about.
    in_unknown: bool,
    /// Whether it is ignored data, which is generated only if it can be.
    in_ignored: bool,
    predicates: Vec<TokenStream>,
    /// Parameters that serve as sorts, or whose associated types are used: probably mere markers.
    markers: Vec<Ident>,
    /// Predicates that hold unless their parameter is a marker.
    guesses: Vec<(Ident, TokenStream)>,
    /// The parameters that some field passes to a type that we know nothing about.
    passed_on: Vec<Ident>,
}

impl<'a> Uses<'a> {
    fn new(input: &'a Input<'a>, derive: Derive, value: Option<&TokenStream>) -> Self {
        let runtime = input.attrs.runtime();
        let name = Ident::new(derive.name(), proc_macro2::Span::call_site());
        let bound = match derive {
            Derive::Subst => quote!(#runtime::#name<#value>),
            Derive::Subterms => quote!(#runtime::Holds<#value>),
            _ => quote!(#runtime::#name),
        };
        let (predicates, markers, guesses) = Default::default();
        Self {
            input,
            derive,
            runtime,
            bound,
            in_pattern: false,
            in_unknown: false,
            in_ignored: false,
            predicates,
            markers,
            guesses,
            passed_on: passed_on(input),
        }
    }

    fn field(&mut self, field: &Field, is_pattern: bool) {
        let generates = self.derive == Derive::Generate;
        if generates && field.attrs.strategy.is_some() {
            // The strategy makes the value.
        } else if generates && field.attrs.skip.is_some() {
            self.require(field.ty, &quote!(::core::default::Default));
        } else if field.attrs.skip.is_some() {
            self.require(field.ty, &quote!(::core::clone::Clone));
        } else if let (Some(_), Some(container)) = (&field.attrs.via, as_path(field.ty)) {
            // It has none of our traits itself, whatever it is called.
            for item in arguments(container) {
                self.descend(item, is_pattern, false);
            }
        } else {
            self.in_pattern = is_pattern;
            self.visit_type(field.ty);
        }
    }

    fn finish(mut self) -> Vec<TokenStream> {
        let guesses = self.guesses.into_iter().filter(|(param, _)| !self.markers.contains(param));
        self.predicates.extend(guesses.map(|(_, predicate)| predicate));
        self.predicates
    }

    fn params_in(&self, tokens: TokenStream) -> Vec<Ident> {
        let found = tokens.into_iter().flat_map(|token| match token {
            TokenTree::Group(group) => self.params_in(group.stream()),
            TokenTree::Ident(ident) if self.is_param(&ident) => vec![ident],
            _ => Vec::new(),
        });
        found.collect()
    }

    fn is_param(&self, ident: &Ident) -> bool {
        self.input.generics.type_params().any(|param| param.ident == *ident)
    }

    /// Adds `ty: bound` if that depends on a parameter, and gives those parameters.
    fn require(&mut self, ty: &impl ToTokens, bound: &TokenStream) -> Vec<Ident> {
        let params = self.params_in(ty.to_token_stream());
        if !params.is_empty() {
            self.predicates.push(quote!(#ty: #bound));
        }
        params
    }

    fn full_bound(&self) -> TokenStream {
        let Self { runtime, bound, .. } = self;
        if self.in_pattern { quote!(#bound + #runtime::Pattern) } else { bound.clone() }
    }

    fn descend(&mut self, ty: &Type, in_pattern: bool, in_unknown: bool) {
        let saved = (self.in_pattern, self.in_unknown);
        (self.in_pattern, self.in_unknown) = (in_pattern, in_unknown);
        self.visit_type(ty);
        (self.in_pattern, self.in_unknown) = saved;
    }

    fn argument(&mut self, of: &TypePath, position: usize, ty: &Type) {
        let (runtime, in_pattern, in_unknown) =
            (self.runtime.clone(), self.in_pattern, self.in_unknown);
        let hashed = quote!(::core::cmp::Eq + ::core::hash::Hash);
        match (spelling::known(of).unwrap_or_default(), position) {
            ("Function", _) if self.derive == Derive::Generate => {
                if !is_recursive(self.input, ty.to_token_stream()) {
                    let compared = (position == 0).then(|| quote!(+ ::core::cmp::PartialEq));
                    self.require(ty, &quote!(#runtime::PermType #compared));
                }
                self.descend(ty, false, in_unknown);
            }
            ("Ignore", _) if self.derive == Derive::Generate => {
                let outer = std::mem::replace(&mut self.in_ignored, true);
                self.descend(ty, false, in_unknown);
                self.in_ignored = outer;
            }
            ("BTreeSet" | "BTreeMap" | "HashSet" | "HashMap", 0)
                if self.derive == Derive::Generate =>
            {
                self.descend(ty, false, in_unknown)
            }
            ("HashSet", 1) | ("HashMap", 2) if self.derive == Derive::Generate => {
                drop(self.require(ty, &quote!(::core::default::Default)))
            }
            ("PhantomData" | "Function", _) => {}
            ("Name" | "Atom" | "Hint" | "AtomSet", _) => {
                let params = self.require(ty, &quote!('static));
                self.markers.extend(params);
            }
            ("Ignore", _) => drop(self.require(ty, &quote!(::core::clone::Clone))),
            // The `PermType` layer has seen to what lies inside.
            ("Embed", _) if self.derive == Derive::Pattern => {}
            ("Embed", _) | ("Bind", 1) => self.descend(ty, false, in_unknown),
            ("Telescope" | "Bind", _) => self.descend(ty, true, in_unknown),
            (name @ ("BTreeSet" | "BTreeMap" | "HashSet" | "HashMap"), 0) => {
                let key = if self.derive == Derive::PermType {
                    quote!(PermType)
                } else {
                    quote!(NameFree)
                };
                let compared =
                    if name.starts_with("Hash") { hashed } else { quote!(::core::cmp::Ord) };
                if !is_recursive(self.input, ty.to_token_stream()) {
                    self.require(ty, &quote!(#runtime::#key + #compared));
                }
            }
            ("HashSet", 1) | ("HashMap", 2) => {
                drop(self.require(ty, &quote!(::core::hash::BuildHasher + ::core::clone::Clone)))
            }
            ("BTreeMap" | "HashMap", _) => self.descend(ty, in_pattern, in_unknown),
            _ if is_container(of) => self.descend(ty, in_pattern, in_unknown),
            _ => {
                if self.may_need_static(of) {
                    let params = self.params_in(ty.to_token_stream());
                    self.predicates.extend(params.iter().map(|param| quote!(#param: 'static)));
                }
                self.descend(ty, false, true);
            }
        }
    }

    /// Whether a user's type may be a term, which takes every substitution only if it is `'static`.
    fn may_need_static(&self, ty: &TypePath) -> bool {
        let lists_targets = self.input.attrs.subst.is_some()
            || (self.input.variable().is_some() && self.input.generics.lifetimes().count() > 0);
        self.derive == Derive::Subst && !lists_targets && !has_lifetime(ty)
    }
}

impl Visit<'_> for Uses<'_> {
    fn visit_type_path(&mut self, ty: &TypePath) {
        let (Some(first), Some(last)) = (ty.path.segments.first(), ty.path.segments.last()) else {
            return;
        };
        let bound = self.full_bound();
        if ty.qself.is_some() || (self.is_param(&first.ident) && ty.path.segments.len() > 1) {
            let params = self.require(ty, &bound);
            self.markers.extend(params);
        } else if self.is_param(&first.ident) {
            if self.in_unknown {
                self.guesses.push((first.ident.clone(), quote!(#ty: #bound)))
            } else {
                self.predicates.push(quote!(#ty: #bound))
            }
        } else if matches!(last.arguments, PathArguments::AngleBracketed(_))
            && !is_own(ty, self.input.ident)
        {
            self.whole_type(ty);
            if self.needs_no_more(ty) {
                return;
            }
            for (position, argument) in arguments(ty).into_iter().enumerate() {
                self.argument(ty, position, argument);
            }
        }
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        match &*reference.elem {
            Type::Slice(slice) if self.derive != Derive::Generate => {
                let runtime = self.runtime.clone();
                self.require(&slice.elem, &quote!(#runtime::NameFree));
            }
            _ => visit::visit_type_reference(self, reference),
        }
    }
}

impl Uses<'_> {
    /// Whether the type is spelled like one of ours, and can itself be bounded without a cycle.
    fn is_bounded_whole(&self, ty: &TypePath) -> bool {
        let is_plain = |argument: &&Type| {
            let is_param = |path: &TypePath| self.is_param(&path.path.segments[0].ident);
            let tokens = argument.to_token_stream();
            !is_recursive(self.input, tokens.clone())
                && (as_path(argument).is_some_and(is_param) || self.params_in(tokens).is_empty())
        };
        // What lies in those may need no instance at all.
        !(self.in_unknown || self.in_ignored)
            && spelling::may_bound(self.input.ident, ty)
            && arguments(ty).iter().all(is_plain)
    }

    /// Whether the bound on the whole type is enough. It says nothing of the parameters, and a
    /// user's type that they are also passed to may rely on what the spelling would tell of them.
    fn needs_no_more(&self, ty: &TypePath) -> bool {
        let params = self.params_in(ty.to_token_stream());
        let is_passed_on = params.iter().any(|param| self.passed_on.contains(param));
        self.is_bounded_whole(ty)
            && match spelling::known(ty) {
                // The impls name the sort, which must be `'static`.
                Some("Name" | "Hint") => false,
                Some("Opaque") => true,
                _ => !is_passed_on,
            }
    }

    /// The cases in which only a bound on a generic type as a whole says what is needed.
    fn whole_type(&mut self, ty: &TypePath) {
        const KNOWN: [&str; 7] =
            ["BTreeMap", "Cow", "Hint", "Ignore", "PhantomData", "Range", "Telescope"];
        if self.is_bounded_whole(ty) {
            self.require(ty, &self.full_bound());
        }
        if is_container(ty)
            || spelling::known(ty).is_some_and(|name| KNOWN.contains(&name))
            || is_recursive(self.input, ty.to_token_stream())
        {
            return;
        }
        let Self { runtime, bound, .. } = self;
        // A type with variables and a lifetime takes some substitutions only.
        if has_lifetime(ty)
            && self.derive == Derive::Subst
            && self.input.variable().is_none()
            && self.input.attrs.subst.is_none()
        {
            self.predicates.push(quote!(#ty: #bound));
        }
        if self.in_pattern {
            let pattern = quote!(#runtime::Pattern);
            self.require(ty, &pattern);
        }
    }
}

fn passed_on(input: &Input) -> Vec<Ident> {
    let is_unknown = |ty: &&TypePath| {
        let is_known = spelling::known(ty).is_some() || is_container(ty);
        !(is_known || is_own(ty, input.ident) || arguments(ty).is_empty())
    };
    let is_passed = |param: &Ident| {
        let mut unknown = input.fields().flat_map(|field| held(field.ty)).filter(is_unknown);
        unknown.any(|ty| mentions(ty.to_token_stream(), &|ident| ident == param))
    };
    input.generics.type_params().map(|param| param.ident.clone()).filter(is_passed).collect()
}

/// Whether the tokens mention the type that is being derived for.
fn is_recursive(input: &Input, tokens: TokenStream) -> bool {
    mentions(tokens, &|ident| ident == input.ident || ident == "Self")
}
