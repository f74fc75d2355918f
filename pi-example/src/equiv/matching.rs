//! Whether two normal forms differ only in the order of children and in their bound names.
//!
//! In `new x, y.(a!x.a!y | x! | y?)`, which private name is which shows only as the parts are
//! paired. So the search backtracks, and each step is given the rest of it as a closure.

use std::rc::Rc;

use foldhash::HashMap;
use ln_runtime::prelude::*;

use super::normal::Term;

type Rest<'r, 'w> = &'r mut dyn FnMut(&mut Matcher<'w>) -> bool;

pub(super) struct Matcher<'w> {
    /// For each side, what its names stand for. A free name that is not here stands for itself.
    pub(super) meanings: [HashMap<Atom, Atom>; 2],
    /// For each side, the bound names, each with the left one of the two terms that bind it.
    binders: [HashMap<Atom, *const Term>; 2],
    /// The bound names that have been paired.
    trail: Vec<[Atom; 2]>,
    work: &'w mut usize,
}

impl<'w> Matcher<'w> {
    pub(super) fn new(work: &'w mut usize) -> Self {
        let (meanings, binders, trail) = Default::default();
        Self { meanings, binders, trail, work }
    }

    /// It is also false when the work runs out.
    pub(super) fn equal(&mut self, a: &Term, b: &Term) -> bool {
        self.terms(a, b, &mut |_| true)
    }

    fn terms(&mut self, a: &Term, b: &Term, rest: Rest<'_, 'w>) -> bool {
        let sizes = |term: &Term| (term.shape, term.names.len(), term.children.len());
        if *self.work == 0 || sizes(a) != sizes(b) || a.tag != b.tag {
            return false;
        }
        *self.work -= 1;
        for (binders, term) in self.binders.iter_mut().zip([a, b]) {
            binders.extend(term.binds.iter().map(|&name| (name, &raw const *a)));
        }
        let mark = self.trail.len();
        let is_equal = a.names.iter().zip(&b.names).all(|(&x, &y)| self.names(x, y))
            && grow_stack(|| self.children(&a.children, &mut Vec::from_iter(&b.children), rest));
        if !is_equal {
            for [x, y] in self.trail.drain(mark..) {
                self.meanings[0].remove(&x);
                self.meanings[1].remove(&y);
            }
        }
        is_equal
    }

    /// Pairs each of `left` with one of `right`. If that fails, `right` is as it was.
    fn children(
        &mut self,
        left: &[Rc<Term>],
        right: &mut Vec<&Rc<Term>>,
        rest: Rest<'_, 'w>,
    ) -> bool {
        let Some((first, others)) = left.split_first() else { return rest(self) };
        // If it pairs no outer name, one equal partner is as good as another.
        let is_settled = first.free.iter().all(|&name| self.meaning(0, name).is_ok());
        for at in 0..right.len() {
            if right[at].shape != first.shape {
                continue;
            }
            let partner = right.remove(at);
            let mut go_on = |this: &mut Self| grow_stack(|| this.children(others, right, rest));
            let outcome = if is_settled {
                self.equal(first, partner).then(|| go_on(self))
            } else {
                self.terms(first, partner, &mut go_on).then_some(true)
            };
            right.insert(at, partner);
            if outcome.is_some() || *self.work == 0 {
                return outcome == Some(true);
            }
        }
        false
    }

    /// What a name stands for, or its binder if it is bound and not paired yet.
    fn meaning(&self, side: usize, name: Atom) -> Result<Atom, *const Term> {
        match (self.meanings[side].get(&name), self.binders[side].get(&name)) {
            (None, Some(&binder)) => Err(binder),
            (meaning, _) => Ok(*meaning.unwrap_or(&name)),
        }
    }

    fn names(&mut self, x: Atom, y: Atom) -> bool {
        let (left, right) = (self.meaning(0, x), self.meaning(1, y));
        if left == right && left.is_err() {
            self.meanings[0].insert(x, x);
            self.meanings[1].insert(y, x);
            self.trail.push([x, y]);
        }
        left == right
    }
}
