//! Maps keyed by atoms and names, through `map_as_pairs`.

use std::collections::{BTreeMap, HashMap};

use ln_runtime::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct ByAtom(#[serde(with = "ln_runtime::map_as_pairs")] BTreeMap<Atom, u8>);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct ByName(#[serde(with = "ln_runtime::map_as_pairs")] HashMap<Name, u8>);

fn look_alikes() -> BTreeMap<Atom, u8> {
    let named = ["x3", "3", "#3", "", r#"{"numbered":3}"#].map(Atom::named);
    named.into_iter().chain([Atom::nth(3), Atom::nth(u64::MAX)]).zip(0..).collect()
}

#[test]
fn json_holds_pairs_with_keys_in_their_usual_form() {
    let map = ByAtom([(Atom::nth(3), 7)].into());
    assert_eq!(serde_json::to_string(&map).unwrap(), r#"[[{"numbered":3},7]]"#);
    let text = r#"[[{"bound": 0}, 1], [{"free": {"named": "0"}}, 2]]"#;
    let expected = ByName([(Name::Bound(0), 1), (Atom::named("0").into(), 2)].into());
    assert_eq!(serde_json::from_str::<ByName>(text).unwrap(), expected);
}

#[test]
fn keys_that_print_alike_stay_apart() {
    let text = serde_json::to_string(&ByAtom(look_alikes())).unwrap();
    assert_eq!(serde_json::from_str::<ByAtom>(&text).unwrap().0, look_alikes());
    let names = look_alikes().into_iter().map(|(atom, value)| (atom.into(), value));
    let names = ByName(names.chain([(Name::Bound(3), 9)]).collect());
    let value = serde_json::to_value(&names).unwrap();
    assert_eq!(serde_json::from_value::<ByName>(value).unwrap(), names);
}

#[test]
fn a_binary_format_holds_the_map_as_without_the_attribute() {
    let plain = postcard::to_allocvec(&look_alikes()).unwrap();
    assert_eq!(postcard::to_allocvec(&ByAtom(look_alikes())).unwrap(), plain);
    assert_eq!(postcard::from_bytes(&plain), Ok(ByAtom(look_alikes())));
}

#[test]
fn a_fresh_or_repeated_key_is_an_error() {
    let fresh = serde_json::to_string(&ByAtom([(Atom::fresh("tmp"), 0)].into()));
    assert!(fresh.unwrap_err().to_string().contains("fresh atom `tmp`"));
    let text = r#"[[{"named": "x"}, 1], [{"named": "y"}, 2], [{"named": "x"}, 3]]"#;
    let repeated = serde_json::from_str::<ByAtom>(text);
    assert!(repeated.unwrap_err().to_string().contains("entry 3 of the map repeats"));
}
