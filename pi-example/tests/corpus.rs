//! The models of Seng Leung's pifra and of Jevgenijus Cistiakovas's pisim22, against what those give.
//!
//! `LN_CORPORA=folder cargo test -p pi-example --test corpus -- --ignored`

#[path = "calculus/checker.rs"]
mod checker;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use pi_example::{Action, Bisimilarity, Cutoff, Limits, Model, StateSpace, Verdict};
use serde_json::{Map, Value};

fn read(folder: &str, name: &str) -> Vec<u8> {
    let corpora = PathBuf::from(env::var_os("LN_CORPORA").expect("LN_CORPORA is not set"));
    fs::read(corpora.join(folder).join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn letter(action: Action) -> char {
    let is_bad = action.channel().is_some_and(|channel| channel.to_string() == "_BAD");
    match action {
        Action::Tau => 't',
        Action::Input(..) => 'i',
        _ if is_bad => '!',
        Action::Output(..) => 'o',
        Action::BoundOutput(..) => 'b',
    }
}

fn shapes(space: &StateSpace, depth: usize) -> BTreeSet<String> {
    let (mut shapes, mut runs) = (BTreeSet::new(), BTreeSet::from([(0, String::new())]));
    for _ in 0..depth {
        let longer = runs.iter().flat_map(|(state, shape)| {
            let edges = &space.edges()[space.edges().partition_point(|edge| edge.from < *state)..];
            let edges = edges.iter().take_while(move |edge| edge.from == *state);
            edges.map(move |edge| (edge.to, format!("{shape}{}", letter(edge.action))))
        });
        runs = longer.collect();
        shapes.extend(runs.iter().map(|(_, shape)| shape.clone()));
    }
    shapes
}

/// The edges come breadth first, so the first that reaches a state ends a shortest run to it.
fn steps_to_bad(space: &StateSpace) -> Option<u64> {
    let mut distances = vec![0];
    space.edges().iter().find_map(|edge| {
        let distance = distances[edge.from] + 1;
        if edge.to == distances.len() {
            distances.push(distance);
        }
        (letter(edge.action) == '!').then_some(distance)
    })
}

#[test]
#[ignore = "needs the corpora: set LN_CORPORA"]
fn all_models_agree_with_pifra() {
    let read = |name: &str| read("pi", name);
    let expected: Map<String, Value> = serde_json::from_slice(&read("expected.json")).unwrap();
    assert_eq!(expected.len(), 21);
    for (name, expected) in &expected {
        let (model, mut limits) = (Model::from_bytes(&read(name)).unwrap(), Limits::default());
        if expected.get("pifra_states").or(expected.get("steps_to_bad")).is_some() {
            let space = model.explore(limits);
            assert!(space.is_complete(), "{name}");
            assert_eq!(steps_to_bad(&space), expected["steps_to_bad"].as_u64(), "{name}");
        }
        limits.depth = expected["depth"].as_u64().unwrap() as usize;
        let space = model.explore(limits);
        assert!(space.cutoffs().all(|cutoff| matches!(cutoff, Cutoff::Depth | Cutoff::Unfoldings)));
        let words = expected["shapes"].as_str().unwrap().split(' ').map(String::from);
        assert_eq!(shapes(&space, limits.depth), words.collect(), "{name}");
    }
}

#[test]
#[ignore = "needs the corpora: set LN_CORPORA"]
fn all_verdicts_agree_with_pisim22() {
    let read = |name: &str| read("pi-pairs", name);
    let expected: Map<String, Value> = serde_json::from_slice(&read("expected.json")).unwrap();
    assert_eq!(expected.len(), 13);
    for (name, verdicts) in &expected {
        let [a, b] = [1, 2].map(|k| Model::from_bytes(&read(&format!("{name}.{k}.pi"))).unwrap());
        for (key, kind) in [("strong", Bisimilarity::Strong), ("weak", Bisimilarity::Weak)] {
            let Some(expected) = verdicts[key].as_bool() else { continue };
            match a.compare(&b, kind, Limits::default()) {
                Verdict::Equivalent if expected => {}
                Verdict::Different(why) if !expected => {
                    checker::assert_tells_apart(&why, &a, &b, kind)
                }
                verdict => panic!("{name}, {key}: {verdict:?}"),
            }
        }
    }
}
