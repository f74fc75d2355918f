//! From tokens to terms.
//!
//! ```text
//! term    = operand operand*
//! operand = NAME | "(" term ")" | "\" NAME+ "." term | "let" NAME "=" term (";" NAME "=" term)* "in" term
//! ```

use std::collections::{HashMap, HashSet};
use std::fmt;

use ln_runtime::Context;
use ln_runtime::prelude::*;

use crate::decode::{MAX_DEPTH, MAX_TOKENS, SHOWN_NAME, shortened};
use crate::lex::{Lexer, Position, Token};
use crate::term::{Term, app, lams};

/// For one term. To choose a spelling for each variable of a result costs far more than to read it.
pub const MAX_FREE_NAMES: usize = 500_000;
pub const MAX_BINDERS: usize = 1_000_000;

/// An error or a warning.
#[derive(Debug)]
pub struct Message {
    position: Position,
    message: String,
}

type Parsed<T> = Result<T, Message>;

/// The terms of a file, each with the place where it starts.
type Terms = Vec<(Position, Node<Term>)>;

/// The terms of a file, and warnings.
pub fn parse(text: &str) -> Parsed<(Terms, Vec<Message>)> {
    let mut lexer = Lexer::new(text);
    let (position, token) = lexer.next_token();
    let mut parser = Parser {
        lexer,
        position,
        token,
        context: Context::new(),
        met_let: false,
        unclosed: 0,
        tokens: 0,
        binders: 0,
        free_atoms: HashSet::new(),
        unused: HashSet::new(),
        free: HashMap::new(),
        warnings: Vec::new(),
    };
    let mut terms = Vec::new();
    loop {
        parser.skip_line_ends();
        if parser.token == Token::End {
            return Ok((terms, parser.warnings));
        }
        (parser.met_let, parser.binders, parser.free_atoms) = Default::default();
        terms.push((parser.position, parser.term()?));
        if parser.token != Token::End {
            parser.expect(Token::LineEnd)?;
        }
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    position: Position,
    token: Token<'a>,
    /// The binders around the token. It gives each name its index at once, so nothing needs closing.
    context: Context,
    /// From its first `let` on, a term goes on over any line end at which it is incomplete.
    met_let: bool,
    /// How many `(` and `let` wait for their `)` and `in`.
    unclosed: usize,
    tokens: usize,
    /// What the term has so far.
    binders: usize,
    free_atoms: HashSet<Atom>,
    /// The binders like `xy`, which may be meant as several, that nothing has used yet.
    unused: HashSet<Atom>,
    /// The last free name that starts with each letter.
    free: HashMap<&'a str, (Position, &'a str)>,
    warnings: Vec<Message>,
}

impl<'a> Parser<'a> {
    fn term(&mut self) -> Parsed<Node<Term>> {
        if self.met_let {
            self.skip_line_ends();
        }
        let mut term = self.operand()?.ok_or_else(|| self.unexpected("a term"))?;
        while let Some(argument) = self.operand()? {
            term = app(term, argument);
        }
        Ok(term)
    }

    fn operand(&mut self) -> Parsed<Option<Node<Term>>> {
        self.check_size()?;
        grow_stack(|| match self.token {
            Token::Name(name) => {
                let atom = self.context.lookup(name).unwrap_or_else(|| {
                    self.free.extend(letters(name).next().map(|it| (it, (self.position, name))));
                    let atom = Atom::named(name);
                    self.free_atoms.insert(atom);
                    atom
                });
                self.unused.remove(&atom);
                self.advance();
                Ok(Some(Node::new(Term::Var(self.context.name(atom)))))
            }
            Token::Symbol('(') => self.parenthesised().map(Some),
            Token::Lambda => self.lambda().map(Some),
            Token::Let => self.definitions().map(Some),
            _ => Ok(None),
        })
    }

    fn parenthesised(&mut self) -> Parsed<Node<Term>> {
        let start = self.position;
        self.unclosed += 1;
        self.advance();
        let term = self.term()?;
        self.unclosed -= 1;
        if !self.eat(Token::Symbol(')')) {
            return Err(self.unexpected(format_args!("`)` for the `(` at {start}")));
        }
        Ok(term)
    }

