//! Misuse that is found in the middle of a walk.

use crate::atoms::{AnyAtom, AnyHint, AnyName, Sort};
use crate::traversal::TOO_DEEP;

/// A walk keeps its first fault and goes on, so that the panic comes from the outermost call and
/// names the caller's line. The result of such a walk is never returned.
///
/// This covers the misuse below. An instance that finds its own contract broken, as by merged keys
/// or a false witness, panics on the spot, and so may a user's code.
#[derive(Debug)]
pub struct Fault(Box<str>);

/// How the refusal of a term in the place of a bare name begins.
pub(crate) const NOT_A_VARIABLE: &str = "cannot substitute a term where only a variable can stand";

impl Fault {
    #[cold]
    pub(crate) fn atom_of_other_sort(expected: Sort, atom: AnyAtom) -> Self {
        let found = atom.sort;
        Self(
            format!(
                "a bound variable of sort `{expected}` meets the atom `{atom}` of sort `{found}`"
            )
            .into(),
        )
    }

    #[cold]
    pub(crate) fn value_of_other_sort(expected: Sort, found: Sort) -> Self {
        Self(format!("a bound variable of sort `{expected}` meets a value for variables of sort `{found}`").into())
    }

    #[cold]
    pub(crate) fn index_past(index: u32, place: &str, len: usize) -> Self {
        let cure = "add one for each binder that the walk goes under";
        Self(format!("the index {index} reaches past {place} of {len} binder(s): {cure}").into())
    }

    #[cold]
    pub(crate) fn not_closed(what: &str) -> Self {
        let cure = "open the binders around it first, or keep a `Context` and use the `_in` form";
        Self(format!("{what} is not locally closed: {cure}").into())
    }

    #[cold]
    pub(crate) fn pattern_resized(before: usize, after: usize) -> Self {
        Self(
            format!(
                "a pattern of {before} name(s) was replaced by one of {after}, under the same body"
            )
            .into(),
        )
    }

    #[cold]
    pub(crate) fn hint_moved(hint: AnyHint) -> Self {
        let cure = "open the binder, and close its body again over the new pattern";
        Self(
            format!("`{hint}` has changed its position in a pattern, under the same body: {cure}")
                .into(),
        )
    }

    #[cold]
    pub(crate) fn held_twice(atom: AnyAtom) -> Self {
        let cure = "give each binder a fresh atom, and find a spelling with `Context::lookup`";
        Self(format!("the context holds the atom `{atom}` twice, so it cannot stand for the outer binder: {cure}").into())
    }

    #[cold]
    pub(crate) fn endless_metavariables() -> Self {
        Self("cannot generalise a `Countable` that has infinitely many metavariables".into())
    }

    #[cold]
    pub(crate) fn generated_family() -> Self {
        Self("cannot go through the subterms of a generated `Countable`, which has infinitely many: treat it in an arm of your own, and skip it".into())
    }

    #[cold]
    pub(crate) fn index_overflow(index: u64, name: AnyName) -> Self {
        let AnyName::Free(atom) = name else { return Self(TOO_DEEP.into()) };
        Self(
            format!("closing over `{atom}` needs the index {index}, which does not fit in a `u32`")
                .into(),
        )
    }

    #[cold]
    pub(crate) fn not_a_variable(name: AnyName, value_type: &str) -> Self {
        let name = match name {
            AnyName::Free(atom) => format!("`{atom}`"),
            AnyName::Bound(..) => "the bound variable".to_owned(),
        };
        let place = format!("outside the `#[var]` variant of `{value_type}`");
        Self(format!("{NOT_A_VARIABLE}: {name} occurs {place}").into())
    }

    pub(crate) fn is_not_a_variable(&self) -> bool {
        self.0.starts_with(NOT_A_VARIABLE)
    }

    #[cold]
    pub(crate) fn cannot_keep(value_type: &str) -> Self {
        let needs =
            "must derive `Subst` and be `Send + Sync + 'static` under the bounds of that derive";
        Self(format!("a generated `Countable` keeps what is substituted into it, so `{value_type}` {needs}").into())
    }

    #[cold]
    #[track_caller]
    pub(crate) fn raise(&self) -> ! {
        panic!("{}", self.0)
    }

    #[inline]
    #[track_caller]
    pub(crate) fn raise_if(fault: &Option<Self>) {
        if let Some(fault) = fault {
            fault.raise();
        }
    }
}
