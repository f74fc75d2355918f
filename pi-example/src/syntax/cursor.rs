//! A position among the tokens.

use super::error::Fault;
use super::lex::{Kind, Token};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    /// Never empty: `End` is not taken.
    rest: &'t [Token<'t>],
}

impl<'t> Cursor<'t> {
    pub(super) fn new(tokens: &'t [Token<'t>]) -> Self {
        Self { rest: tokens }
    }

    pub(super) fn offset(&self) -> usize {
        self.rest[0].span.start
    }

    /// How many tokens lie between `start` and here.
    pub(super) fn since(&self, start: Self) -> usize {
        start.rest.len() - self.rest.len()
    }

    /// The token that is `ahead` of the next one.
    pub(super) fn peek(&self, ahead: usize) -> &'t Kind<'t> {
        &self.rest[ahead.min(self.rest.len() - 1)].kind
    }

    pub(super) fn word(&self, ahead: usize) -> Option<&'t str> {
        if let Kind::Word(word) = self.peek(ahead) { Some(word) } else { None }
    }

    pub(super) fn is_name(&self, ahead: usize) -> bool {
        matches!(self.peek(ahead), Kind::Word(_) | Kind::Numbered(_))
    }

    pub(super) fn is(&self, ahead: usize, signs: &[&str]) -> bool {
        matches!(self.peek(ahead), Kind::Sign(sign) if signs.contains(sign))
    }

    /// The position after the list of names in parentheses that starts `ahead`, if one does.
    pub(super) fn past_list(&self, ahead: usize) -> Option<usize> {
        self.past_names(ahead, "(", ")")
    }

    /// The same in square brackets. A match is no such list, since it holds `=` or `!=`.
    pub(super) fn past_square_list(&self, ahead: usize) -> Option<usize> {
        self.past_names(ahead, "[", "]")
    }

    fn past_names(&self, ahead: usize, open: &str, close: &str) -> Option<usize> {
        let is_inside = |at| self.is_name(at) || self.is(at, &[",", ";"]);
        let end = self.is(ahead, &[open]).then(|| (ahead + 1..).find(|&at| !is_inside(at)))??;
        self.is(end, &[close]).then_some(end + 1)
    }

    /// Takes `(` or `[` if it is next, and gives the sign that ends it.
    pub(super) fn open_list(&mut self) -> Option<&'static str> {
        [("(", ")"), ("[", "]")].into_iter().find(|(open, _)| self.eat(open)).map(|pair| pair.1)
    }

    /// Whether `A(x, y) =`, `A[x, y] =` or `A =` is next.
    pub(super) fn at_heading(&self) -> bool {
        let end = self.past_list(1).or_else(|| self.past_square_list(1));
        self.word(0).is_some() && self.is(end.unwrap_or(1), &["="])
    }

    /// Whether `(new x, y)` or `(νx)` is next, going by its looks alone.
    pub(super) fn at_bracketed_restriction(&self) -> bool {
        let starts = match self.word(1) {
            Some("new" | "ν") => self.is_name(2),
            word => word.is_some_and(|word| word.starts_with('ν')),
        };
        starts && self.past_list(0).is_some()
    }

    pub(super) fn skip(&mut self) {
        self.rest = &self.rest[usize::from(self.rest.len() > 1)..];
    }

    /// Takes `sign` if it is next.
    pub(super) fn eat(&mut self, sign: &str) -> bool {
        let found = self.is(0, &[sign]);
        if found {
            self.skip();
        }
        found
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    pub(super) fn expect_word(&mut self, what: &str) -> Result<&'t str, Fault> {
        let word = self.word(0).ok_or_else(|| self.expected(what))?;
        self.skip();
        Ok(word)
    }

    pub(super) fn expected(&self, what: &str) -> Fault {
        if self.is(0, &[";"]) {
            let message = "`;` is not used to end or join processes: leave it out, or write `.` after a prefix";
            return Fault::at(self.offset(), message);
        }
        Fault::at(self.offset(), format!("expected {what}, found {}", self.peek(0)))
    }
}
