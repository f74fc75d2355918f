//! The walks of `derive(Subterms)` beside the same by hand, and unification.

use std::time::Duration;

use anyhow::Result;
use ln_runtime::prelude::*;
use ln_runtime::{MetaScope, Subterms, Unifier};

use crate::folding::{Example, by_hand, by_transform, far_uses, in_context, near_uses, program};
use crate::growth::{Program, checked, milliseconds};
use crate::language::Expr;
use crate::options::Options;

pub fn report(options: &Options) -> Result<()> {
    let programs = [
        folding("program, `transform`", program, by_transform),
        folding("program, by hand", program, by_hand),
        folding("program, `transform_in`", program, in_context),
        folding("near uses, `transform`", near_uses, by_transform),
        folding("near uses, by hand", near_uses, by_hand),
        folding("far uses, `transform_in`", far_uses, in_context),
    ];
    let mut table = milliseconds(options.repeat, &programs, &[10_000, 100_000])?;
    table.ratio(&programs[0].title, &programs[1].title);
    table.ratio(&programs[3].title, &programs[4].title);
    let caption = "Milliseconds. The pass by hand unbinds, recurses and closes. The program is random, \
        with n nodes, lambdas and `let`s.\nThe others are n definitions that each hold a sum, and use \
        the one before, or also one half-way up.";
    table.print("Constant folding", caption)?;

    let programs = [
        Program::new("from a₁ up", |n| chain(n, |_, i| i)),
        Program::new("from aₙ down", |n| chain(n, |n, i| n - 1 - i)),
        Program::new("scattered", |n| chain(n, |n, i| i * 7919 % n)),
    ];
    let caption = "Milliseconds to solve the n equations ?aᵢ₊₁ = (?aᵢ, ?aᵢ) one at a time, in three \
        orders, and to fill in ?aₙ.";
    milliseconds(options.repeat, &programs, &[1_000, 10_000, 100_000])?
        .print("Unification", caption)?;
    Ok(())
}

fn folding(title: &str, input: fn(u32) -> Example, fold: fn(&Node<Expr>) -> Node<Expr>) -> Program {
    Program::new(title, move |size| {
        let [term, folded] = input(size);
        checked(|| fold(&term), |result| result == folded && result != term)
    })
}

struct Unknown;

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Ty {
    #[meta]
    Hole(Name<Unknown>),
    Pair(Node<Ty>, Node<Ty>),
}

fn doubled(ty: &Ty) -> Ty {
    let half = Node::new(ty.clone());
    Ty::Pair(half.clone(), half)
}

/// `order` gives the equation to solve at each step.
fn chain(count: u32, order: fn(usize, usize) -> usize) -> Result<Duration> {
    let (mut unifier, n) = (Unifier::<Ty>::new(), count as usize);
    let hole = |_| Ty::Hole(unifier.fresh("a", &MetaScope::all()).into());
    let a: Vec<_> = (0..=n).map(hole).collect();
    let solve = || {
        for i in (0..n).map(|step| order(n, step)) {
            unifier.unify(&a[i + 1], &doubled(&a[i])).ok()?;
        }
        Some(unifier.fill(&a[n]))
    };
    checked(solve, |filled| filled == Some((0..n).fold(a[0].clone(), |ty, _| doubled(&ty))))
}
