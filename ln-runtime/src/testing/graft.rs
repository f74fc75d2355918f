//! Editing one part of a value, by making new choices for it.
//!
//! The new part is small and random, but may hold copies of old parts. If it holds the one that it
//! replaces, it wraps that in new constructors.

use std::any::TypeId;
use std::sync::Arc;

use super::choices::{Choices, Rng, Tape};
use super::config::Shape;
use super::generator::{Generate, Generator};
use crate::atoms::Sort;

pub fn knob(name: &'static str, default: u32) -> u32 {
    thread_local!(static K: std::cell::RefCell<foldhash::HashMap<&'static str, u32>> = Default::default());
    K.with_borrow_mut(|k| *k.entry(name).or_insert_with(|| std::env::var(name).map_or(default, |v| v.parse().unwrap())))
}

/// A value's choices, with the places where it can be edited.
#[derive(Debug)]
pub(super) struct Specimen {
    pub(super) choices: Choices,
    pub(super) size: u32,
    pub(super) sites: Vec<Site>,
    shape: Shape,
    levels: u32,
}

#[derive(Debug)]
pub(super) struct Site {
    /// Its place in [`Choices::all`].
    position: usize,
    pub(super) kind: TypeId,
    pub(super) size: u32,
    binders: Vec<Option<Sort>>,
    make: fn(&mut Generator) -> bool,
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
        Some((value, Self { choices, size, sites, shape, levels }))
    }

    /// New choices for a site, and the size that they give it. Up to `fuel` variants are chosen
    /// freely.
    pub(super) fn graft(
        self: &Arc<Self>,
        site: usize,
        wraps: bool,
        fuel: u32,
        seed: u64,
    ) -> Option<(Choices, u32)> {
        let mut generator = Generator::new(Tape::random(seed));
        generator.prepare(Shape { size: fuel, ..self.shape }, self.levels);
        generator.scope.inner.clone_from(&self.sites[site].binders);
        generator.task = Some(Task::Graft { stock: self.clone(), wrapped: wraps.then_some(site) });
        (self.sites[site].make)(&mut generator).then_some(())?;
        Some((generator.tape.take_recorded().parts.pop()?, generator.size))
    }

    /// The choices with `part` in the place of a site, unless that changes nothing.
    pub(super) fn with(&self, site: usize, part: Choices) -> Option<Choices> {
        let (mut part, mut changes) = (Some(part), false);
        let edited = self.choices.edited(|position, old| {
            if let Some(new) = part.take_if(|_| position == self.sites[site].position) {
                changes = *old != new;
                *old = new;
            }
        });
        changes.then_some(edited)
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
            !is_outermost && stock.sites[*site].kind == kind && (self.fuel == 0 || rng.below(2) == 0)
        };
        let source = match wrapped.take_if(is_wrapped) {
            Some(site) => &stock.sites[site],
            None if is_outermost && wrapped.is_some() || rng.below(100) >= knob("COPY", 25) => return None,
            None => {
                let mut alike = stock.sites.iter().filter(|it| it.kind == kind && it.size > 0 && it.size <= knob("COPYMAX", 6));
                let count = alike.clone().count() as u32;
                alike.nth(rng.below(count.max(1)) as usize)?
            }
        };
        // Its variables mostly keep their binders, and so a typed part keeps its type.
        let depth = self.scope.inner.len();
        let kept = if rng.below(100) < knob("CAPTURE", 20) { depth } else { source.binders.len().min(depth) };
        let passed_over = self.scope.inner.split_off(kept);
        self.scope.gap = kept..depth;
        self.tape.read_next(vec![stock.choices.all()[source.position].clone()]);
        Some(Begun::Copied { rng: self.tape.rng.take()?, passed_over })
    }

    /// Ends the value. `make` makes another of its kind.
    pub(super) fn end_part(&mut self, begun: Begun, kind: TypeId, make: fn(&mut Self) -> bool) {
        match (begun, &mut self.task) {
            (Begun::Copied { rng, passed_over }, _) => {
                (self.tape.rng, self.scope.gap) = (Some(rng), 0..0);
                self.scope.inner.extend(passed_over);
            }
            (Begun::Surveyed { position, size }, Some(Task::Survey(sites))) => {
                let size = self.size - size;
                // A pointer is no other site than what it points to.
                if sites.last().is_none_or(|it| (it.position, it.size) != (position + 1, size)) {
                    let binders = self.scope.inner.clone();
                    sites.push(Site { position, kind, size, binders, make });
                }
            }
            (Begun::Surveyed { .. }, _) => {}
        }
    }
}
