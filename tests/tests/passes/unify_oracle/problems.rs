//! Seeded systems of equations, and their small ground solutions.

use super::model::Plain::{self, Bound, Con, Free, Hole};
use super::model::{Tag, Theory, lams};

#[derive(Clone, Copy, Debug)]
pub struct Meta {
    pub is_row: bool,
    pub arity: usize,
    pub scope: &'static str,
}

#[derive(Debug)]
pub struct Problem {
    pub metas: Vec<Meta>,
    /// Whether the scopes come from `MetaScope::now` where they can.
    pub has_levels: bool,
    pub equations: Vec<[Plain; 2]>,
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb) >> 33) as usize % bound
    }
}

/// Makes terms over some metavariables and some free variables.
struct Maker<'m> {
    random: &'m mut Random,
    metas: &'m [Meta],
    scope: &'m str,
}

impl Maker<'_> {
    fn variable(&mut self, binders: usize) -> Plain {
        let Some(last) = (3 * binders + self.scope.len()).checked_sub(1) else {
            return lams(1, Bound(0));
        };
        let choice = self.random.below(last + 1);
        self.scope.chars().nth(choice).map_or_else(|| Bound(choice % binders), Free)
    }

    fn hole(&mut self, is_row: bool, size: usize, binders: usize) -> Option<Plain> {
        let metas = (0..self.metas.len()).filter(|&it| self.metas[it].is_row == is_row);
        let metas = Vec::from_iter(metas);
        let meta = *metas.get(self.random.below(metas.len().max(1)))?;
        let arguments = (0..self.metas[meta].arity).map(|_| match self.random.below(4) {
            0 if size > 0 => self.term(size - 1, binders),
            _ => self.variable(binders),
        });
        Some(Hole(meta, arguments.collect()))
    }

    fn term(&mut self, size: usize, binders: usize) -> Plain {
        let has_rows = self.metas.iter().any(|it| it.is_row);
        match self.random.below(if size == 0 { 5 } else { 10 + 4 * usize::from(has_rows) }) {
            0 | 1 => self.variable(binders),
            2..5 => self.hole(false, size, binders).unwrap_or_else(|| self.variable(binders)),
            5..8 => Con(Tag::App, vec![self.term(size - 1, binders), self.term(size - 1, binders)]),
            8 | 9 => lams(1, self.term(size - 1, binders + 1)),
            _ => Con(Tag::Record, vec![self.row(size - 1, binders)]),
        }
    }

    fn row(&mut self, size: usize, binders: usize) -> Plain {
        if self.random.below(2) == 0 {
            return self.hole(true, 0, binders).unwrap_or(Con(Tag::Empty, vec![]));
        }
        let rest = match size {
            0 => self.hole(true, 0, binders).unwrap_or(Con(Tag::Empty, vec![])),
            _ => self.row(size - 1, binders),
        };
        Con(Tag::Field, vec![self.term(size, binders), rest])
    }
}

/// Up to `count` ground bodies for a metavariable.
fn candidates(random: &mut Random, meta: Meta, count: usize) -> Vec<Plain> {
    let (mut maker, mut all) = (Maker { random, metas: &[], scope: meta.scope }, Vec::new());
    for attempt in 0..3 * count {
        let size = attempt / count;
        let body = if meta.is_row { maker.row(size, 0) } else { maker.term(size, meta.arity) };
        if !all.contains(&body) && all.len() < count {
            all.push(body);
        }
    }
    all
}

/// A problem, and each choice among the candidates that solves it. Most problems are built around one.
pub fn generate(seed: u64, theory: Theory, has_rows: bool) -> (Problem, Vec<Vec<Plain>>) {
    let random = &mut Random(seed);
    let metas = Vec::from_iter((0..3).map(|at| {
        let is_row = has_rows && at > 0 && (at == 2 || random.below(2) == 0);
        let arity = if is_row { 0 } else { random.below(3) };
        Meta { is_row, arity, scope: ["", "a", "b", "ab", "ab"][random.below(5)] }
    }));
    let candidates = Vec::from_iter(metas.iter().map(|&meta| candidates(random, meta, 6)));
    let solves = |[left, right]: &[Plain; 2], bodies: &[Option<&Plain>]| {
        theory.equates(&left.assigned(bodies), &right.assigned(bodies)) == Some(true)
    };
    let planted = Vec::from_iter(candidates.iter().map(|it| it.get(random.below(it.len()))));
    let (is_planted, count) = (random.below(4) > 0, 1 + random.below(3));
    let mut equations = Vec::new();
    while equations.len() < count {
        let sizes = [random.below(2), random.below(4)];
        let mut maker = Maker { random, metas: &metas, scope: "ab" };
        let mut sides = sizes.map(|size| lams(2, maker.term(size, 2)));
        if random.below(12) == 0 {
            let mut some =
                || Vec::from_iter(planted.iter().map(|it| it.filter(|_| random.below(2) == 0)));
            sides = [sides[1].assigned(&some()), sides[1].assigned(&some())];
        }
        let is_open = sides.iter().any(|side| side.any(&|it| matches!(it, Hole(..))));
        if is_open && sides[0] != sides[1] && (!is_planted || solves(&sides, &planted))
            || random.below(2000) == 0
        {
            equations.push(sides);
        }
    }
    let mut choices = vec![Vec::new()];
    for bodies in &candidates {
        let longer = |choice: &Vec<_>, body| [&choice[..], &[Some(body)]].concat();
        choices =
            choices.iter().flat_map(|it| bodies.iter().map(move |body| longer(it, body))).collect();
    }
    choices.retain(|choice| equations.iter().all(|it| solves(it, choice)));
    let solutions = choices.into_iter().map(|it| it.into_iter().flatten().cloned().collect());
    (Problem { metas, has_levels: random.below(2) == 0, equations }, solutions.collect())
}
