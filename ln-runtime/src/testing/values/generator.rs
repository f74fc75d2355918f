//! Making values that respect their scopes.

use std::any::{TypeId, type_name};
use std::rc::Rc;

use proptest::strategy::Strategy;
use proptest::test_runner::TestRunner;

use super::budget::Budget;
use super::heights::{self, Rank, Ranking};
use super::in_scope::Scope;
use super::shape::{AllowedAtoms, Families, Shape};
use super::sites::{Begun, SiteTask};
use crate::atoms::Sort;
use crate::binding::Pattern;
use crate::testing::choices::{Rng, Tape, TrailBranch};
use crate::traversal::grow_stack;

/// A type whose values can be made up for tests. Derive it, with
/// `#[cfg_attr(test, derive(Generate))]`.
///
/// By hand, list the variants, in any order, and say what each field lies under. That also lets you
/// tie fields together, such as the names and the definitions of a `letrec`:
///
/// ```
/// use ln_runtime::prelude::*;
/// use ln_runtime::testing::Generator;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless)]
/// enum Term {
///     App(Box<Term>, Box<Term>),
///     Lam(#[binder] Box<Term>),
///     LetRec(Vec<Hint>, #[binder(of = 0)] Vec<Term>, #[binder(of = 0)] Box<Term>),
///     Var(Name),
/// }
///
/// impl Generate for Term {
///     fn generate(g: &mut Generator) -> Option<Self> {
///         g.one_of(&[
///             |g| Some(Term::App(g.value()?, g.value()?)),
///             |g| Some(Term::Lam(g.under(1)?)),
///             |g| {
///                 let names: Vec<Hint> = g.value()?;
///                 let definitions = names.iter().map(|_| g.under_pattern(&names));
///                 let definitions = definitions.collect::<Option<_>>()?;
///                 Some(Term::LetRec(names.clone(), definitions, g.under_pattern(&names)?))
///             },
///             |g| Some(Term::Var(g.value()?)),
///         ])
///     }
/// }
///
/// ln_runtime::axioms!(Term).iter().for_each(|law| law.assert(&Default::default()));
/// ```
#[diagnostic::on_unimplemented(
    message = "values of `{Self}` cannot be generated",
    label = "needs `Generate`",
    note = "add `#[cfg_attr(test, derive(Generate))]` to the type; if it is foreign, mark the field `#[ln(strategy = ...)]`"
)]
pub trait Generate: Sized + 'static {
    /// Makes a value from the answers of `generator` alone, so that it can be made again and
    /// shrunk.
    ///
    /// `None` says that the type has no value here. Pass it on with `?`, and do not use it to
    /// filter: a variant whose simplest value is refused is never made.
    fn generate(generator: &mut Generator) -> Option<Self>;
}

/// What [`Generate::generate`] takes its choices from. It knows the binders around the value, and
/// how much larger the value may grow.
#[derive(Debug)]
pub struct Generator {
    pub(crate) tape: Tape,
    pub(crate) scope: Scope,
    pub(crate) families: Families,
    /// A generated family can declare no infinite set of atoms but numbered ones.
    pub(crate) in_generated_family: bool,
    /// How many more variants and items may be chosen freely.
    fuel: u32,
    /// While a lowest value is sought, how much deeper `one_of` may nest.
    room: Option<u32>,
    /// Whether a list was asked for, which tells a variant that can grow from a leaf.
    met_list: bool,
    /// How many enum variants and items the value has so far.
    pub(crate) size: u32,
    pub(crate) budget: Budget,
    /// While a variant is planned for, its fields so far.
    fields: Option<Vec<Field>>,
    pub(crate) task: Option<SiteTask<Self>>,
}

/// A field of a derived variant.
#[derive(Clone, Copy, Debug)]
struct Field {
    /// Makes a value of its type, and says whether there was one.
    make: fn(&mut Generator) -> bool,
    is_under_binder: bool,
}

type Variant<T> = fn(&mut Generator) -> Option<T>;

/// The tallest term that takes the place of a variable with no binder. The search is exponential.
const STAND_IN_HEIGHT: u32 = 3;
const LIST_LENGTHS: [u32; 8] = [0, 1, 1, 2, 2, 3, 3, 4];
/// The search for the least size of a field stops after this many runs. What it has ruled out by
/// then is still a lower bound.
const MOST_RUNS: u32 = 1000;

