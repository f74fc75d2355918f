//! Programs that seek atoms again and again, one call for each binder.

use std::time::Duration;

use anyhow::Result;
use ln_runtime::AtomKind;
use ln_runtime::prelude::*;

use crate::growth::{Program, checked, milliseconds};
use crate::language::{Expr, app, var};
use crate::options::Options;

pub const SIZES: [u32; 3] = [1_000, 10_000, 100_000];
const GLOBALS: u32 = 50;

/// Makes the atom with a prefix and a number.
type Make = fn(char, u32) -> Atom;

const NAMED: Make = |prefix, i| Atom::named(&format!("{prefix}{i}"));
const NUMBERED: Make = |prefix, i| Atom::nth(u64::from(prefix) << 32 | u64::from(i));
const FRESH: Make = |prefix, i| Atom::fresh(&format!("{prefix}{i}"));
const MIXED: Make = |prefix, i| [NAMED, NUMBERED, FRESH][i as usize % 3](prefix, i);

pub fn report(options: &Options) -> Result<()> {
    let caption = format!(
        "Milliseconds for n binders. The parser closes n `let`s over {GLOBALS} globals from the \
         inside out, and the pass unbinds\nand closes each. The shared subterm has 2n nodes, lies \
         at n depths, and lacks the atom that is sought."
    );
    milliseconds(options.repeat, &programs(), &SIZES)?.print("Seeking atoms", &caption)?;
    Ok(())
}

pub fn programs() -> Vec<Program> {
    let close = |term: &Node<Expr>, x, _| term.close(x);
    let subst = |term: &Node<Expr>, x, y| term.subst(x, &var(y));
    let swap = |term: &Node<Expr>, x, y| term.swap(x, y);
    let (bound, free) = (|n, _| Name::Bound(n), |_, y| Name::Free(y));
    vec![
        Program::new("parser, named atoms", |n| parse(n, NAMED, NAMED)),
        Program::new("parser, numbered atoms", |n| parse(n, NUMBERED, NUMBERED)),
        Program::new("parser, fresh binders, named globals", |n| parse(n, FRESH, NAMED)),
        Program::new("parser, fresh binders, newer fresh globals", |n| parse(n, FRESH, FRESH)),
        Program::new("parser, all three kinds", |n| parse(n, MIXED, MIXED)),
        Program::new("pass that adds a fresh atom to each `let`", leave_unknowns),
        Program::new("`is_fresh_for`, n atoms in turn", seek_absent),
        Program::new("shared subterm, `close`", move |n| shared(n, NAMED, close, bound)),
        Program::new("shared subterm, `subst`", move |n| shared(n, NAMED, subst, free)),
        Program::new("shared subterm, `swap`", move |n| shared(n, NAMED, swap, free)),
        Program::new("the same `close`, all three kinds", move |n| shared(n, MIXED, close, bound)),
    ]
}

/// `let v1 = g1 v0 in let v2 = g2 v1 in … vn`
struct Source {
    variables: Vec<Atom>,
    globals: Vec<Atom>,
}

impl Source {
    fn new(count: u32, variable: Make, global: Make) -> Self {
        let variables = (0..=count).map(|i| variable('v', i)).collect();
        Self { variables, globals: (0..GLOBALS).map(|i| global('g', i)).collect() }
    }

    fn global(&self, i: usize) -> Atom {
        self.globals[i % self.globals.len()]
    }

    fn parse(&self) -> Node<Expr> {
        let v = &self.variables;
        (1..v.len()).rfold(var(v[v.len() - 1]), |body, i| {
            let value = app(var(self.global(i)), var(v[i - 1]));
            Node::new(Expr::Let(v[i].into(), value, body.close(v[i])))
        })
    }

    /// Whether `term` is this program, once `original` has taken each value back to what it was.
    fn matches(&self, mut term: &Expr, original: fn(&Expr) -> Option<&Expr>) -> bool {
        for i in 1..self.variables.len() {
            let Expr::Let(_, value, body) = term else { return false };
            let last = if i == 1 { self.variables[0].into() } else { Name::Bound(0) };
            if original(value) != Some(&Expr::App(var(self.global(i)), var(last))) {
                return false;
            }
            term = body;
        }
        *term == Expr::Var(Name::Bound(0))
    }
}

fn parse(count: u32, variable: Make, global: Make) -> Result<Duration> {
    let source = Source::new(count, variable, global);
    checked(|| source.parse(), |term| source.matches(&term, |value| Some(value)))
}

fn leave_unknowns(count: u32) -> Result<Duration> {
    fn elaborate(term: &Node<Expr>) -> Node<Expr> {
        let Expr::Let(hint, value, body) = &**term else { return term.clone() };
        let value = app(value.clone(), var(Atom::fresh("unknown")));
        let (x, body) = hint.unbind(body);
        Node::new(Expr::Let(*hint, value, grow_stack(|| elaborate(&body)).close(x)))
    }
    fn original(value: &Expr) -> Option<&Expr> {
        let Expr::App(original, unknown) = value else { return None };
        let is_new = matches!(**unknown, Expr::Var(Name::Free(x)) if x.kind() == AtomKind::Fresh);
        is_new.then_some(original)
    }
    let source = Source::new(count, FRESH, NAMED);
    let term = source.parse();
    checked(|| elaborate(&term), |result| source.matches(&result, original))
}

fn seek_absent(count: u32) -> Result<Duration> {
    let mut atoms: Vec<_> = (0..count).map(|i| MIXED('a', i)).collect();
    let source = Source::new(count, FRESH, NAMED);
    let term = source.parse();
    atoms.push(source.global(0));
    let first_that_occurs = || atoms.iter().position(|atom| !atom.is_fresh_for(&term));
    checked(first_that_occurs, |position| position == Some(count as usize))
}

/// `s (\. s (\. … x))`, in which `operation` on `x` and `y` must leave `leaf` in the place of `x`.
fn shared(
    count: u32,
    make: Make,
    operation: fn(&Node<Expr>, Atom, Atom) -> Node<Expr>,
    leaf: fn(u32, Atom) -> Name,
) -> Result<Duration> {
    let (x, y) = (make('x', 2), Atom::fresh("y"));
    let others: Vec<_> = (0..100).map(|i| make('c', i)).collect();
    let shared = others.iter().cycle().take(count as usize).map(|&c| var(c)).reduce(app);
    let shared = shared.expect("the size is not 0");
    let wrap = |inner, _| app(shared.clone(), Node::new(Expr::Lam(Hint::default(), inner)));
    let term = (0..count).fold(var(x), wrap);
    let is_right = |result| result == (0..count).fold(var(leaf(count, y)), wrap);
    checked(|| operation(&term, x, y), is_right)
}
