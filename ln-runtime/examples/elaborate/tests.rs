//! What programs mean, and the helpers that all the tests share.

mod holes;
mod hygiene;
mod limits;
mod messages;

use super::*;

/// The definitions of the sample, and some more.
fn library() -> String {
    let definitions = SAMPLE.strip_suffix("three\n").unwrap();
    definitions.to_owned()
        + r"
        let id : (A : U) -> A -> A = \A x. x;
        let const : (A B : U) -> A -> B -> A = \A B x y. x;
        let mul : Nat -> Nat -> Nat = \m n N s. m _ (n _ s);
        let pow : Nat -> Nat -> Nat = \m n. n _ (mul m) one;
        let map : (A B : _) -> (A -> B) -> List A -> List B = \A B f xs L c. xs _ (\x. c (f x));
        "
}

/// The output on one line, or the message. An output must read back, and have the type shown.
fn outcome(program: &str) -> String {
    match answer(program, STEPS) {
        Ok(output) => {
            let [term, of] = &output;
            assert_eq!(answer(&format!("let it : {of} = {term}; it"), STEPS).as_ref(), Ok(&output));
            output.join("  :  ")
        }
        Err(message) => message.lines().next().unwrap().into(),
    }
}

#[track_caller]
fn assert_outcomes(definitions: &str, cases: &[(&str, &str)]) {
    for (program, expected) in cases {
        assert_eq!(outcome(&format!("{definitions}{program}")), *expected, "{program}");
    }
}

fn numeral(n: usize) -> String {
    (0..n).fold("zero".into(), |n, _| format!("(succ {n})"))
}

fn normal_numeral(n: usize) -> String {
    let body =
        (0..n).fold("z".into(), |t, i| if i == 0 { "s z".into() } else { format!("s ({t})") });
    format!(r"\N s z. {body}  :  (N : U) -> (N -> N) -> N -> N")
}

#[test]
fn each_form_reads() {
    let identity = r"\A x. x  :  (A : U) -> A -> A";
    assert_outcomes(
        "",
        &[
            ("U", "U  :  U"),
            ("((U)) -- no line end", "U  :  U"),
            ("{- a {- b -} -- c -} U {--}", "U  :  U"),
            ("(U → U) -> U→U", "(U -> U) -> U -> U  :  U"),
            ("(A B : U)(_ : A)(P : B -> U) -> B", "(A : U) -> (B : U) -> A -> (B -> U) -> B  :  U"),
            ("let f : (A : U) → A → A = λA.λx.x; f", identity),
            (r"let U2 : U = U; let letter : (A : U2) -> A -> A = \A x. x; letter", identity),
            ("let α : U = U; let α : U = α -> α; α", "U -> U  :  U"),
            // The type of a group lies outside all its names.
            ("(A : U)(A x : A) -> U", "(A : U) -> A -> A -> U  :  U"),
            (r"let f : (U -> U) -> U = \g. g U; f \A. A -> A", "U -> U  :  U"),
        ],
    );
}

#[test]
fn arithmetic_agrees_with_the_machine() {
    let library = library();
    for (m, n) in [(0, 2), (1, 0), (2, 3), (3, 2)] {
        for (name, value) in [("add", m + n), ("mul", m * n), ("pow", usize::pow(m, n as u32))] {
            let term = format!("{name} {} {}", numeral(m), numeral(n));
            assert_eq!(outcome(&format!("{library}{term}")), normal_numeral(value));
            for claim in [value, value + 1] {
                let proof =
                    format!("{library}let p : Eq _ ({term}) {} = refl _ _; U", numeral(claim));
                assert_eq!(answer(&proof, STEPS).is_ok(), claim == value, "{term} = {claim}");
            }
        }
    }
}

#[test]
fn functions_are_equal_up_to_eta() {
    let library = library();
    let (unary, binary) = ("U -> U", "U -> U -> U");
    for (of, left, right, holds) in [
        (binary, r"\x. f x", "f", true),
        (binary, r"\x y. f x y", r"\x. f x", true),
        (unary, r"\x. f (const _ _ U x) (id _ x)", "f U", true),
        (unary, r"\x. f _ x", "f U", true),
        (binary, r"\x y. f y x", "f", false),
        (unary, r"\x. f x x", "f U", false),
    ] {
        for (left, right) in [(left, right), (right, left)] {
            let claim = format!("(f : U -> U -> U)(P : ({of}) -> U) -> P ({left}) -> P ({right})");
            let program = format!(r"{library}let p : {claim} = \f P x. x; U");
            let outcome = outcome(&program);
            assert_eq!(outcome == "U  :  U", holds, "{claim}: {outcome}");
        }
    }
}

#[test]
fn no_variable_is_captured() {
    let program = r"let k : U -> U -> U = \x y. x; let f : U -> U -> U = \y. k y; f";
    assert_eq!(outcome(program), r"\y y1. y  :  U -> U -> U");
}

#[test]
fn primes_subscripts_and_unseen_characters_read() {
    let text = "-- c\u{2028}let x₊’ : U =\u{200B}U; x₊′ -> x₊'\n\u{1A}";
    assert_eq!(run(["-".into()].into_iter(), text.as_bytes()), Ok("U -> U\nU".into()));
}

#[test]
fn the_command_line_gives_two_lines_or_a_status() {
    let run = |arguments: &[&str], input: &[u8]| run(arguments.iter().map(OsString::from), input);
    assert_eq!(run(&["-"], b"\xEF\xBB\xBFU\r\n-> U\r\n"), Ok("U -> U\nU".into()));
    assert_eq!(
        run(&["-"], b"\r\n x"),
        Err((1, "<stdin>:2:2: `x` is not in scope\n   x\n   ^".into()))
    );
    assert!(run(&[], b"").unwrap().ends_with(&normal_numeral(3).replace("  :  ", "\n")));
    assert!(run(&["no such file"], b"").unwrap_err().1.starts_with("cannot read no such file"));
    assert_eq!(run(&["--steps", "0", "-"], b"U").unwrap_err().0, 1);
    for arguments in [&["a", "b"][..], &["--steps"], &["--step", "1"]] {
        assert_eq!(run(arguments, b"").unwrap_err().0, 2);
    }
}
