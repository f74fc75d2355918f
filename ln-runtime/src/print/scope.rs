//! What a printer talks to: it resolves names, and records where each variable is used.

use std::fmt;
use std::ops::Range;

use foldhash::HashMap;

use crate::atoms::{AnyAtom, AnyHint, AnyName, AtomKind, Sort};
use crate::binding::{Bind, Pattern};
use crate::operations::LocallyNameless;
use crate::traversal::grow_stack;

/// The variables in scope while a [`Namer`](super::Namer) prints.
#[derive(Debug)]
pub struct NameScope {
    pub(super) record: Record,
    /// The spelling of each variable, in the second run.
    chosen: Option<Vec<String>>,
    /// The binders that the printer is under, innermost last.
    enclosing: Vec<usize>,
    atoms: HashMap<AnyAtom, usize>,
    uses: usize,
}

/// A bound variable. `Display` gives its spelling.
#[derive(Clone, Debug)]
pub struct Binder {
    variable: usize,
    spelling: String,
    opened_with: Option<AnyAtom>,
}

/// One run of a printer. Variables are numbered in the order in which it met them.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) variables: Vec<Variable>,
    pub(super) steps: Vec<Step>,
}

#[derive(Debug)]
pub(super) struct Variable {
    pub(super) wish: String,
    pub(super) sort: Sort,
    /// `None` for a bound variable.
    pub(super) free: Option<AtomKind>,
    /// The times of its uses, in order. Time counts the uses of all variables.
    pub(super) uses: Vec<usize>,
    /// The times during which it was in scope.
    pub(super) scopes: Vec<Range<usize>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Enter(usize),
    Leave(usize),
}

impl NameScope {
    pub(super) fn new(chosen: Option<Vec<String>>) -> Self {
        Self {
            record: Record::default(),
            chosen,
            enclosing: Vec::new(),
            atoms: HashMap::default(),
            uses: 0,
        }
    }

    /// The spelling of a [`Name`](crate::Name) or an atom here. An index that has no binder is
    /// spelled `#0`, `#1`, …
    pub fn name(&mut self, name: impl Into<AnyName>) -> String {
        let variable = match name.into() {
            AnyName::Bound(index, _) => match self.enclosing.iter().nth_back(index as usize) {
                Some(&variable) => variable,
                None => return format!("#{}", index as usize - self.enclosing.len()),
            },
            AnyName::Free(atom) => self.atoms.get(&atom).copied().unwrap_or_else(|| {
                let variable = self.declare(atom.to_string(), atom.sort, Some(atom.kind()));
                self.atoms.insert(atom, variable);
                variable
            }),
        };
        self.record.variables[variable].uses.push(self.uses);
        self.uses += 1;
        self.spelling(variable)
    }

    /// Declares a bound variable. It is in scope only within [`under`](Self::under).
    ///
    /// Pass `Hint::new("x")` if your tree keeps no hints.
    #[must_use]
    pub fn binder(&mut self, hint: impl Into<AnyHint>) -> Binder {
        let hint = hint.into();
        self.declare_binder(hint.to_string(), hint.sort(), None)
    }

    /// Declares a bound variable for each hint of a pattern, in order. For a [`Bind`], use
    /// [`unbind`](Self::unbind).
    #[must_use]
    pub fn binders(&mut self, pattern: &impl Pattern) -> Vec<Binder> {
        let mut binders = Vec::new();
        pattern.visit_hints(&mut |hint| binders.push(self.binder(hint)));
        binders
    }

    /// Opens a [`Bind`], and declares its variables. Gives them, the pattern and the body.
    #[must_use]
    #[track_caller]
    pub fn unbind<P: Pattern + LocallyNameless, T: LocallyNameless>(
        &mut self,
        bind: &Bind<P, T>,
    ) -> (Vec<Binder>, P, T) {
        let (atoms, pattern, body) = bind.unbind_any();
        (atoms.into_iter().map(|atom| self.opened_binder(atom)).collect(), pattern, body)
    }

    /// Declares the bound variable that `atom` stands for in a body that you have opened.
    #[must_use]
    pub fn opened_binder(&mut self, atom: impl Into<AnyAtom>) -> Binder {
        let atom = atom.into();
        self.declare_binder(atom.to_string(), atom.sort, Some(atom))
    }

    /// Runs `print` in the scope of one [`Binder`] or of a list, outermost first. Call it for each
    /// field that lies under them, and for each entry of a telescope with the binders before that
    /// entry. It grows the stack as needed.
    pub fn under<R>(
        &mut self,
        binders: impl AsRef<[Binder]>,
        print: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let (binders, start) = (binders.as_ref(), self.uses);
        let mut shadowed = Vec::new();
        for binder in binders {
            self.enclosing.push(binder.variable);
            self.record.steps.push(Step::Enter(binder.variable));
            shadowed.extend(
                binder.opened_with.map(|atom| (atom, self.atoms.insert(atom, binder.variable))),
            );
        }
        let output = grow_stack(|| print(self));
        for binder in binders.iter().rev() {
            self.enclosing.pop();
            self.record.steps.push(Step::Leave(binder.variable));
            self.record.variables[binder.variable].scopes.push(start..self.uses);
        }
        for (atom, outer) in shadowed.into_iter().rev() {
            match outer {
                Some(variable) => self.atoms.insert(atom, variable),
                None => self.atoms.remove(&atom),
            };
        }
        output
    }

    fn declare(&mut self, wish: String, sort: Sort, free: Option<AtomKind>) -> usize {
        let wish = if wish.is_empty() { "x".to_owned() } else { wish };
        self.record.variables.push(Variable {
            wish,
            sort,
            free,
            uses: Vec::new(),
            scopes: Vec::new(),
        });
        self.record.variables.len() - 1
    }

    fn declare_binder(&mut self, wish: String, sort: Sort, opened_with: Option<AnyAtom>) -> Binder {
        let variable = self.declare(wish, sort, None);
        Binder { variable, spelling: self.spelling(variable), opened_with }
    }

    fn spelling(&self, variable: usize) -> String {
        let chosen = self.chosen.as_ref().and_then(|chosen| chosen.get(variable));
        chosen.unwrap_or(&self.record.variables[variable].wish).clone()
    }
}

impl AsRef<[Binder]> for Binder {
    fn as_ref(&self) -> &[Binder] {
        std::slice::from_ref(self)
    }
}

impl fmt::Display for Binder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.spelling)
    }
}
