//! The program as its user meets it: arguments and bytes in, text and an exit code out.

use std::path::PathBuf;
use std::{env, fs, io};

use ln_runtime::prelude::*;
use ln_runtime::testing::{Config, Hygiene, closed, locally_closed};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::parse::parse;
use crate::steps::Steps;
use crate::substitute::Normaliser;
use crate::term::{Term, lams};
use crate::{DEFAULT_STEPS, evaluate, run};

ln_runtime::axiom_tests!(mod axioms for Term);
ln_runtime::axiom_tests!(mod substitution for Term: Subst);

/// What both ways to normalise give.
#[track_caller]
fn lambda(arguments: &[&str], stdin: impl AsRef<[u8]>) -> (u8, String, String) {
    let evaluated = once(arguments, &stdin);
    assert!(evaluated == once(&[&["--substitute"], arguments].concat(), &stdin), "they disagree");
    evaluated
}

/// The exit code, the output and the messages.
fn once(arguments: &[&str], stdin: impl AsRef<[u8]>) -> (u8, String, String) {
    let (mut stdout, mut stderr) = (Vec::new(), Vec::new());
    let code = run(arguments.iter().map(Into::into), stdin.as_ref(), &mut stdout, &mut stderr);
    (code, String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[track_caller]
fn output(input: impl AsRef<[u8]>) -> String {
    let (code, stdout, stderr) = lambda(&["-"], input);
    assert_eq!((code, &*stderr), (0, ""));
    stdout.trim_end().to_owned()
}

#[track_caller]
fn error(input: impl AsRef<[u8]>) -> String {
    let (code, stdout, stderr) = lambda(&["--steps", "20000", "-"], input);
    assert_eq!((code, &*stdout), (1, ""));
    stderr.strip_prefix("error: <stdin>:").unwrap().trim_end().to_owned()
}

fn terms(text: &str) -> Vec<Node<Term>> {
    parse(text).unwrap().0.into_iter().map(|(_, term)| term).collect()
}

fn corpus() -> PathBuf {
    PathBuf::from(env::var_os("LN_CORPORA").expect("LN_CORPORA names a folder")).join("lambda")
}

#[test]
#[ignore = "needs the corpora in LN_CORPORA"]
fn every_corpus_file_gives_its_normal_forms() {
    let mut checked = 0;
    for entry in fs::read_dir(corpus()).unwrap() {
        let path = entry.unwrap().path();
        let Some(stem) = path.to_str().unwrap().strip_suffix(".nf.lam") else { continue };
        let (code, stdout, stderr) = lambda(&[&format!("{stem}.lam")], "");
        assert_eq!((code, &*stderr), (0, ""));
        let expected = terms(&fs::read_to_string(&path).unwrap());
        assert!(!expected.is_empty() && stdout.lines().count() == expected.len(), "{stem}");
        assert_eq!(terms(&stdout), expected, "{stem}");
        checked += 1;
    }
    assert!(checked >= 15, "only {checked} files");
}

#[test]
#[ignore = "needs the corpora in LN_CORPORA"]
fn lennart_takes_the_published_number_of_substitutions() {
    let term = &terms(&fs::read_to_string(corpus().join("lennart.lam")).unwrap())[0];
    let mut normaliser = Normaliser::new(Steps(DEFAULT_STEPS));
    normaliser.normal_form(term).unwrap();
    assert_eq!(normaliser.substitutions, 119_697);
}

#[test]
fn the_demonstration_is_right() {
    let (code, stdout, _) = lambda(&[], "");
    let results: Vec<_> = stdout.lines().filter_map(|line| line.strip_prefix("  ~> ")).collect();
    let expected = [r"\a.y", r"\a.a", r"\a.a", r"\f.\x.f (f (f (f (f (f (f (f x)))))))"];
    assert_eq!((code, terms(&results.join("\n"))), (0, terms(&expected.join("\n"))));
}

#[test]
fn a_binder_is_renamed_only_to_avoid_capture() {
    assert_eq!(output(r"(\x.\y.x) y"), r"\y1.y");
    assert_eq!(output(r"(\x.\y.x y1 y) y"), r"\y2.y y1 y2");
    assert_eq!(output(r"\y.(\x.\y.x y) y"), r"\y.\y1.y y1");
    assert_eq!(output(r"\x.\x.x"), r"\x.\x.x");
    assert_eq!(output(r"(\x.x (\y.y)) y"), r"y (\y.y)");
}

#[test]
fn application_groups_to_the_left_and_a_lambda_extends_to_the_right() {
    assert_eq!(output("((a b) (c d)) e"), "a b (c d) e");
    assert_eq!(output(r"f λx. x y"), r"f (\x.x y)");
    assert_eq!(output(r"(\x.x) x' größe _1 letter"), "x' größe _1 letter");
}

#[test]
fn a_lambda_may_bind_several_names() {
    assert_eq!(terms(r"\x y z.x z (y z)"), terms(r"\x.\y.\z.x z (y z)"));
    assert_eq!(output(r"(\x x.x) a b x"), "b x");
}

#[test]
fn evaluation_agrees_with_substitution_on_random_terms() {
    let (mut runner, mut reduced) = (TestRunner::deterministic(), 0);
    for _ in 0..1000 {
        let term = closed::<Node<Term>>().new_tree(&mut runner).unwrap().current();
        let Ok(expected) = Normaliser::new(Steps(2000)).normal_form(&term) else { continue };
        assert_eq!(evaluate::normal_form(&term, &mut Steps(20_000)).unwrap(), expected, "{term}");
        reduced += usize::from(expected != term);
    }
    assert!(reduced > 100, "only {reduced} terms had a redex");
}

#[test]
fn both_normalisers_are_hygienic() {
    let substitute = |term: &Node<Term>, steps| Normaliser::new(Steps(steps)).normal_form(term);
    let by_substitution = |term: &Node<Term>| substitute(term, 100_000).unwrap();
    let by_evaluation =
        |term: &Node<Term>| evaluate::normal_form(term, &mut Steps(100_000)).unwrap();
    let lam = |x: Atom, body: Node<Term>| lams(&[x], body.close(x));
    for hygiene in [Hygiene::of(by_substitution), Hygiene::of(by_evaluation)] {
        let ending = locally_closed().prop_filter("it must end", |it| substitute(it, 2000).is_ok());
        hygiene.binder(lam, lam).law_on(ending).assert(&Config::default());
    }
}

#[test]
fn evaluation_treats_an_argument_once_and_substitution_at_each_use() {
    let input = format!(r"{}\y.y{}", r"(\x.x x) (".repeat(40), ")".repeat(40));
    assert_eq!(once(&["--steps", "1000", "-"], &input), (0, "\\y.y\n".into(), "".into()));
    assert_eq!(once(&["--steps", "1000", "--substitute", "-"], &input).0, 1);
}

#[test]
fn let_is_sequential_and_not_recursive() {
    assert_eq!(terms("let a = s; b = t a in u a b"), terms(r"(\a.(\b.u a b) (t a)) s"));
    assert_eq!(output("let a = f a; a = g a; in a"), "g (f a)");
    assert_eq!(output("(let a = b in a) a"), "b a");
}

#[test]
fn only_a_let_spans_lines() {
    let text = "let\n a = f -- why\n  x;\n\n b = let c = a\n in c\nin\n \\y.\n b (y\n y)\nb\nc";
    assert_eq!(output(text), "\\y.f x (y y)\nb\nc");
    assert_eq!(error("let a = b in a\n\\x.\nx"), "2:4: expected a term, found the end of the line");
}

#[test]
fn a_syntax_error_gives_line_and_column() {
    for (input, message) in [
        ("x\n  (a b\nc)", "2:7: expected `)` for the `(` at 2:3, found the end of the line"),
        ("a b)", "1:4: expected the end of the line, found `)`"),
        ("\\x, y.x", "1:3: expected `.`, found `,`"),
        ("\\.x", "1:2: expected a name, found `.`"),
        ("\\in.x", "1:2: expected a name, found `in`"),
        ("f ()", "1:4: expected a term, found `)`"),
        ("λé.é → é", "1:6: expected the end of the line, found '→' (U+2192)"),
        ("a\r\nb\r\n\\x -- c\r\n", "3:4: expected `.`, found the end of the line"),
        ("\u{FEFF}.", "1:1: expected a term, found `.`"),
        ("let a = b\n c = d in a", "2:4: expected `;` or `in` for the `let` at 1:1, found `=`"),
        ("let a = b in\n", "2:1: expected a term, found the end of the file"),
    ] {
        assert_eq!(error(input), message);
    }
}

#[test]
fn an_arrow_after_a_binder_gets_advice() {
    assert_eq!(error(r"\x -> x"), r"1:4: expected `.`, found `-`: for `\x -> t`, write `\x.t`");
}

#[test]
fn binders_that_are_run_together_get_a_warning() {
    let warning =
        r"warning: <stdin>:1:3: `xy` is one name, so `x` is free: to bind several, write `\x y.`";
    assert_eq!(lambda(&["-"], "(λxy.x) a b"), (0, "x b\n".into(), format!("{warning}\n")));
    assert!(lambda(&["-"], "λxyz.xz(yz)").2.contains(r"write `\x y z.`"));
    for quiet in [r"\foo.f foo", r"\y1.y", r"\x.\xy.x", r"x (\xy.z) y", r"\xs.xor"] {
        output(quiet);
    }
}

#[test]
fn warnings_past_the_limit_are_only_counted() {
    let messages = |terms| lambda(&["-"], "λxy.x\n".repeat(terms)).2;
    assert_eq!([20, 21, 100].map(|terms| messages(terms).lines().count()), [20, 21, 21]);
    assert!(messages(100).ends_with("warning: <stdin> has 80 more like these\n"));
}

#[test]
fn primes_subscripts_and_unseen_characters_read() {
    assert_eq!(output("(λx₁ x’.x′ x₁) a\u{200B}b -- c\u{2028}y’\n\u{1A}"), "b a\ny'");
}

#[test]
fn what_is_too_large_is_refused() {
    for level in ["(", r"\x."] {
        let input = level.repeat(crate::decode::MAX_DEPTH + 2);
        assert!(once(&["-"], input).2.contains("nests deeper"));
    }
    assert_eq!([2, 3].map(|limit| terms("a b")[0].text(limit)), [None, Some("a b".into())]);
    assert!(crate::decode::read(io::repeat(b' ')).unwrap_err().to_string().ends_with("16 MiB"));
}

#[test]
fn a_term_with_too_many_variables_is_refused() {
    let term = &terms(r"a b a \x y.x")[0].clone();
    assert_eq!([2, 1].map(|most| term.has_more_binders_than(most)), [false, true]);
    let names: String = (0..=500_000).map(|i| format!("x{i} ")).collect();
    assert!(error(names).contains("limit of 500000 distinct free names"));
    let binders = format!(r"(\{}.x)", "x ".repeat(1000)).repeat(1001);
    assert!(error(binders).contains("limit of 1000000 binders"));
}

#[test]
fn a_message_shortens_a_long_name() {
    assert!(
        error(format!("let a {}", "é".repeat(10_000)))
            .ends_with(&format!("`{}…`", "é".repeat(120)))
    );
}

/// `a{n}` has 2^n leaves, and takes n substitutions to write down.
fn doublings(n: usize) -> String {
    let definitions: String = (0..n).map(|i| format!("a{} = f a{i} a{i}; ", i + 1)).collect();
    format!("let {definitions} in a{n}")
}

#[test]
fn a_term_that_loops_or_grows_stops_at_the_limit() {
    let wide = format!(r"(\x.x x ({}))", "x ".repeat(5000));
    for input in [
        r"(\x.x x) (\x.x x)",
        r"(\x.x x x) (\x.x x x)",
        r"(\x.f (x x)) (\x.f (x x))",
        r"(\x.\y.x x) (\x.\y.x x)",
        r"(\x.\y.x x (y y)) (\x.\y.x x (y y)) z",
        r"let two = \f.\x.f (f x) in two two two two two two",
        &format!("{wide} {wide}"),
        &doublings(100),
    ] {
        let message = "1:1: no normal form within 20000 steps (`--steps N` sets the limit)";
        assert_eq!(error(input), message);
    }
    assert_eq!(output(doublings(2)), "f (f a0 a0) (f a0 a0)");
}

#[test]
fn the_limit_counts_copied_nodes() {
    let wide = format!(r"(\x.x x ({}))", "x ".repeat(1000));
    let mut normaliser = Normaliser::new(Steps(20_000));
    assert!(normaliser.normal_form(&terms(&format!("{wide} {wide}"))[0]).is_err());
    assert_eq!(normaliser.substitutions, 20);
}

#[test]
fn each_term_has_the_whole_limit_and_earlier_results_are_kept() {
    let input = "(\\x.x) a\n(\\x.x) b\n (\\x.x x) (\\x.x x)\nc";
    let (code, stdout, stderr) = lambda(&["-", "--steps", "3"], input);
    assert_eq!((code, &*stdout), (1, "a\nb\n"));
    assert!(stderr.starts_with("error: <stdin>:3:2: no normal form within 3 steps"), "{stderr}");
}

#[test]
fn input_of_any_depth_is_read_normalised_and_printed() {
    const DEPTH: usize = 30_000;
    let nest = |left: &str, middle: &str, right: &str| {
        format!("{}{middle}{}", left.repeat(DEPTH), right.repeat(DEPTH))
    };
    let binders: String = (0..DEPTH).map(|i| format!(r"\x{i}.")).collect();
    let uses: String = (0..DEPTH).map(|i| format!(" x{i}")).collect();
    for normal in [nest("f (", "f x", ")"), nest(r"\x.x (", "x x", ")"), binders + "f" + &uses] {
        assert!(output(&normal) == normal, "{normal:.20}");
    }
    assert_eq!(output(nest("(", "x", ")")), "x");
    assert_eq!(output(nest(r"(\x.x) (", "y", ")")), "y");
    assert_eq!(output(nest("let x = x in ", "x", "")), "x");
    assert!(error(nest("(", "x", "")).starts_with("1:30002: expected `)` for the `(` at 1:30000"));
}

/// Opening or closing one binder at a time would copy hundreds of millions of nodes.
#[test]
fn many_binders_may_be_used_far_below() {
    let each = |text: fn(usize) -> String| (0..30_000).map(text).collect::<String>();
    let uses = each(|i| format!(" x{i}"));
    for (binders, expected) in [
        (each(|i| format!("let x{i} = a{i} in ")), format!("f{}", each(|i| format!(" a{i}")))),
        (
            each(|i| format!(r"g \x{i}.")),
            each(|i| format!(r"g (\x{i}.")) + "f" + &uses + &each(|_| ")".into()),
        ),
    ] {
        assert!(
            once(&["-"], format!("{binders}f{uses}")).1.trim_end() == expected,
            "{binders:.20}"
        );
    }
}

/// Each leaves a long chain of values to drop: of arguments, of thunks, and of calls under way.
#[test]
fn a_deep_value_is_dropped_at_the_limit() {
    for input in [
        r"(\x.\a.x x (f a)) (\x.\a.x x (f a)) z",
        r"(\x.f (x x)) (\x.f (x x))",
        r"(\x.(\y.y y) (x x)) (\x.(\y.y y) (x x))",
        r"let two = \f x.f (f x) in two two two two two (\s.s a) z",
    ] {
        let (code, _, stderr) = once(&["--steps", "400000", "-"], input);
        assert!(code == 1 && stderr.contains("no normal form within"), "{input}: {stderr}");
    }
}

#[test]
fn every_unicode_encoding_and_line_end_reads_alike() {
    let clean = "-- é\nlet i = λ𝑥.𝑥\nin i i\nb\n";
    for mark in ["", "\u{FEFF}"] {
        for line_end in ["\n", "\r\n", "\r"] {
            let text = mark.to_owned() + &clean.replace('\n', line_end);
            let encodings: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                assert_eq!(output(&bytes), "\\𝑥.𝑥\nb");
                assert_eq!(output(bytes.repeat(2)), "\\𝑥.𝑥\nb\n\\𝑥.𝑥\nb");
            }
        }
    }
}

#[test]
fn a_name_is_the_same_however_its_accents_are_stored() {
    assert_eq!(output("(\\\u{E9}.e\u{301}) नमस्ते"), "नमस्ते");
}

#[test]
fn a_file_without_terms_gets_a_warning() {
    for input in ["", "\u{FEFF}", "\n-- nothing\n  \n"] {
        assert_eq!(
            lambda(&["-"], input),
            (0, "".into(), "warning: <stdin> holds no terms\n".into())
        );
    }
}

#[test]
fn undecodable_bytes_are_an_error_except_in_a_comment() {
    assert_eq!(output(b"a -- caf\xE9"), "a");
    for input in [&b"a\nb\xE9"[..], b"\xFF\xFEa\0\n\0b\0c", b"\xFF\xFEa\0\n\0b\0\0\xD8"] {
        let found = "found bytes that are not Unicode text (save the file as UTF-8)";
        assert_eq!(error(input), format!("2:2: expected the end of the line, {found}"));
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly_but_a_full_disk_does_not() {
    let (reader, closed) = io::pipe().unwrap();
    drop(reader);
    let mut stderr = Vec::new();
    assert_eq!(run([].into_iter(), io::empty(), closed, &mut stderr), 0);
    assert_eq!(stderr, b"");

    assert_eq!(run([].into_iter(), io::empty(), &mut [0; 8][..], &mut stderr), 1);
    assert!(stderr.starts_with(b"error: cannot write the output"));
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, expected_code, message) in [
        (&["no-such.lam"][..], 1, "error: cannot read no-such.lam: "),
        (&["--fast"], 2, "error: unknown option `--fast`\nusage: "),
        (&["--steps", "-1"], 2, "error: `--steps` needs a whole number"),
        (&["--steps"], 2, "error: `--steps` needs a whole number"),
        (&["a", "b"], 2, "error: `b` is a second file"),
    ] {
        let (code, stdout, stderr) = lambda(arguments, "");
        assert_eq!((code, &*stdout), (expected_code, ""));
        assert!(stderr.starts_with(message), "{stderr}");
    }
    assert!(lambda(&["--help"], "").1.contains("The default is 5000000."));
}
