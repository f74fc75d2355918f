//! What a printer talks to: it resolves names, and records where each variable is used.

use std::borrow::Borrow;
use std::fmt;

use foldhash::HashMap;

use super::choose::Choice;
use super::record::{Event, Printed, Record, UseTimes};
use super::style::NAMELESS;
use crate::atoms::{AnyAtom, AnyHint, AnyName, RawAtom, Sort};
use crate::binding::{Bind, Entry, Pattern};
use crate::operations::LocallyNameless;
use crate::traversal::grow_stack;

/// The variables in scope while a [`Namer`](super::Namer) prints.
#[derive(Debug)]
pub struct NameScope {
    pub(super) record: Record,
    /// Empty in the first run.
    chosen: Vec<Choice>,
    /// The binders that the printer is under, innermost last.
    enclosing: Vec<Entered>,
    atoms: HashMap<AnyAtom, usize>,
    /// The atoms of the context that take the sort of each use.
    of_any_sort: HashMap<RawAtom, usize>,
    uses: usize,
}

#[derive(Debug)]
struct Entered {
    variable: usize,
    since: usize,
    opened_with: Option<AnyAtom>,
    /// What that atom stands for outside.
    shadowed: Option<usize>,
}

/// A bound variable. `Display` gives its spelling.
#[derive(Clone, Debug)]
pub struct Binder {
    variable: usize,
    choice: Choice,
    opened_with: Option<AnyAtom>,
}

impl NameScope {
    pub(super) fn new(chosen: Vec<Choice>, around: &[Entry]) -> Self {
        let (record, enclosing, atoms, of_any_sort) = Default::default();
        let mut scope = Self { record, chosen, enclosing, atoms, of_any_sort, uses: 0 };
        for &Entry { atom, any_sort } in around {
            let binder = scope.opened_binder(atom);
            scope.of_any_sort.extend(any_sort.then_some((atom.raw, binder.variable)));
            scope.push(&binder);
        }
        scope
    }

    /// The spelling of a [`Name`](crate::Name) or an atom here. An index that has no binder is
    /// spelled `#0`, `#1`, …, and is an error of [`try_print`](super::Namer::try_print).
    pub fn name(&mut self, name: impl Into<AnyName>) -> String {
        let variable = match name.into() {
            AnyName::Bound(index, _) => match self.enclosing.iter().nth_back(index as usize) {
                Some(entered) => entered.variable,
                None => {
                    self.record.dangling.get_or_insert(index);
                    return format!("#{}", index as usize - self.enclosing.len());
                }
            },
            AnyName::Free(atom) => self.variable_of(atom).unwrap_or_else(|| {
                let variable = self.declare(atom.to_string(), atom.sort, Some(atom));
                self.atoms.insert(atom, variable);
                variable
            }),
        };
        self.record.variables[variable].uses.0.push(self.uses);
        self.uses += 1;
        self.choice(variable).spelling
    }

    /// Notes a use of a global that your tree keeps as a string, and gives `spelling` back as it is.
    ///
    /// No binder around this place gets that spelling, and no free atom does, whatever their sort.
    pub fn global(&mut self, spelling: &str) -> String {
        self.record.globals.entry(spelling.to_owned()).or_default().0.push(self.uses);
        self.uses += 1;
        spelling.to_owned()
    }

    /// Declares a bound variable. It is in scope only within [`under`](Self::under).
    ///
    /// Pass `Hint::new("x")` if your tree keeps no hints.
    #[must_use]
    pub fn binder(&mut self, hint: impl Into<AnyHint>) -> Binder {
        let hint = hint.into();
        self.declare_binder(hint.to_string(), hint.sort(), None)
    }

    /// Declares a bound variable for each hint of a pattern, in order.
    ///
    /// For a [`Bind`], pass its [`pattern`](Bind::pattern), and print its
    /// [`closed_body`](Bind::closed_body) under them.
    #[must_use]
    pub fn binders(&mut self, pattern: &impl Pattern) -> Vec<Binder> {
        let mut binders = Vec::new();
        pattern.visit_hints(&mut |hint| binders.push(self.binder(hint)));
        self.join(&binders);
        binders
    }