    /// `\x y.t` is `\x.\y.t`.
    fn lambda(&mut self) -> Parsed<Node<Term>> {
        self.advance();
        let (start, outside, mut atoms) = (self.position, self.context.len(), Vec::new());
        while atoms.is_empty() || matches!(self.token, Token::Name(_)) {
            let is_run =
                matches!(self.token, Token::Name(it) if it.len() < 32 && letters(it).count() > 1);
            let atom = self.name()?;
            self.unused.extend(is_run.then_some(atom));
            self.context.push(atom);
            atoms.push(atom);
        }
        let is_arrow = matches!(self.token, Token::Symbol('-' | '=' | '→' | '⇒' | '↦'));
        self.expect(Token::Symbol('.')).map_err(|mut error| {
            error.message.extend(is_arrow.then_some(r": for `\x -> t`, write `\x.t`"));
            error
        })?;
        let body = self.term()?;
        self.context.truncate(outside);
        atoms.iter().for_each(|&atom| self.warn_if_run_together(atom, start));
        Ok(lams(&atoms, body))
    }

    /// In a textbook `λxy.x` binds two names. The sign of that is an unused binder, some of whose
    /// letters are free in the body.
    fn warn_if_run_together(&mut self, binder: Atom, position: Position) {
        if !self.unused.remove(&binder) {
            return;
        }
        let binder = binder.to_string();
        let meant = Vec::from_iter(letters(&binder));
        let mut free = meant.iter().filter_map(|it| self.free.get(it)).filter(|it| it.0 > position);
        if let Some((_, name)) = free.find(|it| letters(it.1).all(|it| meant.contains(&it))) {
            let (meant, name) = (meant.join(" "), shortened(name, SHOWN_NAME));
            let message = format!(
                r"`{binder}` is one name, so `{name}` is free: to bind several, write `\{meant}.`"
            );
            self.warnings.push(Message { position, message });
        }
    }

    fn check_size(&self) -> Parsed<()> {
        let message = if self.unclosed + self.context.len() > MAX_DEPTH {
            format!("the term nests deeper than the limit of {MAX_DEPTH} levels")
        } else if self.tokens > MAX_TOKENS {
            format!("the file is longer than the limit of {MAX_TOKENS} tokens")
        } else if self.free_atoms.len() > MAX_FREE_NAMES {
            format!("the term has more than the limit of {MAX_FREE_NAMES} distinct free names")
        } else if self.binders > MAX_BINDERS {
            format!("the term has more than the limit of {MAX_BINDERS} binders")
        } else {
            return Ok(());
        };
        Err(Message { position: self.position, message })
    }

    /// `let a = s; b = t in u` is `(\a.(\b.u) t) s`.
    fn definitions(&mut self) -> Parsed<Node<Term>> {
        let (start, outside, mut definitions) = (self.position, self.context.len(), Vec::new());
        self.met_let = true;
        self.unclosed += 1;
        self.advance();
        loop {
            let atom = self.name()?;
            self.expect(Token::Symbol('='))?;
            definitions.push((atom, self.term()?));
            self.context.push(atom);
            if !self.eat(Token::Symbol(';')) || self.token == Token::In {
                break;
            }
        }
        self.unclosed -= 1;
        if !self.eat(Token::In) {
            return Err(self.unexpected(format_args!("`;` or `in` for the `let` at {start}")));
        }
        let body = self.term()?;
        self.context.truncate(outside);
        Ok(definitions
            .into_iter()
            .rfold(body, |body, (atom, definition)| app(lams(&[atom], body), definition)))
    }

    fn name(&mut self) -> Parsed<Atom> {
        self.check_size()?;
        let Token::Name(name) = self.token else { return Err(self.unexpected("a name")) };
        self.advance();
        self.binders += 1;
        Ok(Atom::fresh(name))
    }

    fn expect(&mut self, token: Token<'_>) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unexpected(token)) }
    }

    fn eat(&mut self, token: Token<'_>) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn advance(&mut self) {
        self.tokens += 1;
        (self.position, self.token) = self.lexer.next_token();
        if self.met_let && self.unclosed > 0 {
            self.skip_line_ends();
        }
    }

    fn skip_line_ends(&mut self) {
        while self.token == Token::LineEnd {
            (self.position, self.token) = self.lexer.next_token();
        }
    }

    fn unexpected(&self, wanted: impl fmt::Display) -> Message {
        let message = format!("expected {wanted}, found {}", self.token);
        Message { position: self.position, message }
    }
}

/// Each letter with its digits and primes: `x1y'` is `x1` and `y'`.
fn letters(mut name: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let next = name.char_indices().skip(1).find(|it| it.1.is_alphabetic());
        let letter;
        (letter, name) = name.split_at(next.map_or(name.len(), |it| it.0));
        (!letter.is_empty()).then_some(letter)
    })
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}
