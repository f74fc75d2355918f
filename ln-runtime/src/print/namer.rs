//! The settings of printing, and its two runs.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use foldhash::HashSet;

use super::choose::{Choice, choices};
use super::record::Record;
use super::style::Style;
use super::{NameScope, Respelled};
use crate::atoms::{AtomKind, Sort};
use crate::binding::{Context, Entry, Looks};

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
/// [`try_print`](Self::try_print) tells when a named one cannot keep its own.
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
///             let (xs, body) = (scope.binders(bind.pattern()), bind.closed_body());
///             let list: Vec<_> = xs.iter().map(ToString::to_string).collect();
///             format!("∀{}. {}", list.join(" "), scope.under(&xs, |scope| show(body, scope)))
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
    pub(super) reserved: HashSet<String>,
    pub(super) separate_sorts: bool,
    pub(super) distinct: bool,
    pub(super) no_shadowing: bool,
    pub(super) wildcard: Option<String>,
    pub(super) style: Style,
    /// The binders that the printer starts under.
    around: Vec<Entry>,
}

impl Namer {
    /// A namer that reserves no words, and keeps all sorts in one name space.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts the printer under the binders of `context`, as for an error in a type checker. It can
    /// then print pieces that lie there, and terms that hold the context's atoms. Print all those of one
    /// message in one call, so that each variable has one spelling. It costs a step for each binder.
    ///
    /// ```
    /// use ln_runtime::Context;
    /// use ln_runtime::prelude::*;
    ///
    /// let (outer, inner) = (Atom::fresh("a"), Atom::fresh("a"));
    /// let context = Context::from_iter([outer, inner]);
    /// let (expected, found) = (Name::<()>::Bound(1), Name::Free(inner));
    /// let message = Namer::new().within(&context).print(|scope| {
    ///     format!("expected {}, found {}", scope.name(expected), scope.name(found))
    /// });
    /// assert_eq!(message, "expected a, found a1");
    /// ```
    #[must_use]
    pub fn within(mut self, context: &Context) -> Self {
        context.0.watch.add(Looks::ALL);
        self.around = context.0.entries().to_vec();
        self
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

    /// Gives the binders of one pattern distinct spellings, as Rust, OCaml and Haskell demand.
    ///
    /// A pattern is a list that [`NameScope::binders`] or [`unbind`](NameScope::unbind) gives, or
    /// that [`under`](NameScope::under) takes.
    #[must_use]
    pub fn distinct_in_patterns(mut self) -> Self {
        self.distinct = true;
        self
    }

    /// Never spells a binder like another around it or in its pattern, nor like a free atom or a
    /// [global](NameScope::global) anywhere in the output. Binders side by side may still agree.
    #[must_use]
    pub fn no_shadowing(mut self) -> Self {
        self.no_shadowing = true;
        self.distinct_in_patterns()
    }

    /// Spells each unused binder as `wildcard`, and no other variable.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let text = Namer::new().wildcard("_").print(|scope| {
    ///     let xs = scope.binders(&["a", "_", "c"].map(Hint::new));
    ///     let body = scope.under(&xs, |scope| scope.name(Name::<()>::Bound(1)));
    ///     format!("|{}, {}, {}| {body}", xs[0], xs[1], xs[2])
    /// });
    /// assert_eq!(text, "|_, _1, _| _1");
    /// ```
    #[must_use]
    pub fn wildcard(mut self, wildcard: impl Into<String>) -> Self {
        let wildcard = self.wildcard.insert(wildcard.into());
        self.reserved.insert(wildcard.clone());
        self
    }

    /// Says how a taken spelling is varied. The namer tries `vary(spelling, 1)`, `vary(spelling, 2)`
    /// and so on until one is free, so each number must give another. The default puts the number
    /// in place of any digits at the end, so set this if `-1` or `+1` would read back as a number.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// // A word gets primes, and an operator stays an operator.
    /// let namer = Namer::new().vary(|spelling, n| {
    ///     let mark = if spelling.starts_with(char::is_alphabetic) { "'" } else { "!" };
    ///     format!("{spelling}{}", mark.repeat(n))
    /// });
    /// let atoms = ["x", "x", "x", "+", "+"].map(Atom::fresh);
    /// let spellings = namer.print(|scope| atoms.map(|atom| scope.name(atom)));
    /// assert_eq!(spellings, ["x", "x'", "x''", "+", "+!"]);
    /// ```
    #[must_use]
    pub fn vary(mut self, vary: impl Fn(&str, usize) -> String + Send + Sync + 'static) -> Self {
        self.style.vary = AssertUnwindSafe(Arc::new(vary));
        self
    }

    /// Turns each spelling into one that your language allows for a variable of that sort.
    ///
    /// It runs after [`vary`](Self::vary), and clashes and reserved words are judged by its results.
    /// So it may merge spellings, but must keep the variations of one apart. If it leaves nothing,
    /// the variable is named as if it were spelled `x`.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let namer = Namer::new().mangle(|spelling, _sort| spelling.replace('\'', "_"));
    /// let atoms = ["a'", "a_"].map(Atom::named);
    /// assert_eq!(namer.print(|scope| atoms.map(|atom| scope.name(atom))), ["a_1", "a_"]);
    /// ```
    #[must_use]
    pub fn mangle(mut self, mangle: impl Fn(&str, Sort) -> String + Send + Sync + 'static) -> Self {
        self.style.mangle = AssertUnwindSafe(Arc::new(mangle));
        self
    }

    /// Runs `printer` twice, and returns its second result.
    ///
    /// The first run shows which variables are used where, and the second gets the chosen
    /// spellings. So `printer` should build its output afresh, and return it.
    ///
    /// # Panics
    /// If the two runs do not meet the same number of variables, or if [`vary`](Self::vary) and
    /// [`mangle`](Self::mangle) run out of spellings.
    #[must_use]
    #[track_caller]
    pub fn print<R>(&self, mut printer: impl FnMut(&mut NameScope) -> R) -> R {
        let chosen = choices(self, &mut self.rehearse(&mut printer));
        self.perform(printer, chosen)
    }

    /// [`print`](Self::print), unless an index has no binder or a free variable would be respelled.
    /// It cannot tell that an index has reached the wrong binder.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let error = Namer::new().reserve(["in"]).try_print(|scope| scope.name(Atom::named("in")));
    /// assert_eq!(error.unwrap_err().to_string(), "the free variable `in` would be printed as `in1`");
    /// ```
    ///
    /// # Errors
    /// If an index has no binder, or a free named atom cannot keep its spelling: it is reserved, empty
    /// or changed by mangling, or a global or an atom of another sort has it.
    ///
    /// # Panics
    /// Where `print` does.
    #[track_caller]
    pub fn try_print<R>(
        &self,
        mut printer: impl FnMut(&mut NameScope) -> R,
    ) -> Result<R, Respelled> {
        let mut record = self.rehearse(&mut printer);
        let chosen = choices(self, &mut record);
        let respelled = record.variables.iter().zip(&chosen).filter_map(|(variable, choice)| {
            let atom = variable.free.filter(|atom| atom.kind() == AtomKind::Named)?;
            (atom.to_string() != choice.spelling).then(|| (atom, choice.spelling.clone()))
        });
        match (Vec::from_iter(respelled), record.dangling) {
            (atoms, None) if atoms.is_empty() => Ok(self.perform(printer, chosen)),
            (atoms, dangling) => Err(Respelled { atoms, dangling }),
        }
    }

    fn rehearse<R>(&self, printer: impl FnOnce(&mut NameScope) -> R) -> Record {
        let mut scope = NameScope::new(Vec::new(), &self.around);
        drop(printer(&mut scope));
        scope.truncate(0);
        scope.record
    }

    #[track_caller]
    fn perform<R>(&self, printer: impl FnOnce(&mut NameScope) -> R, chosen: Vec<Choice>) -> R {
        let (variables, mut scope) = (chosen.len(), NameScope::new(chosen, &self.around));
        let output = printer(&mut scope);
        assert!(
            scope.record.variables.len() == variables,
            "a printer must make the same calls each time that `Namer::print` runs it"
        );
        output
    }
}
