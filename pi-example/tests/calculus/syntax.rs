//! Reading and printing.

use ln_runtime::prelude::*;
use pi_example::{Limits, Model, Process};

use crate::random::cases;
use crate::{atoms, model};

#[track_caller]
fn process(text: &str) -> Process {
    model(text).main().clone()
}

#[track_caller]
fn refusal(text: impl AsRef<[u8]>) -> (String, Option<(usize, usize)>) {
    let error = Model::from_bytes(text.as_ref()).unwrap_err();
    (error.message().to_owned(), error.position())
}

#[test]
fn both_spellings_mean_the_same() {
    let [a, n, x] = atoms(["a", "n", "x"]);
    let echo = Process::input(a, x, Process::output(x, n, Process::Nil));
    let expected = Process::restrict(n, echo);
    for text in [
        "new n.a?x.x!n.nil",
        "νn.a?x.x!n",
        "ν m . a ? y . y ! m . nil",
        "$n.a(x).x'<n>.0",
        "$1.a(0).0<1>.0",
        "$n.a(x).x’<n>.0",
        "# one\nnew n. // two\r a?x. -- three\r\n x!n",
    ] {
        assert_eq!(process(text), expected, "{text}");
    }
}

#[test]
fn precedence_is_that_of_pifra() {
    for (bare, bracketed) in [
        ("a!a.b!b + c!c | d!d", "((a!a.b!b) + c!c) | d!d"),
        ("$n.n!n + *a!a | b!b | c!c", "(($n.n!n) + (*a!a)) | (b!b | c!c)"),
        ("a!a + [a=b]b!b + c!c | d!d", "a!a + ([a=b]((b!b + c!c) | d!d))"),
        ("a?x.[x!=b]b!b | x!x", "a?x.([x!=b](b!b | x!x))"),
        ("sum x.x!x | x!x", "(sum y.y!y) | x!x"),
    ] {
        assert_eq!(process(bare), process(bracketed), "{bare}");
    }
}

#[test]
fn no_word_is_reserved() {
    for word in ["new", "nil", "sum", "cycle", "0", "ν", "νερό", "通道", "_1a"] {
        let name = Atom::named(word);
        let expected = Process::input(name, name, Process::output(name, name, Process::Nil));
        let expected = Process::par(Process::restrict(name, expected.clone()), expected);
        assert_eq!(process(&"new W.W?W.W!W | W(W).W<W>.0".replace('W', word)), expected);
        assert_eq!(process(&expected.to_string()), expected);
    }
}

#[test]
fn line_ends_mean_nothing() {
    assert_eq!(model("P = a!a.Q Q = a!a.0 (P | Q)").main().to_string(), "P | Q");
    assert_eq!(model("Q = 0 P = Q (P | Q)").main().to_string(), "P | Q");
    assert_eq!(model("P(a) P(x)\n=\nx!x").main().to_string(), "P(a)");
}

#[test]
fn infinite_sums_have_the_branches_that_they_promise() {
    let branch = |text, k| match process(text) {
        Process::Sum(branches) => branches.get(k),
        other => panic!("{other}"),
    };
    assert_eq!(branch("a!b^*.c!c", 0), process("c!c"));
    assert_eq!(branch("a!b^*.c!c", 3), process("a!b.a!b.a!b.c!c"));
    assert_eq!(branch("a(x)^*.x!x", 2), process("a?y.a?z.x!x"));
    assert_eq!(branch("sum x.x!a.a?y.y!x", 70), process("@70!a.a?y.y!@70"));
    assert_eq!(branch("a!a + cycle{b!b + c!c}", 4), process("c!c"));
    assert_eq!(process("a!b^*.c!a").free_atoms(), atoms(["a", "b", "c"]));
    assert!(!process("sum x.x!a").support().is_finite());
    assert!(!process("a!a^*.sum x.x!a").support().is_finite());
}

#[test]
fn what_is_printed_reads_back_equal() {
    for mut case in cases(300) {
        let [a, b] = [0, 1].map(|_| Atom::named(case.random.of(&["a", "b", "x", "n"])));
        let targets = case.transitions.iter().step_by(3).map(|step| &step.target.process);
        for process in targets.chain([&case.source.process, &case.source.process.swap(a, b)]) {
            let text = process.to_string();
            assert_eq!(&case.model.process(&text).unwrap(), process, "{text}");
        }
    }
}

