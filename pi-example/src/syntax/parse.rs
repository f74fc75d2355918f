//! From tokens to processes. A bound name is read as its index, so no body needs closing.

use foldhash::HashMap;
use ln_runtime::Context;
use ln_runtime::prelude::*;

use super::advice::{Warnings, unknown_call};
use super::cursor::Cursor;
use super::error::Fault;
use super::lex::{Kind, Token};
use super::words::Words;
use crate::process::{Callee, Process};
use crate::series::Series;

/// Parallel parts nest to the right, and a walk takes stack for each.
const MAX_PARTS: usize = 250_000;
const MAX_DEFINITIONS: usize = 250_000;

pub(super) type Callees<'a> = HashMap<&'a str, Callee>;
pub(super) type Parsed<T = Process> = Result<T, Fault>;

/// A definition, or the main process.
pub(super) struct Item<'t> {
    pub(super) offset: usize,
    pub(super) name: Option<&'t str>,
    pub(super) parameters: Vec<Atom>,
    pub(super) body: Process,
    pub(super) mentions: Mentions<'t>,
}

/// What an item takes from outside itself.
#[derive(Default)]
pub(super) struct Mentions<'t> {
    pub(super) globals: Vec<Atom>,
    pub(super) calls: Vec<&'t str>,
}

pub(super) struct Parser<'t, 'c> {
    pub(super) input: Cursor<'t>,
    pub(super) words: &'c Words<'t>,
    /// `None` in a first reading, which is only to learn what each definition mentions and to
    /// check the limits. It keeps no process, so that a refusal is cheap.
    pub(super) callees: Option<&'c Callees<'c>>,
    /// The atoms of the binders around, by spelling, innermost last, and whether each is used.
    pub(super) scope: HashMap<&'t str, Vec<(Atom, bool)>>,
    /// The binders around, without the parameters, which `link` closes along with the globals.
    pub(super) context: Context,
    pub(super) mentions: Mentions<'t>,
    /// The places where the reading is probably not the writer's.
    pub(super) warnings: Warnings,
    pub(super) nesting: usize,
    pub(super) sum_nesting: usize,
    /// How many parallel parts come before this place, in the compositions around it.
    width: usize,
    /// How many global names the calls so far pass.
    pub(super) passed: usize,
    pub(super) rebuilt: usize,
}

