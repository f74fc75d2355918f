//! From tokens to terms.
//!
//! ```text
//! term    = operand operand*
//! operand = NAME | "(" term ")" | "\" NAME+ "." term | "let" NAME "=" term (";" NAME "=" term)* "in" term
//! ```

use std::fmt;

use ln_runtime::Context;
use ln_runtime::prelude::*;

use crate::lex::{Lexer, Position, Token};
use crate::term::{Term, app, lams};

#[derive(Debug)]
pub struct SyntaxError {
    position: Position,
    message: String,
}

type Parsed<T> = Result<T, SyntaxError>;

/// The terms of a file, each with the place where it starts.
pub fn parse(text: &str) -> Parsed<Vec<(Position, Node<Term>)>> {
    let mut lexer = Lexer::new(text);
    let (position, token) = lexer.next_token();
    let mut parser =
        Parser { lexer, position, token, context: Context::new(), met_let: false, unclosed: 0 };
    let mut terms = Vec::new();
    loop {
        parser.skip_line_ends();
        if parser.token == Token::End {
            return Ok(terms);
        }
        parser.met_let = false;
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
}

impl Parser<'_> {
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
        grow_stack(|| match self.token {
            Token::Name(name) => {
                self.advance();
                let atom = self.context.lookup(name).unwrap_or_else(|| Atom::named(name));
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
        let mut atoms = vec![self.name()?];
        while let Token::Name(_) = self.token {
            atoms.push(self.name()?);
        }
        self.expect(Token::Symbol('.'))?;
        let outside = self.context.len();
        self.context.extend(atoms.iter().copied());
        let body = self.term()?;
        self.context.truncate(outside);
        Ok(lams(&atoms, body))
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
        let Token::Name(name) = self.token else { return Err(self.unexpected("a name")) };
        self.advance();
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

    fn unexpected(&self, wanted: impl fmt::Display) -> SyntaxError {
        let message = format!("expected {wanted}, found {}", self.token);
        SyntaxError { position: self.position, message }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}
