//! From text to tokens.

use std::fmt;

use unicode_ident::is_xid_continue;

use crate::decode::{SHOWN_NAME, is_mark, shortened};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Let,
    In,
    Lambda,
    /// Punctuation, or a character that has no place in the syntax.
    Symbol(char),
    LineEnd,
    End,
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

pub struct Lexer<'a> {
    rest: &'a str,
    position: Position,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, position: Position { line: 1, column: 1 } }
    }

    pub fn next_token(&mut self) -> (Position, Token<'a>) {
        self.take_while(|c| c.is_whitespace() && c != '\n');
        let start = self.position;
        if self.rest.starts_with("--") {
            self.take_while(|c| c != '\n');
        }
        let token = match self.take_while(|c| is_xid_continue(c) && c != 'λ' || is_mark(c)) {
            "let" => Token::Let,
            "in" => Token::In,
            "" => match self.take_one() {
                Some('\\' | 'λ') => Token::Lambda,
                Some('\n') => Token::LineEnd,
                Some(symbol) => Token::Symbol(symbol),
                None => Token::End,
            },
            name => Token::Name(name),
        };
        (start, token)
    }

    fn take_while(&mut self, accept: impl Fn(char) -> bool) -> &'a str {
        let start = self.rest;
        while self.rest.starts_with(&accept) {
            self.take_one();
        }
        &start[..start.len() - self.rest.len()]
    }

    fn take_one(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        self.position.column += 1;
        if character == '\n' {
            self.position = Position { line: self.position.line + 1, column: 1 };
        }
        Some(character)
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Name(name) => write!(f, "`{}`", shortened(name, SHOWN_NAME)),
            Self::Let => f.write_str("`let`"),
            Self::In => f.write_str("`in`"),
            Self::Lambda => f.write_str("a lambda"),
            Self::Symbol(char::REPLACEMENT_CHARACTER) => {
                f.write_str("bytes that are not Unicode text (save the file as UTF-8)")
            }
            Self::Symbol(symbol) if symbol.is_ascii_graphic() => write!(f, "`{symbol}`"),
            Self::Symbol(symbol) => write!(f, "{symbol:?} (U+{:04X})", u32::from(symbol)),
            Self::LineEnd => f.write_str("the end of the line"),
            Self::End => f.write_str("the end of the file"),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}
