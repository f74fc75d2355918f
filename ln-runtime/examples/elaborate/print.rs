//! Printing, in the syntax that the parser reads.

use ln_runtime::prelude::*;

use crate::decode::shortened;
use crate::term::Term;

/// A message shows this many subterms of each term. With its holes filled, a type can be
/// exponentially larger than the program.
pub const SHOWN: usize = 200;

/// And it stops after this many bytes, since names can be long.
const SHOWN_BYTES: usize = 10_000;

/// The whole of `term`, unless that takes more than `limit` bytes.
pub fn text(term: &Term, limit: usize) -> Option<String> {
    let text = namer().print(|names| Printer::show(term, usize::MAX, limit, names));
    (text.len() <= limit).then_some(text)
}

/// `template`, with a term for each `{}`. The terms agree on what to call each variable and hole.
pub fn sentence<'t>(template: &str, terms: impl IntoIterator<Item = &'t Term>) -> String {
    let terms = Vec::from_iter(terms);
    let shown = |names: &mut _| {
        Vec::from_iter(terms.iter().map(|t| Printer::show(t, SHOWN, SHOWN_BYTES, names)))
    };
    let mut quoted =
        namer().print(shown).into_iter().map(|term| format!("`{}`", shortened(&term, SHOWN_BYTES)));
    template.split("{}").map(|text| text.to_owned() + &quoted.next().unwrap_or_default()).collect()
}

fn namer() -> Namer {
    Namer::new().reserve(["U", "let"])
}

/// How tightly a form holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Application,
    Operand,
}

struct Printer {
    text: String,
    /// How many more subterms to show.
    room: usize,
    /// Past this length of the text, it shows no more.
    limit: usize,
}

impl Printer {
    fn show(term: &Term, room: usize, limit: usize, names: &mut NameScope) -> String {
        let mut printer = Self { text: String::new(), room, limit };
        printer.term(term, Level::Binder, names);
        printer.text
    }

    fn term(&mut self, term: &Term, place: Level, names: &mut NameScope) {
        if self.room == 0 || self.text.len() > self.limit {
            return self.text.push('…');
        }
        self.room -= 1;
        let parenthesised = match term {
            Term::Pi(..) | Term::Lam(..) => place > Level::Binder,
            Term::App(..) => place > Level::Application,
            _ => false,
        };
        self.text.extend(parenthesised.then_some('('));
        grow_stack(|| self.bare(term, names));
        self.text.extend(parenthesised.then_some(')'));
    }

    fn bare(&mut self, term: &Term, names: &mut NameScope) {
        match term {
            Term::Var(name) => self.text += &names.name(*name),
            Term::Defined(name, _) => self.text += &names.name(*name),
            Term::Universe => self.text.push('U'),
            Term::Hole(name, arguments) => {
                self.text += &names.name(*name);
                for (i, argument) in arguments.iter().enumerate().take(SHOWN) {
                    self.text += if i == 0 { "[" } else { ", " };
                    self.term(argument, Level::Binder, names);
                }
                self.text.extend(arguments.first().map(|_| ']'));
            }
            Term::App(function, arguments) => {
                self.term(function, Level::Application, names);
                for argument in arguments {
                    self.text.push(' ');
                    self.term(argument, Level::Operand, names);
                }
            }
            Term::Pi(hint, from, to) => {
                let x = names.binder(*hint);
                if x.is_used() {
                    self.text += &format!("({x} : ");
                    self.term(from, Level::Binder, names);
                    self.text.push(')');
                } else {
                    self.term(from, Level::Application, names);
                }
                self.text += " -> ";
                names.under(&x, |names| self.term(to, Level::Binder, names));
            }
            Term::Lam(..) => {
                self.text.push('\\');
                self.lambdas(term, "", names);
            }
        }
    }

    fn lambdas(&mut self, term: &Term, separator: &str, names: &mut NameScope) {
        if let Term::Lam(hint, body) = term
            && self.text.len() <= self.limit
        {
            let x = names.binder(*hint);
            self.text += &format!("{separator}{x}");
            names.under(&x, |names| grow_stack(|| self.lambdas(body, " ", names)));
        } else {
            self.text += ". ";
            self.term(term, Level::Binder, names);
        }
    }
}