    /// Opens a [`Bind`], and declares its variables. Gives them, the pattern and the body.
    ///
    /// Opening walks to each use of the variables, so a deep nest of these calls can be quadratic.
    /// [`binders`](Self::binders) opens nothing.
    #[must_use]
    #[track_caller]
    pub fn unbind<P: Pattern + LocallyNameless, T: LocallyNameless>(
        &mut self,
        bind: &Bind<P, T>,
    ) -> (Vec<Binder>, P, T) {
        let (atoms, pattern, body) = bind.unbind_any();
        let binders: Vec<_> = atoms.into_iter().map(|atom| self.opened_binder(atom)).collect();
        self.join(&binders);
        (binders, pattern, body)
    }

    /// Declares the bound variable that `atom` stands for in a body that you have opened.
    #[must_use]
    pub fn opened_binder(&mut self, atom: impl Into<AnyAtom>) -> Binder {
        let atom = atom.into();
        self.declare_binder(atom.to_string(), atom.sort, Some(atom))
    }

    /// Runs `print` in the scope of one [`Binder`] or of a list, outermost first. On return it leaves
    /// them, and any that `print` has [pushed](Self::push). It grows the stack as needed.
    ///
    /// A call takes a step for each binder. So print all the fields that lie under a long list in
    /// one call, and a telescope with [`entries`](Self::entries).
    pub fn under<R>(
        &mut self,
        binders: impl AsRef<[Binder]>,
        print: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outside = self.enclosing.len();
        self.enter(binders.as_ref());
        let output = grow_stack(|| print(self));
        self.truncate(outside);
        output
    }

    /// Runs `print` on each entry of a [`Telescope`](crate::Telescope), in the scope of the entries
    /// before it, and gives the results. The time is linear.
    ///
    /// `binders` are those of the whole telescope, and `print` gets the entry's own.
    ///
    /// ```
    /// use ln_runtime::prelude::*;
    ///
    /// let [g, a, b] = ["g", "a", "b"].map(Atom::named);
    /// let entry = |atom, value| (Hint::from(atom), Embed(Name::Free(value)));
    /// let lets = Bind::new(Telescope(vec![entry(a, g), entry(b, a)]), &[a, b], Name::Free(b));
    ///
    /// let text = Namer::new().print(|scope| {
    ///     let binders = scope.binders(lets.pattern());
    ///     let lines = scope.entries(lets.pattern(), &binders, |scope, (_, value), own| {
    ///         format!("let {} = {}; ", own[0], scope.name(**value))
    ///     });
    ///     lines.concat() + &scope.under(&binders, |scope| scope.name(*lets.closed_body()))
    /// });
    /// assert_eq!(text, "let a = g; let b = a; b");
    /// ```
    ///
    /// # Panics
    /// Unless there is one binder for each hint of the entries.
    #[track_caller]
    pub fn entries<'p, P: Pattern, R>(
        &mut self,
        entries: &'p [P],
        binders: &[Binder],
        mut print: impl FnMut(&mut Self, &'p P, &[Binder]) -> R,
    ) -> Vec<R> {
        let (wanted, given) = (entries.iter().map(P::binder_count).sum::<usize>(), binders.len());
        assert!(
            wanted == given,
            "the entries bind {wanted} name(s), but were given {given} binder(s)"
        );
        self.join(binders);
        let (outside, mut rest) = (self.enclosing.len(), binders);
        let outputs = entries.iter().map(|entry| {
            let own;
            (own, rest) = rest.split_at(entry.binder_count());
            let output = print(self, entry, own);
            self.enter(own);
            output
        });
        let outputs = grow_stack(|| outputs.collect());
        self.truncate(outside);
        outputs
    }

