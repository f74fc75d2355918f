//! Capture-avoiding substitution.

mod erasure;
mod node;
mod substituter;
mod value;

use crate::atoms::Atom;
use crate::node::Node;
use crate::operations::LocallyNameless;
use crate::traversal::Few;

pub(crate) use self::erasure::KeptValue;
pub use self::erasure::{Erasure, Keeper};
pub use self::substituter::Substituter;
pub(crate) use self::substituter::Targets;
pub use self::value::{Value, ValueRef, Variable};

/// A type in which values of type `V` can be substituted for variables. Derive it, and mark the
/// variant that holds a variable with `#[var]`.
///
/// The value may be a `V` or a pointer to one. A [`Node`] is shared by all the places it goes to.
/// It replaces the whole variant, so a span or a type beside the name goes too. Opening keeps those.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
/// enum Term {
///     #[var]
///     Var(Name),
///     Lam(#[binder] Node<Term>),
/// }
///
/// let var = |atom| Term::Var(Name::Free(atom));
/// let lam = |atom, body: Term| Term::Lam(Node::new(body).close(atom));
/// let [x, y, z] = ["x", "y", "z"].map(Atom::named);
///
/// // (\y. x)[x := y] is \z. y, not \y. y.
/// assert_eq!(lam(y, var(x)).subst(x, &var(y)), lam(z, var(y)));
/// ```
///
/// # Panics
/// Each operation panics, naming the cause and the caller's line, if
/// - a value is not locally closed,
/// - an index of one sort meets a value for another, or
/// - a value other than a variable meets a name outside the `#[var]` variant of `V`, such as the
///   target of an assignment. A variable renames such a name. If any term should fit there, make the
///   field a term: `Dual(Node<Type>)`, and not `DualVar(Name)`. To find out without a panic, use
///   [`try_subst`](Self::try_subst).
#[diagnostic::on_unimplemented(
    message = "cannot substitute into `{Self}`",
    label = "needs `Subst`",
    note = "add `#[derive(Subst)]` to the type, and `#[var]` to the variant that is replaced",
    note = "an `Atom` cannot be substituted into: keep the atoms apart from the terms, or write `Name`",
    note = "a type with variables and a lifetime takes only what it lists, as in `#[subst(Self, Ty)]`"
)]
pub trait Subst<V: Variable = Self>: LocallyNameless {
    /// The traversal for substitution: like [`map_names`](crate::PermType::map_names), but a
    /// variable can become a whole term.
    ///
    /// By hand, pass each field on. At a variable of `V` itself, ask
    /// [`Substituter::replace`].
    #[must_use]
    fn subst_names(&self, substitution: &mut Substituter<'_, V>, depth: u32) -> Self;

    /// The node that replaces this whole value, if it is a variable and was given one.
    #[doc(hidden)]
    #[inline]
    fn __replacement<'v>(&self, _: &Substituter<'v, V>, _depth: u32) -> Option<&'v Node<Self>> {
        None
    }

    /// Puts `value` for the free variable `atom`.
    #[must_use]
    #[track_caller]
    fn subst(&self, atom: Atom<V::Sort>, value: &impl Value<V>) -> Self {
        Substituter::for_atoms(self, &[atom.into()], &[value.__parts()], None)
    }

    /// [`subst`](Self::subst), or `None` where that would panic because `atom` occurs outside the
    /// `#[var]` variant and the value is no variable.
    ///
    /// To ask the same of [`instantiate`](Self::instantiate), unbind the body first. A generated
    /// [`Countable`](crate::Countable) substitutes as it makes each element, and so still panics then.
    ///
    /// ```
    /// # use ln_runtime::prelude::*;
    /// #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    /// enum Term { #[var] Var(Name), Num(u32), Increment(Name) }
    ///
    /// let (x, y) = (Atom::named("x"), Atom::named("y"));
    /// let term = Term::Increment(x.into());
    /// assert_eq!(term.try_subst(x, &Term::Num(1)), None);
    /// assert_eq!(term.try_subst(x, &Term::Var(y.into())), Some(Term::Increment(y.into())));
    /// ```
    #[must_use]
    #[track_caller]
    fn try_subst(&self, atom: Atom<V::Sort>, value: &impl Value<V>) -> Option<Self> {
        let mut fault = None;
        let result =
            Substituter::for_atoms(self, &[atom.into()], &[value.__parts()], Some(&mut fault));
        match fault {
            None => Some(result),
            Some(fault) if fault.is_not_a_variable() => None,
            Some(fault) => fault.raise(),
        }
    }

    /// Puts each value for its atom, all at once: no value is substituted into another. If an atom
    /// is listed twice, the later pair counts.
    ///
    /// Each call looks at all the pairs. For a large table, use [`subst_with`](Self::subst_with).
    ///
    /// ```
    /// # use ln_runtime::prelude::*;
    /// # #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    /// # enum Term { #[var] Var(Name), Num(u32) }
    /// let (x, y) = (Atom::named("x"), Atom::named("y"));
    /// let pairs = [(x, Term::Var(y.into())), (y, Term::Num(1))];
    ///
    /// let terms = [x, y].map(|atom| Term::Var(atom.into()));
    /// assert_eq!(terms.subst_many(&pairs), [Term::Var(y.into()), Term::Num(1)]);
    /// ```
    #[must_use]
    #[track_caller]
    fn subst_many<W: Value<V>>(&self, pairs: &[(Atom<V::Sort>, W)]) -> Self {
        let (mut atoms, mut values) = (Few::new(), Few::new());
        let atoms = atoms.map(pairs, |(atom, _)| (*atom).into());
        Substituter::for_atoms(self, atoms, values.map(pairs, |(_, value)| value.__parts()), None)
    }

    /// Puts `value_for(atom)` for each free atom that it has a value for, all at once.
    ///
    /// It asks once about each atom that occurs, so it costs what the term holds, however large
    /// the table behind the closure is.
    ///
    /// ```
    /// # use ln_runtime::prelude::*;
    /// # #[derive(Debug, PartialEq, PermType, LocallyNameless, Subst)]
    /// # enum Term { #[var] Var(Name), Num(u32) }
    /// let (x, y) = (Atom::named("x"), Atom::named("y"));
    /// let table = std::collections::HashMap::from([(x, Term::Num(1))]);
    ///
    /// let terms = [x, y].map(|atom| Term::Var(atom.into()));
    /// assert_eq!(terms.subst_with(|atom| table.get(&atom)), [Term::Num(1), Term::Var(y.into())]);
    /// ```
    ///
    /// # Panics
    /// Also if infinitely many atoms of the sort occur, since it cannot ask about each. There, use
    /// [`subst_many`](Self::subst_many).
    #[must_use]
    #[track_caller]
    fn subst_with<W: Value<V>>(
        &self,
        mut value_for: impl FnMut(Atom<V::Sort>) -> Option<W>,
    ) -> Self {
        let atoms = self.free_atoms_of().into_iter();
        let pairs: Vec<_> = atoms.filter_map(|atom| Some((atom, value_for(atom)?))).collect();
        self.subst_many(&pairs)
    }

    /// Puts `value` for the variable of the binder just outside: a beta step, in one pass. Call
    /// it on the binder's body, once all the binders further out are open.
    #[must_use]
    #[track_caller]
    #[inline]
    fn instantiate(&self, value: &impl Value<V>) -> Self {
        Substituter::new(Targets::Innermost, &[value.__parts()]).run(self, None)
    }

    /// Instantiates several binders in one pass. The last value is for the innermost, index 0.
    #[must_use]
    #[track_caller]
    fn instantiate_many<W: Value<V>>(&self, values: &[W]) -> Self {
        Substituter::new(Targets::Innermost, Few::new().map(values, W::__parts)).run(self, None)
    }
}