#[test]
fn a_sum_whose_names_have_merged_reads_back_equal() {
    let model = model("a?x.x!a^*.sum y.y!x");
    let step = model.transitions(&model.start(), Limits::default()).next().unwrap().unwrap();
    assert_eq!(step.target.process, process("a!a^*.sum z.z!a"));
}

#[test]
fn a_binder_is_respelled_only_where_it_would_capture() {
    let [a, x] = atoms(["a", "x"]);
    assert_eq!(process("a?x.x?x.x!a").to_string(), "a?x.x?x.x!a.nil");
    assert_eq!(process("a?x.x!a").swap(a, x).to_string(), "x?x1.x1!x.nil");
}

#[test]
fn a_call_shows_its_globals_once_they_are_renamed() {
    let [g, h] = atoms(["g", "h"]);
    assert_eq!(process("A(x) = B  B = g!g  A(a)").swap(g, h).to_string(), "A(a; h)");
}

#[test]
fn each_mistake_has_its_own_message() {
    for (text, message, position) in [
        ("a!b |\n  c?*nil", "expected a name to bind, found `*`", Some((2, 5))),
        ("(a!b\n\n", "expected `)`, found the end of the input", Some((1, 5))),
        ("a!b)", "expected a process, found `)`", Some((1, 4))),
        ("é!b & c!d", "unexpected character `&` (U+0026)", Some((1, 5))),
        ("[a b]nil", "expected `=` or `!=`, found `b`", Some((1, 4))),
        ("@x!a", "expected a channel number below 2^64 after `@`", Some((1, 1))),
        ("new @1.nil", "expected a name to restrict, found `@1`", Some((1, 5))),
        ("A = a!a.\nB = nil\nA", "expected a process, found a definition", Some((2, 1))),
        ("A = nil\r\na!a.B", "unknown definition `B`", Some((2, 5))),
        (
            "A(x) = nil\rA(a, b)",
            "wrong number of arguments: `A` takes 1, but is given 2",
            Some((2, 1)),
        ),
        (
            "A = g!g\nA(; a, b)",
            "wrong number of global names: `A` takes 1, but is given 2",
            Some((2, 1)),
        ),
        ("A = nil\nA = nil\nA", "duplicate definition of `A`", Some((2, 1))),
        ("A(x, x) = nil", "the parameter `x` is listed twice", Some((1, 6))),
        ("nil = a!a", "`nil` cannot be defined", Some((1, 1))),
        ("A = nil", "there are only definitions: add a main process, such as a call of `A`", None),
        ("", "no main process: write one process that is not a definition", None),
        ("a!a\nb!b", "a second main process: join the two with `|`, or name one", Some((2, 1))),
    ] {
        assert_eq!(refusal(text), (message.to_owned(), position), "{text}");
    }
}

#[test]
fn the_caret_stands_under_the_place() {
    let shown = |text: &str| text.parse::<Model>().unwrap_err().to_string();
    let expected = "line 1, column 5: expected a name, found `*`\n   通道!*nil\n        ^";
    assert_eq!(shown("\u{feff}\t通道!*nil"), expected);
    assert!(shown(&format!("{0}){0}", "a!a | ".repeat(1_000))).len() < 300);
}

#[test]
fn files_are_read_as_people_save_them() {
    let expected = process("café!通道.nil");
    let text = "# naïve\r\ncafe\u{301}!通道\u{a0}.nil\r\n";
    for text in [text.to_owned(), format!("\u{feff}{text}"), format!("{text}\u{1a}")] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [text.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(Model::from_bytes(&bytes).unwrap().main(), &expected);
        }
    }
}

#[test]
fn a_comment_may_be_in_any_code_page() {
    assert_eq!(Model::from_bytes(b"# caf\xe9 \x83\x7c\na!b").unwrap().main(), &process("a!b"));
}

