//! Large programs are checked in few steps, or refused.

use std::fmt::Write;

use super::*;

#[test]
fn what_is_too_large_is_refused() {
    assert!(outcome(&(r"\x.".repeat(300) + "x")).contains("unsolved hole"));
    assert!(outcome(&"U -> ".repeat(decode::MAX_DEPTH + 1)).contains("nests deeper"));
    assert!(run(["-".into()].into_iter(), io::repeat(b' ')).unwrap_err().1.ends_with("16 MiB"));

    // Few reductions, each of which copies much.
    let wide = format!(r"let f : U -> U = \A. {}A;", "A -> ".repeat(1000));
    let uses = r"let h : f U -> U = \g. let k : _ = g U; U;".repeat(100);
    assert!(answer(&format!("{wide}{uses}U"), 300_000).unwrap_err().contains("too many steps"));
}

#[test]
fn the_help_gives_the_limit_on_a_result() {
    let help = run(["--help".into()].into_iter(), io::empty()).unwrap();
    assert!(help.contains(&format!("a result {} MiB", decode::MAX_OUTPUT >> 20)));
}

/// `first`, then `next(i)` for each `i` up to `n`.
fn definitions(first: &str, n: usize, next: impl Fn(usize) -> String) -> String {
    (1..=n).fold(library() + first, |mut text, i| {
        writeln!(text, "{}", next(i)).unwrap();
        text
    })
}

#[test]
fn steps_grow_with_the_definitions_and_not_with_their_unfoldings() {
    let n = 1000;
    let doubling = |i| {
        let (j, half) = (i - 1, i / 2);
        format!(r"let T{i} : _ = T{j} -> T{j}; let f{i} : T{i} -> T{half} -> T{i} = \x y. id _ x;")
    };
    let aliases = |i| format!("let T{i} : U = T{}; let x{i} : T{i} = U;", i - 1);
    for program in [
        definitions("let T0 : U = U;", n, doubling) + "U",
        definitions(r"let f : U -> U = \A. let T0 : U = A;", n, doubling) + "A; f U",
        definitions("let T0 : U = U;", n, aliases) + "U",
    ] {
        assert_eq!(answer(&program, 200 * n), Ok(["U", "U"].map(String::from)));
    }
}

#[test]
fn a_huge_term_is_refused_and_a_huge_type_is_cut_short() {
    let doubling =
        definitions("let T0 : U = U;", 100, |i| format!("let T{i} : U = T{0} -> T{0};", i - 1));
    let line = doubling.lines().count() + 1;
    let limit = "takes too many steps (`--steps N` sets the limit)";
    let refusal = answer(&(doubling + "T100"), 100_000);
    assert_eq!(refusal, Err(format!("{line}:1: finding the normal form {limit}\n  T100\n  ^")));

    let twice = r"let twice : (A : U) -> A -> A -> A = \A x y. x;";
    let message = outcome(&format!("{twice} {}U{} -> U", "twice _ (".repeat(60), ")".repeat(60)));
    assert!(message.contains("expected type `U`") && message.contains('…') && message.len() < 5000);
}

#[test]
fn deep_input_is_safe() {
    let n = 20_000;
    let arrows = "U -> ".repeat(n) + "U";
    let nested = |open: &str, close: &str| open.repeat(n) + "U" + &close.repeat(n);
    for program in [
        nested("(", ")"),
        nested("let x : U = U; ", ""),
        nested("let x : U = ", "; x"),
        format!(r"let f : U -> U = \x. x; {}", nested("f (", ")")),
        format!(r"let f : {arrows} = {}; f{}", nested(r"\x. ", ""), " U".repeat(n)),
    ] {
        assert_eq!(answer(&program, STEPS), Ok(["U", "U"].map(String::from)));
    }
    assert_eq!(answer(&arrows, STEPS), Ok([arrows, "U".into()]));
    assert!(answer(&"(x : ".repeat(n), STEPS).unwrap_err().contains("expected a term"));
}

#[test]
fn dependent_binders_take_linear_steps() {
    let n = 20_000;
    let binders: String = (0..n).map(|i| format!("(x{i} : U) -> ")).collect();
    let uses: String = (0..n).map(|i| format!("x{i} -> ")).collect();
    let program = binders + &uses + "U";
    let names: String = (0..2 * n).map(|i| format!(" x{i}")).collect();
    assert!(answer(&format!(r"let f : {program} = \{names}. x0; f"), 400 * n).is_ok());
    assert!(answer(&program, 200 * n) == Ok([program, "U".into()]));
}

#[test]
fn a_large_copy_costs_more_for_each_term() {
    use crate::term::{Term, vars};
    let cost = |size: usize| {
        let arguments = vars(&vec![ln_runtime::Atom::named("x"); size - 1]);
        let mut steps = steps::Steps(STEPS);
        assert!(steps.copy(&Term::Hole(ln_runtime::Atom::fresh_of("?").into(), arguments)).is_ok());
        STEPS - steps.0
    };
    assert_eq!([10_000, 20_000].map(cost), [10_000, 40_000]);
}

#[test]
fn a_message_fills_the_start_of_a_very_long_type() {
    let program = format!("let g : (A : _) -> {}A = U; U", "U -> ".repeat(125_000));
    let message = answer(&program, STEPS).unwrap_err();
    assert!(message.contains("expected type `U -> U -> "), "{message}");
}
