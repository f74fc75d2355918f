//! One trial of a law: its inputs, which fit one another in sort, and its verdict.

use std::any::TypeId;
use std::fmt::Debug;
use std::vec;

use proptest::strategy::Strategy;

use crate::operations::Occurrences;
use crate::testing::choices::{Choices, LooseIndex, Tape};
use crate::testing::listing::smallest;
use crate::testing::values::{Families, Generate, Generator, Scope, Shape, pool};
use crate::{AnyAtom, Comparison, Countable, Mapper, Perm, PermType, Sort, Visitor};

/// What the laws ask of the type under test. The functions that users reach spell it out, so that a
/// compile error names the trait that is missing.
pub(crate) trait Subject: Generate + PermType + PartialEq + Debug {}

impl<T: Generate + PermType + PartialEq + Debug> Subject for T {}

/// Why a case did not pass.
pub(crate) enum Stop {
    /// The inputs do not meet the premise.
    Unmet,
    Broken(String),
}

pub(crate) type Verdict<T = ()> = Result<T, Stop>;

type Premise<'a, T> = &'a dyn Fn(T) -> bool;

/// The most binders that a term lies under. Laws use one index more, which is never loose.
pub(crate) const LEVELS: u32 = 3;
/// Enough to see each element that a generated family is made of, and some numbered atoms.
const ELEMENTS_COMPARED: u64 = 8;

/// The size of the other values in a case that has one of the smallest.
const BESIDE_THE_SMALLEST: u32 = 2;

/// The kind of the choices for a permutation that a law applies.
struct Swaps;

/// Where the first value of a case comes from. All other inputs come from its tape.
pub(super) enum FirstValue {
    Tape,
    /// This many of the smallest values. Only the law knows their type, so it lists them when it
    /// first asks for one.
    Smallest(usize),
    /// Those that are left.
    Listed(vec::IntoIter<Choices>),
}

/// What a law draws its inputs from.
pub(crate) struct Case {
    pub(super) first: FirstValue,
    has_value: bool,
    is_replay: bool,
    generator: Generator,
    shape: Shape,
    /// Atoms that the values hold though the generator did not choose them.
    foreign: Vec<AnyAtom>,
    /// The inputs, as a failure shows them.
    pub(crate) notes: Vec<String>,
}

impl Case {
    pub(crate) fn new(tape: Tape, shape: Shape) -> Self {
        let is_replay = tape.rng.is_none();
        let (generator, foreign, notes) = (Generator::new(tape), Vec::new(), Vec::new());
        Self {
            first: FirstValue::Tape,
            has_value: false,
            is_replay,
            generator,
            shape,
            foreign,
            notes,
        }
    }

    pub(crate) fn tape(&mut self) -> &mut Tape {
        &mut self.generator.tape
    }

    pub(crate) fn note<T: Debug>(&mut self, name: &str, value: T) -> T {
        self.add_note(name, &value);
        value
    }

    /// Only a failure shows its inputs, and it is replayed.
    pub(crate) fn add_note(&mut self, name: &str, value: &dyn Debug) {
        if self.is_replay {
            self.notes.push(format!("{name} = {value:?}"));
        }
    }

    /// For a premise that no value with infinite support meets.
    pub(crate) fn keep_support_finite(&mut self) {
        self.shape.families = self.shape.families.min(Families::FiniteSupport);
    }

    /// For a law that goes through all the elements of each family.
    pub(crate) fn keep_families_periodic(&mut self) {
        self.shape.families = Families::Periodic;
    }

    /// Gives a loose index its sort, before any term uses it.
    pub(crate) fn reserve(&mut self, index: u32, sort: Sort) {
        self.generator.scope.outer.insert(index, sort);
    }

    /// A value that may have loose indices.
    pub(crate) fn term<T: Subject>(&mut self, name: &str) -> Verdict<T> {
        // The values under the most binders include all the others.
        let is_listed = !self.has_value && !matches!(self.first, FirstValue::Tape);
        let fewest = if is_listed { LEVELS } else { 0 };
        let levels = self.tape().any_of(fewest..=LEVELS).ok_or(Stop::Unmet)?;
        self.under(name, levels)
    }

