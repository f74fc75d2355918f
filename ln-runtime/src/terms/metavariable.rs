//! The `#[meta]` variant: an unknown, and its arguments.

use std::ops::Deref;

use crate::atoms::{AnyAtom, AnyName, Atom, Name, Perm, Sort};
use crate::node::Node;
use crate::operations::{
    Faults, PermType, Subst, Substituter, Targets, Value, Variable, attempt, copy, open_with,
};
use crate::traversal::Fault;

/// A type with a variant for an unknown `T`, which a [`Unifier`](crate::Unifier) solves and a
/// [`Rule`](crate::Rule) matches. `#[derive(Subterms)]` implements it where it finds `#[meta]`.
///
/// | variant | stands for |
/// |---|---|
/// | `#[meta] Hole(Name<Unknown>)` | `?m`, as in type inference |
/// | `#[meta] Hole(Name<Unknown>, Vec<Term>)` | `?m[x, y]`, which may depend on its arguments |
/// | `#[meta] Hole(Name<Unknown>, Vec<Name>)` | the same, in a language where only names are passed |
/// | `#[meta] Hole(Name<Unknown>, Vec<Ty>, Vec<Term>)` | the same, with arguments of two sorts |
///
/// `Unknown` is a sort of your own, such as `struct Unknown;`. The name comes first, and `Ignore`
/// and skipped fields may stand anywhere after it. In `struct Expr { span, kind }`, mark the field
/// `kind` with `#[meta]` too.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no metavariables",
    note = "derive `Subterms`, and add a variant such as `#[meta] Hole(Name<Unknown>)`"
)]
pub trait Metavariable<T = Self>: Sized {
    /// The sort of the unknowns.
    type Unknown: 'static;

    /// The unknown's name, if this value is one. A bound one, as in a type scheme, is not solved.
    fn as_meta(&self) -> Option<Name<Self::Unknown>>;

    /// False if it is sure that the variant has no list of arguments.
    #[doc(hidden)]
    const __TAKES_ARGUMENTS: bool = true;

    /// Whether a separate `#[var]` variant has names of the sort of the unknowns.
    #[doc(hidden)]
    #[must_use]
    fn __shares_its_sort() -> bool {
        false
    }

    /// Shows each list of arguments.
    #[doc(hidden)]
    fn __arguments(&self, visit: &mut dyn FnMut(&dyn Arguments<T>));

    /// The unknown `meta`, with those arguments of two others that `pick` accepts.
    #[doc(hidden)]
    fn __select(pair: [&Self; 2], meta: Atom<Self::Unknown>, pick: Pick<'_>) -> Self;
}

/// Takes 0 or 1 for the term that an argument comes from, and its atom. Gives the atom that it is to have
/// in the new list, if it is to be there.
pub type Pick<'p> = &'p dyn Fn(usize, AnyAtom) -> Option<AnyAtom>;

/// What the unifier needs to know of an argument.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    pub(super) sort: Sort,
    /// `None` for any term but a variable.
    pub(super) name: Option<AnyName>,
}

impl Argument {
    pub(super) fn atom(self) -> Option<AnyAtom> {
        match self.name? {
            AnyName::Free(atom) => Some(atom),
            AnyName::Bound(..) => None,
        }
    }
}

/// How far the arguments have been put into a body.
pub struct Instantiation {
    /// The binders that the body still lies under.
    left: u32,
    fault: Option<Fault>,
}

/// A field after the name of a `#[meta]` variant.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the arguments of a metavariable",
    label = "write a `Vec` of terms or of `Name`s here, or an `Ignore`",
    note = "terms need `#[derive(Subst)]` and a `#[var]` variant"
)]
pub trait Arguments<T> {
    /// Adds each argument to a list.
    fn list(&self, into: &mut Vec<Argument>);

    /// Puts the arguments for the outermost of the binders that `body` still lies under.
    fn instantiate(&self, body: T, progress: &mut Instantiation) -> T;

    /// The arguments of two lists that `pick` accepts.
    fn select(pair: [&Self; 2], pick: Pick<'_>) -> Self
    where
        Self: Sized;
}

/// One argument of an unknown `T`.
pub trait Item<T>: PermType {
    fn describe(&self) -> Argument;

