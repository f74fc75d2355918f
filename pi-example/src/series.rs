//! The truly infinite sums that can be written down.
//!
//! Two generated families are `==` only if they come from one generator. So all sums of one shape
//! share a generator, whose elements hold a placeholder wherever a name occurs, and each sum is a
//! renaming of that one. Then a sum that is read twice, or reached in two ways, equals itself.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use ln_runtime::prelude::*;
use ln_runtime::{AnyName, Mapper};

use crate::names::FreeNames;
use crate::process::Process;

#[derive(Clone, PartialEq, Eq, Hash, PermType, LocallyNameless)]
pub(crate) enum Series {
    /// `sum x.P`: branch k has the k-th channel for `x`. Its support is infinite.
    Channels(Hint, #[binder] Node<Process>),
    /// `c!n^*.P`: branch k sends k times before `P`.
    Outputs(Name, Name, Node<Process>),
    /// `c?x^*.P`: branch k receives k times before `P`, which cannot use `x`.
    Inputs(Name, Hint, Node<Process>),
}

/// Each shape met so far with its family, in both directions.
#[derive(Default)]
struct Shapes {
    families: HashMap<Series, Countable<Process>>,
    series: HashMap<Countable<Process>, Series>,
}

fn shapes() -> MutexGuard<'static, Shapes> {
    static SHAPES: LazyLock<Mutex<Shapes>> = LazyLock::new(Mutex::default);
    SHAPES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Series {
    /// The sum that this stands for.
    pub(crate) fn sum(&self) -> Process {
        if let Self::Channels(_, body) = self
            && body.lc()
        {
            // The variable is not used, so no channel occurs.
            return Process::Sum(Countable::periodic(vec![], vec![Process::clone(body)]));
        }
        let (shape, mut names) = take_names(self);
        let mut shapes = shapes();
        let family = shapes.families.entry(shape.clone()).or_insert_with(|| shape.family()).clone();
        shapes.series.entry(family.clone()).or_insert(shape);
        Process::Sum(family.map_names(&mut names, 0))
    }

    /// The way to write `family`, if it has one.
    pub(crate) fn of(family: &Countable<Process>) -> Option<Self> {
        let (shape, mut names) = take_names(family);
        shapes().series.get(&shape).map(|series| series.map_names(&mut names, 0))
    }

    fn family(&self) -> Countable<Process> {
        let names = FreeNames::of(self);
        let (atoms, series) = (Vec::from_iter(names.listed), self.clone());
        let branch = move |k| series.branch(k);
        match self {
            Self::Channels(..) => Countable::unbounded(atoms, Some, branch),
            _ if names.infinite => Countable::unbounded(atoms, |_| Some(0), branch),
            _ => Countable::from_fn(atoms, branch),
        }
    }

    fn branch(&self, k: u64) -> Process {
        let repeat = |last: &Process, prefix: &dyn Fn(Node<Process>) -> Process| {
            (0..k).fold(last.clone(), |next, _| prefix(next.into()))
        };
        match self {
            Self::Channels(_, body) => Process::open(body, Atom::nth(k)),
            Self::Outputs(c, n, last) => repeat(last, &|next| Process::Output(*c, *n, next)),
            Self::Inputs(c, x, last) => repeat(last, &|next| Process::Input(*c, *x, next)),
        }
    }
}

/// Puts the next placeholder for each occurrence of a free name. Gives the shape that is left, and
/// the renaming that leads back.
fn take_names<T: PermType>(value: &T) -> (T, PutBack) {
    let mut take = Take(HashMap::default());
    (value.map_names(&mut take, 0), PutBack(take.0))
}

struct Take(HashMap<AnyAtom, AnyAtom>);

impl Mapper for Take {
    fn name(&mut self, name: AnyName, _depth: u32) -> AnyName {
        let AnyName::Free(atom) = name else { return name };
        let placeholder = Atom::named(&format!("%{}", self.0.len()));
        self.0.insert(placeholder.into(), atom);
        placeholder.into()
    }

    /// The channels that a sum ranges over are part of its shape.
    fn changed_atoms(&self) -> Vec<AnyAtom> {
        Vec::new()
    }
}

struct PutBack(HashMap<AnyAtom, AnyAtom>);

impl Mapper for PutBack {
    fn name(&mut self, name: AnyName, _depth: u32) -> AnyName {
        let AnyName::Free(atom) = name else { return name };
        self.0.get(&atom).map_or(name, |&original| original.into())
    }

    fn changed_atoms(&self) -> Vec<AnyAtom> {
        self.0.keys().copied().collect()
    }
}
