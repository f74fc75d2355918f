//! From tokens to syntax.
//!
//! ```text
//! term    = ("(" BINDER+ ":" term ")")+ "->" term | operand+ ("->" term)?
//! operand = "U" | "_" | NAME | "(" term ")" | "\" BINDER+ "." term
//!         | "let" BINDER ":" term "=" term ";" term
//! ```

use ln_runtime::Context;
use ln_runtime::prelude::*;

use crate::decode::MAX_DEPTH;
use crate::error::{Error, Fault, Offset, position};
use crate::lex::{Token, tokens};

#[derive(PermType, LocallyNameless)]
#[cfg_attr(test, derive(Debug, Generate, ln_runtime::Subterms))]
pub struct Syntax {
    pub at: Offset,
    pub form: Node<Form>,
}

#[derive(PermType, LocallyNameless)]
#[cfg_attr(test, derive(Debug, Generate, ln_runtime::Subterms))]
pub enum Form {
    Var(Name),
    Hole,
    Universe,
    Pi(Vec<Hint>, Syntax, #[binder(of = 0)] Syntax),
    Lam(Hint, #[binder] Syntax),
    App(Syntax, Vec<Syntax>),
    /// The name, its type, its value, and the rest.
    Let(Hint, Syntax, Syntax, #[binder] Syntax),
}

impl Syntax {
    /// What follows the definitions at the start.
    pub fn result(mut self: &Self) -> &Self {
        while let Form::Let(.., rest) = &*self.form {
            self = rest;
        }
        self
    }
}

impl Form {
    fn at(self, at: Offset) -> Syntax {
        Syntax { at, form: self.into() }
    }
}

pub fn parse(text: &str) -> Result<Syntax, Error> {
    let tokens = tokens(text)?;
    let mut parser = Parser { text, rest: &tokens, context: Context::new(), depth: 0 };
    let program = parser.term()?;
    match parser.rest {
        [_end] => Ok(program),
        _ => Err(parser.unexpected("the end of the file")),
    }
}

struct Parser<'a> {
    text: &'a str,
    /// Never empty, since nothing takes the last token.
    rest: &'a [Token<'a>],
    /// The binders around the token. It gives each name its index at once, so nothing needs closing.
    context: Context,
    /// How many terms have begun and not ended.
    depth: usize,
}

impl<'a> Parser<'a> {
    fn term(&mut self) -> Result<Syntax, Error> {
        // One lambda with many names nests too.
        if self.depth.max(self.context.len()) > MAX_DEPTH {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let term = self.arrow_or_application();
        self.depth -= 1;
        term
    }

    fn too_deep(&self) -> Error {
        let message = format!("the program nests deeper than the limit of {MAX_DEPTH} levels");
        Fault::Syntax(message).at(self.rest[0].at)
    }

    fn arrow_or_application(&mut self) -> Result<Syntax, Error> {
        let at = self.rest[0].at;
        if self.is_at_parameters() {
            return self.function_type();
        }
        let mut term = self.operand()?.ok_or_else(|| self.unexpected("a term"))?;
        let arguments = std::iter::from_fn(|| self.operand().transpose());
        let arguments: Vec<_> = arguments.collect::<Result<_, _>>()?;
        if !arguments.is_empty() {
            term = Form::App(term, arguments).at(at);
        }
        if self.eat("->") {
            let x = unnamed();
            term = Form::Pi(vec![x.into()], term, self.under(&[x], Self::term)?).at(at);
        }
        Ok(term)
    }

    fn is_at_parameters(&self) -> bool {
        let after_names = || self.rest[1..].iter().find(|token| !token.is_binder());
        self.rest[0].text == "(" && after_names().is_some_and(|token| token.text == ":")
    }

    fn function_type(&mut self) -> Result<Syntax, Error> {
        let at = self.advance().at;
        let atoms = Vec::from_iter(self.binders()?.into_iter().map(|(_, atom)| atom));
        self.expect(":")?;
        let from = grow_stack(|| self.term())?;
        self.close(")", "(", at)?;
        if !self.is_at_parameters() {
            self.expect("->")?;
        }
        let to = self.under(&atoms, Self::term)?;
        Ok(Form::Pi(atoms.into_iter().map(Hint::from).collect(), from, to).at(at))
    }

    fn operand(&mut self) -> Result<Option<Syntax>, Error> {
        if !self.rest[0].starts_operand() {
            return Ok(None);
        }
        let Token { at, text } = self.advance();
        let operand = grow_stack(|| match text {
            "U" => Ok(Form::Universe.at(at)),
            "_" => Ok(Form::Hole.at(at)),
            "(" => self.term().and_then(|term| self.close(")", "(", at).map(|()| term)),
            "\\" => self.lambda(at),
            "let" => self.definition(at),
            // It is no keyword, so a program may bind it.
            "in" if self.context.lookup(text).is_none() => {
                Err(Fault::Syntax("a `let` has no `in`: write `let x : A = t; u`, with `;`".into())
                    .at(at))
            }
            name => {
                let atom = self.context.lookup(name).unwrap_or_else(|| Atom::named(name));
                Ok(Form::Var(self.context.name(atom)).at(at))
            }
        });
        operand.map(Some)
    }

    /// `\x y. t` is `\x. \y. t`, of which the second starts at `y`.
    fn lambda(&mut self, at: Offset) -> Result<Syntax, Error> {
        let mut binders = self.binders()?;
        binders[0].0 = at;
        self.expect(".")?;
        let body = self.under(&Vec::from_iter(binders.iter().map(|it| it.1)), Self::term)?;
        Ok(binders.into_iter().rfold(body, |body, (at, x)| Form::Lam(x.into(), body).at(at)))
    }

    fn definition(&mut self, at: Offset) -> Result<Syntax, Error> {
        let (_, x) = self.binder()?;
        self.expect(":")?;
        let of = self.term()?;
        self.close("=", "let", at)?;
        let start = self.rest;
        let value = self.term()?;
        if !self.eat(";") {
            return Err(self.missing_semicolon(at, &start[..start.len() - self.rest.len()]));
        }
        Ok(Form::Let(x.into(), of, value, self.under(&[x], Self::term)?).at(at))
    }

    /// Without its `;`, a value takes what follows as arguments. It was likely meant to end before a
    /// `let`, or before a line that is indented no further than its own `let`.
    #[cold]
    fn missing_semicolon(&self, at: Offset, value: &[Token<'_>]) -> Error {
        let indent = |at: Offset| {
            let line = self.text[..at].rsplit('\n').next().unwrap_or_default();
            line.chars().take_while(|c| c.is_whitespace()).count()
        };
        let (own, mut open) = (indent(at), 0);
        let wanted = format!("`;` for the `let` at {}", position(self.text, at));
        for (last, next) in value.iter().zip(&value[1..]) {
            open += i32::from(last.text == "(") - i32::from(last.text == ")");
            let may_end = open == 0 && (last.is_binder() || matches!(last.text, "U" | ")"));
            let is_outdented =
                || self.text[last.at..next.at].contains('\n') && indent(next.at) <= own;
            if may_end && next.starts_operand() && (next.text == "let" || is_outdented()) {
                return Fault::Syntax(format!("expected {wanted}")).at(last.at + last.text.len());
            }
        }
        self.unexpected(&wanted)
    }

    fn binders(&mut self) -> Result<Vec<(Offset, Atom)>, Error> {
        let mut binders = vec![self.binder()?];
        while self.rest[0].is_binder() {
            if binders.len() > MAX_DEPTH {
                return Err(self.too_deep());
            }
            binders.push(self.binder()?);
        }
        Ok(binders)
    }

    fn binder(&mut self) -> Result<(Offset, Atom), Error> {
        if !self.rest[0].is_binder() {
            return Err(self.unexpected("a name"));
        }
        let Token { at, text } = self.advance();
        Ok((at, if text == "_" { unnamed() } else { Atom::fresh(text) }))
    }

    fn under<R>(&mut self, atoms: &[Atom], step: impl FnOnce(&mut Self) -> R) -> R {
        let outside = self.context.len();
        self.context.extend(atoms.iter().copied());
        let result = grow_stack(|| step(self));
        self.context.truncate(outside);
        result
    }

    fn expect(&mut self, text: &str) -> Result<(), Error> {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    /// Expects the token that belongs to an earlier one.
    fn close(&mut self, text: &str, opener: &str, at: Offset) -> Result<(), Error> {
        if self.eat(text) {
            return Ok(());
        }
        Err(self.unexpected(&format!("`{text}` for the `{opener}` at {}", position(self.text, at))))
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest[0].text == text;
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = self.rest[0];
        Fault::Syntax(format!("expected {wanted}, found {}", found.describe())).at(found.at)
    }

    fn advance(&mut self) -> Token<'a> {
        *self.rest.split_off_first().expect("the last token stays")
    }
}

/// No name in the text can mean this variable. If the solution of a hole does, it prints as `x`.
fn unnamed() -> Atom {
    Atom::fresh("")
}
