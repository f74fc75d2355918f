//! The stored forms of `Or` and `map_as_pairs`, in format 1. Their files in `data` follow
//! `docs/serde.md` and postcard's wire format, and must never change.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Debug;

use ln_runtime::Or;
use ln_runtime::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Asserts that both files read as `value`, and that it is written as them. The JSON is one line.
#[track_caller]
fn assert_pinned<T>(value: &T, json: &str, binary: &[u8])
where
    T: Debug + PartialEq + Serialize + DeserializeOwned,
{
    let (from_binary, rest) = postcard::take_from_bytes::<T>(binary).unwrap();
    assert_eq!(rest, [0; 0]);
    for read in [serde_json::from_str(json).unwrap(), from_binary] {
        assert_eq!(&read, value);
        // `==` does not see hints.
        assert_eq!(format!("{read:?}"), format!("{value:?}"));
    }
    assert_eq!(serde_json::to_string(value).unwrap(), json.trim_end());
    assert_eq!(postcard::to_allocvec(value).unwrap(), binary);
}

struct Ty;

#[derive(Debug, PartialEq, PermType, LocallyNameless, Pattern, Serialize, Deserialize)]
enum Pat {
    Wild,
    Pair(Hint, Hint),
    Triple(Hint, Hint, Hint),
    Typed(Hint, Hint<Ty>),
    Unpack(Hint<Ty>, Hint),
    Or(Or<Pat>),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Ors {
    patterns: Vec<Or<Pat>>,
    arm: Bind<Or<Pat>, Name>,
}

#[test]
fn or_patterns_are_read_and_written_as_their_files() {
    let ([x, y, z], a) = (["x", "y", "z"].map(Atom::named), Atom::named_of::<Ty>("a"));
    let pair = |p: Atom, q: Atom| (Pat::Pair(p.into(), q.into()), [p, q]);
    let triple = |p: Atom, q: Atom, r: Atom| (Pat::Triple(p.into(), q.into(), r.into()), [p, q, r]);
    let wild = || (Pat::Wild, [x; 0]);
    let inner = Or::new([pair(y, x), pair(x, y)]).unwrap();
    let patterns = [
        Or::new([pair(x, y)]),
        // A rotation, which differs from its inverse.
        Or::new([triple(x, y, z), triple(y, z, x)]),
        Or::new([wild(), wild()]),
        Or::new([
            (Pat::Typed(x.into(), a.into()), [AnyAtom::from(x), a.into()]),
            (Pat::Unpack(a.into(), x.into()), [a.into(), x.into()]),
        ]),
        Or::new([pair(x, y), (Pat::Or(inner), [y, x])]),
    ];
    let arm = Bind::new(Or::new([pair(x, y), pair(y, x)]).unwrap(), &[x, y], Name::Free(x));
    assert_pinned(
        &Ors { patterns: patterns.map(Result::unwrap).into(), arm },
        include_str!("../../data/format-v1-or.json"),
        include_bytes!("../../data/format-v1-or.postcard"),
    );
}

/// A map that keeps its entries as they come, since the order of atoms is not promised.
#[derive(Debug, PartialEq)]
struct Listed<K, V>(Vec<(K, V)>);

impl<K, V> Default for Listed<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K, V> Extend<(K, V)> for Listed<K, V> {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        self.0.extend(entries);
    }
}

impl<K, V> IntoIterator for Listed<K, V> {
    type Item = (K, V);
    type IntoIter = std::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, K, V> IntoIterator for &'a Listed<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = std::vec::IntoIter<Self::Item>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from_iter(self.0.iter().map(|(key, value)| (key, value))).into_iter()
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Maps {
    #[serde(with = "ln_runtime::map_as_pairs")]
    empty: BTreeMap<Atom, u32>,
    #[serde(with = "ln_runtime::map_as_pairs")]
    by_atom: Listed<Atom, u32>,
    #[serde(with = "ln_runtime::map_as_pairs")]
    by_name: Listed<Name, Name>,
    #[serde(with = "ln_runtime::map_as_pairs")]
    sorted: BTreeMap<Atom<Ty>, u32>,
    #[serde(with = "ln_runtime::map_as_pairs")]
    hashed: HashMap<Name, u32>,
}

#[test]
fn maps_are_read_and_written_as_their_files() {
    let (plus, long) = (Atom::named("plus"), Atom::named("a long λ spelling"));
    let maps = Maps {
        empty: BTreeMap::new(),
        by_atom: Listed(vec![(plus, 2), (Atom::nth(300), 1000), (long, 0)]),
        by_name: Listed(vec![
            (Name::Bound(1), Atom::named("x").into()),
            (Atom::nth(3).into(), Name::Bound(0)),
        ]),
        sorted: [(Atom::named_of("x"), 7)].into(),
        hashed: [(Name::Bound(200), 8)].into(),
    };
    assert_pinned(
        &maps,
        include_str!("../../data/format-v1-maps.json"),
        include_bytes!("../../data/format-v1-maps.postcard"),
    );
}
