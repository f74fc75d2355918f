//! Where a generator's choices come from.

use std::any::TypeId;

use super::rng::Rng;
use super::sample::Sample;
use super::trail::Trail;
use super::tree::Choices;

/// Makes choices, at random, from earlier ones or each in turn, and records them.
#[derive(Debug)]
pub(crate) struct Tape {
    /// `None` unless choices are random.
    pub(crate) rng: Option<Rng>,
    /// `None` unless all choices are made in turn.
    pub(crate) trail: Option<Trail>,
    /// Whether to record. That costs more than making the value, so a law does it only on a failure.
    pub(crate) records: bool,
    /// How many parts have been entered.
    pub(crate) entered: usize,
    /// A buffer for [`Self::choose`], kept so that a pick allocates nothing.
    allowed: Vec<u32>,
    current: Frame,
    outer: Vec<Frame>,
}

/// A part that is being made: the earlier choices that it follows, and those that it has made.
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
    pub(crate) fn random(seed: u64) -> Self {
        Self { rng: Some(Rng(seed)), ..Self::simplest() }
    }

    pub(crate) fn simplest() -> Self {
        Self::replay(Choices::none(TypeId::of::<Self>()))
    }

    pub(crate) fn replay(choices: Choices) -> Self {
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

    pub(crate) fn listing(records: bool) -> Self {
        Self { trail: Some(Trail::default()), records, ..Self::simplest() }
    }

    /// Prepares the next run of a listing, and says whether there is one.
    pub(crate) fn advance(&mut self) -> bool {
        self.trail.as_mut().is_some_and(Trail::advance)
    }

    /// The next pick. `fit` turns an earlier one, made in another place, into one that is allowed.
    pub(crate) fn draw(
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
    pub(crate) fn record(&mut self, pick: u32) {
        if self.records {
            self.current.made.picks.push(pick);
        }
    }

    /// Any number below `bound`, which is not 0.
    pub(crate) fn pick(&mut self, bound: u32) -> u32 {
        self.any_of(0..bound).unwrap_or_default()
    }

    /// One of `allowed`, which ascends, unless that is empty. A repeated one is likelier.
    #[inline]
    pub(crate) fn any_of(&mut self, allowed: impl Iterator<Item = u32>) -> Option<u32> {
        self.choose(allowed, Rng::below)
    }

    /// The same, but early ones are likelier, so that picks collide. It is a part of its own, so
    /// that all picks of one `Kind` can be shrunk together.
    #[inline]
    pub(crate) fn among<Kind: 'static>(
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
    pub(crate) fn enter<Kind: 'static>(&mut self) {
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
    pub(crate) fn leave(&mut self) {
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
    pub(crate) fn kind(&self) -> TypeId {
        self.current.made.kind
    }

    /// Whether no part has been entered.
    pub(crate) fn is_outermost(&self) -> bool {
        self.outer.is_empty()
    }

    /// Makes these parts the next that are read.
    pub(crate) fn read_next(&mut self, parts: Vec<Choices>) {
        self.current.unread.parts = parts;
    }

    /// Adds to the pick that [`Self::among`] has just recorded.
    pub(crate) fn raise_last(&mut self, by: u32) {
        if let Some(part) = self.current.made.parts.last_mut() {
            part.picks[0] += by;
        }
    }

    /// How many earlier parts are yet to be read.
    pub(crate) fn parts_left(&self) -> usize {
        self.current.unread.parts.len()
    }

    /// The record of the current part's sample, for the caller to follow and complete.
    pub(crate) fn sample(&mut self) -> &mut Sample {
        let sample = match &mut self.rng {
            Some(rng) => Sample { seed: rng.next(), ..Sample::default() },
            None => self.current.unread.sample.take().unwrap_or_default(),
        };
        self.current.made.sample.insert(sample)
    }

    /// All that was chosen so far, even if a panic left parts unfinished.
    pub(crate) fn recorded(&mut self) -> &Choices {
        while !self.outer.is_empty() {
            self.leave();
        }
        &self.current.made
    }

    /// The same, and starts a new record.
    pub(crate) fn take_recorded(&mut self) -> Choices {
        let empty = Choices::none(self.recorded().kind);
        std::mem::replace(&mut self.current.made, empty)
    }
}