    /// The number of binders that the printer is under.
    #[must_use]
    pub fn len(&self) -> usize {
        self.enclosing.len()
    }

    /// Whether it is under none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.enclosing.is_empty()
    }

    /// Goes under one more binder, until you [`pop`](Self::pop) it. This is `under` for loops.
    pub fn push(&mut self, binder: &Binder) {
        self.enter(binder.as_ref());
    }

    /// Leaves the innermost binder, and gives it.
    pub fn pop(&mut self) -> Option<Binder> {
        let &Entered { variable, opened_with, .. } = self.enclosing.last()?;
        self.truncate(self.len() - 1);
        Some(Binder { variable, choice: self.choice(variable), opened_with })
    }

    /// Leaves all but the outermost `len` binders.
    pub fn truncate(&mut self, len: usize) {
        let inner = self.enclosing.drain(len.min(self.enclosing.len())..);
        for Entered { variable, since, opened_with, shadowed } in inner.rev() {
            self.record.steps.push(Event::Leave(variable));
            self.record.variables[variable].scopes.push(since..self.uses);
            let Some(atom) = opened_with else { continue };
            self.of_any_sort.remove(&atom.raw);
            match shadowed {
                Some(outer) => self.atoms.insert(atom, outer),
                None => self.atoms.remove(&atom),
            };
        }
    }

    fn enter(&mut self, binders: &[Binder]) {
        self.join(binders);
        for &Binder { variable, opened_with, .. } in binders {
            let shadowed = opened_with.and_then(|atom| self.atoms.insert(atom, variable));
            self.enclosing.push(Entered { variable, since: self.uses, opened_with, shadowed });
            self.record.steps.push(Event::Enter(variable));
        }
    }

    fn variable_of(&self, atom: AnyAtom) -> Option<usize> {
        self.atoms.get(&atom).or_else(|| self.of_any_sort.get(&atom.raw)).copied()
    }

    fn join(&mut self, pattern: &[Binder]) {
        pattern.windows(2).for_each(|pair| self.record.join(pair[0].variable, pair[1].variable));
    }

    fn declare(&mut self, wish: String, sort: Sort, free: Option<AnyAtom>) -> usize {
        let wish = if wish.is_empty() { NAMELESS.to_owned() } else { wish };
        let (id, uses, scopes) = (self.record.variables.len(), UseTimes::default(), Vec::new());
        self.record.variables.push(Printed { wish, sort, free, uses, scopes, sibling: id });
        id
    }

    fn declare_binder(&mut self, wish: String, sort: Sort, opened_with: Option<AnyAtom>) -> Binder {
        let variable = self.declare(wish, sort, None);
        Binder { variable, choice: self.choice(variable), opened_with }
    }

    fn choice(&self, variable: usize) -> Choice {
        self.chosen.get(variable).cloned().unwrap_or_else(|| Choice {
            spelling: self.record.variables[variable].wish.clone(),
            is_used: true,
        })
    }
}

/// [Pushes](NameScope::push) each binder. The last is the innermost.
impl<B: Borrow<Binder>> Extend<B> for NameScope {
    fn extend<I: IntoIterator<Item = B>>(&mut self, binders: I) {
        binders.into_iter().for_each(|binder| self.push(binder.borrow()));
    }
}

impl Binder {
    /// Whether the printer meets this variable anywhere, as when it chooses between `(x: A) -> B`
    /// and `A -> B`. To print `_` for it, use [`Namer::wildcard`](super::Namer::wildcard).
    ///
    /// The first run does not know yet, and says `true`. So the answer may change the text, but not
    /// the calls that the printer makes on its [`NameScope`], nor their order.
    #[must_use]
    pub fn is_used(&self) -> bool {
        self.choice.is_used
    }
}

impl AsRef<[Binder]> for Binder {
    fn as_ref(&self) -> &[Binder] {
        std::slice::from_ref(self)
    }
}

impl fmt::Display for Binder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.choice.spelling)
    }
}
