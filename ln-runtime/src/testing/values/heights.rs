//! Finding the base cases of a type.
//!
//! The height of a variant is how deeply `one_of` must nest to finish a value of it. It is found by
//! trying with ever more room, so a generator need not say which of its variants recurse.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

/// A variant that cannot be finished within this height counts as having no values.
const TALLEST: u32 = 64;

/// The variants of the lowest rank are the base cases of their type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) height: u32,
    /// A list adds no height, as it may be empty, but it lets a value grow.
    has_list: bool,
}

impl Rank {
    /// That of a variant in which nothing can grow.
    const LEAF: Self = Self { height: 0, has_list: false };
}

#[derive(Clone, Copy, Default)]
struct Known {
    least_room: u32,
    rank: Option<Rank>,
}

thread_local! {
    /// By the address of the variant's function. Functions that share an address have the same
    /// code, and one with two addresses is merely measured twice.
    static KNOWN: RefCell<HashMap<usize, Known>> = RefCell::default();
    /// By the address of a list of variants. Another list may come to lie there, so each entry also
    /// holds the variants that it is for.
    static RANKINGS: RefCell<HashMap<usize, Rc<Ranking>>> = RefCell::default();
}

/// The variants of one type.
pub(super) struct Ranking {
    addresses: Vec<usize>,
    /// The positions of those that have values, the lowest first.
    pub(super) order: Vec<u32>,
    /// How many have the lowest rank.
    pub(super) low: u32,
    /// Whether those are leaves.
    pub(super) has_leaves: bool,
}

/// Ranks the `count` variants in the list at `list`. The closures take a position.
pub(super) fn ranking(
    (list, count): (usize, usize),
    address: &dyn Fn(usize) -> usize,
    rank: &dyn Fn(usize) -> Option<Rank>,
) -> Rc<Ranking> {
    let fits = |known: &Ranking| {
        let mut same = 0;
        while same < count && same < known.addresses.len() && known.addresses[same] == address(same)
        {
            same += 1;
        }
        same == count && same == known.addresses.len()
    };
    match RANKINGS.with_borrow(|rankings| rankings.get(&list).cloned()) {
        Some(known) if fits(&known) => known,
        _ => {
            let mut ranked: Vec<_> =
                (0..count).filter_map(|at| Some((rank(at)?, at as u32))).collect();
            ranked.sort_unstable();
            let lowest = ranked.first().map(|&(rank, _)| rank);
            let new = Rc::new(Ranking {
                addresses: (0..count).map(address).collect(),
                order: ranked.iter().map(|&(_, at)| at).collect(),
                low: ranked.partition_point(|&(rank, _)| Some(rank) == lowest) as u32,
                has_leaves: lowest == Some(Rank::LEAF),
            });
            RANKINGS.with_borrow_mut(|rankings| rankings.insert(list, new.clone()));
            new
        }
    }
}

fn known(variant: usize) -> Known {
    KNOWN.with_borrow(|known| known.get(&variant).copied().unwrap_or_default())
}

/// Runs `attempt`, which makes the variant within `room`, unless that is known to fail. Without
/// this memory the search would be exponential.
pub(super) fn within<T>(
    variant: usize,
    room: u32,
    attempt: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if room < known(variant).least_room {
        return None;
    }
    let value = attempt();
    if value.is_none() {
        KNOWN.with_borrow_mut(|known| known.entry(variant).or_default().least_room = room + 1);
    }
    value
}

/// The variant's rank, if it has values. `attempt` tries to make one within a given room, and says
/// whether that met a list.
pub(super) fn rank(variant: usize, attempt: impl Fn(u32) -> Option<bool>) -> Option<Rank> {
    let Known { least_room, rank } = known(variant);
    rank.or_else(|| {
        let rank = (least_room..=TALLEST).find_map(|height| {
            Some(Rank { height, has_list: within(variant, height, || attempt(height))? })
        });
        KNOWN.with_borrow_mut(|known| known.entry(variant).or_default().rank = rank);
        rank
    })
}