    pub(crate) fn under<T: Generate + PermType + Debug>(
        &mut self,
        name: &str,
        levels: u32,
    ) -> Verdict<T> {
        let value: T = self.make(levels).ok_or(Stop::Unmet)?;
        let value = self.note(name, value);
        self.learn(Occurrences::of(&value).finite.listed());
        self.learn(value.support().listed());
        Ok(value)
    }

    /// A value from a user's strategy, which has no list of the smallest.
    pub(crate) fn sample<T: Debug>(
        &mut self,
        name: &str,
        values: impl Strategy<Value = T>,
    ) -> Verdict<T> {
        if let FirstValue::Smallest(_) = self.first {
            self.first = FirstValue::Listed(Vec::new().into_iter());
        }
        let value = self.generator.sample(values).ok_or(Stop::Unmet)?;
        Ok(self.note(name, value))
    }

    fn make<T: Generate>(&mut self, levels: u32) -> Option<T> {
        if let FirstValue::Smallest(count) = self.first {
            let scope = Scope { levels, atoms: self.shape.atoms, ..self.generator.scope.clone() };
            self.first =
                FirstValue::Listed(smallest::<T>(self.shape.size, scope, count).into_iter());
        }
        let is_first = !std::mem::replace(&mut self.has_value, true);
        let FirstValue::Listed(left) = &mut self.first else {
            return self.generator.root(self.shape, levels);
        };
        if !is_first {
            let size = self.shape.size.min(BESIDE_THE_SMALLEST);
            return self.generator.root(Shape { size, ..self.shape }, levels);
        }
        self.generator.tape.read_next(left.next()?.parts);
        let rng = self.tape().rng.take();
        let value = self.generator.root(self.shape, levels);
        self.tape().rng = rng;
        value
    }

    /// Makes these atoms, and their sorts, candidates for the inputs to come.
    pub(crate) fn learn(&mut self, atoms: &[AnyAtom]) {
        for &atom in atoms {
            self.generator.scope.meet(atom.sort);
            if !pool().contains(&atom.raw) && !self.foreign.contains(&atom) {
                self.foreign.push(atom);
            }
        }
    }

    /// For a law that asks for [`lookalikes`](Self::lookalikes).
    pub(crate) fn keep_choices(&mut self) {
        self.tape().records = true;
    }

    /// Values like the term that was just made, each with all its parts of one type at their
    /// simplest. If `==` ignores that type, as it does hints, the two are equal but not identical.
    pub(crate) fn lookalikes<T: Subject>(&mut self) -> Vec<T> {
        let (choices, shape) = (self.tape().recorded().clone(), self.shape);
        let mut kinds: Vec<TypeId> = Vec::new();
        for part in choices.all() {
            kinds.extend((!kinds.contains(&part.kind)).then_some(part.kind));
        }
        let remake = |kind| {
            let mut case = Self::new(
                Tape::replay(choices.edited(|position, part| {
                    if position > 0 && part.kind == kind {
                        *part = Choices::none(kind);
                    }
                })),
                shape,
            );
            let levels = case.tape().pick(LEVELS + 1);
            case.generator.root(shape, levels)
        };
        kinds.into_iter().filter_map(remake).collect()
    }

    pub(crate) fn any_sort(&mut self) -> Sort {
        self.generator.any_sort()
    }

    /// The sorts that the values so far have to do with.
    pub(crate) fn sorts(&mut self) -> Vec<Sort> {
        self.generator.scope.meet(Sort::of::<()>());
        self.generator.scope.sorts.clone()
    }

    /// The atoms that the values may hold, and some that they do not.
    pub(crate) fn atoms(&self, sort: Sort) -> Vec<AnyAtom> {
        let foreign = self.foreign.iter().copied().filter(|atom| atom.sort == sort);
        pool().into_iter().map(|raw| AnyAtom { raw, sort }).chain(foreign).collect()
    }

    pub(crate) fn atom(&mut self, name: &str, sort: Sort) -> Verdict<AnyAtom> {
        self.atom_where(name, sort, |_| true)
    }

    pub(crate) fn atom_where(
        &mut self,
        name: &str,
        sort: Sort,
        premise: impl Fn(AnyAtom) -> bool,
    ) -> Verdict<AnyAtom> {
        self.named_atom(name, sort, &premise)
    }

    // Each law of each type has a premise of its own, so code that is generic in the premise would
    // be compiled again for each. From here on, premises are `dyn`.

