//! Models as textbooks and other tools write them.

use pi_example::{Limits, Model};

use crate::model;

/// Each transition of the start, as its label and its rules.
fn steps(text: &str) -> Vec<String> {
    let model = model(text);
    let steps = model.transitions(&model.start(), Limits::default()).map(Result::unwrap);
    steps.map(|step| format!("{} {}", step.action, step.derivation)).collect()
}

#[track_caller]
fn assert_reads_as(text: &str, printed: &str) {
    let model = model(text);
    assert_eq!(model.main().to_string(), printed, "{text}");
    assert_eq!(&model.process(printed).unwrap(), model.main(), "{text}");
}

#[test]
fn each_spelling_reads_as_the_plain_one() {
    for (printed, texts) in [
        ("τ.a!b.nil", &["tau.a!b", "τ . a!(b)", "τ.a!<b>.0", "τ.a⟨b⟩"][..]),
        ("τ.nil + τ.nil", &["tau + τ"]),
        ("c!.nil | c!.nil", &["c!.0 | c!", "c<>.0 | c'<>", "c!() | c!<>.nil"]),
        ("c?.nil | c?.nil", &["c?.0 | c?", "c().0 | (c?())"]),
        ("c?x.x!x.nil", &["c?(x).x!x"]),
        ("new x.a!x.nil | x!.nil", &["(νx)a!x | x!", "(new x)a!x | x!", "(ν x).(a!x) | x!"]),
        (
            "new a, b.a!b.nil",
            &["ν(a,b).a!b", "new(a, b)a!b", "(νa,b)a!b", "(νa)(νb)a!b", "ν(a)ν(b)a!b"],
        ),
        ("*a?x.nil | **b!.nil", &["!a(x).0 | !!b!"]),
        ("[a!=b]A(a)", &["A(x) := x! /* one\n # two */ B ≝ 0 /**/ [a≠b]A(a)"]),
        ("P'(x₁, y'')", &["P'(a, a') = a!a'  P′(x₁, y’′)"]),
        (
            "A | B",
            &[
                "A = a!\nB = b?\nA | B",
                "def A = a!\ndefine B = b?\nA || B",
                "agent A[] = a! agent B = b?\nA[] ‖ B",
            ],
        ),
        ("A(a, b)", &["A[x, y] := x!y.A[y, x]  A[a, b]", "def A(x, y) = x!\nA[a, b]"]),
        ("new x.a!x.nil | x!.nil", &["νx(a!x) | x!", "new x (a!x) | x!", "$x(a!x) | x!"]),
        ("new x, y.A", &["A = 0  νx(νy(A))", "A = 0  νx, y(A)"]),
    ] {
        for text in texts {
            assert_reads_as(text, printed);
            assert_eq!(model(text).warnings(), [], "{text}");
        }
    }
}

#[test]
fn an_apostrophe_marks_an_output_unless_it_makes_a_name() {
    assert_reads_as("c'<a> | c '<a> | c' <a>", "c!a.nil | c!a.nil | c!a.nil");
    assert_reads_as("c(x').x'<a>.x''<a>.c'<x'>", "c?x'.x'!a.x'!a.c!x'.nil");
    assert_reads_as("c'<a> | c'(y).0", "c'!a.nil | c'?y.nil");
    assert_reads_as("a(x).x'<a> | a(x').0", "a?x.x!a.nil | a?x'.nil");
    assert_reads_as("c′<a> | d'⟨a⟩", "c'!a.nil | d'!a.nil");
}

#[test]
fn the_new_forms_take_no_word_away() {
    assert_reads_as("tau!τ.tau(x).τ<tau>", "tau!τ.tau?x.τ!tau.nil");
    assert_reads_as("tau = a!a  tau | tau.tau", "tau | τ.tau");
    assert_reads_as("νx = a!a  A = (νx) b!b", "b!b.nil");
    assert_reads_as("ν(x, y) = x!y  ν(a, b)", "ν(a, b)");
    assert_reads_as("ν(x).x!x", "ν?x.x!x.nil");
    assert_reads_as("agent = a!a  agent A = nil", "agent");
    assert_reads_as("A = nil  B = A [a=b]A", "[a=b]A");
    assert_reads_as("a\n!b", "a!b.nil");
    assert_reads_as("a!def\nA = nil", "a!def.nil");
    assert_reads_as("a!\ndefine A = nil", "a!define.nil");
    assert_reads_as("def A = nil  a!def B = nil", "a!def.nil");
    assert_reads_as("def A = nil  a!\ndef B = nil", "a!.nil");
    assert_reads_as("vx = vx!vx  (vx)", "vx");
    assert_reads_as("νx(y).y!", "νx?y.y!.nil");
    assert_reads_as("νx = nil  A = νx (a!)", "a!.nil");
}

