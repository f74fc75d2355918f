//! What can be told about a field's type from its syntax alone.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{GenericArgument, PathArguments, Type, TypeParamBound, TypePath};

/// The last identifier of a path type: `Node` in `ln_runtime::Node<T>`.
pub fn last_name(path: &TypePath) -> String {
    path.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    as_path(ty).is_some_and(|path| last_name(path) == name)
}

/// Whether a function pointer or a closure is written anywhere in the type.
pub fn mentions_function(ty: &Type) -> bool {
    struct Finder(bool);

    impl Visit<'_> for Finder {
        fn visit_type(&mut self, ty: &Type) {
            match ty {
                Type::FnPtr(_) => self.0 = true,
                Type::TraitObject(object) => self.0 |= object.bounds.iter().any(is_closure_trait),
                _ => visit::visit_type(self, ty),
            }
        }
    }

    let mut finder = Finder(false);
    finder.visit_type(ty);
    finder.0
}

/// The named types of which a value of this type may hold values, itself included.
pub fn held(ty: &Type) -> Vec<&TypePath> {
    struct Finder<'a>(Vec<&'a TypePath>);

    impl<'a> Visit<'a> for Finder<'a> {
        fn visit_type(&mut self, ty: &'a Type) {
            match ty {
                Type::FnPtr(_) | Type::TraitObject(_) => {}
                Type::Path(path) if path.qself.is_some() || last_name(path) == "PhantomData" => {}
                Type::Path(path) => {
                    self.0.push(path);
                    visit::visit_type(self, ty);
                }
                _ => visit::visit_type(self, ty),
            }
        }
    }

    let mut finder = Finder(Vec::new());
    finder.visit_type(ty);
    finder.0
}

/// Whether the path can mean nothing but the type `own`, in which it is written.
pub fn is_own(path: &TypePath, own: &Ident) -> bool {
    let mut segments = path.path.segments.iter().map(|segment| &segment.ident);
    matches!((segments.next(), segments.next()), (Some(only), None) if only == own || only == "Self")
}

/// The type, without the invisible group of a macro's `$ty`, if it is a path.
pub fn as_path(ty: &Type) -> Option<&TypePath> {
    match ty {
        Type::Group(group) => as_path(&group.elem),
        Type::Paren(paren) => as_path(&paren.elem),
        Type::Path(path) => Some(path),
        _ => None,
    }
}

/// The types among the arguments of a path.
pub fn arguments(path: &TypePath) -> Vec<&Type> {
    let last = path.path.segments.last().map(|last| &last.arguments);
    let Some(PathArguments::AngleBracketed(list)) = last else { return Vec::new() };
    let types = list.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

fn is_closure_trait(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return false };
    bound
        .path
        .segments
        .last()
        .is_some_and(|last| ["Fn", "FnMut", "FnOnce"].iter().any(|name| last.ident == name))
}

/// Whether any identifier among the tokens passes `test`.
pub fn mentions(tokens: TokenStream, test: &impl Fn(&Ident) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), test),
        TokenTree::Ident(ident) => test(&ident),
        _ => false,
    })
}

/// Whether the type takes a lifetime as an argument.
pub fn has_lifetime(ty: &TypePath) -> bool {
    let Some(PathArguments::AngleBracketed(arguments)) =
        ty.path.segments.last().map(|last| &last.arguments)
    else {
        return false;
    };
    arguments.args.iter().any(|argument| matches!(argument, GenericArgument::Lifetime(_)))
}