    fn named_atom(
        &mut self,
        name: &str,
        sort: Sort,
        premise: Premise<'_, AnyAtom>,
    ) -> Verdict<AnyAtom> {
        let atom = self.unnamed_atom(sort, premise)?;
        Ok(self.note(name, atom))
    }

    pub(crate) fn unnamed_atom(
        &mut self,
        sort: Sort,
        premise: Premise<'_, AnyAtom>,
    ) -> Verdict<AnyAtom> {
        let atoms = self.atoms(sort);
        let position =
            self.among::<AnyAtom>(atoms.len() as u32, &|at| premise(atoms[at as usize]))?;
        Ok(atoms[position as usize])
    }

    /// An index, and the sort of the atoms that it can be opened with.
    pub(crate) fn index(&mut self, name: &str) -> Verdict<(u32, Sort)> {
        self.index_where(name, |_| true)
    }

    pub(crate) fn index_where(
        &mut self,
        name: &str,
        premise: impl Fn(u32) -> bool,
    ) -> Verdict<(u32, Sort)> {
        self.named_index(name, &premise)
    }

    fn named_index(&mut self, name: &str, premise: Premise<'_, u32>) -> Verdict<(u32, Sort)> {
        let index = self.among::<LooseIndex>(LEVELS + 1, premise)?;
        let unused = self.any_sort();
        Ok((self.note(name, index), *self.generator.scope.outer.entry(index).or_insert(unused)))
    }

    /// The sort of `index`, if a term or an earlier input uses it.
    pub(crate) fn sort_of(&self, index: u32) -> Option<Sort> {
        self.generator.scope.outer.get(&index).copied()
    }

    /// A product of one to three swaps.
    pub(crate) fn perm(&mut self, name: &str) -> Verdict<Perm> {
        // Each swap is a part, so that shrinking can drop any of them.
        self.tape().enter::<Swaps>();
        let earlier = self.tape().parts_left().max(1);
        let count = self.tape().rng.as_mut().map_or(earlier, |rng| 1 + rng.below(3) as usize);
        let mut perm = Perm::identity();
        for _ in 0..count {
            self.tape().enter::<Perm>();
            let sort = self.any_sort();
            let a = self.unnamed_atom(sort, &|_| true)?;
            perm = perm.compose(&Perm::swap(a, self.unnamed_atom(sort, &|b| b != a)?));
            self.tape().leave();
        }
        self.tape().leave();
        Ok(self.note(name, perm))
    }

    fn among<Kind: 'static>(&mut self, count: u32, premise: Premise<'_, u32>) -> Verdict<u32> {
        self.tape().among::<Kind>((0..count).filter(|&pick| premise(pick))).ok_or(Stop::Unmet)
    }
}

pub(crate) fn assume(premise: bool) -> Verdict {
    if premise { Ok(()) } else { Err(Stop::Unmet) }
}

pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Verdict {
    if holds { Ok(()) } else { Err(Stop::Broken(otherwise())) }
}

pub(crate) fn equal<T: PartialEq + Debug>(left: &T, right: &T) -> Verdict {
    require(left == right, || sides(left, right))
}

/// Like [`equal`], but two generated families count as equal if their first elements are.
pub(crate) fn agree<T: PartialEq + Debug>(left: &T, right: &T) -> Verdict {
    require(!differ(left, right), || sides(left, right))
}

/// The opposite of [`agree`]. `==` cannot decide on generated families, and only a family has a
/// comparison that stops after a few elements. So each value is put into a family of its own.
pub(crate) fn differ<T: PartialEq>(left: &T, right: &T) -> bool {
    let family = |value| Countable::periodic(Vec::new(), vec![Uncopied(value)]);
    matches!(family(left).compare_up_to(&family(right), ELEMENTS_COMPARED), Comparison::DifferAt(_))
}

fn sides(left: &impl Debug, right: &impl Debug) -> String {
    format!("left:  {left:?}\nright: {right:?}")
}

/// Lets a family hold a value without a copy, which would rely on the instance under test.
#[derive(PartialEq)]
struct Uncopied<'a, T>(&'a T);

impl<T> PermType for Uncopied<'_, T> {
    fn visit_names<V: Visitor>(&self, _: &mut V, _: u32) {}

    fn map_names<M: Mapper>(&self, _: &mut M, _: u32) -> Self {
        Self(self.0)
    }
}
