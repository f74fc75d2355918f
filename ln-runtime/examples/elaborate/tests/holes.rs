//! Filling holes, and equations that wait.

use std::fmt::Write;

use super::*;

#[test]
fn holes_are_filled() {
    assert_outcomes(
        &library(),
        &[
            ("id _ two", &normal_numeral(2)),
            ("id _ (id _ (const _ _ one U))", &normal_numeral(1)),
            ("sum (map _ _ succ (cons _ one (cons _ two (nil _))))", &normal_numeral(5)),
            (r"let f : _ = \x. x; let N : U = Nat; let n : N = two; f n", &normal_numeral(2)),
            (r"(\x. x) U", "U  :  U"),
            (
                r"\n. succ n U",
                r"\n s z. s (n U s z)  :  ((N : U) -> (N -> N) -> N -> N) -> (U -> U) -> U -> U",
            ),
            (r"let f : (A : U) -> A -> A = \_ y. id _ y; f", r"\x y. y  :  (A : U) -> A -> A"),
            (r"let f : (A : _) -> A -> _ = \A x. x; f", r"\A x. x  :  (A : U) -> A -> A"),
            ("let T : U = _; let x : T = U; T", "U  :  U"),
            ("(A B : _) -> A -> B", "(A : U) -> (B : U) -> A -> B  :  U"),
        ],
    );
}

#[test]
fn a_local_definition_keeps_its_meaning_outside_its_lambda() {
    assert_outcomes(
        &library(),
        &[
            (
                r"let F : U -> U = \A. let B : _ = A -> A; let C : _ = B -> A; C; F (F U)",
                "(((U -> U) -> U) -> (U -> U) -> U) -> (U -> U) -> U  :  U",
            ),
            (
                r"let f : (A : U) -> A -> A = \A x. let B : U = A; let y : B = x; id _ y; f _ two",
                &normal_numeral(2),
            ),
            (
                r"let f : (A : U) -> _ = \A. let B : U = A -> A; id B; f U",
                r"\x. x  :  (U -> U) -> U -> U",
            ),
        ],
    );
}

#[test]
fn an_applied_hole_is_a_function() {
    assert_outcomes(
        &library(),
        &[
            (
                r"let F : U -> U = _; let f : (A : U) -> F A -> A -> A = \A g. g; F",
                r"\x. x -> x  :  U -> U",
            ),
            // `F U` says too little, and waits for the next definition.
            (
                r"let F : U -> U = _; let u : F U = U; let f : (A : U) -> F A -> A = \A x. x; F",
                r"\x. x  :  U -> U",
            ),
            (
                r"let app : (A : U)(B : A -> U) -> ((x : A) -> B x) -> (x : A) -> B x = \A B f. f; app _ _ id Nat one",
                &normal_numeral(1),
            ),
            (
                r"let sym : (A : U)(x y : A) -> Eq _ x y -> Eq _ y x = \A x y p. p (\y. Eq _ y x) (refl _ _);
           sym _ _ _ proof (\n. Nat) one",
                &normal_numeral(1),
            ),
        ],
    );
}

#[test]
fn a_stuck_equation_keeps_what_it_has_solved() {
    // Each equation solves one hole, and is stuck on the other.
    let holes = "let F : U -> U = _; let G : U -> U = _;";
    let p = r"let p : (((A : U) -> F A) -> G U) -> ((A : U) -> A) -> U = \x. x;";
    let q = r"let q : (((A : U) -> G A) -> F U) -> ((A : U) -> A) -> U = \x. x;";
    for definitions in [format!("{holes}{p}{q}"), format!("{holes}{q}{p}")] {
        assert_outcomes(&definitions, &[("F", r"\x. x  :  U -> U"), ("G", r"\x. x  :  U -> U")]);
    }
    assert!(outcome(&format!("{holes}{p}F")).ends_with("so they stay unsolved"));
}

#[test]
fn a_hole_meets_its_own_eta_expansion() {
    let program = |body: &str| {
        format!(
            r"let f : U -> U -> U = _;
              let p : (P : (U -> U -> U) -> U) -> P f -> P (\x y. {body}) = \P h. h;
              let q : f U U -> U = \x. x;
              f"
        )
    };
    // Only a constant function may swap its arguments. Any function equals its plain expansion.
    assert_eq!(outcome(&program("f y x")), r"\x x. U  :  U -> U -> U");
    assert!(outcome(&program("f x y")).starts_with("3:"));
}

#[test]
fn a_hole_may_have_an_unused_argument_twice() {
    let program = r"let f : U -> U -> U = \x. (\y z. y) x; f";
    assert_eq!(outcome(program), r"\x z. x  :  U -> U -> U");
}

#[test]
fn an_equation_wakes_as_soon_as_its_hole_is_solved() {
    let definitions = r"let F : U -> U = _;
let u : F (U -> U) = U;
let f : (A : U) -> F A -> A = \A x. x;
";
    // The error in line 2 is found before the checker reaches the one in line 4.
    let message = outcome(&format!("{definitions}missing"));
    assert!(message.starts_with("2:22: expected type `F (U -> U)`, found type `U`"), "{message}");
}

#[test]
fn a_hole_inside_a_definition_is_waited_for() {
    // `F (G A) = A` shows no hole of `G`, and is a pattern once `G` is the identity.
    let program = r"let G : U -> U = _; let F : U -> U = _;
        let f : (A : U) -> F (G A) -> A = \A x. x;
        let g : (A : U) -> G A -> A = \A x. x;
        F";
    assert_eq!(outcome(program), r"\x. x  :  U -> U");
}

#[test]
fn a_chain_of_waiting_equations_takes_linear_steps() {
    // Each `F{i} B = F{i+1} (U -> A)` is stuck until `F{i+1}` is known, and the last is known first.
    let n = 300;
    let mut program = String::new();
    for i in (0..=n).rev() {
        writeln!(program, "let F{i} : U -> U = _;").unwrap();
    }
    for i in 0..n {
        let next = format!("F{} (U -> A)", i + 1);
        writeln!(program, r"let p : (A B : U) -> F{i} B -> {next} = \A B x. x;").unwrap();
    }
    writeln!(program, r"let p : (A : U) -> F{n} A -> U = \A x. x; F0").unwrap();
    assert_eq!(answer(&program, 200 * n), Ok([r"\x. U", "U -> U"].map(String::from)));
}
