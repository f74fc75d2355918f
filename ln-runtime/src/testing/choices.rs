//! The choices that a value was made from.
//!
//! A failing value is shrunk by editing its choices and generating again. Any choices give a well
//! scoped value, so no edit can make an index dangle or change its sort.

use std::any::TypeId;
use std::cmp::Reverse;

use super::trail::Trail;

/// The choices for one value, with those for each of its parts.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Choices {
    /// The type of the value. Choices mean the same wherever that type stands.
    pub(super) kind: TypeId,
    /// A smaller pick is a simpler one, and a missing one is 0.
    pub(super) picks: Vec<u32>,
    pub(super) parts: Vec<Choices>,
    pub(super) sample: Option<Sample>,
}

/// A value from a proptest strategy, which shrinks in its own way.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Sample {
    pub(super) seed: u64,
    /// For each `simplify`, how many times `complicate` followed.
    pub(super) steps: Vec<u32>,
    pub(super) is_simplest: bool,
}

impl Choices {
    /// The choices for the simplest value.
    pub(super) fn none(kind: TypeId) -> Self {
        Self { kind, picks: Vec::new(), parts: Vec::new(), sample: None }
    }

    /// These choices and those of all parts, each before its own parts.
    pub(super) fn all(&self) -> Vec<&Self> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(next) = waiting.pop() {
            all.push(next);
            waiting.extend(next.parts.iter().rev());
        }
        all
    }

    /// A copy in which `edit` has seen each part, in the order of [`Self::all`].
    pub(super) fn edited(&self, mut edit: impl FnMut(usize, &mut Self)) -> Self {
        let mut copy = self.clone();
        let (mut position, mut waiting) = (0, vec![&mut copy]);
        while let Some(next) = waiting.pop() {
            edit(position, next);
            position += 1;
            waiting.extend(next.parts.iter_mut().rev());
        }
        copy
    }

    /// What shrinking lowers.
    pub(super) fn weight(&self) -> impl Ord + use<> {
        let all = self.all();
        let picks: Vec<u32> = all.iter().flat_map(|part| &part.picks).copied().collect();
        let samples = all.iter().filter_map(|part| part.sample.as_ref());
        let steps: usize = samples.map(|sample| sample.steps.len()).sum();
        (all.len(), picks.len(), picks, Reverse(steps))
    }
}

/// SplitMix64. With a generator of its own, a seed means the same under any release of proptest.
#[derive(Clone, Debug)]
pub(super) struct Rng(pub(super) u64);

impl Rng {
    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub(super) fn below(&mut self, bound: u32) -> u32 {
        (self.next() % u64::from(bound)) as u32
    }
}

/// Makes choices, at random, from earlier ones or each in turn, and records them.
#[derive(Debug)]
pub(super) struct Tape {
    /// `None` unless choices are random.
    pub(super) rng: Option<Rng>,
    /// `None` unless all choices are made in turn.
    pub(super) trail: Option<Trail>,
    /// Recording costs more than making a value does.
    pub(super) records: bool,
    /// How many parts have been entered.
    pub(super) entered: usize,
    allowed: Vec<u32>,
    current: Frame,
    outer: Vec<Frame>,
}

#[derive(Debug)]
struct Frame {
    unread: Choices,
    made: Choices,
}

impl Frame {
    fn new(unread: Choices) -> Self {
        Self { made: Choices::none(unread.kind), unread }
    }
}

impl Tape {
    pub(super) fn random(seed: u64) -> Self {
        Self { rng: Some(Rng(seed)), ..Self::simplest() }
    }

    pub(super) fn simplest() -> Self {
        Self::replay(Choices::none(TypeId::of::<Self>()))
    }

    pub(super) fn replay(choices: Choices) -> Self {
        let (current, outer) = (Frame::new(choices), Vec::new());
        Self {
            rng: None,
            trail: None,
            records: true,
            entered: 0,
            allowed: Vec::new(),
            current,
            outer,
        }
    }

    pub(super) fn listing(records: bool) -> Self {
        Self { trail: Some(Trail::default()), records, ..Self::simplest() }
    }

    /// Prepares the next run of a listing, and says whether there is one.
    pub(super) fn advance(&mut self) -> bool {
        self.trail.as_mut().is_some_and(Trail::advance)
    }

    /// The next pick. `fit` turns an earlier one, made in another place, into one that is allowed.
    pub(super) fn draw(
        &mut self,
        random: impl FnOnce(&mut Rng) -> u32,
        fit: impl FnOnce(u32) -> u32,
    ) -> u32 {
        let Frame { unread, made } = &mut self.current;
        let earlier = unread.picks.get(made.picks.len()).copied().unwrap_or(0);
        let pick = fit(self.rng.as_mut().map_or(earlier, random));
        self.record(pick);
        pick
    }

