//! An order of parallel parts that does not depend on what their renamable names are.
//!
//! It is colour refinement. A part's key is its shape with the colours of its names, and a name's
//! next colour is the keys of the parts that hold it. Where names stay alike, one is singled out.
//! That is exact unless alike names are not interchangeable, as in two rings of different sizes.
//! Then one state may appear in several orders, but two states are never merged.

use std::ops::Range;

use ln_runtime::prelude::*;
use ln_runtime::{AnyName, AtomKind, InfiniteAtoms, Visitor};

use crate::names::Atoms;
use crate::process::Process;

/// It keeps its buffers from one state to the next.
#[derive(Default)]
pub(super) struct Sorter {
    /// The renamable names, and the colour of each.
    names: Atoms,
    colours: Vec<u64>,
    /// Each occurrence of a renamable name, by its position in `names`.
    uses: Vec<usize>,
    parts: Vec<Part>,
    /// How many subterms it has looked at.
    pub(super) work: usize,
}

struct Part {
    /// How many parts were pushed before it.
    number: usize,
    shape: u64,
    uses: Range<usize>,
    key: u64,
}

/// A hash of our own, so that the order is the same on every platform and in every release.
fn mix(hash: u64, word: u64) -> u64 {
    let product =
        u128::from(hash.rotate_left(23) ^ word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

impl Sorter {
    pub(super) fn push(&mut self, outline: &Outline) {
        let start = self.uses.len();
        self.uses.extend(outline.uses.iter().map(|&name| self.names.insert_full(name).0));
        self.work += outline.size;
        let uses = start..self.uses.len();
        self.parts.push(Part { number: self.parts.len(), shape: outline.hash, uses, key: 0 });
    }

    /// Sorts the parts. Gives their renamable names in order of first occurrence, and for each
    /// whether it is private.
    pub(super) fn sort(&mut self, is_private: impl Fn(Atom) -> bool) -> Vec<(Atom, bool)> {
        let mut unlisted: Vec<_> = self.names.iter().map(|&n| Some((n, is_private(n)))).collect();
        self.colours.clear();
        self.colours.extend(unlisted.iter().flatten().map(|&(_, private)| u64::from(private)));

        // Each round makes at least one more colour, or else the next does.
        let mut count = 0;
        for _ in 0..=2 * self.names.len() {
            self.sort_by_keys();
            if !self.has_ties() {
                break;
            }
            self.refine();
            let sorted = self.sorted_colours();
            let before = std::mem::replace(&mut count, sorted.chunk_by(u64::eq).count());
            if count == before {
                self.single_out(&sorted);
            }
        }

        let mut names = Vec::with_capacity(unlisted.len());
        let uses = self.parts.iter().flat_map(|part| &self.uses[part.uses.clone()]);
        names.extend(uses.filter_map(|&name| unlisted[name].take()));
        names
    }

    /// Takes the parts out in order, each as the number of those that were pushed before it.
    pub(super) fn take(&mut self) -> impl Iterator<Item = usize> {
        self.names.clear();
        self.uses.clear();
        self.parts.drain(..).map(|part| part.number)
    }

    fn sort_by_keys(&mut self) {
        for part in &mut self.parts {
            let colours = self.uses[part.uses.clone()].iter().map(|&name| self.colours[name]);
            part.key = colours.fold(part.shape, mix);
        }
        self.parts.sort_by_key(|part| part.key);
    }

    /// Whether parts with the same key hold different names.
    fn has_ties(&self) -> bool {
        let uses = |part: &Part| &self.uses[part.uses.clone()];
        let is_tied =
            |pair: &[Part]| pair[0].key == pair[1].key && uses(&pair[0]) != uses(&pair[1]);
        self.parts.windows(2).any(is_tied)
    }

    fn sorted_colours(&self) -> Vec<u64> {
        let mut colours = self.colours.clone();
        colours.sort_unstable();
        colours
    }

    fn refine(&mut self) {
        for part in &self.parts {
            for (position, &name) in (0..).zip(&self.uses[part.uses.clone()]) {
                self.colours[name] = self.colours[name].wrapping_add(mix(part.key, position));
            }
        }
    }

    /// Gives a colour of its own to one name in each group of alike names that parts link. The
    /// groups cannot affect each other, so a hundred clients take one round and not a hundred.
    fn single_out(&mut self, sorted: &[u64]) {
        let is_alike = |&name: &usize| {
            let colour = self.colours[name];
            sorted.get(sorted.partition_point(|&other| other < colour) + 1) == Some(&colour)
        };
        let (mut groups, mut firsts) = (UnionFind::new(self.names.len()), Vec::new());
        for part in &self.parts {
            let mut alike = self.uses[part.uses.clone()].iter().copied().filter(is_alike);
            if let Some(first) = alike.next() {
                alike.for_each(|name| groups.join(first, name));
                firsts.push(first);
            }
        }
        let mut is_done = vec![false; self.names.len()];
        firsts.retain(|&name| !std::mem::replace(&mut is_done[groups.root(name)], true));
        for (number, name) in (0..).zip(firsts) {
            self.colours[name] = mix(self.colours[name], number);
        }
    }
}

struct UnionFind(Vec<usize>);

impl UnionFind {
    fn new(size: usize) -> Self {
        Self((0..size).collect())
    }

    fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[b] = a;
    }
}

/// All that the order of a part depends on.
#[derive(Default)]
pub(super) struct Outline {
    /// Of the part with its renamable names left blank.
    hash: u64,
    /// Each occurrence of a renamable name.
    pub(super) uses: Vec<Atom>,
    size: usize,
    /// Whether it may hold a binder, whose spelling `==` does not see.
    pub(super) has_hints: bool,
}

impl Outline {
    /// All names but the `fixed` and the numbered ones are renamable.
    pub(super) fn of(process: &Process, fixed: &Atoms) -> Self {
        let mut tracer = Tracer { outline: Self::default(), fixed };
        tracer.process(process);
        tracer.outline
    }
}

struct Tracer<'a> {
    outline: Outline,
    fixed: &'a Atoms,
}

