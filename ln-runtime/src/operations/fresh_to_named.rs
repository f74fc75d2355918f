//! Renaming fresh atoms to named ones.

use foldhash::HashMap;

use crate::atoms::{AnyAtom, AtomKind, Perm, RawAtom, Symbol};
use crate::operations::{Occurrences, PermType};

pub(crate) fn of_fresh_atoms<T: PermType>(value: &T) -> Perm {
    let mut taken = Occurrences::of(value).finite;
    let fresh = taken.listed().iter().copied().filter(|atom| atom.kind() == AtomKind::Fresh);
    let (mut tried, mut moves) = (HashMap::<_, u64>::default(), Vec::new());
    for atom in Vec::from_iter(fresh) {
        let number = tried.entry((atom.raw.symbol(), atom.sort)).or_default();
        let named = loop {
            let spelling = if *number == 0 { atom.to_string() } else { format!("{atom}{number}") };
            let named = AnyAtom { raw: RawAtom::named(Symbol::new(&spelling)), ..atom };
            *number += 1;
            if !taken.lists(named) {
                break named;
            }
        };
        taken.insert(named);
        moves.push((atom, named));
    }
    Perm::extending(moves).expect("distinct atoms get distinct names")
}
