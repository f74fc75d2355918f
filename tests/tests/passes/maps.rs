//! Maps whose order means nothing: how they are paired, and in which order they are read.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use ln_runtime::prelude::*;
use ln_runtime::{MetaScope, Rule, Subterms, Unifier};

/// Its hash is coarser than its `==`, as std allows.
#[derive(Clone, Debug, PartialEq, Eq, PermType, NameFree)]
struct Label(char, u8);

impl Hash for Label {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

/// A map that keeps its entries as they are listed.
#[derive(Clone, Debug)]
struct Listed<K, T>(Vec<(K, T)>);

impl<K: PartialEq, T: PartialEq> PartialEq for Listed<K, T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|entry| other.0.contains(entry))
    }
}

ln_runtime::container! {
    unordered Maps<K, T> for Listed<K, T> where K: Hash + Eq;
    items = |map| map.0.iter().map(|(key, item)| (key, item));
    build = |entries| Some(Listed(entries));
}

#[derive(Clone, Debug, PartialEq, PermType, LocallyNameless, Subterms)]
enum Ty {
    #[meta]
    Hole(Name<Ty>),
    Base(u8),
    Hashed(HashMap<Label, Ty>),
    Listed(#[ln(via = Maps)] Listed<Label, Ty>),
}

#[test]
fn entries_are_paired_by_key_though_the_keys_hash_alike() {
    type Make = fn(Vec<(Label, Ty)>) -> Ty;
    for make in [|it| Ty::Hashed(HashMap::from_iter(it)), |it| Ty::Listed(Listed(it))] as [Make; 2]
    {
        let record = |keys: &[u8], last: &Ty| {
            let field = |&k| (Label('f', k), if k == 9 { last.clone() } else { Ty::Base(k) });
            make(keys.iter().map(field).collect())
        };
        let nine = Ty::Base(9);
        let (a, b) = (record(&[1, 2, 3, 4, 9], &nine), record(&[9, 3, 4, 1, 2], &nine));
        assert_eq!(a.zip(&b).map(|pairs| pairs.filter(|(a, b)| a == b).count()), Some(5));
        assert!(a.zip(&record(&[1, 2, 3, 5, 9], &nine)).is_none());

        let mut unifier = Unifier::<Ty>::new();
        let hole = Ty::Hole(unifier.fresh("m", &MetaScope::now()).into());
        let pattern = record(&[4, 9, 2, 1, 3], &hole);
        assert_eq!(unifier.unify(&pattern, &b), Ok(()));
        assert_eq!(unifier.fill(&hole), nine);
        assert_eq!(Rule::new(pattern, hole).unwrap().apply(&a), Some(nine));
    }
}

/// Canonical forms are stored, so this order must never change. It was computed by a separate
/// program, from the formula of the hash.
#[test]
fn the_order_of_keys_is_pinned() {
    fn order<K: NameFree + Eq + Hash + ToString>(keys: impl IntoIterator<Item = K>) -> Vec<String> {
        let entries = keys.into_iter().map(|key| (Atom::named(&key.to_string()), key));
        let map: HashMap<_, _> = entries.map(|(atom, key)| (key, atom)).collect();
        map.free_atoms().iter().map(Atom::to_string).collect()
    }
    let words = ["a longer label", "height", "a", "b", "c", "width"];
    assert_eq!(order(words), words);
    for numbers in [order(0..6_u8), order(0..6_usize), order(0..6_u64)] {
        assert_eq!(numbers, ["3", "1", "4", "2", "5", "0"]);
    }
}