    /// Puts the last of `items` for the index `first`, the one before it for the next, and so on.
    fn instantiate(items: &[Self], body: &T, first: u32, faults: Faults<'_>) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, A: Item<T>, C: Deref<Target = [A]> + FromIterator<A>> Arguments<T> for C {
    fn list(&self, into: &mut Vec<Argument>) {
        into.extend(self.iter().map(A::describe));
    }

    fn instantiate(&self, body: T, progress: &mut Instantiation) -> T {
        if self.is_empty() {
            return body;
        }
        progress.left -= self.len() as u32;
        A::instantiate(self, &body, progress.left, Some(&mut progress.fault))
    }

    fn select(pair: [&Self; 2], pick: Pick<'_>) -> Self {
        let picked = |side, item: &A| {
            let old = item.describe().atom()?;
            Some(item.permute(&Perm::swap(old, pick(side, old)?)))
        };
        let side = |side: usize| pair[side].iter().filter_map(move |item| picked(side, item));
        side(0).chain(side(1)).collect()
    }
}

impl<T: PermType, S: 'static> Item<T> for Name<S> {
    fn describe(&self) -> Argument {
        Argument { sort: Sort::of::<S>(), name: Some((*self).into()) }
    }

    fn instantiate(items: &[Self], body: &T, first: u32, faults: Faults<'_>) -> T {
        let atom =
            |name: &Self| name.atom().expect("the binders around an unknown are open").into();
        open_with(body, first, &Vec::from_iter(items.iter().map(atom)), faults)
    }
}

macro_rules! terms {
    ($($type:ty),*) => {$(
        impl<T: Subst<V>, V: Variable> Item<T> for $type {
            fn describe(&self) -> Argument {
                Argument { sort: Sort::of::<V::Sort>(), name: V::as_name(self) }
            }

            fn instantiate(items: &[Self], body: &T, first: u32, faults: Faults<'_>) -> T {
                let values: Vec<_> = items.iter().rev().map(Value::<V>::__parts).collect();
                let indices = Vec::from_iter((first..).take(items.len()));
                Substituter::new(Targets::Indices(&indices), &values).run(body, faults)
            }
        }
    )*};
}

terms!(V, Node<V>);

/// The `kind` of a struct may lie behind a pointer.
macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T, K: Metavariable<T> + PermType> Metavariable<T> for $pointer {
            type Unknown = K::Unknown;

            const __TAKES_ARGUMENTS: bool = K::__TAKES_ARGUMENTS;

            fn __shares_its_sort() -> bool {
                K::__shares_its_sort()
            }

            fn as_meta(&self) -> Option<Name<K::Unknown>> {
                K::as_meta(self)
            }

            fn __arguments(&self, visit: &mut dyn FnMut(&dyn Arguments<T>)) {
                K::__arguments(self, visit);
            }

            fn __select(pair: [&Self; 2], meta: Atom<K::Unknown>, pick: Pick<'_>) -> Self {
                Self::new(K::__select([pair[0], pair[1]], meta, pick))
            }
        }
    )*};
}

pointers!(Node<K>, Box<K>, std::rc::Rc<K>, std::sync::Arc<K>);

/// The unknown that `term` is, unless that is bound.
#[inline]
pub(super) fn unknown<T: Metavariable>(term: &T) -> Option<AnyAtom> {
    Some(term.as_meta()?.atom()?.into())
}

pub(super) fn arguments<T: Metavariable>(term: &T) -> Vec<Argument> {
    let mut all = Vec::new();
    term.__arguments(&mut |field| field.list(&mut all));
    all
}

/// The names of the arguments, if they are all variables.
pub(super) fn names<T: Metavariable>(term: &T) -> Option<Vec<AnyName>> {
    if const { !T::__TAKES_ARGUMENTS } {
        return Some(Vec::new());
    }
    arguments(term).into_iter().map(|argument| argument.name).collect()
}

/// The atoms of the arguments, if they are all free variables.
pub(super) fn variables<T: Metavariable>(term: &T) -> Option<Vec<AnyAtom>> {
    arguments(term).into_iter().map(Argument::atom).collect()
}

/// `body`, with the arguments of the locally closed unknown `term` for its binders.
#[track_caller]
pub(super) fn instantiate<T: Metavariable + PermType>(term: &T, body: &T) -> T {
    match attempt_instantiate(term, body) {
        Ok(instance) => instance,
        Err(fault) => fault.raise(),
    }
}

pub(super) fn attempt_instantiate<T: Metavariable + PermType>(
    term: &T,
    body: &T,
) -> Result<T, Fault> {
    if let Some(atoms) = variables(term) {
        // Opening keeps what the variables in the body carry, such as their spans.
        return attempt(|faults| open_with(body, 0, &atoms, faults));
    }
    let (mut body, left) = (Some(copy(body)), arguments(term).len() as u32);
    let mut progress = Instantiation { left, fault: None };
    term.__arguments(&mut |field| {
        body = body.take().map(|body| field.instantiate(body, &mut progress))
    });
    progress.fault.map_or_else(|| Ok(body.expect("each step puts the body back")), Err)
}
