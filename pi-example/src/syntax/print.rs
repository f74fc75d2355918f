//! From processes to text. A `Namer` chooses the spellings, so that no binder captures a name.
//!
//! No binder is opened, since that would rebuild a wide body once for each binder around it.

use std::fmt::{self, Display};

use ln_runtime::prelude::*;
use ln_runtime::{AtomKind, Context};

use crate::configuration::{Action, Configuration, Environment};
use crate::process::{Callee, Process};
use crate::series::Series;

/// The loosest form that may stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Form {
    Par,
    Sum,
    Unit,
}

struct Printer<'a> {
    scope: &'a mut NameScope,
    /// The atoms of the binders around, to open an infinite sum with.
    context: &'a mut Context,
    out: &'a mut String,
}

fn print(f: &mut fmt::Formatter<'_>, write: impl Fn(&mut Printer)) -> fmt::Result {
    f.pad(&Namer::new().print(|scope| {
        let mut out = String::new();
        write(&mut Printer { scope, context: &mut Context::new(), out: &mut out });
        out
    }))
}

impl Printer<'_> {
    fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn name(&mut self, name: impl Into<Name>) -> &mut Self {
        let name = name.into();
        let spelling = match name.atom().map(Atom::kind) {
            Some(AtomKind::Numbered(k)) => format!("@{k}"),
            _ => self.scope.name(name),
        };
        self.text(&spelling)
    }

    fn names(&mut self, names: &[impl Into<Name> + Copy]) -> &mut Self {
        for (position, &name) in names.iter().enumerate() {
            self.text(if position == 0 { "" } else { ", " }).name(name);
        }
        self
    }

    /// `last` says that nothing follows which a match could take into its body.
    fn process(&mut self, process: &Process, place: Form, last: bool) {
        let bracketed = match process {
            Process::Par(..) => place > Form::Par,
            Process::Sum(branches) => place > Form::Sum && branches.as_periodic().is_some(),
            Process::Match(..) | Process::Mismatch(..) => !last,
            _ => false,
        };
        self.text(if bracketed { "(" } else { "" });
        grow_stack(|| self.bare(process, last || bracketed));
        self.text(if bracketed { ")" } else { "" });
    }

    fn bare(&mut self, process: &Process, last: bool) {
        match process {
            Process::Nil => _ = self.text("nil"),
            Process::Input(c, hint, body) => {
                self.name(*c).text("?").binders(&[hint.fresh()], body, last)
            }
            Process::Output(c, n, next) => self.name(*c).text("!").name(*n).then(next, last),
            Process::Tau(next) => self.text("τ").then(next, last),
            Process::Signal(c, next) => self.name(*c).text("!").then(next, last),
            Process::Wait(c, next) => self.name(*c).text("?").then(next, last),
            Process::New(hint, body) => {
                let (atoms, body) = Process::restrictions(*hint, body);
                self.text("new ").binders(&atoms, body, last);
            }
            Process::Par(left, right) => {
                self.process(left, Form::Sum, false);
                self.text(" | ").process(right, Form::Par, last);
            }
            Process::Rep(body) => self.text("*").process(body, Form::Unit, last),
            Process::Match(a, b, body) | Process::Mismatch(a, b, body) => {
                let sign = if matches!(process, Process::Match(..)) { "=" } else { "!=" };
                self.text("[").name(*a).text(sign).name(*b).text("]");
                // Parentheses around a looser body are not needed, but spare the reader a doubt.
                self.process(body, Form::Unit, last);
            }
            Process::Sum(branches) => self.sum(branches, last),
            Process::Call(callee, names) => self.call(callee, names),
        }
    }

    fn then(&mut self, next: &Process, last: bool) {
        self.text(".").process(next, Form::Unit, last);
    }

    /// `a, b.body`, with a fresh atom for each binder.
    fn binders(&mut self, atoms: &[Atom], body: &Process, last: bool) {
        let binders: Vec<_> = atoms.iter().map(|&atom| self.scope.opened_binder(atom)).collect();
        self.text(&Vec::from_iter(binders.iter().map(ToString::to_string)).join(", ")).text(".");
        let Self { scope, context, out } = self;
        scope.under(binders, |scope| {
            context.under(atoms, |context| {
                Printer { scope, context, out }.process(body, Form::Unit, last)
            });
        });
    }

    fn sum(&mut self, branches: &Countable<Process>, last: bool) {
        match branches.as_periodic() {
            Some((prefix, cycle)) if cycle.iter().all(|branch| *branch == Process::Nil) => {
                let padding = 2_usize.saturating_sub(prefix.len());
                self.branches(&[prefix, &vec![Process::Nil; padding]].concat(), last);
            }
            Some((prefix, cycle)) => {
                self.branches(prefix, false).text(if prefix.is_empty() { "" } else { " + " });
                self.text("cycle{").branches(cycle, false).text("}");
            }
            None => match self.series(branches) {
                Some(Series::Channels(hint, body)) => {
                    self.text("sum ").binders(&[hint.fresh()], &body, last)
                }
                Some(Series::Outputs(c, n, next)) => {
                    self.name(c).text("!").name(n).text("^*").then(&next, last);
                }
                Some(Series::Inputs(c, hint, next)) => {
                    self.name(c).text(&format!("?{hint}^*")).then(&next, last);
                }
                // A generator of the caller's own has no written form, and may hold itself.
                None => _ = self.text("sum{…}"),
            },
        }
    }

    fn series(&self, branches: &Countable<Process>) -> Option<Series> {
        // With a dangling index it cannot be opened.
        let fits = branches.lc_at(self.context.len() as u32);
        fits.then(|| Series::of(&self.context.open(branches)))?
    }

    fn branches(&mut self, branches: &[Process], last: bool) -> &mut Self {
        for (k, branch) in branches.iter().enumerate() {
            self.text(if k == 0 { "" } else { " + " });
            self.process(branch, Form::Unit, last && k + 1 == branches.len());
        }
        self
    }

    fn call(&mut self, Callee(signature): &Callee, names: &[Name]) {
        let (arguments, globals) = names.split_at(signature.arity.min(names.len()));
        self.text(&signature.name);
        if !globals.iter().copied().eq(signature.globals.iter().copied().map(Name::Free)) {
            self.text("(").names(arguments).text("; ").names(globals).text(")");
            return;
        }
        // They are not written, but no other name may take their spellings.
        let named = signature.globals.iter().filter(|atom| atom.kind() == AtomKind::Named);
        named.for_each(|&atom| drop(self.scope.name(atom)));
        if !arguments.is_empty() {
            self.text("(").names(arguments).text(")");
        }
    }

    fn env(&mut self, env: &Environment) -> &mut Self {
        let listed = env.listed();
        self.names(&listed);
        if !env.is_finite() {
            let first: Vec<_> = env.iter().skip(listed.len()).take(2).collect();
            self.text(if listed.is_empty() { "" } else { ", " }).names(&first).text(", …");
        }
        self
    }
}

/// The text reads back as an equal process, if the free atoms are named or numbered, every spelling
/// is a name of the syntax, and each infinite sum is periodic or was read from text. Any other sum
/// is shown as `sum{…}`.
impl Display for Process {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, |printer| printer.process(self, Form::Par, true))
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, |printer| {
            match *self {
                Self::Tau => printer.text("τ"),
                Self::Input(c, _) => printer.name(c).text("?").names(self.object().as_slice()),
                Self::Output(c, _) => printer.name(c).text("!").names(self.object().as_slice()),
                Self::BoundOutput(c, n) => {
                    printer.text("(").name(n).text(")").name(c).text("!").name(n)
                }
            };
        })
    }
}

impl Display for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, |printer| _ = printer.env(self))
    }
}

/// `⟨a, b; a!b.nil⟩`
impl Display for Configuration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        print(f, |printer| {
            printer.text("⟨").env(&self.env).text("; ").process(&self.process, Form::Par, true);
            printer.text("⟩");
        })
    }
}
