//! Values for the binders that a piece of a term lies under.

use std::fmt;
use std::rc::Rc;

use crate::atoms::{Name, Sort};
use crate::operations::{Subst, Substituter, Value, Variable, loose_indices};
use crate::traversal::{Fault, grow_stack, has_room, make_room};

/// A value of any type for each binder that a walk has gone under: the environment of an evaluator,
/// or the types of a checker.
///
/// It is persistent, so a closure can keep it. [`with`](Self::with) and `clone` take constant time,
/// and [`get`](Self::get) logarithmic. It is safe to drop at any length, also where its values hold
/// environments. Like an `Rc`, it stays on its thread.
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
/// pattern, [`with_all`](Self::with_all) takes one for each hint.
pub struct Env<T>(Option<Rc<Link<T>>>);

struct Link<T> {
    /// `None` only while the link is dropped.
    value: Option<T>,
    /// The length of the environment that starts here.
    len: usize,
    /// A short cut outwards, in every [`STRIDE`]th link. Their lengths form a skew binary number,
    /// as in Myers's random-access stack.
    far: Option<Rc<Link<T>>>,
    outer: Env<T>,
}

/// The other links cost no more than those of a plain list.
const STRIDE: usize = 32;
/// Up to here, following each link is quicker than asking each for a short cut.
const NEAR: usize = 64;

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
        self.0.as_ref().map_or(0, |link| link.len)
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

    /// [`with`](Self::with) in place, which saves a clone. Earlier clones stay as they are.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        let len = self.len() + 1;
        let far = if len % STRIDE == 0 { self.short_cut() } else { None };
        let link = Link { value: Some(value), len, far, outer: Self(self.0.take()) };
        self.0 = Some(Rc::new(link));
    }

    /// This environment under one more binder for each value. The last is the innermost.
    #[must_use]
    pub fn with_all(&self, values: impl IntoIterator<Item = T>) -> Self {
        let mut inner = self.clone();
        values.into_iter().for_each(|value| inner.push(value));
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

    /// The values, from the innermost outwards.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.links().map(|link| link.value())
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
        Substituter::run_at(piece, &indices, &Vec::from_iter(terms.iter().map(W::__parts)))
    }

    fn links(&self) -> impl Iterator<Item = &Rc<Link<T>>> {
        std::iter::successors(self.0.as_ref(), |link| link.outer.0.as_ref())
    }

    /// The `far` of a link that is about to be put on this environment.
    #[inline(never)]
    fn short_cut(&self) -> Option<Rc<Link<T>>> {
        let last = self.links().nth(STRIDE - 1)?;
        let doubled = last.far.as_ref().and_then(|far| {
            far.far.as_ref().filter(|farther| last.len - far.len == far.len - farther.len)
        });
        Some(doubled.unwrap_or(last).clone())
    }

    #[inline]
    #[track_caller]
    fn value_at(&self, index: u32) -> &T {
        let link = if (index as usize) < NEAR {
            self.near_link(index)
        } else {
            self.far_link(index as usize)
        };
        match link {
            Some(link) => link.value(),
            None => self.fail_past(index),
        }
    }

    #[inline]
    fn near_link(&self, index: u32) -> Option<&Rc<Link<T>>> {
        (0..index).try_fold(self.0.as_ref()?, |link, _| link.outer.0.as_ref())
    }

    #[inline(never)]
    fn far_link(&self, mut index: usize) -> Option<&Rc<Link<T>>> {
        let mut link = self.0.as_ref()?;
        while index > 0 {
            (link, index) = match &link.far {
                Some(far) if link.len - far.len <= index => (far, index - (link.len - far.len)),
                _ => (link.outer.0.as_ref()?, index - 1),
            };
        }
        Some(link)
    }

    #[cold]
    #[track_caller]
    fn fail_past(&self, index: u32) -> ! {
        Fault::index_past(index, "an environment", self.len()).raise()
    }
}

impl<T> Link<T> {
    #[inline]
    fn value(&self) -> &T {
        self.value.as_ref().expect("a link that can be reached is not being dropped")
    }
}

/// Here, and not on `Env`, so that an owner other than the last only counts down.
impl<T> Drop for Link<T> {
    #[inline]
    fn drop(&mut self) {
        if !has_room() {
            make_room(|| (self.value, self.far, self.outer) = (None, None, Env::new()));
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
