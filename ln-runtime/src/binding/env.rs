//! Values for the binders that a piece of a term lies under.

use std::fmt;
use std::rc::Rc;

use super::Pattern;
use crate::atoms::{Name, Sort};
use crate::operations::{Subst, Substituter, Targets, Value, Variable, loose_indices};
use crate::traversal::{Fault, grow_stack, has_room, with_room};

/// A value of any type for each binder that a walk has gone under: the environment of an evaluator,
/// or the types of a checker.
///
/// It is persistent, so a closure can keep it. [`with`](Self::with), [`push`](Self::push) and
/// `clone` take constant time, and [`get`](Self::get) logarithmic. It is safe to drop at any length,
/// also where its values hold environments. Like an `Rc`, it stays on its thread.
///
/// ```
/// use ln_runtime::Env;
/// use ln_runtime::prelude::*;
///
/// #[derive(PermType, LocallyNameless)]
/// enum Expr {
///     Var(Name),
///     Num(i64),
///     Let(Node<Expr>, #[binder] Node<Expr>),
/// }
///
/// fn eval(expr: &Expr, env: &Env<i64>) -> Option<i64> {
///     match expr {
///         Expr::Var(name) => env.get(*name).copied(),
///         Expr::Num(n) => Some(*n),
///         Expr::Let(value, body) => eval(body, &env.with(eval(value, env)?)),
///     }
/// }
///
/// let x = Atom::named("x");
/// let program = Expr::Let(Expr::Num(7).into(), Node::new(Expr::Var(x.into())).close(x));
/// assert_eq!(eval(&program, &Env::new()), Some(7));
/// ```
///
/// Add one value for each binder, of whatever sort: with several sorts, `T` is an enum. For a
/// pattern, [`with_pattern`](Self::with_pattern) takes one for each hint. Each `with` allocates room for four
/// values, which `push` can fill, so keep a large `T` behind an `Rc`.
pub struct Env<T>(Option<Rc<Link<T>>>);

/// A *level* counts values from the outside, and an index from the inside.
struct Link<T> {
    /// Those of the levels `start..end`. Only a sole owner adds one, so no clone ever sees a change.
    values: [Option<T>; WIDTH],
    start: u32,
    end: u32,
    /// A short cut outwards, in the first link of each [`BLOCK`] of levels. Their lengths in blocks
    /// form a skew binary number, as in Myers's random-access stack.
    far: Option<Rc<Link<T>>>,
    outer: Env<T>,
}

/// An evaluator spends half its time in the allocator, and often binds several names in a row.
const WIDTH: usize = 4;
/// Within this many levels, following each link is quicker than keeping and trying short cuts.
const BLOCK: u32 = 32;

impl<T> Env<T> {
    /// The environment under no binders.
    #[must_use]
    pub const fn new() -> Self {
        Self(None)
    }