#[test]
fn the_main_process_may_start_a_line_with_a_bang_or_a_restriction() {
    assert_reads_as("A = a(x).0\n!A", "*A");
    assert_reads_as("A = a(x).A\n!b(y).A", "*b?y.A");
    assert_reads_as("A = a(x).A\n(νc)(A | c!)", "new c.(A | c!.nil)");
    assert_reads_as("A = a(x).A\n(new c)c!", "new c.c!.nil");
}

#[test]
fn a_definition_may_end_its_line_with_a_message_with_no_name() {
    assert_reads_as("A = a!\nA", "A");
    assert_reads_as("A = a?\n(A | A)", "A | A");
    assert_reads_as("A = a!\n + b?\n!A", "*A");
    assert_reads_as("a!\nb", "a!b.nil");
}

#[test]
fn a_tau_steps_and_a_message_meets_only_its_own_kind() {
    assert_eq!(steps("new a.(tau.a!a + nil)"), ["τ Res(Sum[0](Tau))"]);
    assert_eq!(steps("c! | c?"), ["τ Comm-L(Out, Inp)", "c! Par-L(Out)", "c? Par-R(Inp)"]);
    assert_eq!(steps("new c.(c! | c?x) | new c.(c!a | c?)"), [""; 0]);
    let model = model("c!");
    let step = model.transitions(&model.start(), Limits::default()).next().unwrap().unwrap();
    assert_eq!((step.action.object(), step.target.env), (None, model.start().env));
}

#[test]
fn what_is_not_read_is_named_with_its_cure() {
    for (text, column, words) in [
        ("a! | c<a,b>.0", 6, ["several names in one message", "new p.c!p.p!a.p!b.P"]),
        ("c(x,y).0", 1, ["several names in one message", "c?p.p?x.p?y.P"]),
        ("c?(x,y).0", 1, ["several names in one message", "private channel"]),
        ("proc A(x) = x!x", 1, ["leave out `proc`", "A(x, y) = P"]),
        ("def A(x) x!x", 1, ["start a definition", "`def A(x, y) = P`"]),
        ("a!b;", 4, ["`;` is not used", "leave it out"]),
        ("A = a!; A", 7, ["`;` is not used", "leave it out"]),
        ("vx.a!x", 1, ["`v` is not `ν`", "write `new x.P`"]),
        ("(v x)a!x", 2, ["`v` is not `ν`", "write `new x.P`"]),
        ("a! + cycle{b!} + c!", 16, ["`cycle{…}`", "must come last"]),
        ("A(x, y) = x!y.A<y, x>", 15, ["`A<a, b>`", "write `A(a, b)`"]),
        ("(^x)a!x", 2, ["restriction", "write `new x.P`"]),
        ("a! \\ {a}", 4, ["restriction", "write `new x.P`"]),
        ("new x in a!x", 1, ["restriction", "write `new x, y.P`"]),
        ("'a<b>.0", 1, ["output", "write `c<n>`"]),
        ("a<b> | a(x)", 8, ["for an input", "write `a(x).0`"]),
        ("a<> | a()", 7, ["for an input", "write `a().0`"]),
        ("coin.0", 1, ["no prefix", "write `coin?.`"]),
        ("a?x.if x = b then 0", 5, ["no `if`", "[a!=b]Q"]),
        ("a! /* b!", 4, ["comment", "`*/`"]),
    ] {
        let error = text.parse::<Model>().unwrap_err();
        assert!(words.iter().all(|words| error.message().contains(words)), "{error}");
        assert_eq!(error.position(), Some((1, column)), "{error}");
    }
}

#[test]
fn a_doubtful_reading_is_warned_of_at_its_place() {
    for (text, position, words) in [
        ("c?x.([x=a]out!a + [x=b]out!b)", (1, 6), "takes in the `+`"),
        ("c?x.\n[x=a][x!=b]x!x.x!x | c!c | c!c", (2, 6), "takes in the `|`"),
        ("Buf(i) = i(x).Buf<i>\nBuf(a)", (1, 15), "write `Buf(…)`"),
        ("B'(i) = i(x).B'<i>\nB'(a)", (1, 14), "write `B'(…)`"),
        ("A = a!\ndef B = 0\nA", (2, 1), "is the name in the message"),
        ("A = a!\nνx(x!)", (2, 1), "if it starts a restriction"),
        ("ν(a).a!a", (1, 1), "write `ν x.`"),
        ("a(x).0 | a\u{304}<b>", (1, 10), "leave out the bar"),
    ] {
        let model = model(text);
        let [warning] = model.warnings() else { panic!("{text}: {:?}", model.warnings()) };
        assert!(warning.message().contains(words), "{warning}");
        assert_eq!(warning.position(), Some(position), "{warning}");
    }
    for text in ["([a=b]a!) + [a=b](a! | b!)", "A = nil  A!a | A'<a> | a?A.A<a>"] {
        assert_eq!(model(text).warnings(), [], "{text}");
    }
    let many = model(&format!("A = nil {}", ["A<a>"; 25].join(" | ")));
    assert_eq!(many.warnings()[20].message(), "further warnings are not shown: 5");
}