impl Tracer<'_> {
    fn process(&mut self, process: &Process) {
        self.outline.has_hints |= match process {
            Process::Sum(branches) => branches.as_periodic().is_none(),
            _ => matches!(process, Process::Input(..) | Process::New(..)),
        };
        match process {
            Process::Nil => self.node(0, &[], &[]),
            Process::Input(c, _, body) => self.node(1, &[*c], &[body]),
            Process::Output(c, n, next) => self.node(2, &[*c, *n], &[next]),
            Process::Par(left, right) => self.node(3, &[], &[left, right]),
            Process::New(_, body) => self.node(4, &[], &[body]),
            Process::Rep(body) => self.node(5, &[], &[body]),
            Process::Match(a, b, body) => self.node(6, &[*a, *b], &[body]),
            Process::Mismatch(a, b, body) => self.node(7, &[*a, *b], &[body]),
            Process::Sum(branches) => match branches.as_periodic() {
                Some((prefix, cycle)) => {
                    self.node(8, &[], &Vec::from_iter(prefix.iter().chain(cycle)))
                }
                None => branches.visit_names(self, 0),
            },
            // The tags from 9 up are the definitions'.
            Process::Tau(next) => self.node(u64::MAX, &[], &[next]),
            Process::Signal(c, next) => self.node(u64::MAX - 1, &[*c], &[next]),
            Process::Wait(c, next) => self.node(u64::MAX - 2, &[*c], &[next]),
            Process::Call(callee, names) => self.node(9 + callee.0.index as u64, names, &[]),
        }
    }

    fn node(&mut self, tag: u64, names: &[Name], children: &[&Process]) {
        self.outline.hash = mix(self.outline.hash, tag);
        self.outline.size += 1;
        names.iter().for_each(|&name| self.occurrence(name));
        children.iter().for_each(|child| grow_stack(|| self.process(child)));
    }

    fn occurrence(&mut self, name: Name) {
        let (kind, which) = match name {
            Name::Bound(index) => (0, index.into()),
            Name::Free(atom) => match (atom.kind(), self.fixed.get_index_of(&atom)) {
                (AtomKind::Numbered(k), _) => (1, k),
                (_, Some(position)) => (2, position as u64),
                (_, None) => {
                    self.outline.uses.push(atom);
                    (3, 0)
                }
            },
        };
        self.outline.hash = mix(mix(self.outline.hash, kind), which);
    }
}

impl Visitor for Tracer<'_> {
    fn name(&mut self, name: AnyName, _depth: u32) {
        name.downcast().into_iter().for_each(|name| self.occurrence(name));
    }

    fn infinite(&mut self, _: &InfiniteAtoms, _depth: u32) {}
}
