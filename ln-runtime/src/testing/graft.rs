//! Editing one part of a value, by making new choices for it.
//!
//! The new part is small and random, but may hold copies of old parts. If it holds the one that it
//! replaces, it wraps that in new constructors.

use std::any::TypeId;
use std::ops::Range;
use std::ptr;
use std::sync::Arc;

use super::choices::{Choices, Rng, Tape};
use super::config::Shape;
use super::generator::{Generate, Generator};
use super::variety::{Mark, Variety, marks};
use crate::atoms::Sort;

/// One part in this many is a copy. So an argument can be given the type that a function expects.
const COPY_ODDS: u32 = 4;
/// A copy has this size at most, or else a quarter of the value's.
const SMALL_COPY: u32 = 6;
/// In one copy in this many, the binders around it capture its variables.
const CAPTURE_ODDS: u32 = 5;

/// A value's choices, with the places where it can be edited.
#[derive(Debug)]
pub(super) struct Specimen {
    pub(super) choices: Choices,
    pub(super) size: u32,
    pub(super) sites: Vec<Site>,
    pub(super) variety: Variety,
    marks: Vec<Mark>,
    shape: Shape,
    levels: u32,
}

#[derive(Debug)]
pub(super) struct Site {
    /// Its parts' places in [`Choices::all`].
    positions: Range<usize>,
    pub(super) kind: TypeId,
    pub(super) size: u32,
    /// Whether it is an item of a list.
    pub(super) is_item: bool,
    binders: Vec<Option<Sort>>,
    /// Makes another value of its kind.
    make: fn(&mut Generator) -> bool,
}

/// What a new part does to the one at its site.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Replace,
    Wrap,
    /// Joins it in its list.
    Insert {
        after: bool,
    },
}

/// An edit, with what it would make of the value.
pub(super) struct Graft {
    position: usize,
    way: Way,
    part: Choices,
    pub(super) size: u32,
    pub(super) variety: Variety,
}

/// What a generator does for each value that it makes, besides making it.
#[derive(Debug)]
pub(super) enum Task {
    Survey(Vec<Site>),
    Graft {
        stock: Arc<Specimen>,
        /// The site that the new part has yet to take in.
        wrapped: Option<usize>,
    },
}

/// What [`Generator::end_part`] needs to know of the start.
pub(super) enum Begun {
    Surveyed { position: usize, size: u32 },
    Copied { rng: Rng, passed_over: Vec<Option<Sort>> },
}

impl Specimen {
    /// The value that `tape` gives, and its specimen.
    pub(super) fn make<T: Generate>(tape: Tape, shape: Shape, levels: u32) -> Option<(T, Self)> {
        let mut generator = Generator::new(tape);
        generator.task = Some(Task::Survey(Vec::new()));
        let value = generator.root(shape, levels)?;
        let Some(Task::Survey(sites)) = generator.task else { return None };
        let (choices, size) = (generator.tape.take_recorded(), generator.size);
        let marks = marks(&choices, 0);
        Some((
            value,
            Self { choices, size, sites, variety: Variety::of(&marks), marks, shape, levels },
        ))
    }

    /// An edit at a site, in which up to `fuel` variants are chosen freely.
    pub(super) fn graft(
        self: &Arc<Self>,
        site: usize,
        way: Way,
        fuel: u32,
        seed: u64,
    ) -> Option<Graft> {
        let Site { positions, size, binders, make, .. } = &self.sites[site];
        let mut generator = Generator::new(Tape::random(seed));
        generator.prepare(Shape { size: fuel, ..self.shape }, self.levels);
        generator.scope.inner.clone_from(binders);
        let wrapped = (way == Way::Wrap).then_some(site);
        generator.task = Some(Task::Graft { stock: self.clone(), wrapped });
        make(&mut generator).then_some(())?;
        let part = generator.tape.take_recorded().parts.pop()?;
        let (kept_from, size) = match way {
            Way::Insert { .. } => (positions.start, self.size + generator.size + 1),
            _ => (positions.end, (self.size + generator.size).saturating_sub(*size)),
        };
        let new = marks(&part, self.marks[positions.start].surroundings);
        let all = self.marks[..positions.start].iter().chain(&new).chain(&self.marks[kept_from..]);
        Some(Graft { position: positions.start, way, variety: Variety::of(all), size, part })
    }

    /// The choices after an edit.
    pub(super) fn with(&self, Graft { position, way, part, .. }: Graft) -> Choices {
        let all = self.choices.all();
        let index_in =
            |outer: &Choices| outer.parts.iter().position(|it| ptr::eq(it, all[position]));
        let place = (0..position).rev().find_map(|outer| Some((outer, index_in(all[outer])?)));
        let (outer, index) = place.expect("each site lies in a part");
        let mut part = Some(part);
        self.choices.edited(|position, old| match (part.take_if(|_| position == outer), way) {
            (Some(new), Way::Insert { after }) => old.parts.insert(index + usize::from(after), new),
            (Some(new), _) => old.parts[index] = new,
            (None, _) => {}
        })
    }
}

impl Generator {
    /// Starts on a value of this `kind`.
    pub(super) fn begin_part(&mut self, kind: TypeId) -> Option<Begun> {
        let (stock, wrapped) = match self.task.as_mut()? {
            Task::Survey(_) => {
                return Some(Begun::Surveyed { position: self.tape.entered + 1, size: self.size });
            }
            Task::Graft { stock, wrapped } => (&*stock, wrapped),
        };
        let is_outermost = self.tape.is_outermost();
        let rng = self.tape.rng.as_mut()?;
        let is_wrapped = |site: &mut usize| {
            !is_outermost
                && stock.sites[*site].kind == kind
                && (self.fuel == 0 || rng.below(2) == 0)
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
        let depth = self.scope.inner.len();
        let kept =
            if rng.below(CAPTURE_ODDS) == 0 { depth } else { source.binders.len().min(depth) };
        let passed_over = self.scope.inner.split_off(kept);
        self.scope.gap = kept..depth;
        self.tape.read_next(vec![stock.choices.all()[source.positions.start].clone()]);
        Some(Begun::Copied { rng: self.tape.rng.take()?, passed_over })
    }

    /// Ends the value. `list` is the kind of a list of such, and `make` makes another.
    pub(super) fn end_part(
        &mut self,
        begun: Begun,
        [kind, list]: [TypeId; 2],
        make: fn(&mut Self) -> bool,
    ) {
        match (begun, &mut self.task) {
            (Begun::Copied { rng, passed_over }, _) => {
                (self.tape.rng, self.scope.gap) = (Some(rng), 0..0);
                self.scope.inner.extend(passed_over);
            }
            (Begun::Surveyed { position, size }, Some(Task::Survey(sites))) => {
                let (size, is_item) = (self.size - size, self.tape.kind() == list);
                // A pointer is no other site than what it points to.
                if is_item
                    || sites
                        .last()
                        .is_none_or(|it| (it.positions.start, it.size) != (position + 1, size))
                {
                    let binders = self.scope.inner.clone();
                    let positions = position..self.tape.entered + 1;
                    sites.push(Site { positions, kind, size, is_item, binders, make });
                }
            }
            (Begun::Surveyed { .. }, _) => {}
        }
    }
}
