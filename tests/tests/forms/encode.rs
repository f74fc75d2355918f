//! From named terms to the library's. It counts the indices itself, so that what a test expects
//! does not depend on `close`.

use ln_runtime::prelude::*;

use crate::named::{self, Form, Var};
use crate::syntax::{Arm, Pat, Shape, Term, Type};

pub fn encode(term: &named::Term) -> Term {
    encode_under(term, &[])
}

pub fn encode_type(term: &named::Term) -> Type {
    as_type(encode(term))
}

pub fn atom(var: &Var) -> AnyAtom {
    if var.is_type {
        Atom::named_of::<Type>(&var.spelling).into()
    } else {
        Atom::named(&var.spelling).into()
    }
}

pub fn atoms(vars: &[Var]) -> Vec<AnyAtom> {
    vars.iter().map(atom).collect()
}

/// `binders` lists the enclosing binders, innermost last.
pub fn encode_under(term: &named::Term, binders: &[Var]) -> Term {
    match term {
        named::Term::Var(x) if x.is_type => Term::Type(Type::Var(name(x, binders))),
        named::Term::Var(x) => Term::Var(name(x, binders)),
        named::Term::Tuple(terms) => {
            Term::Tuple(terms.iter().map(|term| encode_under(term, binders).into()).collect())
        }
        named::Term::Scope(scope) => {
            let (pattern, bodies) = closed_parts(scope, binders);
            if scope.through_bind {
                with_bind(scope.form, pattern, bodies)
            } else {
                with_attributes(scope.form, pattern, bodies)
            }
        }
    }
}

/// The pattern and the bodies, with indices for the pattern's names.
pub fn closed_parts<P: Shape>(scope: &named::Scope, binders: &[Var]) -> (P, Vec<Term>) {
    let inside = [binders, &scope.pattern.names()].concat();
    let bodies = scope.bodies.iter().map(|body| encode_under(body, &inside)).collect();
    (P::of(pattern(&scope.pattern, Some(binders))), bodies)
}

/// The pattern and the bodies, with the pattern's names left free.
pub fn open_parts<P: Shape>(scope: &named::Scope) -> (P, Vec<Term>) {
    (P::of(pattern(&scope.pattern, None)), scope.bodies.iter().map(encode).collect())
}

/// A `Bind` of parts that are closed already. Closing them over new atoms changes nothing.
pub fn bind<P: Shape, T: LocallyNameless>(pattern: P, body: T) -> Bind<P, T> {
    let unused = pattern.fresh_atoms_any();
    Bind::new(pattern, &unused, body)
}

fn name<S>(var: &Var, binders: &[Var]) -> Name<S> {
    match binders.iter().rev().position(|binder| binder == var) {
        Some(index) => Name::Bound(index.try_into().unwrap()),
        None => Name::Free(Atom::named_of(&var.spelling)),
    }
}

/// A hint keeps only the first letter of its name, so different names share one.
fn pattern(whole: &named::Pat, binders: Option<&[Var]>) -> Pat {
    let mut parts = whole.parts().iter().enumerate().map(|(i, part)| {
        let seen = whole.parts()[whole.seen_by(i)].iter().flat_map(named::Pat::names);
        let binders = binders.map(|outer| outer.iter().cloned().chain(seen).collect::<Vec<_>>());
        pattern(part, binders.as_deref())
    });
    match whole {
        named::Pat::Var(x) if x.is_type => Pat::TypeVar(Hint::new_of(&x.spelling[..1])),
        named::Pat::Var(x) => Pat::Var(Hint::new(&x.spelling[..1])),
        named::Pat::Embed(term) => Pat::Embed(Embed(encode_under(term, binders.unwrap_or(&[])))),
        named::Pat::Group(_) => Pat::Group(parts.collect()),
        named::Pat::Telescope(_) => Pat::Telescope(parts.collect()),
        named::Pat::Then(_) => {
            Pat::Then(parts.next().unwrap().into(), parts.next().unwrap().into())
        }
        named::Pat::Where(_) => {
            Pat::Where(parts.next().unwrap().into(), parts.next().unwrap().into())
        }
    }
}

fn with_attributes(form: Form, pattern: Pat, mut definitions: Vec<Term>) -> Term {
    let body = definitions.pop().unwrap();
    match form {
        Form::Count => Term::Count(body.into()),
        Form::Lambda => Term::Lambda(Shape::of(pattern), body.into()),
        Form::Arm => Term::Arm(Arm { pattern, body }.into()),
        Form::LetStar => Term::LetStar(Shape::of(pattern), body.into()),
        Form::LetRec => Term::LetRec { names: Shape::of(pattern), definitions, body: body.into() },
        Form::AnnotatedRec => Term::AnnotatedRec(Shape::of(pattern), definitions, body.into()),
        Form::Pi => Term::Pi(Shape::of(pattern), body.into()),
        Form::Forall => {
            let Pat::TypeVar(hint) = pattern else { panic!("`forall` binds one type") };
            let types = definitions.into_iter().chain([body]).map(as_type).collect();
            Term::Type(Type::Forall(hint, types))
        }
    }
}

fn with_bind(form: Form, pattern: Pat, mut definitions: Vec<Term>) -> Term {
    let body = definitions.pop().unwrap();
    match form {
        Form::Lambda => Term::BindLambda(bind(Shape::of(pattern), body.into())),
        Form::Arm => Term::BindArm(bind(Shape::of(pattern), body.into())),
        Form::LetStar => Term::BindLetStar(bind(Shape::of(pattern), body.into())),
        Form::LetRec => Term::BindLetRec(bind(Shape::of(pattern), (definitions, body.into()))),
        Form::AnnotatedRec => {
            Term::BindAnnotatedRec(bind(Shape::of(pattern), (definitions, body.into())))
        }
        Form::Pi => Term::BindPi(bind(Shape::of(pattern), body.into())),
        Form::Count | Form::Forall => panic!("{form:?} is written with attributes alone"),
    }
}

fn as_type(term: Term) -> Type {
    let Term::Type(ty) = term else { panic!("{term:?} is no type") };
    ty
}
