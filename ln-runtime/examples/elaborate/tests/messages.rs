//! What an error says, and where.

use super::*;

#[test]
fn an_error_has_its_place_and_its_types() {
    assert_outcomes(
        "",
        &[
            ("let x : U = x; U", "1:13: `x` is not in scope"),
            ("let A : U = U;\n  A U", "2:3: expected a function to apply, found type `U`"),
            (r"let f : U -> U = λx y. x; f", "1:21: expected type `U`, found a function"),
            ("(A : U)(x : A) -> x", "1:19: expected type `U`, found type `A`"),
            (
                "(A : U)(f : (A -> U) -> U)(g : U -> U) -> f g",
                "1:45: expected type `A -> U`, found type `U -> U`: `A` is not `U`",
            ),
            (
                "(A : U)(x : A)(A : U)(P : A -> U) -> P x",
                "1:40: expected type `A`, found type `A1`",
            ),
            ("let f : U -> U = _; U", "1:18: unsolved hole of type `U -> U`"),
            (r"\x. x", "1:1: unsolved hole in the type of this term, `? -> ?`"),
            (
                "let F : U -> U = _; let u : F U = U; U",
                "1:35: expected type `F U`, found type `U`: this does not determine the holes, so they stay unsolved",
            ),
        ],
    );
}

#[test]
fn a_hole_holds_neither_itself_nor_a_later_variable() {
    for (program, reason) in [
        (r"\x. x x", "which contains it"),
        (r"let A : U = _; let B : U = A -> U; let f : A -> B = \x. x; U", "which contains it"),
        (r"let T : U = _; let f : (A : U) -> A -> T = \A x. x; U", "`A` is not in its scope"),
        (
            r"let T : U = _; let f : (A : U) -> A -> T = \A x. let B : U = A; let y : B = x; y; U",
            "`A` is not in its scope",
        ),
    ] {
        assert!(outcome(program).ends_with(reason), "{program}: {}", outcome(program));
    }
}

#[test]
fn a_syntax_error_says_what_is_missing() {
    assert_outcomes(
        "",
        &[
            ("", "1:1: expected a term, found the end of the file"),
            ("(U\n\n", "1:3: expected `)` for the `(` at 1:1, found the end of the file"),
            ("U)", "1:2: expected the end of the file, found `)`"),
            ("let x = U; x", "1:7: expected `:`, found `=`"),
            ("let U : U = U; U", "1:5: expected a name, found `U`"),
            ("(x : U) U", "1:9: expected `->`, found `U`"),
            ("U\n{- {- -}", "2:1: this comment has no `-}`"),
            ("U ⇒ U", "1:3: expected the end of the file, found '⇒' (U+21D2)"),
        ],
    );
}

#[test]
fn a_definition_that_does_not_end_is_reported_where_it_should() {
    let no_in = "a `let` has no `in`: write `let x : A = t; u`, with `;`";
    assert_outcomes(
        "let a : U = U",
        &[
            ("\na", "1:14: expected `;` for the `let` at 1:1"),
            (" let b : U = a; b", "1:14: expected `;` for the `let` at 1:1"),
            ("\n  -> (U\nU) -- why\na", "3:3: expected `;` for the `let` at 1:1"),
            ("", "1:14: expected `;` for the `let` at 1:1, found the end of the file"),
            (" in a", &format!("1:15: {no_in}")),
            ("; in a", &format!("1:16: {no_in}")),
            ("; let in : U = a; in", "U  :  U"),
        ],
    );
}

#[test]
fn a_message_shows_the_line_around_its_place() {
    let shown = |text: &str| answer(text, STEPS).unwrap_err();
    assert_eq!(shown("U ->\n\tU → x -- c\n"), "2:6: `x` is not in scope\n   U → x -- c\n       ^");
    assert!(shown(&format!("{0}x -> {0}U", "U -> ".repeat(1000))).len() < 250);
}

#[test]
fn a_message_shortens_a_long_name() {
    let (name, shown) = ("é".repeat(100_000), "é".repeat(120));
    assert_eq!(outcome(&name), format!("1:1: `{shown}…` is not in scope"));
    assert_eq!(outcome(&format!("let a {name}")), format!("1:7: expected `:`, found `{shown}…`"));
    assert!(outcome(&format!("({name} : U)(x : {name}) -> x")).chars().count() < 11_000);
}
