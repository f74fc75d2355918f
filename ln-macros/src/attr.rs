//! Reading the attributes. Where each may stand is checked here; how they combine, in `valid`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::meta::ParseNestedMeta;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, LitInt, LitStr, Member, Meta, Path, Result, Token, Type, WherePredicate,
    parse_quote, token,
};

/// The derives, which also name their own bounds in `#[ln(bound(...))]`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Derive {
    PermType,
    LocallyNameless,
    Subst,
    Pattern,
    NameFree,
    Generate,
    Subterms,
}

impl Derive {
    const ALL: &[Self] = &[
        Self::PermType,
        Self::LocallyNameless,
        Self::Subst,
        Self::Pattern,
        Self::NameFree,
        Self::Generate,
        Self::Subterms,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::PermType => "PermType",
            Self::LocallyNameless => "LocallyNameless",
            Self::Subst => "Subst",
            Self::Pattern => "Pattern",
            Self::NameFree => "NameFree",
            Self::Generate => "Generate",
            Self::Subterms => "Subterms",
        }
    }
}

#[derive(Default)]
pub struct ItemAttrs {
    runtime: Option<Path>,
    pub bounds: Bounds,
    pub subst: Option<Vec<Type>>,
}

#[derive(Default)]
pub struct FieldAttrs<'a> {
    pub binder: Option<(Binder, &'a Attribute)>,
    pub var: Option<&'a Attribute>,
    /// The key `skip`, or `skip_names`.
    pub skip: Option<Path>,
    /// The description of a foreign container, from `#[ln(via = ...)]`.
    pub via: Option<Path>,
    pub bounds: Bounds,
    /// The expression of `#[ln(strategy = ...)]`.
    pub strategy: Option<TokenStream>,
}

pub enum Binder {
    /// A constant expression of type `usize`.
    Count(TokenStream),
    Of(Member),
}

/// What `#[ln(bound)]` says, for each derive that it speaks of.
#[derive(Default)]
pub struct Bounds(Vec<(Derive, Vec<WherePredicate>)>);

impl ItemAttrs {
    /// The path of `ln_runtime`.
    pub fn runtime(&self) -> Path {
        self.runtime.clone().unwrap_or_else(|| parse_quote!(::ln_runtime))
    }
}

const BINDER_FORMS: &str = "write `#[binder]`, `#[binder(count = 2)]` or `#[binder(of = field)]`";
const BINDER_PLACE: &str = "`#[binder]` belongs on the field that lies under the binder, as in `Lam(#[binder] Node<Term>)`";
const VAR_PLACE: &str = "`#[var]` belongs on the variant that holds a variable, as in `#[var] Var(Name)`, or on a field, as in `struct Expr { #[var] kind: Kind }`";
const SUBST_PLACE: &str = "`#[subst(...)]` belongs on the type, beside `#[derive(Subst)]`";

pub fn item(attrs: &[Attribute]) -> Result<ItemAttrs> {
    refuse(attrs, &[("binder", BINDER_PLACE), ("var", VAR_PLACE)])?;
    let mut item = ItemAttrs::default();
    for attr in named(attrs, "subst") {
        let types = attr.parse_args_with(Punctuated::<Type, Token![,]>::parse_terminated).ok();
        let types = types.filter(|types| {
            !types.is_empty() && !types.iter().any(|ty| matches!(ty, Type::Infer(_)))
        });
        let types = types.ok_or_else(|| {
            Error::new_spanned(
                attr,
                "list the types that are substituted, as in `#[subst(Self, Ty)]`",
            )
        })?;
        item.subst.get_or_insert_default().extend(types);
    }
    keys(attrs, "write `#[ln(bound = \"T: Trait\")]` or `#[ln(crate = path)]`", |meta| {
        if meta.path.is_ident("crate") {
            let path = value(meta, "write `crate = path::to::ln_runtime`", |input| {
                if input.peek(LitStr) {
                    input.parse::<LitStr>()?.parse()
                } else {
                    input.call(Path::parse_mod_style)
                }
            })?;
            set_once(&mut item.runtime, path, meta)
        } else if meta.path.is_ident("bound") {
            item.bounds.parse(meta)
        } else {
            Err(meta.error("unknown key for a type: `#[ln]` takes `bound` and `crate` here, and `skip`, `skip_names`, `via`, `bound` and `strategy` on a field"))
        }
    })?;
    Ok(item)
}

