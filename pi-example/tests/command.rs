//! The command `pi`, as a user runs it.

use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

struct Outcome {
    code: i32,
    out: String,
    err: String,
}

fn start(arguments: &str, input: &str) -> Child {
    let mut child = Command::new(env!("CARGO_BIN_EXE_pi"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that refuses its arguments may be gone before it reads.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

fn pi(arguments: &str, input: &str) -> Outcome {
    let output = start(arguments, input).wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { code: output.status.code().unwrap(), out, err }
}

#[track_caller]
fn succeeds(arguments: &str, input: &str) -> String {
    let Outcome { code, out, err } = pi(arguments, input);
    assert_eq!((code, err.as_str()), (0, ""));
    out
}

#[test]
fn step_shows_rules_and_obeys_the_environment() {
    let start = "a!b.nil | c!d.nil⟩\n";
    let left = "nil | c!d.nil⟩   by Par-L(Out)\n";
    let right = "  --c!d--> ⟨a, b, c, d; a!b.nil | nil⟩   by Par-R(Out)\n";
    let all = format!("⟨a, b, c, d; {start}  --a!b--> ⟨a, b, c, d; {left}{right}");
    assert_eq!(succeeds("step -", "a!b | c!d"), all);
    let some = format!("⟨a, z; {start}  --a!b--> ⟨a, b, z; {left}");
    assert_eq!(succeeds("step - --env z,a", "a!b | c!d"), some);
    assert_eq!(succeeds("step - --env=", "a!b | c!d"), format!("⟨; {start}  no transitions\n"));
}

#[test]
fn trace_has_a_seed_and_a_length() {
    let run = |seed| succeeds(&format!("trace models/fresh-names.pi --length 7 --seed {seed}"), "");
    assert_eq!(run(1).lines().count(), 8);
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
    assert_eq!(succeeds("trace -", "a!a"), "⟨a; a!a.nil⟩\n  --a!a--> ⟨a; nil⟩\n  no transitions\n");
}

#[test]
fn json_has_every_kind_of_transition() {
    let out = succeeds("explore - --format json", "é!b.new n.é!n.new c.(c!c | c?x.n?y)");
    let step = |from, kind, channel: Value, object: Value| json!({"from": from, "to": from + 1, "kind": kind, "channel": channel, "object": object});
    let space: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(space["complete"], true);
    assert_eq!((&space["states"][3], &space["states"][4]), (&json!("_0?y.nil"), &json!("nil")));
    let expected = json!([
        step(0, "output", "é".into(), "b".into()),
        step(1, "bound-output", "é".into(), "_0".into()),
        step(2, "tau", Value::Null, Value::Null),
        step(3, "input", "_0".into(), "_0".into()),
        step(3, "input", "_0".into(), "_1".into()),
    ]);
    assert_eq!(space["transitions"], expected);
}

#[test]
fn text_and_dot_show_the_same_graph() {
    let text = "s0 = a!b.nil\n  --a!b--> s1\ns1 = nil\n2 states, 1 transition, complete\n";
    assert_eq!(succeeds("explore -", "a!b"), text);
    let dot = succeeds("explore - --format dot", "a!b");
    for line in [r#"s0 [label="a!b.nil", peripheries=2];"#, r#"s0 -> s1 [label=" a!b "];"#] {
        assert!(dot.contains(line), "{dot}");
    }
}

#[test]
fn dot_breaks_a_long_label_into_lines() {
    let chain = format!("{}nil", "a!b.".repeat(100));
    let dot = succeeds("explore - --format dot", &chain);
    assert!(dot.replace("\\n", "").contains(&chain));
    assert!(dot.lines().flat_map(|line| line.split("\\n")).all(|line| line.len() < 100));
}

#[test]
fn dot_has_no_line_or_string_too_long_for_graphviz() {
    let name = "通".repeat(20_000);
    let dot = succeeds("explore - --format dot", &format!("{name}!"));
    assert_eq!(dot.replace("\\n", "").replace("\" + \"", "").matches(&name).count(), 2);
    assert!(dot.split('"').all(|string| string.len() < 16_000));
    assert!(dot.lines().flat_map(|line| line.split("\\n")).all(|line| line.chars().count() < 120));
}

#[test]
fn dot_joins_the_edges_between_two_states() {
    let dot = succeeds("explore - --format dot", "a?x + b!");
    assert_eq!(dot.matches("->").count(), 1);
    assert!(dot.contains(r#"s0 -> s1 [label=" a?a, a?b, a?_0, b! "];"#), "{dot}");
}

#[test]
fn each_format_marks_a_state_that_is_not_expanded() {
    let out = |format| pi(&format!("explore - --max-states 2 --format {format}"), "a!.b!.c!").out;
    assert!(
        out("text").contains("s1\ns1 = b!.c!.nil\n  not fully expanded: there are more states\n")
    );
    assert_eq!(serde_json::from_str::<Value>(&out("json")).unwrap()["unexpanded"], json!([1]));
    let dot = out("dot");
    let dashed = dot.lines().filter(|line| line.contains("rounded,dashed"));
    assert!(dashed.map(|line| &line[..4]).eq(["  s1"]), "{dot}");
}

#[test]
fn a_warning_goes_to_standard_error_and_is_no_failure() {
    let Outcome { code, out, err } = pi("step -", "a! +\n[a=b]b! + c!");
    assert_eq!((code, out.lines().count()), (0, 2));
    assert!(err.starts_with("pi: warning: standard input: line 2, column 1: this match"), "{err}");
}

#[test]
fn equiv_gives_its_verdict_as_text_json_and_status() {
    // Once a mast has heard the car, nothing else can be seen before it says so.
    let specification = "A = tau.heard!north.A + tau.heard!south.A  A";
    let both = "A = heard!north.A + heard!south.A  A";
    let equiv = |options: &str, input| {
        let Outcome { code, out, err } = pi(&format!("equiv models/handover.pi -{options}"), input);
        assert_eq!(err, "");
        (code, out)
    };
    assert_eq!(equiv(" --weak", specification), (0, "equivalent: weakly bisimilar\n".into()));
    let why = "this holds of models/handover.pi and not of standard input:\n  <τ>true";
    assert_eq!(equiv("", both), (3, format!("different: not strongly bisimilar\n{why}\n")));
    let limit = "there are more pairs of states to compare (--max-pairs 1)";
    assert_eq!(equiv(" --weak --max-pairs 1", specification), (4, format!("unknown: {limit}\n")));

    let (code, out) = equiv(" --format json", both);
    let expected =
        json!({"verdict": "different", "weak": false, "formula": "<τ>true", "limit": null});
    assert_eq!((code, serde_json::from_str::<Value>(&out).unwrap()), (3, expected));
}

#[test]
fn reaching_a_bound_is_reported_and_is_no_failure() {
    for (options, input, reason) in [
        ("--max-states 2", "a!a.a!a", "there are more states (--max-states 2)"),
        ("--max-depth 1", "a!a.a!a", "there are longer runs (--max-depth 1)"),
        ("--max-branches 3", "a!a^*", "an infinite sum has more branches (--max-branches 3)"),
        (
            "--max-growth 2",
            "*a!a.b!b",
            "a state has grown too many parallel parts (--max-growth 2)",
        ),
        ("--max-work 1", "a!a | b!b", "the search took too much work (--max-work 1)"),
    ] {
        let Outcome { code, out, err } = pi(&format!("explore - --format json {options}"), input);
        assert_eq!((code, err), (0, format!("pi: cut off: {reason}\n")));
        assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["complete"], false);
    }
}

#[test]
fn every_command_survives_unguarded_recursion_and_says_so() {
    for command in ["step -", "trace -", "explore -"] {
        for input in ["P = P  P", "P = P | P  P"] {
            let Outcome { code, err, .. } = pi(command, input);
            assert_eq!(code, 0);
            assert!(err.contains("unguarded recursion") && err.contains("--max-unfoldings 4"));
        }
    }
}

#[test]
fn bad_input_fails_with_its_cause() {
    let Outcome { code, out, err } = pi("step -", "a!b |\nc?*nil");
    let message = "line 2, column 3: expected a name to bind, found `*`\n  c?*nil\n    ^";
    assert_eq!((code, out.as_str(), err), (1, "", format!("pi: standard input: {message}\n")));
    for (arguments, code, cause) in [
        ("step missing.pi", 1, "cannot read missing.pi"),
        ("step models", 1, "cannot read models"),
        ("step - --env a!b", 2, "expected a name, found `!`"),
        ("equiv - missing.pi", 1, "cannot read missing.pi"),
        ("equiv - -", 2, "only one of the two"),
        ("explore - --max-states 0", 2, "--max-states"),
    ] {
        let outcome = pi(arguments, "nil");
        assert!(outcome.code == code && outcome.err.contains(cause), "{}", outcome.err);
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    let mut child = start("trace - --length 100000000", "P = a!a.P  P");
    child.stdout.take().unwrap().read_exact(&mut [0; 16]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn the_models_explore_the_same_way_every_time() {
    let models = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap();
    let check = |name: String| {
        let [first, second] =
            [0, 1].map(|_| pi(&format!("explore models/{name} --max-states 200"), ""));
        assert_eq!((first.code, first.out), (0, second.out), "{name}");
    };
    assert_eq!(
        models.map(|file| check(file.unwrap().file_name().into_string().unwrap())).count(),
        5
    );
}
