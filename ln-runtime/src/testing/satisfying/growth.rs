//! Growing a value by edits that keep it passing a predicate, and make it more varied.
//!
//! The odds here were chosen by how soon the seeded mistakes of `docs/testing.md` show.

use foldhash::HashMap;

use super::graft::{Graft, Specimen, Way};
use super::variety::Variety;
use crate::testing::choices::{Choices, Rng};

/// How many edits the predicate is asked about, at most.
const MOST_EDITS: u32 = 150;
/// How many sites are drawn for each unit of the size. Most give no edit that is worth asking about.
const DRAWS_FOR_EACH_UNIT: u32 = 40;
const DRAWS: std::ops::RangeInclusive<u32> = 100..=6000;
/// A name or a number is edited alone in one draw in this many.
const DATA_ODDS: u32 = 30;
/// A part above this size is wrapped more often than it is replaced.
const SMALL: u32 = 4;
/// If size were free, a value would fill up with the first edits that pass, however dull. So an edit
/// pays a [`price`] for the size that it takes. Each case draws one of these factors for that price.
const THRIFT: [u32; 5] = [0, 1, 2, 2, 3];

/// How the edits of one kind of part have fared.
#[derive(Default)]
struct EditTally {
    kept: u32,
    refused: u32,
}

impl EditTally {
    /// Edits of a part that the predicate ignores always pass, and would crowd out the others. So
    /// the more of a kind's edits were kept, the fewer turns it gets.
    fn has_turn(&self, rng: &mut Rng) -> bool {
        rng.below(1 + self.refused + 3 * self.kept) <= self.refused
    }
}

/// Edits `start`, up to the size `goal`. `passing` gives the specimen of choices that pass.
pub(super) fn grow(
    start: Specimen,
    goal: u32,
    rng: &mut Rng,
    passing: &dyn Fn(Choices) -> Option<Specimen>,
) -> Choices {
    let (mut best, mut tallies) = (start, HashMap::<_, EditTally>::default());
    let (mut edits, thrift) = (0, THRIFT[rng.below(THRIFT.len() as u32) as usize]);
    for _ in 0..goal.saturating_mul(DRAWS_FOR_EACH_UNIT).clamp(*DRAWS.start(), *DRAWS.end()) {
        let site = rng.below(best.stock.sites.len() as u32) as usize;
        let tally = tallies.entry(best.stock.sites[site].kind).or_default();
        if !tally.has_turn(rng) {
            continue;
        }
        let Some(graft) = edit(&best, site, rng) else { continue };
        let price = |size| price(size, goal, best.variety.features * thrift);
        let gains =
            graft.variety.worth + price(best.stock.size) > best.variety.worth + price(graft.size);
        if !gains || graft.size > goal.max(best.stock.size) {
            continue;
        }
        match passing(best.with(graft)) {
            Some(edited) => (best, tally.kept) = (edited, tally.kept + 1),
            None => tally.refused += 1,
        }
        edits += 1;
        if edits == MOST_EDITS {
            break;
        }
    }
    best.stock.choices.clone()
}

fn edit(specimen: &Specimen, site: usize, rng: &mut Rng) -> Option<Graft> {
    let way = match specimen.stock.sites[site].size {
        _ if specimen.stock.sites[site].is_item && rng.below(2) > 0 => {
            Way::Insert { after: rng.below(2) > 0 }
        }
        0 if rng.below(DATA_ODDS) > 0 => return None,
        1..=SMALL if rng.below(2) > 0 => Way::Wrap,
        size if size > SMALL && rng.below(10) > 0 => Way::Wrap,
        _ => Way::Replace,
    };
    let fuel = if way == Way::Wrap { 1 + rng.below(3) } else { rng.below(4) };
    specimen.graft(site, way, fuel, rng.next())
}

/// What the room for a value of this size costs. Room gets dearer as it runs out, so that dull parts
/// give way to new ones. With as many features as `scale`, the last unit costs what a usual one adds.
fn price(size: u32, goal: u32, scale: u32) -> u64 {
    let filled = f64::from(size) / f64::from(goal.max(1));
    (filled * filled / 2.0 * f64::from(scale) * Variety::NEW as f64) as u64
}