impl Generator {
    /// A value that lies under no further binder.
    pub fn value<T: Generate>(&mut self) -> Option<T> {
        let make: fn(&mut Self) -> bool = |this| this.value::<T>().is_some();
        if self.fields.is_some() {
            self.note_field(make);
        }
        let next = self.budget.begin_field();
        let begun = if self.task.is_some() { self.begin_part(TypeId::of::<T>()) } else { None };
        let made = self.part::<T, _>(|this| grow_stack(|| T::generate(this)));
        if let Some(begun) = begun {
            self.end_part(begun, [TypeId::of::<T>(), TypeId::of::<fn(Vec<T>)>()], make);
        }
        self.budget.end_field(next);
        made
    }

    /// A value under `count` new names, as for `#[binder(count = ...)]`. Each name takes the sort
    /// of its first use.
    pub fn under<T: Generate>(&mut self, count: usize) -> Option<T> {
        self.scoped(|this| {
            this.scope.inner.extend(std::iter::repeat_n(None, count));
            this.value()
        })
    }

    /// A value under the names of `pattern`, as for `#[binder(of = ...)]`.
    pub fn under_pattern<T: Generate>(&mut self, pattern: &impl Pattern) -> Option<T> {
        self.scoped(|this| {
            this.bind(pattern);
            // A plan is made from one pattern, which may bind nothing, but must hold for all. So
            // while planning, one more binder marks the field as lying under some.
            this.scope.inner.extend(this.fields.is_some().then_some(None));
            this.value()
        })
    }

    /// A value from one of `variants`. It finds out by itself which of them end a recursion, and
    /// avoids those that have no values.
    pub fn one_of<T>(&mut self, variants: &[fn(&mut Self) -> Option<T>]) -> Option<T> {
        self.variant(variants, 1, false)
    }

    /// [`Self::one_of`], for variants that always make the same fields. A struct has no size.
    #[doc(hidden)]
    pub fn __derived<T>(&mut self, is_enum: bool, variants: &[Variant<T>]) -> Option<T> {
        self.variant(variants, is_enum.into(), true)
    }

    fn variant<T>(&mut self, variants: &[Variant<T>], size: u32, is_derived: bool) -> Option<T> {
        self.size += size;
        if self.is_listing() {
            return self.listed_variant(variants, is_derived);
        }
        self.chosen_variant(variants)
    }

    /// A variant, when values are not being listed. While there is a `room`, it is the first that
    /// fits. Otherwise it is drawn, and that can fail in a closed value: a `Var` may have no binder.
    /// Then the lowest term that needs none stands in for it.
    fn chosen_variant<T>(&mut self, variants: &[Variant<T>]) -> Option<T> {
        // What a variant had made when it failed is no part of the value.
        let size = self.size;
        if let Some(room) = self.room {
            let room = room.checked_sub(1)?;
            let found = variants.iter().find_map(|&variant| {
                (self.room, self.size) = (Some(room), size);
                // Without free atoms, what fits depends on the scope, and cannot be remembered.
                if self.scope.atoms == AllowedAtoms::None {
                    return variant(self);
                }
                heights::within(variant as usize, room, || variant(self))
            });
            self.room = Some(room + 1);
            return found;
        }
        let chosen = self.drawn_variant(variants);
        if chosen.is_some() || self.scope.atoms != AllowedAtoms::None {
            return chosen;
        }
        let smallest = (1..=STAND_IN_HEIGHT).find_map(|room| {
            (self.room, self.size) = (Some(room), size);
            self.chosen_variant(variants)
        });
        self.room = None;
        smallest
    }

    /// The variant that the tape picks. Once the fuel is spent, a random pick is a base case.
    fn drawn_variant<T>(&mut self, variants: &[Variant<T>]) -> Option<T> {
        let Ranking { ref order, low, has_leaves, .. } = *ranking(variants);
        let count = order.len() as u32;
        if count <= 1 {
            return variants[*order.first()? as usize](self);
        }
        // With even odds, a type with many leaves would hardly ever branch, so leaves are drawn less
        // often. A base case that is no leaf can grow, and keeps its odds.
        let shuns_low = low < count && has_leaves;
        self.on_a_share(|this| {
            let has_fuel = this.fuel > 0;
            this.fuel -= u32::from(has_fuel);
            let random = |rng: &mut Rng| match has_fuel {
                false => rng.below(low),
                true if shuns_low && rng.below(3) > 0 => low + rng.below(count - low),
                true => rng.below(count),
            };
            let pick = this.tape.draw(random, |pick| pick.min(count - 1));
            variants[order[pick as usize] as usize](this)
        })
    }

