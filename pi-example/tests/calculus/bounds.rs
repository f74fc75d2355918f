//! Listing is lazy and fair, and says what it cuts off.

use ln_runtime::prelude::*;
use pi_example::{Action, Answer, Cutoff, Limits, Model, Process, Trace};

use crate::{atoms, model};

fn unlimited() -> Limits {
    let mut limits = Limits::default();
    (limits.branches, limits.unfoldings, limits.work) = (usize::MAX, usize::MAX, usize::MAX);
    limits
}

/// The labels of the transitions, and the cutoffs.
fn listing(text: &str, limits: Limits) -> (Vec<String>, Vec<Cutoff>) {
    let model = model(text);
    let found: Vec<_> = model.transitions(&model.start(), limits).collect();
    let labels = found.iter().flatten().map(|step| step.action.to_string()).collect();
    (labels, found.into_iter().filter_map(Result::err).collect())
}

#[track_caller]
fn assert_soon(text: &str, derivation: &str) {
    let model = model(text);
    let mut steps = model.transitions(&model.start(), unlimited()).take(2_000).map(Result::unwrap);
    assert!(steps.any(|step| step.derivation.to_string() == derivation), "{text}: {derivation}");
}

#[test]
fn an_infinite_sum_starves_nothing() {
    assert_soon("sum x.x!a", "Sum[100](Out)");
    assert_soon("sum x.sum y.x!y", "Sum[9](Sum[11](Out))");
    assert_soon("sum x.x?y", "Sum[12](Inp)");
    assert_soon("sum x.x!a | b!b", "Par-R(Out)");
    assert_soon("sum x.x!a | sum y.y?z", "Comm-L(Sum[9](Out), Sum[9](Inp))");
    assert_soon(
        "sum x.([x=@20]c!x) | sum y.([y=@3]c?z)",
        "Comm-L(Sum[20](Match(Out)), Sum[3](Match(Inp)))",
    );
    assert_soon("P = P | P   P | b!b", "Par-R(Out)");
}

#[test]
fn each_derivation_is_listed_once() {
    let mut limits = Limits::default();
    limits.branches = 5;
    // Five outputs, five inputs of a, five channels and a new name, and five meetings.
    let model = model("sum x.x!a | sum y.y?z");
    let steps: Vec<_> = model.transitions(&model.start(), limits).flatten().collect();
    assert_eq!(steps.len(), 5 + 5 * 7 + 5);
    assert_eq!(std::collections::HashSet::<_>::from_iter(&steps).len(), steps.len());
}

#[test]
fn a_run_can_take_every_branch() {
    let model = model("sum x.x!a");
    let first = |seed| model.run(&model.start(), seed, Limits::default()).next().unwrap().action;
    assert_eq!(std::collections::HashSet::<_>::from_iter((0..200).map(first)).len(), 16);
}

#[test]
fn what_is_cut_off_is_reported() {
    let limits = Limits::default();
    assert_eq!(listing("a!b^*", limits), (vec!["a!b".into(); 15], vec![Cutoff::Branches]));
    assert_eq!(listing("a?y.sum x.x!y", limits).1, [Cutoff::Names]);
    assert_eq!(listing("P = P  P", limits), (vec![], vec![Cutoff::Unfoldings]));
    assert_eq!(
        listing("P = a!b | P  P", limits),
        (vec!["a!b".into(); 4], vec![Cutoff::Unfoldings])
    );
}

#[test]
fn what_is_finite_is_not_cut_off() {
    let chain: String = (0..50).map(|k| format!("A{k} = A{} ", k + 1)).collect();
    for text in [
        &format!("{chain} A50 = a!b  A0"),
        "cycle{a!b}",
        "sum x.a!b",
        "A(x, y) = [x!=y]A(y, y) + a!b  A(a, b)",
    ] {
        assert_eq!(listing(text, Limits::default()), (vec!["a!b".into()], vec![]), "{text}");
    }
}

#[test]
fn work_is_bounded_on_every_path() {
    let doubling: String = (0..60).map(|k| format!("A{k} = A{0} | A{0} ", k + 1)).collect();
    let mut limits = unlimited();
    limits.work = 2_000;
    for text in [
        "P = P | P  P".to_owned(),
        "P = P  P".to_owned(),
        "P = *P + a!a + a?x  P".to_owned(),
        "sum x.([x=a]a!a)".to_owned(),
        format!("{}a!a", "a!a^*.".repeat(16)),
        format!("{doubling} A60 = a!a + a?x  A0"),
        vec!["a!a | a?x"; 100].join(" | "),
    ] {
        let (labels, cutoffs) = listing(&text, limits);
        assert_eq!(cutoffs, [Cutoff::Work], "{text}");
        assert!(labels.len() <= limits.work);
    }
}

#[test]
fn opening_restrictions_over_a_wide_body_is_work() {
    let binders: String = (0..200).map(|k| format!("new x{k}.(0 | ")).collect();
    let uses: String = (0..200).map(|k| format!("x{k}!.")).collect();
    let text = format!("{binders}{}a!a.{uses}0{}", "0 | ".repeat(1_000), ")".repeat(200));
    let mut limits = Limits::default();
    assert_eq!(listing(&text, limits), (vec!["a!a".into()], vec![]));
    limits.work = 10_000;
    assert_eq!(listing(&text, limits), (vec![], vec![Cutoff::Work]));
}

#[test]
fn a_family_that_holds_itself_is_cut_off() {
    fn endless() -> Process {
        Process::Sum(Countable::from_fn([], |_| endless()))
    }
    let (model, mut limits) = (Model::from(endless()), Limits::default());
    limits.work = 5_000;
    assert_eq!(Vec::from_iter(model.explore(limits).cutoffs()), [Cutoff::Work]);
    assert_eq!(model.main().to_string(), "sum{…}");
}

#[test]
fn an_answer_is_yes_no_or_unknown() {
    let [a, b] = atoms(["a", "b"]);
    let can = |text, count| {
        let (model, trace) = (model(text), Trace(vec![Action::Output(a, b); count]));
        model.has_trace(&model.start(), &trace, Limits::default())
    };
    assert_eq!(can("a!b.nil + a!b.a!b", 2), Answer::Yes);
    assert_eq!(can("a!b.nil + a!b.a!b", 3), Answer::No);
    assert_eq!(can("a!b^*", 15), Answer::Yes);
    assert_eq!(can("a!b^*", 16), Answer::Unknown(Cutoff::Branches));
}

#[test]
fn a_sum_in_a_definition_shows_its_channels() {
    let (labels, _) = listing("P = sum x.x!a  P", Limits::default());
    assert_eq!(labels[..2], ["@0!a", "@1!a"]);
}

#[test]
#[should_panic = "this call of `A` fits no definition of the model"]
fn a_call_needs_its_own_model() {
    let stranger = Model::from(model("A = a!a  A").main().clone());
    _ = stranger.explore(Limits::default());
}