/// The variant's `#[var]`, if it has one.
pub fn variant(attrs: &[Attribute]) -> Result<Option<&Attribute>> {
    let ln_place = "`#[ln(...)]` does not go on a variant: put it on a field, or on the type";
    refuse(attrs, &[("binder", BINDER_PLACE), ("subst", SUBST_PLACE), ("ln", ln_place)])?;
    var(attrs)
}

fn var(attrs: &[Attribute]) -> Result<Option<&Attribute>> {
    let var = at_most_one(attrs, "var", "`#[var]` is given twice: remove one")?;
    match var {
        Some(attr) if !matches!(attr.meta, Meta::Path(_)) => {
            Err(Error::new_spanned(attr, "write `#[var]`, with no arguments"))
        }
        _ => Ok(var),
    }
}

pub fn field(attrs: &[Attribute]) -> Result<FieldAttrs<'_>> {
    refuse(attrs, &[("subst", SUBST_PLACE)])?;
    let mut field = FieldAttrs { var: var(attrs)?, ..FieldAttrs::default() };
    if let Some(attr) = at_most_one(
        attrs,
        "binder",
        "`#[binder]` is given twice: for two names, write `#[binder(count = 2)]`",
    )? {
        field.binder = Some((binder(attr)?, attr));
    }
    keys(
        attrs,
        "write `#[ln(skip)]`, `#[ln(bound = \"T: Trait\")]` or `#[ln(strategy = expression)]`",
        |meta| {
            if meta.path.is_ident("skip") || meta.path.is_ident("skip_names") {
                if !at_end_of_key(meta.input) {
                    let key = meta.path.to_token_stream();
                    return Err(meta.error(format_args!("write `{key}`, with no value")));
                }
                set_once(&mut field.skip, meta.path.clone(), meta)
            } else if meta.path.is_ident("via") {
                let expected = "write `via = Name`, with a name from `ln_runtime::container!`";
                set_once(&mut field.via, value(meta, expected, |input| input.parse())?, meta)
            } else if meta.path.is_ident("bound") {
                field.bounds.parse(meta)
            } else if meta.path.is_ident("strategy") {
                let strategy = value(
                    meta,
                    "write `strategy = expression`, where the expression is a proptest strategy",
                    |input| expression(input, &["skip", "skip_names", "via", "bound", "strategy"]),
                )?;
                set_once(&mut field.strategy, strategy, meta)
            } else {
                Err(meta.error("unknown key for a field: `#[ln]` takes `skip`, `skip_names`, `via`, `bound` and `strategy` here, and `bound` and `crate` on the type"))
            }
        },
    )?;
    Ok(field)
}

fn binder(attr: &Attribute) -> Result<Binder> {
    if matches!(attr.meta, Meta::Path(_)) {
        return Ok(Binder::Count(quote!(1)));
    }
    let mut binder = None;
    nested(attr, BINDER_FORMS, |meta| {
        let parsed = if meta.path.is_ident("count") {
            Binder::Count(value(
                meta,
                "write the number of names, as in `count = 2`, or any constant expression of type `usize`",
                count,
            )?)
        } else if meta.path.is_ident("of") {
            Binder::Of(value(
                meta,
                "write the name or the position of a sibling field, as in `of = params` or `of = 0`",
                |input| input.parse(),
            )?)
        } else {
            return Err(meta.error(format_args!("unknown key: {BINDER_FORMS}")));
        };
        match binder.replace(parsed) {
            None => Ok(()),
            Some(_) => Err(Error::new_spanned(
                &meta.path,
                "a binder takes one `count` or one `of`: for more names, put them all in one pattern",
            )),
        }
    })?;
    binder.ok_or_else(|| Error::new_spanned(attr, BINDER_FORMS))
}