    /// A value from a proptest strategy, as for `#[ln(strategy = ...)]`. It shrinks as the strategy
    /// says. The strategy knows nothing of the scope, so its values should be locally closed.
    ///
    /// # Panics
    /// If the strategy gives up, as one does whose filter refuses too much.
    pub fn sample<T>(&mut self, strategy: impl Strategy<Value = T>) -> Option<T> {
        self.part::<TestRunner, _>(|this| this.tape.sample().value(strategy))
    }

    pub(crate) fn new(tape: Tape) -> Self {
        let (scope, families) = (Scope::default(), Families::All);
        Self {
            tape,
            scope,
            families,
            in_generated_family: false,
            fuel: 0,
            room: None,
            met_list: false,
            size: 0,
            budget: Budget::default(),
            fields: None,
            task: None,
        }
    }

    /// Makes the simplest value in which `one_of` nests no deeper than `room`.
    fn within(room: u32) -> Self {
        Self { room: Some(room), ..Self::new(Tape::simplest()) }
    }

    /// A whole value, under `levels` binders.
    ///
    /// # Panics
    /// If the type has no values.
    pub(crate) fn root<T: Generate>(&mut self, shape: Shape, levels: u32) -> Option<T> {
        assert!(
            rank(T::generate).is_some(),
            "cannot generate `{}`: it has no finite value",
            type_name::<T>()
        );
        self.prepare(shape, levels);
        self.value()
    }

    pub(crate) fn prepare(&mut self, shape: Shape, levels: u32) {
        (self.fuel, self.scope.atoms, self.scope.levels) = (shape.size, shape.atoms, levels);
        // Infinite support takes numbered atoms.
        let most =
            if shape.atoms == AllowedAtoms::All { Families::All } else { Families::FiniteSupport };
        self.families = shape.families.min(most);
    }

    /// A few values from `item`, which may look at and add to the scope.
    pub(crate) fn list<T: Generate>(
        &mut self,
        item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        self.list_of::<T, T>(item)
    }

    /// The same, where `item` makes a `T` and gives something else.
    pub(crate) fn list_of<T: Generate, R>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Option<R>,
    ) -> Option<Vec<R>> {
        self.met_list = true;
        if self.room.is_some() || rank(T::generate).is_none() {
            return Some(Vec::new());
        }
        self.part::<fn(Vec<T>), _>(|this| {
            if this.is_listing() {
                return this.listed_items(item);
            }
            let length = match &mut this.tape.rng {
                Some(rng) => {
                    let length = LIST_LENGTHS[rng.below(LIST_LENGTHS.len() as u32) as usize];
                    let length = length.min(this.fuel);
                    this.fuel -= length;
                    length as usize
                }
                None => this.tape.parts_left(),
            };
            this.size += length as u32;
            (0..length).map(|_| this.on_a_share(&mut item)).collect()
        })
    }

    /// One of `values`. The first is the simplest.
    pub(crate) fn select<T: Clone>(&mut self, values: &[T]) -> T {
        values[self.tape.pick(values.len() as u32) as usize].clone()
    }

    pub(crate) fn any_sort(&mut self) -> Sort {
        self.scope.any_sort(&mut self.tape)
    }

    /// Puts the names of `pattern` in scope, until [`Self::scoped`] ends.
    pub(crate) fn bind(&mut self, pattern: &impl Pattern) {
        pattern.visit_hints(&mut |hint| self.scope.inner.push(Some(hint.sort())));
    }

    /// Runs `make`, and then drops the binders that it added.
    pub(crate) fn scoped<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let depth = self.scope.inner.len();
        let made = make(self);
        self.scope.inner.truncate(depth);
        made
    }

    /// Records the choices of `make` as one part, which can be shrunk or replaced as a whole.
    pub(crate) fn part<Kind: 'static, R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        self.tape.enter::<Kind>();
        let made = make(self);
        self.tape.leave();
        made
    }

    /// Whether all values are being made in turn, so that none may come twice.
    #[inline]
    pub(crate) fn is_listing(&self) -> bool {
        self.tape.trail.is_some()
    }

    fn begin_part(&mut self, kind: TypeId) -> Option<Begun> {
        self.task.as_mut()?.begin(kind, &mut self.tape, &mut self.scope, self.fuel, self.size)
    }

    fn end_part(&mut self, begun: Begun, kinds: [TypeId; 2], make: fn(&mut Self) -> bool) {
        if let Some(task) = &mut self.task {
            task.end(begun, kinds, make, &mut self.tape, &mut self.scope, self.size);
        }
    }

    /// Keeps some fuel back for the fields that come later.
    fn on_a_share<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let kept = self.tape.rng.as_mut().map_or(0, |rng| rng.below(self.fuel / 2 + 1));
        self.fuel -= kept;
        let made = make(self);
        self.fuel += kept;
        made
    }
}

