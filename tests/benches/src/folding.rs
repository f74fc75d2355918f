//! Constant folding: by hand, as one call, and its inputs.

use fastrand::Rng;
use ln_runtime::prelude::*;
use ln_runtime::{Context, Subterms};

use crate::language::{Expr, app, far_use, module, var};

fn add_constants(expr: &Expr) -> Option<Expr> {
    match expr {
        Expr::Add(left, right) => match (&**left, &**right) {
            (Expr::Num(m), Expr::Num(n)) => Some(Expr::Num(m + n)),
            _ => None,
        },
        _ => None,
    }
}

pub fn by_transform(expr: &Node<Expr>) -> Node<Expr> {
    expr.transform(add_constants)
}

pub fn in_context(expr: &Node<Expr>) -> Node<Expr> {
    expr.transform_in(&mut Context::new(), |expr, _| add_constants(expr))
}

pub fn by_hand(expr: &Node<Expr>) -> Node<Expr> {
    let under = |hint: &Hint, body: &Node<Expr>| {
        let (x, body) = hint.unbind(body);
        grow_stack(|| by_hand(&body)).close(x)
    };
    Node::new(match &**expr {
        Expr::Var(_) | Expr::Num(_) => return expr.clone(),
        Expr::Add(left, right) => {
            let sum = Expr::Add(by_hand(left), by_hand(right));
            add_constants(&sum).unwrap_or(sum)
        }
        Expr::App(function, argument) => Expr::App(by_hand(function), by_hand(argument)),
        Expr::Lam(hint, body) => Expr::Lam(*hint, under(hint, body)),
        Expr::Let(hint, value, body) => Expr::Let(*hint, by_hand(value), under(hint, body)),
    })
}

/// A term, and what folding must make of it.
pub type Example = [Node<Expr>; 2];

/// A seeded random program of `size` nodes. A third of its leaves are constants, and most others
/// use one of the nearest four binders.
pub fn program(size: u32) -> Example {
    random(&mut Rng::with_seed(3), size, 0)
}

fn random(rng: &mut Rng, size: u32, depth: u32) -> Example {
    if size == 1 {
        let leaf = match rng.u8(..12) {
            0..4 => Expr::Num(rng.i64(0..100)),
            4..10 if depth > 0 => Expr::Var(Name::Bound(rng.u32(..depth.min(4)))),
            10 if depth > 0 => Expr::Var(Name::Bound(rng.u32(..depth))),
            _ => Expr::Var(Atom::nth(rng.u64(..50)).into()),
        };
        return [leaf.clone(), leaf].map(Node::new);
    }
    let (kind, hint) = (rng.u8(..20), Hint::default());
    if size == 2 || size > 3 && kind == 0 {
        return random(rng, size - 1, depth + 1).map(|body| Node::new(Expr::Lam(hint, body)));
    }
    let (left_size, is_let) = (rng.u32(1..size - 1), kind < 5);
    let [left, folded_left] = random(rng, left_size, depth);
    let [right, folded_right] = random(rng, size - 1 - left_size, depth + u32::from(is_let));
    let join = |left, right| match kind {
        _ if is_let => Node::new(Expr::Let(hint, left, right)),
        ..12 => app(left, right),
        _ => Node::new(Expr::Add(left, right)),
    };
    let folded = match (kind, &*folded_left, &*folded_right) {
        (12.., Expr::Num(m), Expr::Num(n)) => Node::new(Expr::Num(m + n)),
        _ => join(folded_left, folded_right),
    };
    [join(left, right), folded]
}

/// `count` definitions, each of which applies the one before to a sum.
pub fn near_uses(count: u32) -> Example {
    with_sums(count, |i| if i == 0 { far_use(0) } else { var(Name::Bound(0)) })
}

/// The same, where each also uses the one half-way up.
pub fn far_uses(count: u32) -> Example {
    with_sums(count, far_use)
}

fn with_sums(count: u32, function: fn(u32) -> Node<Expr>) -> Example {
    let number = |n| Node::new(Expr::Num(n));
    [
        module(count, |i| app(function(i), Node::new(Expr::Add(number(1), number(2))))),
        module(count, |i| app(function(i), number(3))),
    ]
}
