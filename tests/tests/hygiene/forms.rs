//! The forms of the check for hygiene, and what it reports.

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Hygiene, Law, assert_hygienic, closed, locally_closed};
use ln_runtime::{Context, Env, Subterms};
use ln_tests::panic_of;
use proptest::strategy::Just;

use crate::slips::Expr::{self, *};
use crate::slips::{float, fun, inline, let_in};

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms, Generate)]
enum Term {
    Var(Name),
    App(Node<Term>, Node<Term>),
    Lam(Hint, Ty, #[binder] Node<Term>),
    TyLam(Hint<Ty>, #[binder] Node<Term>),
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms, Generate)]
enum Ty {
    Var(Name<Ty>),
    Int,
    Arrow(Node<Ty>, Node<Ty>),
    Forall(Bind<Hint<Ty>, Node<Ty>>),
}

fn stored(step: fn(&Expr) -> Option<Expr>) -> impl Fn(&Expr) -> Expr {
    move |expr| expr.transform_in(&mut Context::new(), |it, _| step(it))
}

fn report(law: Law<'_>) -> String {
    law.check(&Config::default()).unwrap_err().to_string()
}

#[test]
fn a_failure_is_shrunk_and_shows_both_results_and_the_usual_cause() {
    let panic = panic_of(|| assert_hygienic(stored(inline), fun));
    assert_eq!((&*panic.file, panic.line), (file!(), line!() - 1));
    for part in [
        r#"t = Let(Hint("x"), Num(0), Var(Free(a)))"#,
        r#"pass(λx. t) = Fun(Hint("a"), Var(Bound(1)))"#,
        r#"λx. pass(t) = Fun(Hint("a"), Var(Bound(0)))"#,
        "without opening it",
    ] {
        assert!(panic.message.contains(part), "{}", panic.message);
    }
}

#[test]
fn a_panic_or_a_dangling_index_is_a_failure() {
    let substitutes = |it: &Expr| match it {
        Let(_, value, body) => Some(Expr::instantiate(body, value)),
        _ => None,
    };
    let panicked = report(Law::hygiene(stored(substitutes), fun));
    assert!(panicked.contains("not locally closed") && panicked.contains("λx. t ="), "{panicked}");

    // The binder would capture the index on both sides alike.
    let dangles = stored(|it| matches!(it, Num(_)).then_some(Var(Name::Bound(0))));
    assert!(report(Law::hygiene(dangles, fun)).contains("pass(t) has an index with no binder"));
}

#[test]
fn a_new_fresh_atom_is_a_failure_unless_it_is_allowed() {
    let forgets_to_close = |it: &Expr| match it {
        Let(hint, value, body) => Some(Let(*hint, value.clone(), hint.unbind(body).1)),
        _ => None,
    };
    let found = report(Law::hygiene(|expr: &Expr| expr.transform(forgets_to_close), fun));
    assert!(found.contains("pass(t) has a new fresh atom"), "{found}");

    let law = |pass: fn(&Expr) -> Expr| Hygiene::of(pass).with_fresh_atoms().binder(fun, fun).law();
    let holes = |expr: &Expr| {
        expr.transform(|it| matches!(it, Num(_)).then(|| Var(Atom::fresh("hole").into())))
    };
    law(holes).assert(&Config::default().cases(8));
    report(law(|expr| expr.transform_in(&mut Context::new(), |it: &Expr, at| Some(at.open(it)))));
}

#[test]
fn an_input_may_hold_fresh_atoms() {
    let input = || Just(Var(Atom::fresh("x").into()));
    let hygiene = || Hygiene::of(Expr::clone).binder(fun, fun);
    hygiene().law_on(input()).assert(&Config::default());
    hygiene().with_fresh_atoms().law_on(input()).assert(&Config::default());
}

#[derive(Debug, PartialEq, PermType, LocallyNameless)]
enum Core {
    Var(Name),
    Op(Vec<Core>),
    Lam(#[binder] Box<Core>),
}

/// A difference becomes a function of nothing, around its operands.
fn lower(expr: &Expr, from: &mut Context, to: &mut Context, slips: bool) -> Core {
    let mut under = |x: &[Atom], added: &[Atom], part: &Expr| {
        from.under(x, |from| to.under(added, |to| lower(part, from, to, slips)))
    };
    let x = [Atom::fresh("x")];
    match expr {
        Var(name) if slips => Core::Var(*name),
        Var(name) => Core::Var(to.name(from.atom(*name))),
        Num(_) => Core::Op(Vec::new()),
        Sub(a, b) => Core::Lam(Core::Op(vec![under(&[], &x, a), under(&[], &x, b)]).into()),
        Call(f, a) => Core::Op(vec![under(&[], &[], f), under(&[], &[], a)]),
        Fun(_, body) => Core::Lam(under(&x, &x, body).into()),
        Let(_, v, body) => {
            Core::Op(vec![Core::Lam(under(&x, &x, body).into()), under(&[], &[], v)])
        }
    }
}

#[test]
fn a_translation_is_checked() {
    let law = |slips| {
        Hygiene::of(move |expr| lower(expr, &mut Context::new(), &mut Context::new(), slips))
            .binder(fun, |x, body| Core::Lam(Box::new(body).close(x)))
            .law()
    };
    law(false).assert(&Config::default());
    report(law(true));
}

/// It has none of our traits.
#[derive(Clone, Debug, PartialEq)]
enum Type {
    Int,
    Function(Box<Type>),
}

/// Each parameter and each free variable is a number. The slip: a `let` adds nothing to the `Env`.
fn type_of(expr: &Expr, env: &Env<Type>, slips: bool) -> Option<Type> {
    let int = |part| type_of(part, env, slips).filter(|ty| *ty == Type::Int);
    match expr {
        Var(name) => Some(env.get(*name).cloned().unwrap_or(Type::Int)),
        Num(_) => Some(Type::Int),
        Sub(a, b) => int(a).and(int(b)),
        Fun(_, body) => Some(Type::Function(type_of(body, &env.with(Type::Int), slips)?.into())),
        Call(f, a) => match int(a).and(type_of(f, env, slips))? {
            Type::Function(result) => Some(*result),
            Type::Int => None,
        },
        Let(_, value, body) if slips => type_of(value, env, slips).and(type_of(body, env, slips)),
        Let(_, value, body) => type_of(body, &env.with(type_of(value, env, slips)?), slips),
    }
}

#[test]
fn a_result_without_names_is_checked_on_a_strategy() {
    let hygiene = |slips| {
        Hygiene::without_names(move |expr| type_of(expr, &Env::new(), slips))
            .binder(fun, |_, ty| Some(Type::Function(ty?.into())))
    };
    let typed =
        || locally_closed().size(10).satisfying(|it| type_of(it, &Env::new(), false).is_some());
    hygiene(false).law().assert(&Config::default());
    hygiene(false).law_on(typed()).assert(&Config::default().cases(20));
    let found = report(hygiene(true).law_on(typed()));
    let term = found.lines().find(|line| line.starts_with("  t = ")).unwrap();
    assert_eq!(term.matches("Let(").count() + term.matches("Sub(").count(), 1, "{found}");
}

#[test]
fn inputs_without_free_variables_prove_nothing() {
    let law = Hygiene::of(stored(float)).binder(fun, fun).law_on(closed());
    assert!(report(law).contains("only 0 of"));
    assert!(report(Hygiene::of(stored(float)).law()).contains("only 0 of"));
}

#[test]
fn each_sort_has_its_binder() {
    let quantify = |ty: &Ty| {
        let Ty::Arrow(..) = ty else { return None };
        Some(Ty::Forall(Bind::one(Atom::fresh_of("unused"), ty.clone().into())))
    };
    let lam = |x: Atom, body: Term| Term::Lam(x.into(), Ty::Int, Node::new(body).close(x));
    let ty_lam = |a: Atom<Ty>, body: Term| Term::TyLam(a.into(), Node::new(body).close(a));
    let slip = |term: &Term| term.transform_in(&mut Context::new(), |ty, _| quantify(ty));
    let right = |term: &Term| term.transform_of(quantify);
    let config = Config::default().cases(8);
    Hygiene::of(right).binder(lam, lam).binder(ty_lam, ty_lam).law().assert(&config);
    assert!(report(Hygiene::of(slip).binder(ty_lam, ty_lam).law()).contains("TyLam"));
}

#[test]
fn opened_makes_a_step_right_in_a_context() {
    let [a, b, x] = ["a", "b", "x"].map(Atom::named);
    let var = |atom: Atom| Node::new(Var(atom.into()));
    let opened = |step: fn(&Expr) -> Option<Expr>, expr: Expr| {
        expr.transform_in(&mut Context::new(), |it, context| context.opened(it, step))
    };
    let difference = fun(a, Sub(var(a), let_in(x, Num(1), var(x)).into()));
    assert_eq!(opened(float, difference), fun(a, let_in(x, Num(1), Sub(var(a), var(x)))));
    let second = fun(a, fun(b, let_in(x, Num(1), var(b))));
    assert_eq!(opened(inline, second), fun(a, fun(b, Var(b.into()))));
}