fn count(input: ParseStream) -> Result<TokenStream> {
    let tokens = expression(input, &["count", "of"])?;
    if syn::parse2::<syn::Lit>(tokens.clone()).is_err() {
        return Ok(quote!(const { #tokens }));
    }
    let count = syn::parse2::<LitInt>(tokens)?.base10_parse::<u32>()?;
    Ok(proc_macro2::Literal::u32_unsuffixed(count).into_token_stream())
}

/// The tokens up to the next of `keys`. Parsing them as an expression would need all of syn.
fn expression(input: ParseStream, keys: &[&str]) -> Result<TokenStream> {
    let at_next_key = || {
        let ahead = input.fork();
        ahead.parse::<Token![,]>().is_ok()
            && (ahead.is_empty()
                || ahead.parse::<Ident>().is_ok_and(|key| keys.iter().any(|it| key == it)))
    };
    let mut tokens = input.parse::<TokenTree>()?.into_token_stream();
    while !input.is_empty() && !at_next_key() {
        tokens.extend([input.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

impl Bounds {
    pub fn get(&self, derive: Derive) -> Option<&[WherePredicate]> {
        self.0.iter().find(|(ours, _)| *ours == derive).map(|(_, predicates)| &predicates[..])
    }

    fn parse(&mut self, meta: &ParseNestedMeta) -> Result<()> {
        if !meta.input.peek(token::Paren) {
            // Bounds that hold outside tests cannot mention `Generate`.
            let derives = Derive::ALL.iter().copied().filter(|&derive| derive != Derive::Generate);
            return self.parse_for(&Vec::from_iter(derives), meta);
        }
        meta.parse_nested_meta(|meta| {
            match Derive::ALL.iter().copied().find(|derive| meta.path.is_ident(derive.name())) {
                Some(derive) => self.parse_for(&[derive], &meta),
                None => Err(meta.error("name a derive, as in `bound(PermType = \"T: PermType\")`")),
            }
        })
    }

    fn parse_for(&mut self, derives: &[Derive], meta: &ParseNestedMeta) -> Result<()> {
        let predicates = value(
            meta,
            "write the bounds in a string, as in `bound = \"T: LocallyNameless\"`",
            |input| {
                input
                    .parse::<LitStr>()?
                    .parse_with(Punctuated::<WherePredicate, Token![,]>::parse_terminated)
            },
        )?;
        if derives.iter().any(|&derive| self.get(derive).is_some()) {
            return Err(Error::new_spanned(
                &meta.path,
                "these bounds are given twice: put them in one string",
            ));
        }
        self.0.extend(derives.iter().map(|&derive| (derive, predicates.iter().cloned().collect())));
        Ok(())
    }
}

fn named<'a>(attrs: &'a [Attribute], name: &'static str) -> impl Iterator<Item = &'a Attribute> {
    attrs.iter().filter(move |attr| attr.path().is_ident(name))
}

fn refuse(attrs: &[Attribute], misplaced: &[(&'static str, &str)]) -> Result<()> {
    let found = misplaced
        .iter()
        .find_map(|&(name, message)| Some(Error::new_spanned(named(attrs, name).next()?, message)));
    found.map_or(Ok(()), Err)
}

fn at_most_one<'a>(
    attrs: &'a [Attribute],
    name: &'static str,
    twice: &str,
) -> Result<Option<&'a Attribute>> {
    named(attrs, name)
        .nth(1)
        .map_or(Ok(named(attrs, name).next()), |second| Err(Error::new_spanned(second, twice)))
}

/// Hands over each key of each `#[ln(...)]`.
fn keys(
    attrs: &[Attribute],
    forms: &str,
    mut key: impl FnMut(&ParseNestedMeta) -> Result<()>,
) -> Result<()> {
    named(attrs, "ln").try_for_each(|attr| nested(attr, forms, &mut key))
}

/// Hands over each key of a list, and answers with `forms` if the attribute is no list of keys.
fn nested(
    attr: &Attribute,
    forms: &str,
    mut key: impl FnMut(&ParseNestedMeta) -> Result<()>,
) -> Result<()> {
    let mut from_key = None;
    let parsed = attr
        .parse_nested_meta(|meta| key(&meta).inspect_err(|error| from_key = Some(error.clone())));
    parsed.map_err(|_| from_key.unwrap_or_else(|| Error::new_spanned(attr, forms)))
}

/// The value of `key = value`. Any mistake in it gets the one message `expected`.
fn value<T>(
    meta: &ParseNestedMeta,
    expected: &str,
    parse: impl FnOnce(ParseStream) -> Result<T>,
) -> Result<T> {
    let input = meta.value().ok().filter(|input| !at_end_of_key(input));
    let input = input.ok_or_else(|| Error::new_spanned(&meta.path, expected))?;
    let span = input.span();
    parse(input).ok().filter(|_| at_end_of_key(input)).ok_or_else(|| Error::new(span, expected))
}

fn at_end_of_key(input: ParseStream) -> bool {
    input.is_empty() || input.peek(Token![,])
}

fn set_once<T>(slot: &mut Option<T>, value: T, meta: &ParseNestedMeta) -> Result<()> {
    slot.replace(value).map_or(Ok(()), |_| {
        Err(Error::new_spanned(&meta.path, "this key is given twice: remove one"))
    })
}
