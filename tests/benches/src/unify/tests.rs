use super::infer::Expr::{self, Global, Int, Local};
use super::infer::Inference;
use super::program::Program;
use super::{Ena, Engine, Ours, search};

fn lambda(body: Expr) -> Expr {
    Expr::Lambda(body.into())
}

fn apply(function: Expr, argument: Expr) -> Expr {
    Expr::Apply(function.into(), argument.into())
}

fn define(value: Expr, body: Expr) -> Expr {
    Expr::Let(value.into(), body.into())
}

#[test]
fn each_engine_infers_the_principal_type() {
    let pair = |left, right| apply(apply(Global(0), left), right);
    let at_two_types = |f| pair(apply(Local(f), Int), apply(Local(f), Global(3)));
    let cases = [
        (define(lambda(Local(0)), at_two_types(0)), Some("(Int, (List t0))")),
        (lambda(at_two_types(0)), None),
        (lambda(apply(Local(0), Local(0))), None),
        // \f. let g = \x. f x in …: the type of x sinks to the level of f, and is not generalised.
        (lambda(define(lambda(apply(Local(0), Local(1))), at_two_types(1))), None),
        (lambda(define(lambda(Local(0)), at_two_types(1))), Some("(t0 -> (t0, t0))")),
    ];
    fn type_of<E: Engine>(expr: &Expr) -> Option<String> {
        let mut inference = Inference::<E>::new();
        inference.define(expr).map(|global| inference.show(global))
    }
    for (expr, expected) in cases {
        assert_eq!(type_of::<Ena>(&expr).as_deref(), expected);
        assert_eq!(type_of::<Ours>(&expr).as_deref(), expected);
    }
}

#[test]
fn the_engines_agree_on_generated_definitions() {
    let program = Program::generate(500);
    program.run::<Ena>().unwrap();
    program.run::<Ours>().unwrap();
}

#[test]
fn each_engine_lists_the_permutations() {
    assert_eq!(search::permutations::<Ours>(5).lists, 120);
    for size in 0..=5 {
        search::run::<Ena>(size).unwrap();
        search::run::<Ours>(size).unwrap();
    }
}
