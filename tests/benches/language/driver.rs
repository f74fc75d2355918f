//! Runs one program, which uses each form of the language, through each pass.

use std::hint::black_box;

use crate::language::*;

pub fn main() {
    let [a, x, y, r, global] = ["a", "x", "y", "r", "global"].map(fresh);
    let term = RcTerm::from;
    let label = |text: &str| Label(text.to_owned());
    let universe = |level| term(Term::Universe(Level(level)));
    let number = |value| term(Term::Literal(Literal::Number(value)));
    let app = |function, argument| term(Term::App(function, argument));
    let proj = |of, text| term(Term::Proj(of, label(text), LevelShift(0)));

    let identity = lam(&a, universe(0), lam(&x, var(&a), var(&x)));
    let identity_type = pi(&a, universe(0), pi(&x, var(&a), var(&a)));
    let pair_type =
        record_type(vec![(label("a"), a.clone(), universe(0)), (label("x"), x.clone(), var(&a))]);
    let pair = term(Term::Record(vec![(label("a"), universe(1)), (label("x"), var(&global))]));
    let arms = vec![
        arm(Pattern::Literal(Literal::Number(0)).into(), &[], var(&r)),
        arm(
            Pattern::Ann(binder(&y), embed(pair_type.clone())).into(),
            &[y.clone()],
            app(var(&x), var(&y)),
        ),
    ];
    let body = term(Term::Case(proj(var(&r), "x"), arms));
    let definitions = vec![
        (x.clone(), term(Term::Ann(identity, identity_type))),
        (r.clone(), term(Term::Ann(pair, pair_type.clone()))),
    ];
    let program = black_box(let_in(
        definitions,
        term(Term::Record(vec![(label("it"), body), (label("type"), pair_type)])),
    ));

    let stuck = normalize(&program);
    let given = program.substitute(&[(global.clone(), number(7))]);
    let value = normalize(&given);
    assert!(same(&value, &normalize(&quote(&stuck).substitute(&[(global, number(7))]))));
    assert!(same(&shift_value(&value, 2), &normalize(&shift_term(&given, 2))));
    assert!(!same(&value, &stuck) && !same(&value, &shift_value(&value, 2)));
    assert!(quote(&value).is_like(&quote(&normalize(&quote(&value)))));
    eprintln!("{program:?}\n{value:?}");
    println!("{} and {} free variables", program.free_count(), given.free_count());
}
