//! The `.lam` format: one closed term a line, except that `let a = s; b = t in u` may span lines.
//! `--` starts a comment.

use anyhow::{Context, Result, bail, ensure};

use crate::tree::Tree;

const END_OF_LINE: &str = "\n";

pub fn parse(text: &str) -> Result<Vec<Tree>> {
    let mut parser = Parser { tokens: tokenize(text), position: 0, scope: Vec::new() };
    let mut terms = Vec::new();
    while let Some(&(line, _)) = parser.tokens.get(parser.position) {
        if !parser.eat(END_OF_LINE) {
            let term = parser.term().and_then(|term| parser.expect(END_OF_LINE).map(|()| term));
            terms.push(term.with_context(|| format!("in the term that starts on line {line}"))?);
        }
    }
    ensure!(!terms.is_empty(), "there is no term");
    Ok(terms)
}

/// Each token, with its line.
fn tokenize(text: &str) -> Vec<(usize, &str)> {
    let mut tokens = Vec::new();
    let mut open_lets = 0;
    for (number, line) in (1..).zip(text.trim_start_matches('\u{feff}').lines()) {
        let mut rest = line.split_once("--").map_or(line, |(code, _)| code).trim();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(first.len_utf8()));
            open_lets += i32::from(token == "let") - i32::from(token == "in");
            tokens.push((number, token));
            rest = after.trim_start();
        }
        if open_lets == 0 && !matches!(tokens.last(), Some((_, "in"))) {
            tokens.push((number, END_OF_LINE));
        }
    }
    tokens
}

struct Parser<'a> {
    tokens: Vec<(usize, &'a str)>,
    position: usize,
    scope: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> &'a str {
        self.tokens.get(self.position).map_or(END_OF_LINE, |&(_, token)| token)
    }

    fn eat(&mut self, token: &str) -> bool {
        let found = self.peek() == token;
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        ensure!(self.eat(token), "expected {token:?}, found {:?}", self.peek());
        Ok(())
    }

    fn name(&mut self) -> Result<&'a str> {
        let token = self.peek();
        ensure!(token.starts_with(char::is_alphanumeric), "expected a name, found {token:?}");
        self.position += 1;
        Ok(token)
    }

    fn term(&mut self) -> Result<Tree> {
        let mut term = self.operand()?;
        while ![END_OF_LINE, ")", ";", "in"].contains(&self.peek()) {
            term = Tree::app(term, self.operand()?);
        }
        Ok(term)
    }

    fn operand(&mut self) -> Result<Tree> {
        if self.eat("(") {
            let term = self.term()?;
            self.expect(")")?;
            Ok(term)
        } else if self.eat("\\") {
            let name = self.name()?;
            self.expect(".")?;
            self.lambda(name, Self::term)
        } else if self.eat("let") {
            self.definitions()
        } else {
            let name = self.name()?;
            match self.scope.iter().rev().position(|bound| *bound == name) {
                Some(index) => Ok(Tree::Var(index)),
                None => bail!("`{name}` is not bound"),
            }
        }
    }

    fn definitions(&mut self) -> Result<Tree> {
        let name = self.name()?;
        self.expect("=")?;
        let value = self.term()?;
        let rest = if self.eat(";") {
            self.lambda(name, Self::definitions)
        } else {
            self.expect("in")?;
            self.lambda(name, Self::term)
        };
        Ok(Tree::app(rest?, value))
    }

    fn lambda(&mut self, name: &'a str, body: fn(&mut Self) -> Result<Tree>) -> Result<Tree> {
        self.scope.push(name);
        let body = body(self);
        self.scope.pop();
        body.map(Tree::lam)
    }
}