    /// The number of values.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.end as usize)
    }

    /// Whether there are no values.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// This environment under one more binder, which stands for `value`.
    #[inline]
    #[must_use]
    pub fn with(&self, value: T) -> Self {
        let mut inner = self.clone();
        inner.push(value);
        inner
    }

    /// [`with`](Self::with) in place, which is quicker. Earlier clones stay as they are.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        let (last_start, start) = self.0.as_ref().map_or((0, 0), |link| (link.start, link.end));
        let end = start.checked_add(1).expect("an environment has fewer than 2^32 values");
        if let Some(link) = self.0.as_mut().and_then(Rc::get_mut)
            && let Some(place) = link.values.get_mut((start - last_start) as usize)
        {
            place.get_or_insert(value);
            link.end = end;
            return;
        }
        let far = if start / BLOCK == last_start / BLOCK { None } else { self.short_cut() };
        let mut values = [const { None }; WIDTH];
        values[0] = Some(value);
        let link = Link { values, start, end, far, outer: Self(self.0.take()) };
        self.0 = Some(Rc::new(link));
    }

    /// This environment under one more binder for each value. The last is the innermost.
    #[must_use]
    pub fn with_all(&self, values: impl IntoIterator<Item = T>) -> Self {
        let mut inner = self.clone();
        values.into_iter().for_each(|value| inner.push(value));
        inner
    }

    /// This environment under the names of `pattern`, with a value for each hint.
    ///
    /// # Panics
    /// If there are more or fewer values, since each index would then find another's.
    #[must_use]
    #[track_caller]
    pub fn with_pattern(
        &self,
        pattern: &impl Pattern,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        let inner = self.with_all(values);
        let (wanted, given) = (pattern.binder_count(), inner.len() - self.len());
        assert!(
            wanted == given,
            "the pattern binds {wanted} name(s), but was given {given} value(s)"
        );
        inner
    }

    /// The value of a bound name, or `None` for a free one.
    ///
    /// # Panics
    /// If the name is an index that reaches past the environment.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn get<S>(&self, name: Name<S>) -> Option<&T> {
        match name {
            Name::Free(_) => None,
            Name::Bound(index) => Some(self.value_at(index)),
        }
    }

    /// The values, from the innermost outwards: in the order of their indices.
    ///
    /// Collecting them gives an environment in reverse. For that, use
    /// [`outermost_first`](Self::outermost_first).
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.links().flat_map(|link| link.values.iter().rev().flatten())
    }

    /// The values in the order in which they were added, which is what `collect` and
    /// [`with_all`](Self::with_all) take.
    pub fn outermost_first(&self) -> impl Iterator<Item = &T> {
        Vec::from_iter(self.iter()).into_iter().rev()
    }

    /// Turns a closure back into a term, in one pass. Each variable of `piece` that is bound in
    /// this environment becomes `to_term` of its value, which is asked once.
    ///
    /// Variables of other sorts than that of `V` stay as they are, so call it once for each sort.
    ///
    /// ```
    /// # use ln_runtime::{Env, prelude::*};
    /// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    /// enum Expr { #[var] Var(Name), Num(i64), Fun(#[binder] Node<Expr>) }
    ///
    /// // The closure of `fun _ => x`, where x is 7.
    /// let x = Atom::named("x");
    /// let (env, function) = (Env::new().with(7), Expr::Fun(Expr::Var(x.into()).into()).close(x));
    /// assert_eq!(env.instantiate(&function, |n| Expr::Num(*n)), Expr::Fun(Expr::Num(7).into()));
    /// ```
    ///
    /// # Panics
    /// If such a variable reaches past the environment, and where [`Subst`] does.
    #[must_use]
    #[track_caller]
    pub fn instantiate<V: Variable, P: Subst<V>, W: Value<V>>(
        &self,
        piece: &P,
        mut to_term: impl FnMut(&T) -> W,
    ) -> P {
        let indices = loose_indices(piece, Some(Sort::of::<V::Sort>()));
        let mut terms = Vec::with_capacity(indices.len());
        for &index in &indices {
            let value = self.value_at(index);
            terms.push(grow_stack(|| to_term(value)));
        }
        let values = Vec::from_iter(terms.iter().map(W::__parts));
        Substituter::new(Targets::Indices(&indices), &values).run(piece, None)
    }

    fn links(&self) -> impl Iterator<Item = &Rc<Link<T>>> {
        std::iter::successors(self.0.as_ref(), |link| link.outer.0.as_ref())
    }

    /// The `far` of a link that is about to be put on this environment.
    #[inline(never)]
    fn short_cut(&self) -> Option<Rc<Link<T>>> {
        let last = self.links().find(|link| link.far.is_some() || link.start == 0)?;
        let blocks = |from: &Link<T>, to: &Link<T>| from.start / BLOCK - to.start / BLOCK;
        let doubled = last.far.as_ref().and_then(|far| {
            far.far.as_ref().filter(|farther| blocks(last, far) == blocks(far, farther))
        });
        Some(doubled.unwrap_or(last).clone())
    }

    #[inline]
    #[track_caller]
    fn value_at(&self, index: u32) -> &T {
        match self.find(index) {
            Some(value) => value,
            None => self.fail_past(index),
        }
    }

    #[inline]
    fn find(&self, index: u32) -> Option<&T> {
        let mut link = &**self.0.as_ref()?;
        let level = (link.end - 1).checked_sub(index)?;
        if index >= BLOCK {
            link = link.skip_to(level)?;
        }
        while link.start > level {
            #[cfg(test)]
            tests::count_link();
            link = link.outer.0.as_ref()?;
        }
        link.values.get((level - link.start) as usize)?.as_ref()
    }

    #[cold]
    #[track_caller]
    fn fail_past(&self, index: u32) -> ! {
        Fault::index_past(index, "an environment", self.len()).raise()
    }
}

impl<T> Link<T> {
    /// The link that holds `level`, by way of the short cuts.
    #[inline(never)]
    fn skip_to(&self, level: u32) -> Option<&Self> {
        let mut link = self;
        while link.start > level {
            #[cfg(test)]
            tests::count_link();
            link = link.far.as_ref().filter(|far| far.end > level).or(link.outer.0.as_ref())?;
        }
        Some(link)
    }
}

/// Here, and not on `Env`, so that an owner other than the last only counts down.
impl<T> Drop for Link<T> {
    #[inline]
    fn drop(&mut self) {
        if !has_room() {
            with_room(&mut |()| {
                self.values = [const { None }; WIDTH];
                (self.far, self.outer) = (None, Env::new());
            });
        }
    }
}

impl<T> Clone for Env<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Env<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// The last value is the innermost.
impl<T> FromIterator<T> for Env<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self::new().with_all(values)
    }
}

/// Lists the values from the innermost outwards.
impl<T: fmt::Debug> fmt::Debug for Env<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        grow_stack(|| f.debug_list().entries(self.iter()).finish())
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(static FOLLOWED: Cell<u32> = const { Cell::new(0) });

    pub(super) fn count_link() {
        FOLLOWED.set(FOLLOWED.get() + 1);
    }

    /// For each binary digit of the distance, a lookup may take two short cuts and cross one block.
    #[test]
    fn a_lookup_follows_logarithmically_many_links() {
        const LEN: u32 = 1_000_000;
        let full_links = Env::from_iter(0..LEN);
        let one_value_each = (0..LEN).fold(Env::new(), |env, value| env.with(value));
        for env in [full_links, one_value_each] {
            for index in (0..1000).chain((1000..LEN).step_by(61)).chain([LEN - 1]) {
                FOLLOWED.set(0);
                assert_eq!(env.get::<()>(Name::Bound(index)), Some(&(LEN - 1 - index)));
                let (followed, limit) = (FOLLOWED.get(), (2 + BLOCK) * (index + 2).ilog2());
                assert!(followed <= limit, "{followed} links to index {index}");
                assert!(followed > 0 || index < WIDTH as u32, "no link to {index} was counted");
            }
        }
    }
}