impl<'t, 'c> Parser<'t, 'c> {
    pub(super) fn new(
        tokens: &'t [Token<'t>],
        words: &'c Words<'t>,
        callees: Option<&'c Callees<'c>>,
    ) -> Self {
        let (input, (scope, mentions, warnings)) = (Cursor::new(tokens), Default::default());
        Self {
            input,
            words,
            callees,
            scope,
            context: Context::new(),
            mentions,
            warnings,
            nesting: 0,
            sum_nesting: 0,
            width: 0,
            passed: 0,
            rebuilt: 0,
        }
    }

    pub(super) fn items(&mut self) -> Parsed<Vec<Item<'t>>> {
        let (mut items, mut mains) = (Vec::new(), 0);
        while *self.input.peek(0) != Kind::End {
            if *self.input.peek(0) == Kind::Break {
                self.input.skip();
            }
            let offset = self.input.offset();
            let (name, parameters) = self.heading()?;
            let (parameters, body) = self.with_parameters(&parameters, Self::process)?;
            let mentions = std::mem::take(&mut self.mentions);
            mains += usize::from(name.is_none());
            // Two main processes are enough to be refused.
            if name.is_some() || mains <= 2 {
                items.push(Item { offset, name, parameters, body, mentions });
            }
            if items.len() - mains.min(2) > MAX_DEFINITIONS {
                let message =
                    format!("there are more than the limit of {MAX_DEFINITIONS} definitions");
                return Err(Fault::limit(offset, message));
            }
        }
        Ok(items)
    }

    pub(super) fn lone_process(mut self) -> Parsed {
        let process = self.process()?;
        let at_end = *self.input.peek(0) == Kind::End;
        if at_end { Ok(process) } else { Err(self.input.expected("the end of the process")) }
    }

    pub(super) fn lone_names(mut self) -> Parsed<Vec<Atom>> {
        let mut names = Vec::new();
        while *self.input.peek(0) != Kind::End {
            names.push(self.atom()?);
            self.input.eat(",");
        }
        Ok(names)
    }

    /// `A(x, y) =`, if it is next.
    fn heading(&mut self) -> Parsed<(Option<&'t str>, Vec<&'t str>)> {
        if !self.input.at_heading() {
            return Ok((None, Vec::new()));
        }
        let (offset, name) = (self.input.offset(), self.input.expect_word("a name")?);
        if matches!(name, "nil" | "0") {
            return Err(Fault::at(offset, format!("`{name}` cannot be defined")));
        }
        let (mut parameters, mut seen) = (Vec::new(), foldhash::HashSet::default());
        if let Some(close) = self.input.open_list() {
            parameters = self.list(|this| {
                let (offset, word) = (this.input.offset(), this.input.expect_word("a parameter")?);
                let twice = || Fault::at(offset, format!("the parameter `{word}` is listed twice"));
                seen.insert(word).then_some(word).ok_or_else(twice)
            })?;
            self.input.expect(close)?;
        }
        self.input.expect("=")?;
        Ok((Some(name), parameters))
    }

    fn process(&mut self) -> Parsed {
        self.parts(None)
    }

    /// `S | S | …`, which may be the body of the match at the offset `guard`.
    fn parts(&mut self, guard: Option<usize>) -> Parsed {
        let first = self.sum(guard)?;
        if !self.input.is(0, &["|"]) {
            return Ok(first);
        }
        let mut parts = vec![first.into()];
        let outside = self.width;
        while self.input.eat("|") {
            self.width += 1;
            if self.width == MAX_PARTS {
                let message =
                    format!("there are more than the limit of {MAX_PARTS} parallel parts");
                return Err(Fault::limit(self.input.offset(), message));
            }
            let part = self.sum(None)?;
            parts.extend(self.callees.map(|_| part.into()));
        }
        self.width = outside;
        Ok((*Process::par_all(&parts)).clone())
    }

    /// `U + U + …`, which may end in `cycle{U + …}`.
    fn sum(&mut self, mut guard: Option<usize>) -> Parsed {
        let mut branches = Vec::new();
        while !(self.input.word(0) == Some("cycle") && self.input.is(1, &["{"])) {
            let branch = self.unit()?;
            if let Some(guard) = guard.take() {
                self.doubt_match(guard);
            }
            match self.input.eat("+") {
                false if branches.is_empty() => return Ok(branch),
                false => {
                    branches.push(branch);
                    return Ok(Process::choice(branches));
                }
                true if self.callees.is_none() => {}
                true => branches.push(branch),
            }
        }
        self.input.skip();
        self.input.skip();
        let mut cycle = vec![self.unit()?];
        while self.input.eat("+") {
            let branch = self.unit()?;
            cycle.extend(self.callees.map(|_| branch));
        }
        self.input.expect("}")?;
        if self.input.is(0, &["+"]) {
            let message = "`cycle{…}` must come last in its sum: move the other branches before it";
            return Err(Fault::at(self.input.offset(), message));
        }
        Ok(Process::Sum(Countable::periodic(branches, cycle)))
    }

    fn unit(&mut self) -> Parsed {
        self.nest(1)?;
        let unit = grow_stack(|| self.unit_inside());
        self.nesting -= 1;
        unit
    }

    /// No word is reserved, since pifra reserves none: what follows a word tells what it is.
    fn unit_inside(&mut self) -> Parsed {
        let input = self.input;
        let binds = input.is_name(1) && input.is(2, &[".", ","]);
        let is_prefix = input.is(1, &["?", "!", "'", "<"])
            || input.past_list(1).is_some_and(|end| input.is(end, &[".", "^*"]));
        let is_called = input.word(0).is_some_and(|word| self.words.is_defined(word));
        if let Some(words) = self.restricted()? {
            let (atoms, body) = self.under(&words, Self::unit)?;
            self.nesting -= words.len() - 1;
            Ok(atoms.into_iter().rfold(body, |body, x| Process::New(x.into(), body.into())))
        } else if self.input.eat("(") {
            let process = self.process()?;
            self.input.expect(")").map(|()| process)
        } else if self.input.eat("*") || self.input.eat("!") {
            Ok(Process::Rep(self.unit()?.into()))
        } else if input.is(0, &["["]) {
            self.condition()
        } else if binds && matches!(input.word(0), Some("sum" | "Σ")) {
            self.input.skip();
            let variable = self.input.expect_word("a name to bind")?;
            self.input.expect(".")?;
            let (atoms, body) = self.under(&[variable], |this| this.in_sum(Self::unit))?;
            Ok(self.infinite_sum(&Series::Channels(atoms[0].into(), body.into())))
        } else if input.is_name(0) && is_prefix {
            self.prefix()
        } else if matches!(input.word(0), Some("nil" | "0")) {
            self.input.skip();
            Ok(Process::Nil)
        } else if matches!(input.word(0), Some("tau" | "τ")) && (!is_called || input.is(1, &["."]))
        {
            self.input.skip();
            Ok(Process::Tau(self.continuation()?.into()))
        } else {
            self.refuse_foreign()?;
            self.call()
        }
    }

    /// `[a=b]P` or `[a!=b]P`. As in pifra, `P` extends as far as it can.
    fn condition(&mut self) -> Parsed {
        let offset = self.input.offset();
        self.input.skip();
        let a = self.name()?;
        let differ = self.input.eat("!=");
        if !differ && !self.input.eat("=") {
            return Err(self.input.expected("`=` or `!=`"));
        }
        let b = self.name()?;
        self.input.expect("]")?;
        let body = self.parts(Some(offset))?.into();
        Ok(if differ { Process::Mismatch(a, b, body) } else { Process::Match(a, b, body) })
    }

    pub(super) fn continuation(&mut self) -> Parsed {
        if self.input.eat(".") { self.unit() } else { Ok(Process::Nil) }
    }

    /// `A`, `A(a, b)`, `A[a, b]`, or `A(a, b; g, h)` with other names for the globals.
    fn call(&mut self) -> Parsed {
        if self.input.at_heading() {
            return Err(Fault::at(self.input.offset(), "expected a process, found a definition"));
        }
        let (offset, name) = (self.input.offset(), self.input.expect_word("a process")?);
        let (mut arguments, mut globals) = (Vec::new(), None);
        // Any other parenthesis starts the main process, after a definition that ends in a call.
        let is_listed = self.input.past_list(0).is_some()
            || self.input.past_square_list(0).is_some()
            || self.input.is(0, &["(", "["]) && self.input.is(2, &[","]);
        if is_listed && let Some(close) = self.input.open_list() {
            arguments = self.list(Self::name)?;
            globals = self.input.eat(";").then(|| self.list(Self::name)).transpose()?;
            self.input.expect(close)?;
        }
        self.mentions.calls.push(name);
        let Some(callees) = self.callees else { return Ok(Process::Nil) };
        let unknown = || unknown_call(offset, name, is_listed.then_some(arguments.len()));
        let callee = callees.get(name).ok_or_else(unknown)?;
        let globals =
            globals.unwrap_or_else(|| callee.0.globals.iter().map(|&it| it.into()).collect());
        for (what, wanted, given) in [
            ("arguments", callee.0.arity, arguments.len()),
            ("global names", callee.0.globals.len(), globals.len()),
        ] {
            if wanted != given {
                let counts = format!("`{name}` takes {wanted}, but is given {given}");
                return Err(Fault::at(offset, format!("wrong number of {what}: {counts}")));
            }
        }
        self.passed += globals.len();
        Ok(Process::Call(callee.clone(), [arguments, globals].concat()))
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while if items.is_empty() {
            !self.input.is(0, &[")", "]", ";"])
        } else {
            self.input.eat(",")
        } {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