// Variants and items while all values are listed. Each must fit in the `Budget`, whose plans are
// measured by running further generators.
impl Generator {
    fn listed_items<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        loop {
            let has_room = self.budget.allows(self.size + 1);
            if self.tape.trail.as_mut()?.choose(0..=u32::from(has_room))?.pick == 0 {
                return Some(items);
            }
            self.size += 1;
            items.push(item(self)?);
        }
    }

    /// Only a derived variant is planned for: one written by hand may look at a field, and then
    /// decide which others to make.
    #[inline]
    fn listed_variant<T>(&mut self, variants: &[Variant<T>], is_derived: bool) -> Option<T> {
        let branch = match self.tape.trail.as_mut()?.follow() {
            Some(branch) => branch,
            None => self.fork(variants, is_derived && self.budget.looks_ahead)?,
        };
        if !branch.is_alone {
            self.tape.record(branch.pick);
        }
        if let Some(plan) = branch.plan {
            self.budget.begin_variant(plan);
        }
        let made = variants[branch.variant as usize](self);
        self.budget.end_variant();
        made
    }

    /// Adds a fork to the trail, with a branch for each variant that fits, and takes the first.
    fn fork<T>(&mut self, variants: &[Variant<T>], plans: bool) -> Option<TrailBranch> {
        let ranked = &ranking(variants).order;
        let (is_alone, available) = (ranked.len() == 1, self.budget.available(&self.scope));
        let mut trail = self.tape.trail.take()?;
        let chosen = trail.choose((0..).zip(ranked).filter_map(|(pick, &variant)| {
            let plan = plans.then(|| self.plan(variants[variant as usize], available));
            let least = plan.map_or(0, |plan| self.budget.least(plan));
            self.budget.allows(self.size + least).then_some(TrailBranch {
                pick,
                variant,
                is_alone,
                plan,
            })
        }));
        self.tape.trail = Some(trail);
        chosen
    }

    /// Where the budget's plan for `variant` starts. A function does not show which fields it makes,
    /// so the first time, it is run once on a generator that notes them.
    fn plan<T>(&mut self, variant: Variant<T>, available: u64) -> u32 {
        let key = (variant as usize, available);
        self.budget.known_plan(key).unwrap_or_else(|| {
            let mut probe = Self::within(rank(variant).map_or(0, |rank| rank.height));
            probe.fields = Some(Vec::new());
            variant(&mut probe);
            let sizes = self.least_sizes(&probe.fields.unwrap_or_default(), available);
            self.budget.add_plan(key, &sizes)
        })
    }

    /// Notes a value that the variant itself asks for.
    fn note_field(&mut self, make: fn(&mut Self) -> bool) {
        if let Some(fields) = self.fields.as_mut().filter(|_| self.tape.is_outermost()) {
            fields.push(Field { make, is_under_binder: !self.scope.inner.is_empty() });
        }
    }

    fn least_sizes(&self, fields: &[Field], available: u64) -> Vec<u32> {
        fields.iter().map(|&field| self.least_size(field, available)).collect()
    }

    /// A size that no value of `field` is below, in this scope.
    fn least_size(&self, field: Field, available: u64) -> u32 {
        let mut search = Self::new(Tape::listing(false));
        search.families = Families::Periodic;
        let mut scope = self.scope.clone();
        if field.is_under_binder || available == u64::MAX {
            (scope.atoms, scope.given) = (AllowedAtoms::Named, None);
        }
        for _ in 0..MOST_RUNS {
            (search.scope, search.size) = (scope.clone(), 0);
            if (field.make)(&mut search) {
                break;
            }
            search.budget.most += u32::from(!search.tape.advance());
        }
        search.budget.most
    }
}

fn ranking<T>(variants: &[Variant<T>]) -> Rc<Ranking> {
    let list = (variants.as_ptr().addr(), variants.len());
    heights::ranking(list, &|at| variants[at] as usize, &|at| rank(variants[at]))
}

fn rank<T>(variant: Variant<T>) -> Option<Rank> {
    heights::rank(variant as usize, |room| {
        let mut generator = Generator::within(room);
        variant(&mut generator).map(|_| generator.met_list)
    })
}
