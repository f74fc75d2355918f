//! Mistakes in how the attributes and fields combine.

use quote::ToTokens;
use syn::{Error, Result};

use crate::ast::{Field, Input, Variant};
use crate::attr::Binder;

pub fn check(input: &Input) -> Result<()> {
    if let Some(second) = input.variants.iter().filter_map(|variant| variant.var).nth(1) {
        return fail(
            second,
            "only one variant can be `#[var]`: give each kind of variable a type of its own",
        );
    }
    for variant in &input.variants {
        check_variable(variant)?;
        for field in &variant.fields {
            check_binder(variant, field)?;
            if let (Some(skip), Some(_)) = (&field.attrs.skip, &field.attrs.via) {
                return fail(
                    skip,
                    "`via` goes through this field, and `skip` does not: remove one",
                );
            }
        }
    }
    Ok(())
}

fn check_variable(variant: &Variant) -> Result<()> {
    let Some(var) = variant.var else { return Ok(()) };
    let mut names = variant.name_fields().into_iter();
    match (names.next(), names.next()) {
        (None, _) => fail(var, "a `#[var]` variant holds a `Name`, as in `Var(Name)`"),
        (_, Some(second)) => fail(
            second.ty,
            "a variable has one name, and more than one field could be it: mark just that one, as in `Var(#[var] Name, Name)`",
        ),
        (Some(Field { attrs, .. }), None) => match (&attrs.binder, &attrs.skip) {
            (Some((_, attr)), _) => fail(
                attr,
                "the name of a `#[var]` variant is an occurrence, and lies under no binder: remove `#[binder]`",
            ),
            (_, Some(skip)) => fail(skip, "the name of a variable cannot be skipped: remove this"),
            (None, None) => Ok(()),
        },
    }
}

fn check_binder(variant: &Variant, field: &Field) -> Result<()> {
    let Some((binder, _)) = &field.attrs.binder else { return Ok(()) };
    if let Some(skip) = &field.attrs.skip {
        return fail(
            skip,
            "a skipped field holds no names, so `#[binder]` can bind nothing in it: remove one of the two",
        );
    }
    let Binder::Of(member) = binder else { return Ok(()) };
    match variant.sibling(member) {
        None => {
            let others = variant.fields.iter().filter(|other| other.member != field.member);
            let others: Vec<_> =
                others.map(|other| format!("`{}`", other.member.to_token_stream())).collect();
            let advice = if others.is_empty() {
                "add a field that holds the pattern".to_owned()
            } else {
                format!("write one of {}", others.join(", "))
            };
            fail(
                member,
                &format!(
                    "there is no field `{}` beside this one: {advice}",
                    member.to_token_stream()
                ),
            )
        }
        Some(pattern) if pattern.member == field.member => fail(
            member,
            "a field cannot lie under its own names: for a letrec, keep the names in one field and put `#[binder(of = names)]` on the definitions",
        ),
        Some(pattern) if pattern.attrs.skip.is_some() => {
            fail(member, "this field is skipped, so it binds no names: remove its `#[ln(skip)]`")
        }
        Some(_) => Ok(()),
    }
}

fn fail(tokens: impl ToTokens, message: &str) -> Result<()> {
    Err(Error::new_spanned(tokens, message))
}
