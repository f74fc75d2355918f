//! What can be told about a field's type from its syntax alone.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Type, TypeParamBound, TypePath};

/// The last identifier of a path type: `Node` in `ln_runtime::Node<T>`.
pub fn last_name(path: &TypePath) -> String {
    path.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

pub fn is_named(ty: &Type, name: &str) -> bool {
    match ty {
        Type::Group(group) => is_named(&group.elem, name),
        Type::Paren(paren) => is_named(&paren.elem, name),
        Type::Path(path) => last_name(path) == name,
        _ => false,
    }
}

/// A function pointer or boxed closure in a place where the traversal would have to enter it.
pub fn find_function(ty: &Type) -> Option<&Type> {
    struct Finder<'a>(Option<&'a Type>);

    impl<'a> Visit<'a> for Finder<'a> {
        fn visit_type(&mut self, ty: &'a Type) {
            match ty {
                Type::FnPtr(_) => self.0 = self.0.or(Some(ty)),
                Type::TraitObject(object) if object.bounds.iter().any(is_closure_trait) => {
                    self.0 = self.0.or(Some(ty))
                }
                // A user's own wrapper may well have an instance.
                Type::Path(path) if !is_container(path) => {}
                _ => visit::visit_type(self, ty),
            }
        }
    }

    let mut finder = Finder(None);
    finder.visit_type(ty);
    finder.0
}

fn is_closure_trait(bound: &TypeParamBound) -> bool {
    let TypeParamBound::Trait(bound) = bound else { return false };
    bound
        .path
        .segments
        .last()
        .is_some_and(|last| ["Fn", "FnMut", "FnOnce"].iter().any(|name| last.ident == name))
}

/// Whether the type is known to pass each operation on to its arguments.
pub fn is_container(path: &TypePath) -> bool {
    const CONTAINERS: [&str; 11] = [
        "Arc",
        "Box",
        "Countable",
        "Embed",
        "LinkedList",
        "Node",
        "Option",
        "Rc",
        "Result",
        "Vec",
        "VecDeque",
    ];
    CONTAINERS.contains(&last_name(path).as_str())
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
pub fn has_lifetime(ty: &syn::TypePath) -> bool {
    let Some(syn::PathArguments::AngleBracketed(arguments)) =
        ty.path.segments.last().map(|last| &last.arguments)
    else {
        return false;
    };
    arguments.args.iter().any(|argument| matches!(argument, syn::GenericArgument::Lifetime(_)))
}
