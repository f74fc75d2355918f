//! Editing one part of a value, by making new choices for it.
//!
//! The new part is small and random, but may hold copies of old parts. If it holds the one that it
//! replaces, it wraps that in new constructors.

use std::ptr;
use std::sync::Arc;

use super::variety::{Mark, Variety, marks};
use crate::testing::choices::{Choices, Tape};
use crate::testing::values::{Generate, Generator, Shape, Site, SiteTask, Stock};

/// A value that can be edited, with what it takes to judge an edit.
#[derive(Debug)]
pub(super) struct Specimen {
    pub(super) stock: Arc<Stock<Generator>>,
    pub(super) variety: Variety,
    marks: Vec<Mark>,
    shape: Shape,
    levels: u32,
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

impl Specimen {
    /// The value that `tape` gives, and its specimen.
    pub(super) fn make<T: Generate>(tape: Tape, shape: Shape, levels: u32) -> Option<(T, Self)> {
        let mut generator = Generator::new(tape);
        generator.task = Some(SiteTask::Survey(Vec::new()));
        let value = generator.root(shape, levels)?;
        let Some(SiteTask::Survey(sites)) = generator.task else { return None };
        let (choices, size) = (generator.tape.take_recorded(), generator.size);
        let marks = marks(&choices, 0);
        let stock = Arc::new(Stock { choices, size, sites });
        Some((value, Self { stock, variety: Variety::of(&marks), marks, shape, levels }))
    }

    /// An edit at a site, in which up to `fuel` variants are chosen freely.
    pub(super) fn graft(&self, site: usize, way: Way, fuel: u32, seed: u64) -> Option<Graft> {
        let Site { positions, size, binders, make, .. } = &self.stock.sites[site];
        let mut generator = Generator::new(Tape::random(seed));
        generator.prepare(Shape { size: fuel, ..self.shape }, self.levels);
        generator.scope.inner.clone_from(binders);
        let wrapped = (way == Way::Wrap).then_some(site);
        generator.task = Some(SiteTask::Graft { stock: self.stock.clone(), wrapped });
        make(&mut generator).then_some(())?;
        let part = generator.tape.take_recorded().parts.pop()?;
        let (kept_from, size) = match way {
            Way::Insert { .. } => (positions.start, self.stock.size + generator.size + 1),
            _ => (positions.end, (self.stock.size + generator.size).saturating_sub(*size)),
        };
        let new = marks(&part, self.marks[positions.start].surroundings);
        let all = self.marks[..positions.start].iter().chain(&new).chain(&self.marks[kept_from..]);
        Some(Graft { position: positions.start, way, variety: Variety::of(all), size, part })
    }

    /// The choices after an edit.
    pub(super) fn with(&self, Graft { position, way, part, .. }: Graft) -> Choices {
        let all = self.stock.choices.all();
        let index_in =
            |outer: &Choices| outer.parts.iter().position(|it| ptr::eq(it, all[position]));
        let place = (0..position).rev().find_map(|outer| Some((outer, index_in(all[outer])?)));
        let (outer, index) = place.expect("each site lies in a part");
        let mut part = Some(part);
        self.stock.choices.edited(|position, old| {
            match (part.take_if(|_| position == outer), way) {
                (Some(new), Way::Insert { after }) => {
                    old.parts.insert(index + usize::from(after), new)
                }
                (Some(new), _) => old.parts[index] = new,
                (None, _) => {}
            }
        })
    }
}
