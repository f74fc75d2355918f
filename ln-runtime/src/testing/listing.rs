//! What a generator does when it lists all values: it keeps within a size, and makes equal values
//! only once.
//!
//! A variant is tried only if the size that is left can hold it and all the fields that are still
//! to come. Without that, most runs would end with a value half made.

use foldhash::HashMap;

use super::choices::Tape;
use super::config::{Families, FreeAtoms};
use super::generator::{Generate, Generator, Variant, rank, ranking};
use super::trail::Branch;
use crate::atoms::Sort;

/// The kind of the choices for what `==` does not look into.
pub(super) struct Unseen;

/// The search for the least size of a field stops after this many runs. What it has ruled out by
/// then is still a lower bound.
const MOST_RUNS: u32 = 1000;

/// A field of a derived variant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    /// Makes a value of its type, and says whether there was one.
    make: fn(&mut Generator) -> bool,
    is_under_binder: bool,
}

#[derive(Debug, Default)]
pub(super) struct Budget {
    /// The largest size of the whole value.
    pub(super) most: u32,
    /// The least size of the fields that are still to come.
    pub(super) owed: u32,
    /// Where `sizes` holds the next field of the variant that is being made.
    next_field: Option<u32>,
    /// Whether to plan. The search for a least size does without, as a plan is made of those.
    pub(super) looks_ahead: bool,
    /// A plan is the least size of all of a variant's fields, and then that of each.
    sizes: Vec<u32>,
    /// Where each plan starts, by the variant's address and by [`Generator::available`].
    plans: HashMap<(usize, u64), u32>,
    /// The sorts that binders have had.
    sorts: Vec<Sort>,
}

impl Budget {
    /// Gives a field the size that was kept for it. Pass the result to [`Self::end_field`].
    #[inline]
    pub(super) fn begin_field(&mut self) -> Option<u32> {
        let field = self.next_field.take()?;
        self.owed -= self.sizes[field as usize];
        Some(field + 1)
    }

    #[inline]
    pub(super) fn end_field(&mut self, next: Option<u32>) {
        self.next_field = next;
    }
}

impl Generator {
    /// Whether all values are being made in turn, so that none may come twice.
    #[inline]
    pub(super) fn is_listing(&self) -> bool {
        self.tape.trail.is_some()
    }

    /// A value that `==` does not look into. It has no size, and only its simplest form is listed.
    pub(super) fn unseen<R>(&mut self, make: impl FnOnce(&mut Self) -> R) -> R {
        let outer = (self.tape.trail.take(), self.task.take(), self.size);
        let made = self.part::<Unseen, _>(make);
        (self.tape.trail, self.task, self.size) = outer;
        made
    }

    /// What `make` gives, and picks that tell it from any other value. They are empty unless all
    /// values are being listed.
    pub(super) fn with_picks<R>(
        &mut self,
        make: impl FnOnce(&mut Self) -> Option<R>,
    ) -> Option<(R, Vec<u32>)> {
        let start = self.tape.trail.as_ref().map_or(0, |trail| trail.passed);
        let made = make(self)?;
        Some((made, self.tape.trail.as_ref().map_or(Vec::new(), |it| it.picks_since(start))))
    }

    /// The entries of a map, or of a set if `V` is `()`. They are listed in one order only, and
    /// with no key twice.
    pub(super) fn entries<K: Generate, V: Generate>(&mut self) -> Option<Vec<(K, V)>> {
        let mut last = None;
        self.list(|this| {
            this.part::<(K, V), _>(|this| {
                let (key, picks) = this.with_picks(Self::value)?;
                let ascends = last.as_ref().is_none_or(|last| *last < picks);
                last = Some(picks);
                (ascends || !this.is_listing()).then_some(())?;
                Some((key, this.value()?))
            })
        })
    }

    pub(super) fn listed_items<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        loop {
            let has_room = self.has_room_for(1);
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
    pub(super) fn listed_variant<T>(
        &mut self,
        variants: &[Variant<T>],
        is_derived: bool,
    ) -> Option<T> {
        let branch = match self.tape.trail.as_mut()?.follow() {
            Some(branch) => branch,
            None => self.fork(variants, is_derived && self.budget.looks_ahead)?,
        };
        if !branch.is_alone {
            self.tape.record(branch.pick);
        }
        if let Some(plan) = branch.plan {
            self.budget.owed += self.budget.sizes[plan as usize];
            self.budget.next_field = Some(plan + 1);
        }
        let made = variants[branch.variant as usize](self);
        self.budget.next_field = None;
        made
    }

    fn fork<T>(&mut self, variants: &[Variant<T>], plans: bool) -> Option<Branch> {
        let ranked = &ranking(variants).order;
        let (is_alone, available) = (ranked.len() == 1, self.available());
        let mut trail = self.tape.trail.take()?;
        let chosen = trail.choose((0..).zip(ranked).filter_map(|(pick, &variant)| {
            let plan = plans.then(|| self.plan(variants[variant as usize], available));
            let least = plan.map_or(0, |plan| self.budget.sizes[plan as usize]);
            self.has_room_for(least).then_some(Branch { pick, variant, is_alone, plan })
        }));
        self.tape.trail = Some(trail);
        chosen
    }

    /// A bit for each sort that a binder in scope has, or all bits if a name may have any sort.
    fn available(&mut self) -> u64 {
        if self.scope.atoms != FreeAtoms::None {
            return u64::MAX;
        }
        let known = &mut self.budget.sorts;
        let mut bit = |sort| {
            let position = known.iter().position(|&other| other == sort).unwrap_or_else(|| {
                known.push(sort);
                known.len() - 1
            });
            1_u64.checked_shl(position as u32)
        };
        self.scope.inner.iter().fold(0, |bits, it| bits | it.and_then(&mut bit).unwrap_or(u64::MAX))
    }

    fn has_room_for(&self, size: u32) -> bool {
        self.size + self.budget.owed + size <= self.budget.most
    }

    fn plan<T>(&mut self, variant: Variant<T>, available: u64) -> u32 {
        let key = (variant as usize, available);
        self.budget.plans.get(&key).copied().unwrap_or_else(|| {
            let mut probe = Self::within(rank(variant).map_or(0, |rank| rank.height));
            probe.fields = Some(Vec::new());
            variant(&mut probe);
            self.add_plan(key, &probe.fields.unwrap_or_default())
        })
    }

    /// Notes a value that the variant itself asks for.
    pub(super) fn note_field(&mut self, make: fn(&mut Self) -> bool) {
        if let Some(fields) = self.fields.as_mut().filter(|_| self.tape.is_outermost()) {
            fields.push(Field { make, is_under_binder: !self.scope.inner.is_empty() });
        }
    }

    fn add_plan(&mut self, key: (usize, u64), fields: &[Field]) -> u32 {
        let sizes: Vec<u32> = fields.iter().map(|&field| self.least_size(field, key.1)).collect();
        let start = self.budget.sizes.len() as u32;
        self.budget.sizes.push(sizes.iter().sum());
        self.budget.sizes.extend(sizes);
        self.budget.plans.insert(key, start);
        start
    }

    /// A size that no value of `field` is below, in this scope.
    fn least_size(&self, field: Field, available: u64) -> u32 {
        let mut search = Self::new(Tape::listing(false));
        search.families = Families::Periodic;
        let mut scope = self.scope.clone();
        if field.is_under_binder || available == u64::MAX {
            (scope.atoms, scope.given) = (FreeAtoms::Named, None);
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
