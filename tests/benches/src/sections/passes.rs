//! Passes that are quadratic one binder at a time, written with `Context` and `subst_with`.

use std::collections::HashMap;
use std::time::Duration;

use anyhow::Result;
use ln_runtime::Context;
use ln_runtime::prelude::*;

use crate::growth::{Program, checked, milliseconds};
use crate::language::{Expr, app, far_use, module, var};
use crate::options::Options;

const WITH_CONTEXT: &str = "far uses, with a `Context`";
const UNOPENED: &str = "far uses, opening nothing";

pub fn report(options: &Options) -> Result<()> {
    let programs = [
        Program::new(WITH_CONTEXT, |n| far_uses(n, |term| pass(term, &mut Context::new()))),
        Program::new(UNOPENED, |n| far_uses(n, copy)),
        Program::new("A-normal form, with a `Context`", a_normal_form),
        Program::new("one table, by `subst_with`", one_table),
    ];
    let mut table = milliseconds(options.repeat, &programs, &[10_000, 100_000, 1_000_000])?;
    table.ratio(WITH_CONTEXT, UNOPENED);
    let caption = "Milliseconds. The first pass rebuilds n definitions that each use one half-way up. \
        It takes every name to its atom\nand back. The A-normal form is of a list of n calls. The \
        table has n pairs, and is applied to n small terms.";
    table.print("Passes", caption)?;
    Ok(())
}

fn far_uses(count: u32, pass: fn(&Expr) -> Node<Expr>) -> Result<Duration> {
    let term = module(count, far_use);
    checked(|| pass(&term), |result| result == term)
}

fn pass(term: &Expr, context: &mut Context) -> Node<Expr> {
    Node::new(match term {
        Expr::Var(name) => Expr::Var(context.name(context.atom(*name))),
        Expr::App(function, argument) => {
            Expr::App(pass(function, context), pass(argument, context))
        }
        Expr::Let(hint, value, body) => {
            let value = pass(value, context);
            Expr::Let(*hint, value, context.under(&[hint.fresh()], |context| pass(body, context)))
        }
        other => other.clone(),
    })
}

fn copy(term: &Expr) -> Node<Expr> {
    Node::new(match term {
        Expr::Var(name) => Expr::Var(*name),
        Expr::App(function, argument) => Expr::App(copy(function), copy(argument)),
        Expr::Let(hint, value, body) => Expr::Let(*hint, copy(value), grow_stack(|| copy(body))),
        other => other.clone(),
    })
}

#[derive(PartialEq, PermType, LocallyNameless)]
enum Anf {
    /// The function that is called, and the rest.
    Let(Name, Bind<Hint, Node<Anf>>),
    List(Vec<Name>),
}

/// From `[f(), f(), …]` to `let t1 = f() in let t2 = f() in … [t1, t2, …]`.
fn a_normal_form(count: u32) -> Result<Duration> {
    let f = Atom::named("f");
    let define = |rest, hint| Node::new(Anf::Let(f.into(), Bind::from_closed(hint, rest)));
    let convert = || {
        let results: Vec<_> = (0..count).map(|_| Atom::fresh("t")).collect();
        let context = Context::from_iter(results.iter().copied());
        let list = Anf::List(results.iter().map(|&t| context.name(t)).collect());
        results.into_iter().map(Hint::from).rfold(Node::new(list), define)
    };
    checked(convert, |result| {
        let list = Node::new(Anf::List((0..count).rev().map(Name::Bound).collect()));
        result == (0..count).map(|_| Hint::default()).fold(list, define)
    })
}

fn one_table(count: u32) -> Result<Duration> {
    let (f, number) = (var(Atom::named("f")), |i| Node::new(Expr::Num(i)));
    let atoms: Vec<_> = (0..count).map(|_| Atom::fresh("a")).collect();
    let table: HashMap<_, _> = atoms.iter().copied().zip((0..).map(number)).collect();
    let terms: Vec<_> = atoms.iter().map(|&atom| app(f.clone(), var(atom))).collect();
    checked(
        || Vec::from_iter(terms.iter().map(|term| term.subst_with(|atom| table.get(&atom)))),
        |results| results.into_iter().eq((0..count.into()).map(|i| app(f.clone(), number(i)))),
    )
}
