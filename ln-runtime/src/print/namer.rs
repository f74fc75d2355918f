//! The settings of printing, and its two runs.

use super::{NameScope, choose};

/// Chooses the spellings with which a term reads back as itself.
///
/// A binder keeps its hint unless that would capture a variable used under it; then it gets a
/// number, as in `x1`. Distinct free atoms get distinct spellings, and named atoms have first claim
/// to their own. The time is near linear in the size of the output, at any depth.
///
/// Your printer walks the term, and tells a [`NameScope`] where the binders and their scopes are.
/// It opens nothing itself. Print all the terms of one message in one call, so that they agree on
/// their free atoms.
///
/// A free atom that is fresh or numbered gets a spelling too, and so reads back as a named one.
///
/// ```
/// use ln_runtime::prelude::*;
///
/// #[derive(PermType, LocallyNameless)]
/// enum Term {
///     Var(Name),
///     Lam(Hint, #[binder] Node<Term>),
///     Forall(Bind<Vec<Hint>, Node<Term>>),
/// }
///
/// fn show(term: &Term, scope: &mut NameScope) -> String {
///     match term {
///         Term::Var(name) => scope.name(*name),
///         Term::Lam(hint, body) => {
///             let x = scope.binder(*hint);
///             format!("\\{x}. {}", scope.under(&x, |scope| show(body, scope)))
///         }
///         Term::Forall(bind) => {
///             let (xs, _pattern, body) = scope.unbind(bind);
///             let list: Vec<_> = xs.iter().map(ToString::to_string).collect();
///             format!("∀{}. {}", list.join(" "), scope.under(&xs, |scope| show(&body, scope)))
///         }
///     }
/// }
///
/// // The binder is spelled y, and so is the free variable under it.
/// let term = Term::Lam(Hint::new("y"), Node::new(Term::Var(Atom::named("y").into())));
/// assert_eq!(Namer::new().print(|scope| show(&term, scope)), r"\y1. y");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Namer {
    pub(super) reserved: Vec<String>,
    pub(super) separate_sorts: bool,
}

impl Namer {
    /// A namer that reserves no words, and keeps all sorts in one name space.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Never spells a variable as one of these words, such as the keywords of your language.
    #[must_use]
    pub fn reserve(mut self, words: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.reserved.extend(words.into_iter().map(Into::into));
        self
    }

    /// Lets variables of different sorts share a spelling, for a syntax that tells them apart by
    /// where they stand.
    #[must_use]
    pub fn separate_sorts(mut self) -> Self {
        self.separate_sorts = true;
        self
    }

    /// Runs `printer` twice, and returns its second result.
    ///
    /// The first run shows which variables are used where, and the second gets the chosen
    /// spellings. So `printer` should build its output afresh, and return it.
    ///
    /// # Panics
    /// If the two runs do not meet the same number of variables.
    #[must_use]
    #[track_caller]
    pub fn print<R>(&self, mut printer: impl FnMut(&mut NameScope) -> R) -> R {
        let mut rehearsal = NameScope::new(None);
        drop(printer(&mut rehearsal));
        let spellings = choose::spellings(self, &rehearsal.record);
        let mut scope = NameScope::new(Some(spellings));
        let output = printer(&mut scope);
        assert!(
            scope.record.variables.len() == rehearsal.record.variables.len(),
            "a printer must make the same calls each time that `Namer::print` runs it"
        );
        output
    }
}
