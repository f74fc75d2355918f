//! Passes with one natural slip each. `assert_hygienic` must refuse each, and accept it once mended.
//!
//! With `--nocapture`, the test prints how many cases each slip took.

use std::collections::HashMap;

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Law};
use ln_runtime::{Context, Descent, Subterms};

use self::Expr::*;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subst, Subterms, Generate)]
pub enum Expr {
    #[var]
    Var(Name),
    Num(i8),
    Sub(Node<Expr>, Node<Expr>),
    Fun(Hint, #[binder] Node<Expr>),
    Call(Node<Expr>, Node<Expr>),
    Let(Hint, Node<Expr>, #[binder] Node<Expr>),
}

pub fn fun(x: Atom, body: Expr) -> Expr {
    Fun(x.into(), Node::new(body).close(x))
}

pub fn let_in(x: Atom, value: impl Into<Node<Expr>>, body: impl Into<Node<Expr>>) -> Expr {
    Let(x.into(), value.into(), body.into().close(x))
}

/// Each of these steps is right on an opened term.
type Step = fn(&Expr) -> Option<Expr>;

/// a - (let x = v in b) becomes let x = v in a - b.
pub fn float(expr: &Expr) -> Option<Expr> {
    let Sub(a, right) = expr else { return None };
    let Let(hint, value, b) = &**right else { return None };
    Some(Let(*hint, value.clone(), Sub(a.clone(), b.clone()).into()))
}

/// The argument of a call becomes a function that ignores its parameter.
fn delay(expr: &Expr) -> Option<Expr> {
    let Call(function, argument) = expr else { return None };
    Some(Call(function.clone(), Fun(Hint::new("_"), argument.clone()).into()))
}

/// let x = v in a - b becomes a - (let x = v in b), if a does not use x.
fn sink(expr: &Expr) -> Option<Expr> {
    let Let(hint, value, body) = expr else { return None };
    let (x, body) = hint.unbind(body);
    let Sub(a, b) = &*body else { return None };
    (!x.occurs_in(a)).then(|| Sub(a.clone(), let_in(x, value.clone(), b.clone()).into()))
}

fn drop_unused(expr: &Expr) -> Option<Expr> {
    let Let(hint, _, body) = expr else { return None };
    let (x, opened) = hint.unbind(body);
    (!x.occurs_in(&opened)).then(|| Expr::clone(body))
}

pub fn inline(expr: &Expr) -> Option<Expr> {
    let Let(_, value, body) = expr else { return None };
    matches!(**value, Num(_)).then(|| Expr::instantiate(body, value))
}

/// let x = u in let y = v in b becomes let y = v in let x = u in b, if v does not use x.
fn exchange(expr: &Expr) -> Option<Expr> {
    let Let(outer, u, rest) = expr else { return None };
    let (x, rest) = outer.unbind(rest);
    let Let(inner, v, body) = &*rest else { return None };
    let (y, body) = inner.unbind(body);
    (!x.occurs_in(v)).then(|| let_in(y, v.clone(), let_in(x, u.clone(), body)))
}

/// let x = v in v becomes v.
fn repeat(expr: &Expr) -> Option<Expr> {
    let Let(_, value, body) = expr else { return None };
    (value == body).then(|| Expr::clone(value))
}

/// The slip: the step is applied to stored pieces.
fn stepwise(step: Step) -> impl Fn(&Expr, bool) -> Expr {
    move |expr, slips| {
        expr.transform_in(&mut Context::new(), |expr, context| match slips {
            true => step(expr),
            false => context.opened(expr, step),
        })
    }
}

/// Copies each `let`'s value to its uses. The slip: the table keeps the value as it is stored.
fn propagate(expr: &Expr, slips: bool) -> Expr {
    fn go(
        expr: &Expr,
        context: &mut Context,
        table: &mut HashMap<Atom, Expr>,
        slips: bool,
    ) -> Expr {
        match expr {
            Var(name) => context.close(table.get(&context.atom(*name)).unwrap_or(expr)),
            Let(hint, value, body) => {
                let (x, new) = (hint.fresh(), go(value, context, table, slips));
                table.insert(x, if slips { new.clone() } else { context.open(&new) });
                let body = context.under(&[x], |context| go(body, context, table, slips));
                Let(*hint, new.into(), body.into())
            }
            _ => expr.map_children_in(context, |it, context| Some(go(it, context, table, slips))),
        }
    }
    go(expr, &mut Context::new(), &mut HashMap::new(), slips)
}

/// A variable that has been seen before becomes 0. The slip: names are compared across depths.
fn deduplicate(expr: &Expr, slips: bool) -> Expr {
    let mut seen = Vec::new();
    expr.descend_in(&mut Context::new(), |expr, context| {
        let Var(name) = expr else { return Descent::Enter };
        let name = if slips { *name } else { context.atom(*name).into() };
        let is_new = !seen.contains(&name);
        seen.push(name);
        if is_new { Descent::Skip } else { Descent::Replace(Num(0)) }
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Slip {
    None,
    ClosesInFrom,
    OpensInFrom,
    ForgetsToPush,
}

/// Inlines each `let` of a leaf, and names each argument.
fn between(slip: Slip) -> impl Fn(&Expr, bool) -> Expr {
    type Table = HashMap<Atom, Expr>;
    fn go(
        expr: &Expr,
        from: &mut Context,
        to: &mut Context,
        table: &mut Table,
        slip: Slip,
    ) -> Expr {
        match expr {
            Var(name) => {
                let x = from.atom(*name);
                let value = table.get(&x).cloned().unwrap_or(Var(x.into()));
                if slip == Slip::ClosesInFrom { from.close(&value) } else { to.close(&value) }
            }
            Let(hint, value, body) if matches!(**value, Var(_) | Num(_)) => {
                let (x, value) = (hint.fresh(), go(value, from, to, table, slip));
                table.insert(x, if slip == Slip::OpensInFrom { &*from } else { &*to }.open(&value));
                from.under(&[x], |from| go(body, from, to, table, slip))
            }
            Call(function, argument) => {
                let (x, argument) = (Atom::fresh("t"), go(argument, from, to, table, slip));
                let added = if slip == Slip::ForgetsToPush { &[][..] } else { &[x] };
                let function = to.under(added, |to| go(function, from, to, table, slip));
                let call = Call(function.into(), Var(Name::Bound(0)).into());
                Let(x.into(), argument.into(), call.into())
            }
            _ => expr.map_children_between(from, to, |it, from, to| go(it, from, to, table, slip)),
        }
    }
    move |expr, slips| {
        let slip = if slips { slip } else { Slip::None };
        go(expr, &mut Context::new(), &mut Context::new(), &mut Table::new(), slip)
    }
}

#[test]
fn each_slip_is_found_and_each_mended_pass_is_accepted() {
    type Pass<'a> = &'a dyn Fn(&Expr, bool) -> Expr;
    let passes: [(&str, Pass<'_>); 12] = [
        ("a piece moved under a let", &stepwise(float)),
        ("a piece moved under a new function", &stepwise(delay)),
        ("a piece moved out of a let", &stepwise(sink)),
        ("an unused binder dropped", &stepwise(drop_unused)),
        ("a stored body instantiated", &stepwise(inline)),
        ("two binders exchanged", &stepwise(exchange)),
        ("a value compared with its body", &stepwise(repeat)),
        ("an unopened piece kept in a table", &propagate),
        ("names compared across depths", &deduplicate),
        ("closed in `from`, not `to`", &between(Slip::ClosesInFrom)),
        ("opened in `from`, not `to`", &between(Slip::OpensInFrom)),
        ("a new binder left out of `to`", &between(Slip::ForgetsToPush)),
    ];
    for (name, pass) in passes {
        let check = |slips| Law::hygiene(|it| pass(it, slips), fun).check(&Config::default());
        assert_eq!(check(false), Ok(()), "{name}");
        let report = check(true).expect_err(name).to_string();
        let (_, case) = report.split_once("It showed at ").expect(&report);
        println!("{name}: {}", case.lines().next().unwrap());
    }
}
