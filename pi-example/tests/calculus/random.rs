//! Seeded random models. They use few names, so that their parts do meet.

use ln_runtime::prelude::*;
use oorandom::Rand32;
use pi_example::{Configuration, Limits, Model, Transition};

/// The one definition of every random model. Its global name is `b`.
pub const DEFINITION: &str = "A(x) = x!b.A(x) + b?y.y!x";
pub const BRANCHES: usize = 3;

pub struct Random(Rand32);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Rand32::new(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.rand_range(0..count as u32) as usize
    }

    pub fn of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|k| items.swap(k, self.below(k + 1)));
    }

    /// A name that models use, or one that they never do.
    pub fn atom(&mut self) -> Atom {
        self.of(&universe())
    }

    /// Binders reuse the spellings of the free names, so there is much shadowing.
    fn process(&mut self, depth: u32) -> String {
        let c = self.of(&["a", "a", "a", "b", "x", "@1"]);
        let (n, x) = (self.of(&["a", "b", "x", "x"]), self.of(&["x", "x", "b"]));
        if depth == 0 {
            return [format!("{c}!{n}"), format!("{c}?x.x!{n}"), format!("A({c})")][self.below(3)]
                .clone();
        }
        let p = self.process(depth - 1);
        match self.below(20) {
            0 | 1 => format!("{c}!{n}.{p}"),
            2 | 3 => format!("{c}?{x}.{p}"),
            4..=9 => format!("({p} | {})", self.process(depth - 1)),
            10 | 11 => format!("({p} + {})", self.process(depth - 1)),
            12 | 13 => format!("new {x}.{p}"),
            14 => format!("(new x.{c}!x.{p} | {})", self.process(depth - 1)),
            15 => format!("({} | new x.{c}!x.{p})", self.process(depth - 1)),
            16 => format!("*{p}"),
            17 => format!("([{c}{}{n}]{p})", self.of(&["=", "!="])),
            18 => format!("{c}{}^*.{p}", self.of(&["!b", "?x"])),
            _ if self.below(3) == 0 => format!("({c}!{n} + cycle{{{p} + nil}})"),
            _ => format!("sum x.{p}"),
        }
    }
}

pub fn universe() -> Vec<Atom> {
    let named = ["a", "b", "x", "m", "n"].map(Atom::named);
    named.into_iter().chain([0, 1].map(Atom::nth)).collect()
}

pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.branches = BRANCHES;
    limits
}

pub struct Case {
    pub model: Model,
    pub source: Configuration,
    pub transitions: Vec<Transition>,
    pub random: Random,
}

/// Configurations that have transitions. Half of them have an observer that knows every free name.
pub fn cases(count: usize) -> impl Iterator<Item = Case> {
    let all = (0..).map(|seed| {
        let mut random = Random::new(seed);
        let model = crate::model(&format!("{DEFINITION}\n{}", random.process(3)));
        let mut source = model.start();
        if seed % 2 == 0 {
            source.env = (0..4).map(|_| random.atom()).collect();
        }
        let transitions = model.transitions(&source, limits()).flatten().collect();
        Case { model, source, transitions, random }
    });
    all.take(2 * count)
        .filter(|case| !case.transitions.is_empty())
        .chain(std::iter::from_fn(|| panic!("too few random processes step")))
        .take(count)
}
