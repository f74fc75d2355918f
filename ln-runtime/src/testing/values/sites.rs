//! The places where a value can be edited, and the copying of what stands there.
//!
//! To grow a value, [`satisfying`](crate::testing::Terms::satisfying) must know its parts, and make
//! new parts that hold copies of old ones. Only a generator sees where a part begins and ends, so it
//! tells a [`SiteTask`] of each. `G` is that generator, of which this file needs to know nothing.

use std::any::TypeId;
use std::ops::Range;
use std::sync::Arc;

use super::in_scope::Scope;
use crate::atoms::Sort;
use crate::testing::choices::{Choices, Rng, Tape};

/// One part in this many is a copy. So an argument can be given the type that a function expects.
const COPY_ODDS: u32 = 4;
/// A copy has this size at most, or else a quarter of the value's.
const SMALL_COPY: u32 = 6;
/// In one copy in this many, the binders around it capture its variables.
const CAPTURE_ODDS: u32 = 5;

/// A value's choices, with the places where it can be edited.
#[derive(Debug)]
pub(crate) struct Stock<G> {
    pub(crate) choices: Choices,
    pub(crate) size: u32,
    pub(crate) sites: Vec<Site<G>>,
}

/// One part of a value, which a new one could replace.
#[derive(Debug)]
pub(crate) struct Site<G> {
    /// Its parts' places in [`Choices::all`].
    pub(crate) positions: Range<usize>,
    pub(crate) kind: TypeId,
    pub(crate) size: u32,
    /// Whether it is an item of a list.
    pub(crate) is_item: bool,
    pub(crate) binders: Vec<Option<Sort>>,
    /// Makes another value of its kind.
    pub(crate) make: fn(&mut G) -> bool,
}

/// What a generator does for each part that it makes, besides making it.
#[derive(Debug)]
pub(crate) enum SiteTask<G> {
    /// Notes it as a site.
    Survey(Vec<Site<G>>),
    /// Now and then, makes it a copy of a part of `stock`.
    Graft {
        stock: Arc<Stock<G>>,
        /// The site that the new part has yet to take in.
        wrapped: Option<usize>,
    },
}

/// What [`SiteTask::end`] needs to know of the start.
pub(super) enum Begun {
    Surveyed { position: usize, size: u32 },
    Copied { rng: Rng, passed_over: Vec<Option<Sort>> },
}

impl<G> SiteTask<G> {
    /// Starts on a part of this `kind`. `fuel` and `size` are the generator's.
    ///
    /// To copy a part, it takes the random numbers from `tape`, and has it replay that part.
    pub(super) fn begin(
        &mut self,
        kind: TypeId,
        tape: &mut Tape,
        scope: &mut Scope,
        fuel: u32,
        size: u32,
    ) -> Option<Begun> {
        let (stock, wrapped) = match self {
            Self::Survey(_) => return Some(Begun::Surveyed { position: tape.entered + 1, size }),
            Self::Graft { stock, wrapped } => (&*stock, wrapped),
        };
        let is_outermost = tape.is_outermost();
        let rng = tape.rng.as_mut()?;
        let is_wrapped = |site: &mut usize| {
            !is_outermost && stock.sites[*site].kind == kind && (fuel == 0 || rng.below(2) == 0)
        };
        let source = match wrapped.take_if(is_wrapped) {
            Some(site) => &stock.sites[site],
            None if is_outermost && wrapped.is_some() || rng.below(COPY_ODDS) > 0 => return None,
            None => {
                let sizes = 1..=SMALL_COPY.max(stock.size / 4);
                let mut alike =
                    stock.sites.iter().filter(|it| it.kind == kind && sizes.contains(&it.size));
                let count = alike.clone().count() as u32;
                alike.nth(rng.below(count.max(1)) as usize)?
            }
        };
        // Its variables mostly keep their binders, and so a typed part keeps its type.
        let depth = scope.inner.len();
        let kept =
            if rng.below(CAPTURE_ODDS) == 0 { depth } else { source.binders.len().min(depth) };
        let passed_over = scope.inner.split_off(kept);
        scope.gap = kept..depth;
        tape.read_next(vec![stock.choices.all()[source.positions.start].clone()]);
        Some(Begun::Copied { rng: tape.rng.take()?, passed_over })
    }

    /// Ends the part. `list` is the kind of a list of such, and `make` makes another.
    pub(super) fn end(
        &mut self,
        begun: Begun,
        [kind, list]: [TypeId; 2],
        make: fn(&mut G) -> bool,
        tape: &mut Tape,
        scope: &mut Scope,
        size: u32,
    ) {
        match (begun, self) {
            (Begun::Copied { rng, passed_over }, _) => {
                (tape.rng, scope.gap) = (Some(rng), 0..0);
                scope.inner.extend(passed_over);
            }
            (Begun::Surveyed { position, size: size_before }, Self::Survey(sites)) => {
                let (size, is_item) = (size - size_before, tape.kind() == list);
                // A `Box<Term>` and its `Term` would be two sites for the same edits.
                let only_points = sites
                    .last()
                    .is_some_and(|it| (it.positions.start, it.size) == (position + 1, size));
                if is_item || !only_points {
                    let binders = scope.inner.clone();
                    let positions = position..tape.entered + 1;
                    sites.push(Site { positions, kind, size, is_item, binders, make });
                }
            }
            (Begun::Surveyed { .. }, Self::Graft { .. }) => {}
        }
    }
}
