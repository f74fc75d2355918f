//! Our own model of the input. A struct is an enum with one variant.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Attribute, Data, DeriveInput, Error, Fields, Generics, Member, Result, Type};

use crate::attr::{self, Binder, FieldAttrs, ItemAttrs};
use crate::types::{is_named, mentions};

pub struct Input<'a> {
    pub ident: &'a Ident,
    pub generics: &'a Generics,
    pub attrs: ItemAttrs,
    pub variants: Vec<Variant<'a>>,
}

pub struct Variant<'a> {
    /// `None` for a struct.
    pub ident: Option<&'a Ident>,
    /// The `#[var]` on it, or on a field of it.
    pub var: Option<&'a Attribute>,
    pub fields: Vec<Field<'a>>,
    shape: &'a Fields,
}

pub struct Field<'a> {
    pub member: Member,
    pub ty: &'a Type,
    pub attrs: FieldAttrs<'a>,
    /// The local that [`Variant::pattern`] binds it to.
    pub binding: Ident,
}

impl<'a> Input<'a> {
    pub fn parse(node: &'a DeriveInput) -> Result<Self> {
        let attrs = attr::item(&node.attrs)?;
        let is_packed = |attr: &&Attribute| {
            attr.path().is_ident("repr") && mentions(attr.to_token_stream(), &|it| it == "packed")
        };
        if let Some(packed) = node.attrs.iter().find(is_packed) {
            let message = "the fields of a packed struct cannot be borrowed: remove `packed`, or, if it holds no names, derive nothing and mark the fields of this type `#[ln(skip)]`";
            return Err(Error::new_spanned(packed, message));
        }
        let variants = match &node.data {
            Data::Struct(data) => vec![Variant::parse(None, &[], &data.fields)?],
            Data::Enum(data) => {
                let parse = |variant: &'a syn::Variant| {
                    Variant::parse(Some(&variant.ident), &variant.attrs, &variant.fields)
                };
                data.variants.iter().map(parse).collect::<Result<_>>()?
            }
            Data::Union(data) => {
                let message = "a union does not say which field it holds, so its names cannot be found: use an enum";
                return Err(Error::new_spanned(data.union_token, message));
            }
        };
        Ok(Self { ident: &node.ident, generics: &node.generics, attrs, variants })
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// The variant that is a variable, and its field that holds the name.
    pub fn variable(&self) -> Option<(&Variant<'a>, &Field<'a>)> {
        let variant = self.variants.iter().find(|variant| variant.var.is_some())?;
        Some((variant, *variant.name_fields().first()?))
    }
}

impl<'a> Variant<'a> {
    fn parse(ident: Option<&'a Ident>, attrs: &'a [Attribute], shape: &'a Fields) -> Result<Self> {
        let var = attr::variant(attrs)?;
        let fields =
            shape.iter().zip(shape.members()).enumerate().map(|(position, (field, member))| {
                let binding = format_ident!("__field{}", position, span = Span::mixed_site());
                Ok(Field { member, ty: &field.ty, attrs: attr::field(&field.attrs)?, binding })
            });
        let fields: Vec<Field> = fields.collect::<Result<_>>()?;
        let var = var.or_else(|| fields.iter().find_map(|field| field.attrs.var));
        Ok(Self { ident, var, fields, shape })
    }

    pub fn sibling(&self, member: &Member) -> Option<&Field<'a>> {
        use syn::ext::IdentExt;
        self.fields.iter().find(|field| match (&field.member, member) {
            (Member::Named(ours), Member::Named(theirs)) => ours.unraw() == theirs.unraw(),
            (ours, theirs) => ours == theirs,
        })
    }

    /// The field that this one's `#[binder(of = ...)]` names.
    pub fn pattern_over(&self, field: &Field) -> Option<&Field<'a>> {
        match &field.attrs.binder {
            Some((Binder::Of(member), _)) => self.sibling(member),
            _ => None,
        }
    }

    /// Whether some `#[binder(of = ...)]` names this field.
    pub fn is_pattern(&self, field: &Field) -> bool {
        let mut patterns = self.fields.iter().filter_map(|other| self.pattern_over(other));
        patterns.any(|pattern| pattern.member == field.member)
    }

    /// This variant with `part` for each field, as an expression or a pattern.
    pub fn build(&self, mut part: impl FnMut(&Field<'a>) -> TokenStream) -> TokenStream {
        let path = self.ident.map_or_else(|| quote!(Self), |ident| quote!(Self::#ident));
        let (members, parts) = (self.shape.members(), self.fields.iter().map(&mut part));
        match self.shape {
            Fields::Named(_) => quote!(#path { #(#members: #parts),* }),
            Fields::Unnamed(_) => quote!(#path(#(#parts),*)),
            Fields::Unit => path,
        }
    }

    /// The pattern that binds each field to its [`Field::binding`].
    pub fn pattern(&self) -> TokenStream {
        self.build(|Field { binding, .. }| quote!(#binding))
    }

    /// The fields that could be the name of a variable: those marked `#[var]`, else those written
    /// `Name`, else all that are not plainly a span. The compiler checks the choice.
    pub fn name_fields(&self) -> Vec<&Field<'a>> {
        let tests: [fn(&Field) -> bool; 3] = [
            |field| field.attrs.var.is_some(),
            |field| field.attrs.skip.is_none() && is_named(field.ty, "Name"),
            |field| !field.is_decoration(),
        ];
        let passing =
            |test: fn(&Field) -> bool| Vec::from_iter(self.fields.iter().filter(|it| test(it)));
        tests.into_iter().map(passing).find(|fields| !fields.is_empty()).unwrap_or_default()
    }

    /// The fields that may hold names.
    pub fn walked_fields(&self) -> impl Iterator<Item = &Field<'a>> {
        self.fields.iter().filter(|field| field.attrs.skip.is_none())
    }
}

impl Field<'_> {
    /// Whether it is written as data that no operation looks at, such as a span.
    pub fn is_decoration(&self) -> bool {
        let is_plain = self.attrs.binder.is_none() && self.attrs.via.is_none();
        self.attrs.skip.is_some() || (is_plain && is_named(self.ty, "Ignore"))
    }
}
