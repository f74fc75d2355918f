//! The paper's examples, and our reading of its rules.

use ln_runtime::prelude::*;
use pi_example::{Action, Answer, Configuration, Environment, Limits, Model, Process, Trace};

use crate::{atoms, model};

fn after(model: &Model, source: &Configuration, action: Action) -> Vec<Configuration> {
    model.successors(source, action, Limits::default()).map(|step| step.unwrap().target).collect()
}

/// The transitions that an observer with these names sees, as `action process derivation`.
fn steps(env: &str, text: &str) -> Vec<String> {
    let model = model(text);
    let source = Configuration { env: env.parse().unwrap(), process: model.main().clone() };
    let steps = model.transitions(&source, Limits::default()).map(Result::unwrap);
    steps.map(|s| format!("{}  {}  {}", s.action, s.target.process, s.derivation)).collect()
}

#[test]
fn the_extrusion_of_section_1() {
    let [n, c, x] = atoms(["n", "c", "x"]);
    let p = Process::output(c, c, Process::Nil);
    let q = |x| Process::output(x, n, Process::Nil);
    let sender = Process::restrict(c, Process::output(n, c, p.clone()));

    let both = Model::from(Process::par(sender.clone(), Process::input(n, x, q(x))));
    let reduct = Process::restrict(c, Process::par(p.clone(), q(c)));
    let env = Environment::from_iter([n]);
    assert_eq!(after(&both, &both.start(), Action::Tau), [Configuration { env, process: reduct }]);

    let alone = Model::from(sender);
    let expected = Configuration { env: [n, c].into_iter().collect(), process: p };
    assert_eq!(after(&alone, &alone.start(), Action::BoundOutput(n, c)), [expected]);
}

#[test]
fn lemma_1_is_wrong() {
    let [n, m] = atoms(["n", "m"]);
    let model = model("new c.n!c.c!c");
    assert!(m.is_fresh_for(model.main()));
    let [target] = &after(&model, &model.start(), Action::BoundOutput(n, m))[..] else { panic!() };
    assert!(!m.is_fresh_for(&target.process));
}

#[test]
fn example_1_is_an_endless_trace() {
    let model = model("*(new n.c?x.x!n.nil)");
    let c = Atom::named("c");
    // c?y0, (n0)y0!n0, c?y1, (n1)y1!n1, …, where the name that step k brings in is number k.
    let trace = Countable::unbounded([c], Some, move |k| match k % 2 {
        0 => Action::Input(c, Atom::nth(k)),
        _ => Action::BoundOutput(Atom::nth(k - 1), Atom::nth(k)),
    });
    assert!(!trace.support().is_finite());

    let mut run = trace.iter().scan(model.start(), |current, action| {
        let [next] = &after(&model, current, action)[..] else { panic!("{current} {action}") };
        *current = next.clone();
        Some(next.process.to_string())
    });
    let p = "*new n.c?x.x!n.nil";
    assert_eq!(run.next().unwrap(), format!("{p} | new n.@0!n.nil"));
    assert_eq!(run.next().unwrap(), format!("{p} | nil"));
    assert_eq!(
        run.nth(197).unwrap().replace(['(', ')'], ""),
        format!("{p}{}", " | nil".repeat(100))
    );

    // Corollary 1, on the infinite trace.
    let renamed: Trace = trace.swap(Atom::nth(2), Atom::named("m")).iter().take(10).collect();
    assert_eq!(model.has_trace(&model.start(), &renamed, Limits::default()), Answer::Yes);
    let repeated = Trace([0, 1, 0, 1].map(|k| trace.get(k)).into());
    assert_eq!(model.has_trace(&model.start(), &repeated, Limits::default()), Answer::No);
}

#[test]
fn only_communication_works_outside_the_environment() {
    assert_eq!(steps("", "a!b | a?x.x!x"), ["τ  nil | b!b.nil  Comm-L(Out, Inp)"]);
    assert_eq!(
        steps("", "a?x.x!x | new n.a!n"),
        ["τ  new n.(n!n.nil | nil)  Close-R(Inp, Open(Out))"]
    );
}

#[test]
fn an_input_receives_known_names_free_names_and_one_new_name() {
    let expected =
        ["a?a  a!x.nil  Inp", "a?k  k!x.nil  Inp", "a?x  x!x.nil  Inp", "a?y  y!x.nil  Inp"];
    assert_eq!(steps("k,a", "a?y.y!x"), expected);
    assert_eq!(steps("a", "a?a.nil"), ["a?a  nil  Inp", "a?a1  nil  Inp"]);
}

#[test]
fn two_copies_talk_and_keep_their_private_names_apart() {
    let p = "*new n.(c!n.nil + c?x.x!n.nil)";
    let rules = "Rep-Close(Open(Sum[0](Out)), Res(Sum[1](Inp)))";
    assert_eq!(steps("", p), [format!("τ  {p} | new n.(nil | new n1.n!n1.nil)  {rules}")]);
    assert_eq!(steps("", "*new c.(c!a + c?x)"), [""; 0]);
}

#[test]
fn a_private_name_is_extruded_over_a_sum_with_infinite_support() {
    let model = model("new n.c!n.sum x.x!n");
    let [c, m] = atoms(["c", "m"]);
    let source = Configuration { env: [c].into_iter().collect(), process: model.main().clone() };
    assert!(!m.is_fresh_for(&source));
    let [target] = &after(&model, &source, Action::BoundOutput(c, m))[..] else { panic!() };
    assert_eq!(target.process, model.process("sum x.x!m").unwrap());
    assert_eq!(after(&model, &source, Action::BoundOutput(c, Atom::nth(3))), []);
}

#[test]
fn no_binder_around_a_call_captures_a_global_name() {
    assert_eq!(
        steps("g", "A = B  B = g!g  new g.(A | g?x)"),
        ["g!g  new g.(nil | g?x.nil)  Res(Par-L(Call(Call(Out))))"]
    );
}

#[test]
fn a_run_drops_what_is_finished() {
    let model = model("*new m, n.(a!a.nil | nil) | new c.(c!c | new d.c?x.nil)");
    let last = model.run(&model.start(), 0, Limits::default()).nth(1_000).unwrap();
    assert_eq!(last.target.process, model.process("*new m, n.(a!a.nil | nil)").unwrap());
}

#[test]
fn a_seed_fixes_a_run() {
    let model = model("*a?x.x!a | *new n.a!n");
    let run = |seed| Vec::from_iter(model.run(&model.start(), seed, Limits::default()).take(8));
    assert_eq!(run(1), run(1));
    assert_ne!(run(1), run(2));
}
