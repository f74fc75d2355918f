//! State spaces whose sizes can be counted by hand.

use std::collections::BTreeSet;

use pi_example::{Action, Configuration, Cutoff, Limits, Model, StateSpace};

use crate::model;
use crate::random::{Random, cases};

#[track_caller]
fn size(text: &str) -> (usize, usize) {
    let space = model(text).explore(Limits::default());
    assert!(space.is_complete(), "{text}");
    (space.states().len(), space.edges().len())
}

fn limited(text: &str, set: impl FnOnce(&mut Limits)) -> (usize, Vec<Cutoff>) {
    let mut limits = Limits::default();
    set(&mut limits);
    let space = model(text).explore(limits);
    (space.states().len(), space.cutoffs().collect())
}

fn are_one_state(p: &str, q: &str) -> bool {
    let space = model(&format!("go!go.({p}) + go!go.({q})")).explore(Limits::default());
    space.edges().iter().filter(|edge| edge.from == 0).count() == 1
}

#[test]
fn loops_over_new_names_close() {
    assert_eq!(size("*new n.c!n"), (1, 1));
    assert_eq!(size("P = c?x.new n.x!n.P  P"), (3, 4));
    assert_eq!(size("P(x) = new n.x!n.P(n)  P(a)"), (2, 2));
}

#[test]
fn tidying_identifies_states() {
    for (p, q) in [
        ("a!a | nil", "a!a"),
        ("a!a | (b!b | c!c)", "(c!c | a!a) | b!b"),
        ("new n.a!a", "a!a"),
        ("new n.(a!n | b!b)", "b!b | new m.a!m"),
        ("new m, n.(m!n | n!a)", "new n, m.(n!a | m!n)"),
        ("([a=a]b!b) | ([a=b]c!c)", "b!b"),
    ] {
        assert!(are_one_state(p, q), "{p}");
    }
}

#[test]
fn different_states_stay_apart() {
    for (p, q) in [
        ("a!b", "b!a"),
        ("a!a | a!a", "a!a"),
        ("new n.(a!n | a!n)", "new n.a!n | new n.a!n"),
        ("new n.a!n.n!n", "a!b.b!b"),
    ] {
        assert!(!are_one_state(p, q), "{p}");
    }
}

#[test]
fn a_call_is_one_state_with_what_it_stands_for() {
    let calls = Vec::from_iter((0..14).map(|k| format!("Start(c{k})"))).join(" | ");
    for start in [
        "Loop(c)",
        "Alias(c, c)  Alias(c, unused) = [c=c]Loop(c)",
        "new n.(Loop(c) | Done)  Done = nil",
        "c!c.Loop(c)",
    ] {
        assert_eq!(size(&format!("Loop(c) = c!c.Loop(c)  Start(c) = {start}  {calls}")), (1, 14));
    }
    assert_eq!(size("Loop(c) = c!c.Loop(c)  a!a.Loop(a) | Loop(b)"), (1, 2));
    assert_eq!(size("A(x) = a!a  b!b.A(c) + b!b.A(d)"), (3, 2));
}

#[test]
fn a_call_that_doubles_is_not_unfolded_without_end() {
    let doubling: String = (0..60).map(|k| format!("A{k} = A{0} | A{0} ", k + 1)).collect();
    let text = format!("{doubling} A60 = a!a  A0");
    assert_eq!(limited(&text, |limits| limits.work = 500).1, [Cutoff::Work]);
}

#[test]
fn parts_that_can_never_act_do_not_pile_up() {
    assert_eq!(size("A = new t.(t!t | t?x.A + a!a.A)  A"), (1, 2));
    for dead in ["t!a | t!a", "*t?x.a!x", "t!t + t?x", "t!.u? | u!.t?", "Dead(t)", "t! | t?x"] {
        let text = format!("Dead(t) = t?x.Dead(t)  A = a!a.new t, u.({dead} | A)  A");
        assert_eq!(size(&text), (1, 1), "{dead}");
    }
}

#[test]
fn a_part_that_can_be_woken_stays() {
    // By a part that acts later, by the observer, through another that waits, and by its own copy.
    assert_eq!(size("new t.(t?.b! | a!.t!)"), (4, 3));
    assert_eq!(size("new t.(t?.b! | a!t)"), (4, 3));
    assert_eq!(size("new t, u.(u?.b! | t?.u! | a!.t!)"), (5, 4));
    assert_eq!(size("new t.(*(t! + t?) | a!)"), (2, 3));
}

#[test]
fn a_deadlock_shows_its_parts() {
    let space = model("go!.new a, b.(a?.b! | b?.a!)").explore(Limits::default());
    assert_eq!(space.state(1).unwrap().to_string().matches('?').count(), 2);
}

#[test]
fn a_state_that_is_not_fully_expanded_is_marked() {
    let marks = |text, set: fn(&mut Limits)| {
        let mut limits = Limits::default();
        set(&mut limits);
        let space = model(text).explore(limits);
        Vec::from_iter((0..space.states().len()).map(|state| space.cutoff_at(state)))
    };
    let (fork, states, depth) =
        ("a!.b!.c! + d!.e! + f!", Some(Cutoff::States), Some(Cutoff::Depth));
    assert_eq!(marks(fork, |limits| limits.states = 4), [None, states, states, None]);
    assert_eq!(marks(fork, |limits| limits.depth = 1), [None, depth, depth, None]);
    assert_eq!(marks("P = P  a!.P", |_| {}), [None, Some(Cutoff::Unfoldings)]);
}

