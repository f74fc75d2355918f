//! Keeping within a size while all values are listed.
//!
//! If the first field of `App(f, x)` could use up the size, most runs would end with a value half
//! made. So each variant has a plan, which gives the least size of each of its fields. A variant is
//! tried only if the size that is left can hold its plan and all the fields that are still to come.

use foldhash::HashMap;

use super::in_scope::Scope;
use super::shape::AllowedAtoms;
use crate::atoms::Sort;

/// What a plan is for: a variant's address, and the sorts that are [`Budget::available`] to it.
pub(super) type PlanKey = (usize, u64);

/// The size that a listed value may have, and how much of it is spoken for.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    /// The largest size of the whole value.
    pub(crate) most: u32,
    /// The least size of the fields that are still to come.
    pub(crate) owed: u32,
    /// Where `sizes` holds the next field of the variant that is being made.
    next_field: Option<u32>,
    /// Whether to plan. The search for a least size does without, as a plan is made of those.
    pub(crate) looks_ahead: bool,
    /// A plan is the least size of all of a variant's fields, and then that of each.
    sizes: Vec<u32>,
    /// Where each plan starts in `sizes`.
    plans: HashMap<PlanKey, u32>,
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

    /// Keeps size back for the fields of a variant.
    #[inline]
    pub(super) fn begin_variant(&mut self, plan: u32) {
        self.owed += self.least(plan);
        self.next_field = Some(plan + 1);
    }

    #[inline]
    pub(super) fn end_variant(&mut self) {
        self.next_field = None;
    }

    /// Whether a value that has this size so far can still be finished.
    pub(super) fn allows(&self, size: u32) -> bool {
        size + self.owed <= self.most
    }

    /// The least size of all the fields in a plan.
    #[inline]
    pub(super) fn least(&self, plan: u32) -> u32 {
        self.sizes[plan as usize]
    }

    pub(super) fn known_plan(&self, key: PlanKey) -> Option<u32> {
        self.plans.get(&key).copied()
    }

    /// Keeps a plan for fields of these least sizes, and says where it starts.
    pub(super) fn add_plan(&mut self, key: PlanKey, sizes: &[u32]) -> u32 {
        let start = self.sizes.len() as u32;
        self.sizes.push(sizes.iter().sum());
        self.sizes.extend(sizes);
        self.plans.insert(key, start);
        start
    }

    /// A field's least size depends on the names that it can use: with none, the least term is
    /// `\x. x` and not `x`. So this gives a bit for each sort that a binder in `scope` has, or all
    /// bits if a name may have any sort.
    pub(super) fn available(&mut self, scope: &Scope) -> u64 {
        if scope.atoms != AllowedAtoms::None {
            return u64::MAX;
        }
        let known = &mut self.sorts;
        let mut bit = |sort| {
            let position = known.iter().position(|&other| other == sort).unwrap_or_else(|| {
                known.push(sort);
                known.len() - 1
            });
            1_u64.checked_shl(position as u32)
        };
        scope.inner.iter().fold(0, |bits, it| bits | it.and_then(&mut bit).unwrap_or(u64::MAX))
    }
}