    #[inline]
    pub(super) fn record(&mut self, pick: u32) {
        if self.records {
            self.current.made.picks.push(pick);
        }
    }

    /// Any number below `bound`, which is not 0.
    pub(super) fn pick(&mut self, bound: u32) -> u32 {
        self.any_of(0..bound).unwrap_or_default()
    }

    /// One of `allowed`, which ascends, unless that is empty. A repeated one is likelier.
    #[inline]
    pub(super) fn any_of(&mut self, allowed: impl Iterator<Item = u32>) -> Option<u32> {
        self.choose(allowed, Rng::below)
    }

    /// The same, but early ones are likelier, so that picks collide. It is a part of its own, so
    /// that all picks of one `Kind` can be shrunk together.
    #[inline]
    pub(super) fn among<Kind: 'static>(
        &mut self,
        allowed: impl Iterator<Item = u32>,
    ) -> Option<u32> {
        self.enter::<Kind>();
        let pick = self.choose(allowed, |rng, count| rng.below(count).min(rng.below(count + 1)));
        self.leave();
        pick
    }

    #[inline]
    fn choose(
        &mut self,
        allowed: impl Iterator<Item = u32>,
        position: fn(&mut Rng, u32) -> u32,
    ) -> Option<u32> {
        if let Some(trail) = &mut self.trail {
            let pick = trail.choose(allowed)?.pick;
            self.record(pick);
            return Some(pick);
        }
        let mut listed = std::mem::take(&mut self.allowed);
        listed.clear();
        listed.extend(allowed);
        let pick = listed.first().map(|&first| {
            self.draw(
                |rng| listed[position(rng, listed.len() as u32) as usize],
                |pick| listed.iter().copied().rfind(|&other| other <= pick).unwrap_or(first),
            )
        });
        self.allowed = listed;
        pick
    }

    /// Starts a part, which reads the next earlier part of the same kind.
    #[inline]
    pub(super) fn enter<Kind: 'static>(&mut self) {
        if self.records {
            self.enter_part(TypeId::of::<Kind>());
        }
    }

    fn enter_part(&mut self, kind: TypeId) {
        self.entered += 1;
        let parts = &mut self.current.unread.parts;
        let found = parts.iter().position(|part| part.kind == kind);
        let unread = found.map_or_else(|| Choices::none(kind), |position| parts.remove(position));
        self.outer.push(std::mem::replace(&mut self.current, Frame::new(unread)));
    }

    #[inline]
    pub(super) fn leave(&mut self) {
        if self.records {
            self.leave_part();
        }
    }

    fn leave_part(&mut self) {
        if let Some(outer) = self.outer.pop() {
            let part = std::mem::replace(&mut self.current, outer).made;
            self.current.made.parts.push(part);
        }
    }

    /// The kind of the current part.
    pub(super) fn kind(&self) -> TypeId {
        self.current.made.kind
    }

    /// Whether no part has been entered.
    pub(super) fn is_outermost(&self) -> bool {
        self.outer.is_empty()
    }

    /// Makes these parts the next that are read.
    pub(super) fn read_next(&mut self, parts: Vec<Choices>) {
        self.current.unread.parts = parts;
    }

    /// Adds to the pick that [`Self::among`] has just recorded.
    pub(super) fn raise_last(&mut self, by: u32) {
        if let Some(part) = self.current.made.parts.last_mut() {
            part.picks[0] += by;
        }
    }

    /// How many earlier parts are yet to be read.
    pub(super) fn parts_left(&self) -> usize {
        self.current.unread.parts.len()
    }

    /// The record of the current part's sample, for the caller to follow and complete.
    pub(super) fn sample(&mut self) -> &mut Sample {
        let sample = match &mut self.rng {
            Some(rng) => Sample { seed: rng.next(), ..Sample::default() },
            None => self.current.unread.sample.take().unwrap_or_default(),
        };
        self.current.made.sample.insert(sample)
    }

    /// All that was chosen so far, even if a panic left parts unfinished.
    pub(super) fn recorded(&mut self) -> &Choices {
        while !self.outer.is_empty() {
            self.leave();
        }
        &self.current.made
    }

    /// The same, and starts a new record.
    pub(super) fn take_recorded(&mut self) -> Choices {
        let empty = Choices::none(self.recorded().kind);
        std::mem::replace(&mut self.current.made, empty)
    }
}