#[test]
fn alike_clients_are_counted_and_not_told_apart() {
    // Six clients with a private name each, in three phases: the multisets of size 6 from 3.
    let clients = ["new n.C(n)"; 6].join(" | ");
    assert_eq!(size(&format!("C(n) = a!a.b!b.c!c.C(n)  {clients}")).0, 28);
    // Copies with no names of their own still meet each other.
    assert_eq!(size(&format!("new a.({})", ["(a!a + a?x)"; 6].join(" | "))), (4, 3));
}

#[test]
fn a_graph_of_private_links_is_one_state_however_it_is_written() {
    let mut random = Random::new(0);
    let ring: Vec<_> = (0..6).map(|k| (k, (k + 1) % 6)).collect();
    let bipartite = (0..9).map(|k| (k / 3, 3 + k % 3)).collect();
    let mut graphs = vec![ring, bipartite, vec![(0, 1), (2, 3), (4, 5)]];
    graphs.extend((0..60).map(|_| (0..6).map(|_| (random.below(6), random.below(6))).collect()));
    for mut links in graphs {
        let mut write = || {
            let mut names = [0, 1, 2, 3, 4, 5];
            random.shuffle(&mut names);
            random.shuffle(&mut links);
            let parts = links.iter().map(|&(a, b)| format!("n{}!n{}", names[a], names[b]));
            format!("go!go.new n0, n1, n2, n3, n4, n5.({})", Vec::from_iter(parts).join(" | "))
        };
        assert_eq!(size(&[write(), write(), write(), write()].join(" + ")), (2, 1));
    }
}

#[test]
fn infinite_sums_are_identified_up_to_renaming() {
    // The start, and the sum over a, over a new name, and with the two names in the other order.
    let text = "a?x.x!a^*.nil + a?y.y!a^*.nil + a?z.a!z^*.nil";
    assert_eq!(limited(text, |limits| limits.depth = 1), (4, vec![Cutoff::Depth]));
}

#[test]
fn a_new_name_is_not_confused_with_a_name_of_the_model() {
    let space = model("a?x.(x!_0 | _1!x)").explore(Limits::default());
    let first = space.edges().iter().filter(|edge| edge.from == 0);
    let labels: Vec<_> = first.map(|edge| edge.action.to_string()).collect();
    assert_eq!(labels, ["a?a", "a?_0", "a?_1", "a?_2"]);
}

#[test]
fn a_limit_is_reported_only_if_it_hides_something() {
    let three = "a!a.a!a";
    assert_eq!(limited(three, |limits| limits.states = 3), (3, vec![]));
    assert_eq!(limited(three, |limits| limits.states = 2), (2, vec![Cutoff::States]));
    assert_eq!(limited(three, |limits| limits.depth = 2), (3, vec![]));
    assert_eq!(limited(three, |limits| limits.depth = 1), (2, vec![Cutoff::Depth]));
    assert_eq!(limited(three, |limits| limits.depth = 0), (1, vec![Cutoff::Depth]));
    // One part at the start, one `|` in the text, and five more: the state with 8 is the last.
    let growing = "P = a!a.(P | P)  P";
    assert_eq!(limited(growing, |limits| limits.growth = 5), (8, vec![Cutoff::Growth]));
    let wide = format!("go!go.({})", ["a!a"; 100].join(" | "));
    assert_eq!(limited(&wide, |limits| limits.growth = 0), (102, vec![]));
}

#[test]
fn states_that_are_cut_off_share_their_work() {
    let (_, cutoffs) = limited("P = a!a | a?x | P | P  P", |limits| limits.work = 3_000);
    assert!(cutoffs.contains(&Cutoff::Work));
}

#[test]
fn tidying_what_lies_under_prefixes_counts_as_work() {
    let long = "a!a.".repeat(300);
    let text = format!("b!b.{long}nil + c!c.{long}nil");
    assert_eq!(limited(&text, |limits| limits.work = 200).1, [Cutoff::Work]);
    assert_eq!(limited(&text, |limits| limits.work = 2_000).1, []);
}

fn letter(action: Action) -> char {
    match action {
        Action::Tau => 't',
        Action::Input(..) => 'i',
        Action::Output(..) => 'o',
        Action::BoundOutput(..) => 'b',
    }
}

fn shapes_in(space: &StateSpace, state: usize, depth: usize) -> BTreeSet<String> {
    let edges = space.edges().iter().filter(|edge| edge.from == state && depth > 0);
    let longer = edges.flat_map(|edge| {
        let rest = shapes_in(space, edge.to, depth - 1).into_iter();
        rest.map(|rest| format!("{}{rest}", letter(edge.action)))
    });
    longer.chain([String::new()]).collect()
}

fn shapes_of(model: &Model, source: &Configuration, depth: usize) -> BTreeSet<String> {
    let steps = (depth > 0).then(|| model.transitions(source, Limits::default()));
    let longer = steps.into_iter().flatten().map(Result::unwrap).flat_map(|step| {
        let rest = shapes_of(model, &step.target, depth - 1).into_iter();
        rest.map(move |rest| format!("{}{rest}", letter(step.action)))
    });
    longer.chain([String::new()]).collect()
}

#[test]
fn the_state_space_has_the_runs_of_the_plain_semantics() {
    let mut limits = Limits::default();
    limits.depth = 2;
    let finite = cases(200).filter(|case| {
        let text = case.model.main().to_string();
        !text.contains("sum") && !text.contains('^')
    });
    let compare = |model: Model| {
        let space = model.explore(limits);
        assert_eq!(
            shapes_in(&space, 0, 2),
            shapes_of(&model, &model.start(), 2),
            "{}",
            model.main()
        );
        for state in space.states() {
            assert_eq!(model.process(&state.to_string()).unwrap(), state);
        }
    };
    assert!(finite.map(|case| compare(case.model)).count() > 80);
}
