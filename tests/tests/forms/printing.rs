//! The namer on patterns, in which one name has several scopes with different neighbours.

use ln_runtime::Binder;
use ln_runtime::prelude::*;

use crate::encode::encode;
use crate::generate::sources;
use crate::named::{self, Form, Scope, Var};
use crate::property::check;
use crate::syntax::{Pat, Term, Type};

fn print(term: &Term, names: &mut NameScope) -> named::Term {
    match term {
        Term::Var(x) => named::Term::Var(Var { is_type: false, spelling: names.name(*x) }),
        Term::Type(Type::Var(a)) => {
            named::Term::Var(Var { is_type: true, spelling: names.name(*a) })
        }
        Term::Tuple(terms) => named::Term::Tuple(terms.iter().map(|t| print(t, names)).collect()),
        Term::Type(Type::Forall(hint, types)) => {
            let bodies: Vec<_> = types.iter().cloned().map(Term::Type).collect();
            let binders = [names.binder(*hint)];
            print_scope((Form::Forall, false), &Pat::TypeVar(*hint), &binders, &bodies, names)
        }
        Term::Arm(arm) => {
            let (binders, bodies) = (names.binders(&arm.pattern), [arm.body.clone()]);
            print_scope((Form::Arm, false), &arm.pattern, &binders, &bodies, names)
        }
        Term::BindArm(arm) => {
            let (binders, pattern, body) = names.unbind(arm);
            print_scope((Form::Arm, true), &pattern, &binders, &[Term::clone(&body)], names)
        }
        _ => panic!("the arm is the only form generated here"),
    }
}

fn print_scope(
    (form, through_bind): (Form, bool),
    pattern: &Pat,
    binders: &[Binder],
    bodies: &[Term],
    names: &mut NameScope,
) -> named::Term {
    let pattern = print_pattern(pattern, binders, names);
    let bodies = bodies.iter().map(|body| names.under(binders, |n| print(body, n))).collect();
    named::Term::Scope(Scope { form, through_bind, pattern, bodies })
}

fn print_pattern(pattern: &Pat, binders: &[Binder], names: &mut NameScope) -> named::Pat {
    let var = |is_type| named::Pat::Var(Var { is_type, spelling: binders[0].to_string() });
    let mut done = 0;
    // Prints the next part, in the scope of the binders that `seen` picks by the part's range.
    let mut part = |part: &Pat, seen: fn(&[Binder], usize, usize) -> &[Binder]| {
        let start = done;
        done += part.binder_count();
        names.under(seen(binders, start, done), |n| print_pattern(part, &binders[start..done], n))
    };
    let none: fn(&[Binder], usize, usize) -> &[Binder] = |_, _, _| &[];
    let earlier: fn(&[Binder], usize, usize) -> &[Binder] = |all, start, _| &all[..start];
    let later: fn(&[Binder], usize, usize) -> &[Binder] = |all, _, end| &all[end..];
    match pattern {
        Pat::Var(_) => var(false),
        Pat::TypeVar(_) => var(true),
        Pat::Embed(term) => named::Pat::Embed(print(term, names).into()),
        Pat::Group(parts) => named::Pat::Group(parts.iter().map(|p| part(p, none)).collect()),
        Pat::Telescope(parts) => {
            named::Pat::Telescope(parts.iter().map(|p| part(p, earlier)).collect())
        }
        Pat::Then(p, q) => named::Pat::Then([part(p, earlier), part(q, earlier)].into()),
        Pat::Where(p, q) => named::Pat::Where([part(p, later), part(q, later)].into()),
    }
}

#[test]
fn a_printed_pattern_reads_back_equal() {
    check(2000, 500, sources(), |mut source| {
        source.forms = &[Form::Arm];
        let original = named::Term::Scope(source.scope(Form::Arm, 2));
        let term = encode(&original);
        let printed = Namer::new().separate_sorts().print(|names| print(&term, names));
        assert!(printed.alpha_eq(&original), "{original:?}\nis printed as\n{printed:?}");
        printed != original
    });
}