#[test]
fn other_encodings_are_refused_by_name() {
    let cause = |cause: &str| format!("cannot read the text: {cause}; save the file as UTF-8");
    assert_eq!(
        refusal(b"a!a |\ncaf\xe9!a"),
        (cause("this character is in another encoding"), Some((2, 4)))
    );
    assert_eq!(refusal(b"\xff\xfe\0\0a\0\0\0").0, cause("it is UTF-32"));
    assert_eq!(refusal(b"\xff\xfea\0\0\xd8a\0").0, cause("this is not valid UTF-16"));
    assert_eq!(refusal(b"\xff\xfea\0a").0, cause("it ends in the middle of a UTF-16 character"));
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_beyond() {
    for (open, close) in [("(", ")"), ("a?x.", ""), ("new n.", ""), ("*", ""), ("[a=a]", "")] {
        let nested = |depth: usize| format!("{}a!a{}", open.repeat(depth), close.repeat(depth));
        let deepest = model(&nested(2_000));
        assert_eq!(&process(&deepest.main().to_string().replace(".nil", "")), deepest.main());
        assert!(deepest.transitions(&deepest.start(), Limits::default()).next().unwrap().is_ok());
        for depth in [2_001, 50_000] {
            let message = "the nesting is deeper than the limit of 2000 levels";
            assert_eq!(refusal(nested(depth)).0, message, "{open}");
        }
    }
}

#[test]
fn width_is_not_nesting() {
    for sign in [" | ", " + "] {
        let text = vec!["a!b.nil"; 10_000].join(sign);
        assert_eq!(process(&text).to_string(), text);
    }
}

#[test]
fn input_past_the_other_limits_is_refused() {
    let large = vec![b' '; Model::MAX_BYTES + 1];
    assert_eq!(refusal(large).0, "the input is larger than the limit of 16 MiB");
    let sums = |depth| format!("{}a!a^*", "sum x.x?y^*.".repeat(depth));
    assert_eq!(refusal(sums(8)).0, "infinite sums are nested deeper than the limit of 16");
    assert_eq!(process(&sums(7)), process(&process(&sums(7)).to_string()));
    let globals: Vec<_> = (0..1_001).map(|k| format!("g{k}!g0")).collect();
    assert!(refusal(format!("A = {}  A", globals.join(" + "))).0.contains("limit of 1000 global"));
}

fn each(count: usize, form: &str) -> String {
    (0..count).map(|k| form.replace('#', &k.to_string())).collect()
}

#[test]
fn many_used_binders_over_a_wide_body_read_print_and_compare() {
    let (binders, idle, uses) = (each(900, "a?x#."), "nil | ".repeat(20_000), each(900, "x#!."));
    let text = format!("{binders}({idle}{uses}nil)");
    let (wide, narrow): (Model, Model) =
        (text.parse().unwrap(), format!("{binders}{uses}nil").parse().unwrap());
    assert!(wide.main().to_string() == text);
    let verdict = wide.compare(&narrow, pi_example::Bisimilarity::Strong, Default::default());
    assert!(matches!(verdict, pi_example::Verdict::Equivalent));
}

#[test]
fn an_infinite_sum_may_use_the_binders_around_it() {
    let text = "a?x.new y.sum z.z?w.x!y^*.w?v^*.sum u.u!z.y!w.nil";
    let model: Model = text.parse().unwrap();
    assert!(model.main().lc());
    assert_eq!(model.main().to_string(), text);
}

#[test]
fn a_text_that_would_make_a_vast_process_is_refused() {
    for (text, words) in [
        ("0|".repeat(250_000) + "0", "limit of 250000 parallel"),
        (
            format!("{}({}0)", each(1_000, "a?x#."), each(1_000, "x#!|").repeat(20)),
            "bodies of binders",
        ),
        (format!("{}({}0)", "sum x.".repeat(16), "x!|".repeat(30_000)), "bodies of binders"),
        (
            format!("A = {}0 {}0", each(1_000, "g#!|"), "A|".repeat(8_001)),
            "limit of 8000000 global",
        ),
    ] {
        assert!(refusal(text).0.contains(words), "{words}");
    }
}

#[test]
#[cfg_attr(debug_assertions, ignore = "reads millions of signs: run with --release")]
fn a_vast_text_is_refused() {
    for (text, words) in [
        ("a!b.".repeat(Model::MAX_BYTES / 4), "limit of 2000 levels"),
        ("0|".repeat(2_000_001), "limit of 4000000 names"),
        ("a!b^* + ".repeat(100_001) + "0", "infinite sums add up"),
        (each(250_001, "A#=0 "), "limit of 250000 definitions"),
    ] {
        assert!(refusal(text).0.contains(words), "{words}");
    }
}

#[test]
fn a_message_shortens_a_long_name() {
    assert_eq!(refusal("A".repeat(10_000)).0, format!("unknown definition `{}…`", "A".repeat(119)));
}
