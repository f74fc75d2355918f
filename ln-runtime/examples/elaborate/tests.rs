use std::fmt::Write;

use ln_runtime::Subterms;
use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Hygiene, locally_closed};
use proptest::strategy::Strategy;

use super::*;
use crate::parse::{Form, Syntax};
use crate::reduce::{Holes, Reducer};
use crate::term::{Term, lam};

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
fn the_normaliser_is_hygienic() {
    let normal = |term: &Term, steps| Reducer::new(steps).normal_form(&mut Holes::new(), term).ok();
    // No table knows a generated hole or definition.
    let known =
        |it: &Term| matches!(it, Term::Hole(..) | Term::Defined(..)).then_some(Term::Universe);
    let terms = locally_closed::<Term>().prop_map(|term| term.transform(known));
    Hygiene::of(|term| normal(term, 100_000).unwrap())
        .binder(lam, lam)
        .law_on(terms.prop_filter("it must end", |term| normal(term, 2000).is_some()))
        .assert(&Config::default());
}

#[test]
fn the_checker_is_hygienic() {
    // A free variable stands for a type of its own, whether that is put in or defined by `let`.
    let syntax = |text: &str| parse::parse(text).ok().unwrap();
    let value_of = |x: Atom| match &*x.to_string() {
        "a" => syntax("U"),
        "b" => syntax("U -> U"),
        _ => syntax("(A : U) -> A"),
    };
    let checked = |program: &Syntax| {
        let free = program.free_atoms();
        let program = program.transform(|it| match *it.form {
            Form::Var(Name::Free(x)) if free.contains(&x) => Some(value_of(x)),
            _ => None,
        });
        check::elaborate(&program, 100_000).ok().map(|it| (it.term, it.of))
    };
    let define = |x: Atom, body: Syntax| Syntax {
        at: 0,
        form: Form::Let(x.into(), syntax("U"), value_of(x), body.close(x)).into(),
    };
    Hygiene::of(checked)
        .binder(define, |_, result| result)
        .law_on(locally_closed().size(12).satisfying(|program| checked(program).is_some()))
        .assert(&Config::default().cases(32));
}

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
fn primes_subscripts_and_unseen_characters_read() {
    let text = "-- c\u{2028}let x₊’ : U =\u{200B}U; x₊′ -> x₊'\n\u{1A}";
    assert_eq!(run(["-".into()].into_iter(), text.as_bytes()), Ok("U -> U\nU".into()));
}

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
